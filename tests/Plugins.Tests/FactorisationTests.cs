using CsCheck;
using EdpPlatform.Plugins.InteriorPoint;

namespace EdpPlatform.Plugins.Tests;

/// <summary>The interior-point method's solves in the shared rows, against the full matrix and Gaussian elimination.</summary>
public class FactorisationTests
{
    private const double Agreement = 1e-8;

    /// <summary>More than 16 limits at a step take more than one panel, and more than 12 units more than one tile.</summary>
    private static readonly Gen<Shape> Shapes = Gen.Select(
        Gen.Int, Gen.Int[1, 7], Gen.Int[1, 3], Gen.Int[0, 20], Property.OneOf(0, 1, 3, 40), Gen.Bool,
        (seed, steps, balances, units, limits, hasReserve) => new Shape(seed, steps, balances, units, limits, hasReserve, BorderRows: 0));

    [Fact]
    public void The_stepwise_factors_solve_the_shared_rows() => Shapes.Holds(150, shape =>
    {
        var system = new RandomSystem(shape);
        double[] steps = [.. system.MissMw];
        system.Factors().Solve(steps);
        AssertNear(Solve(system.Matrix, system.MissMw), steps, Agreement);
    });

    [Fact]
    public void So_they_do_with_a_border_of_rows_over_the_horizon() => Shapes.Select(Gen.Int[1, 4]).Holds(100, input =>
    {
        var system = new RandomSystem(input.Item1 with { BorderRows = input.Item2 });
        var innerRows = system.Layout.InnerRows;
        double[] steps = [.. system.MissMw];
        new Border(system.Matrix[innerRows..], innerRows, system.Factors().Solve, heartbeat: null).Solve(steps);
        AssertNear(Solve(system.Matrix, system.MissMw), steps, Agreement);
    });

    [Fact]
    public void The_answer_to_a_flat_price_is_the_sum_of_those_to_each_step() => Gen.Select(Gen.Int, Gen.Int[1, 9]).Holds(100, input =>
    {
        var (seed, steps) = input;
        var (response, dense) = RandomUnit(new Random(seed), steps, hasReserve: true);
        var answers = new double[2 * steps];
        response.AnswerFlatPrice(3, answers.AsSpan(0, steps), answers.AsSpan(steps));
        AssertNear(dense.Select(row => 3 * row[..steps].Sum()), answers, Agreement);
    });

    [Fact]
    public void A_border_that_the_inner_rows_imply_changes_no_units_price()
    {
        // One unit of compliance 2 over two steps, and twice a row for its energy. Misses of 2 and 6 need prices of 1 and 3.
        double[] column = [2, 2, 4, 4];
        double[] steps = [2, 6, 8, 8];
        new Border([column, column], innerRows: 2, inner => Lanes.SetScaled(inner, 0.5, inner), heartbeat: null).Solve(steps);
        AssertNear([1, 3], steps[..2].Select(price => price + steps[2] + steps[3]), Agreement);
    }

    private static double[] Solve(double[][] matrix, double[] right)
    {
        // The matrices are positive definite, so any pivot serves.
        double[][] rows = [.. matrix.Select((row, index) => (double[])[.. row, right[index]])];
        foreach (var (pivot, own) in rows.Index())
        {
            foreach (var other in rows.Where(other => other != own))
            {
                var factor = other[pivot] / own[pivot];
                for (var column = pivot; column < own.Length; column++)
                {
                    other[column] -= factor * own[column];
                }
            }
        }

        return [.. rows.Select((row, index) => row[^1] / row[index])];
    }

    private static double[][] Table(int rows, int columns, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, rows).Select(row => Enumerable.Range(0, columns).Select(column => entry(row, column)).ToArray())];

    private static double Dot(double[] one, double[] other)
    {
        double sum = 0;
        for (var index = 0; index < one.Length; index++)
        {
            sum += one[index] * other[index];
        }

        return sum;
    }

    /// <summary>A·M·Aᵀ, for a symmetric M.</summary>
    private static double[][] Seen(double[][] terms, double[][] matrix)
    {
        var product = Table(terms.Length, matrix.Length, (row, column) => Dot(terms[row], matrix[column]));
        return Table(terms.Length, terms.Length, (row, column) => Dot(product[row], terms[column]));
    }

    /// <summary>A free unit, one with ramps or a store. In full, its outputs come before its reaches.</summary>
    private static (Response Response, double[][] Dense) RandomUnit(Random random, int steps, bool hasReserve)
    {
        var isLinked = random.Next(4) > 0;
        var isStore = isLinked && random.Next(3) == 0;
        var ground = Table(1, steps, (_, _) => 0.5 + random.NextDouble())[0];
        var links = Table(1, steps + 1, (_, t) => isLinked && t > 0 && t < steps ? 0.1 + 5 * random.NextDouble() : 0)[0];
        var stiffness = Table(steps, steps, (s, t) =>
            s == t ? ground[t] + links[t] + links[t + 1] : Math.Abs(s - t) == 1 ? -links[Math.Max(s, t)] : 0);
        var outputs = Array.ConvertAll(Table(steps, steps, (s, t) => s == t ? 1 : 0), column => Solve(stiffness, column));
        var response = new Response(steps, isLinked) { GivesReserve = hasReserve && !isStore && random.Next(4) > 0 };
        var chain = new Chain(steps);
        chain.Factor(ground, links);
        if (isStore)
        {
            // No eigenvalue of the chain's inverse is above 2, so this leaves the response positive.
            const double WithFreeEnergy = 3;
            var coupling = Table(1, steps, (_, _) => random.NextDouble())[0];
            chain.Describe(coupling, -1, response);
            Table(1, steps, (_, t) => response.Own[t] + WithFreeEnergy)[0].CopyTo(response.Own, 0);
            outputs = Table(steps, steps, (s, t) => (s == t ? WithFreeEnergy : 0) - coupling[s] * outputs[s][t] * coupling[t]);
        }
        else if (isLinked)
        {
            chain.Describe([], 1, response);
        }
        else
        {
            Table(1, steps, (_, t) => outputs[t][t])[0].CopyTo(response.Own, 0);
        }

        // A reach is a share of the output before, and has some give of its own.
        response.Reach = isLinked && response.GivesReserve ? new ReachResponse(steps) : null;
        var shares = Table(1, steps, (_, t) => response.Reach is not null && t > 0 ? random.NextDouble() : 0)[0];
        var dense = Seen(Table(2 * steps, steps, (row, t) => row == t ? 1 : row == steps + t + 1 ? shares[t + 1] : 0), outputs);
        for (var t = 1; t < steps && response.Reach is { } reach; t++)
        {
            dense[steps + t][steps + t] += random.NextDouble();
            reach.Own[t] = dense[steps + t][steps + t];
            reach.Earlier[t] = shares[t] * response.Follows[t - 1];
            reach.Later[t] = shares[t] * outputs[t - 1][t - 1] / response.Follows[t - 1];
        }

        return (response, dense);
    }

    private sealed record Shape(int Seed, int Steps, int Balances, int Units, int Limits, bool HasReserve, int BorderRows);

    private sealed class RandomSystem
    {
        private readonly List<Response> _responses = [];
        private readonly double[] _slackCompliance;

        public RandomSystem(Shape shape)
        {
            var random = new Random(shape.Seed);
            var steps = shape.Steps;
            var balances = shape.Balances + (shape.HasReserve ? 1 : 0);
            var byStep = Enumerable.Range(0, steps)
                .SelectMany(_ => Enumerable.Range(0, shape.Limits), (step, limit) => new RowPrice(limit, step, 0))
                .Where(_ => random.Next(2) == 0);
            var overHorizon = Enumerable.Range(shape.Limits, shape.BorderRows).Select(limit => new RowPrice(limit, steps, 0));
            Layout = new RowLayout(steps, balances * steps, shape.Units, copies: 1) { HasReserve = shape.HasReserve }
                .With([.. byStep, .. overHorizon]);
            _slackCompliance = Table(1, Layout.Limits.Length, (_, _) => 0.1 + random.NextDouble())[0];
            MissMw = Table(1, Layout.Count, (_, _) => random.NextDouble() - 0.5)[0];
            Matrix = Table(Layout.Count, Layout.Count, (row, column) =>
                row == column && row >= Layout.BalanceRows ? _slackCompliance[row - Layout.BalanceRows] : 0);

            // Every balance has a unit, and so has the reserve's.
            for (var unit = 0; unit < balances + shape.Units; unit++)
            {
                var (response, dense) = RandomUnit(random, steps, shape.HasReserve && unit >= balances);
                response.Balance = unit < balances ? unit : random.Next(shape.Balances);
                response.Weights = Table(1, Layout.Constraints.Length, (_, _) => 2 * random.NextDouble() - 1)[0];
                _responses.Add(response);
                var added = Seen(Table(Layout.Count, 2 * steps, (row, column) => Term(response, row, column)), dense);
                Matrix = Table(Layout.Count, Layout.Count, (row, column) => Matrix[row][column] + added[row][column]);
            }
        }

        public RowLayout Layout { get; }

        public double[][] Matrix { get; }

        public double[] MissMw { get; }

        public StepwiseFactors Factors()
        {
            var factors = new StepwiseFactors(heartbeat: null);
            factors.Factor(Layout, _responses, _slackCompliance);
            return factors;
        }

        /// <summary>What one MW of an output or a reach adds to a row.</summary>
        private double Term(Response unit, int row, int column)
        {
            var (isReach, step) = (column >= Layout.Steps, column % Layout.Steps);
            if (unit.GivesReserve && row == Layout.FirstReserveRow + step)
            {
                return isReach ? 1 : -1;
            }

            if (isReach || row < Layout.BalanceRows)
            {
                return !isReach && row == unit.Balance * Layout.Steps + step ? 1 : 0;
            }

            var limit = Layout.Limits[row - Layout.BalanceRows];
            var coversStep = limit.Step == step || limit.Step == Layout.Steps;
            return coversStep ? unit.Weights[Array.IndexOf(Layout.Constraints, limit.Constraint)] : 0;
        }
    }
}
