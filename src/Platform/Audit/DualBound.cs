namespace EdpPlatform.Platform.Audit;

/// <summary>
/// The Lagrangian dual function: what the shared rows are worth at some multipliers, less the most that each unit could earn at them.
/// Whatever the multipliers, no feasible schedule costs less.
/// </summary>
internal sealed class DualBound(DispatchProblem problem)
{
    /// <summary>Taken off per unit of the terms' size, so that huge prices cannot raise the bound through rounding.</summary>
    private const double Rounding = 1e-15;

    /// <summary>A committed unit's loss is carried through several operations in each step.</summary>
    private const int RoundingsOfARun = 10;

    private readonly BestResponse?[] _responses = new BestResponse?[problem.Units.Count];
    private readonly CommittedResponse?[] _committedResponses = new CommittedResponse?[problem.Units.Count];

    /// <summary>Each unit's least cost less earnings, kept apart so that their sum has one order on any number of cores.</summary>
    private readonly Sum[] _losses = new Sum[problem.Units.Count];

    private readonly IReadOnlyList<IRowFamily> _families = problem.RowFamilies();

    /// <summary>Each family's activity with all units at zero, once it has had a multiplier.</summary>
    private readonly Dictionary<IRowFamily, double[]> _idleMw = [];

    public double At(Solution solution)
    {
        var bound = default(Sum);
        var places = problem.Units.Count * problem.Steps;
        var outputPrices = new double[places];
        var reservePrices = new double[_families.Any(family => family.Summand == Summand.Reserve) ? places : 0];
        foreach (var family in _families)
        {
            var given = ByConstraint(family, solution);
            for (var constraint = 0; constraint < given.Length; constraint++)
            {
                if (given[constraint] is { } prices)
                {
                    var multipliers = Admissible(family, constraint, prices);
                    AddOwnTerms(family, multipliers, ref bound);
                    Charge(family.Weights(constraint), multipliers, family.Summand == Summand.Reserve ? reservePrices : outputPrices);
                }
            }
        }

        UnitGroups.ForEach(problem, (firstUnit, endUnit) => Respond(firstUnit, endUnit, outputPrices, reservePrices));
        foreach (var loss in _losses)
        {
            bound.Add(loss.Value, loss.Size);
        }

        return problem.StepHours * (bound.Value - Rounding * bound.Size);
    }

    /// <summary>
    /// The nearest multipliers of one constraint that prove anything: none toward a bound that is infinite, none beyond the price of
    /// violating it, and the same at each step if it spans the horizon.
    /// </summary>
    private static List<RowPrice> Admissible(IRowFamily family, int constraint, double[] prices)
    {
        if (family.SpansHorizon(constraint))
        {
            Array.Fill(prices, prices.Average());
        }

        List<RowPrice> admissible = [];
        var penalty = family.PenaltyPrice(constraint);
        for (var step = 0; step < prices.Length; step++)
        {
            var (minMw, maxMw) = family.BoundsMw(constraint, step);
            var price = Math.Clamp(prices[step], double.IsFinite(minMw) ? -penalty : 0, double.IsFinite(maxMw) ? penalty : 0);
            if (price != 0)
            {
                admissible.Add(new RowPrice(constraint, step, price));
            }
        }

        return admissible;
    }

    /// <summary>Each constraint's multipliers by step; null for one that has none.</summary>
    private double[]?[] ByConstraint(IRowFamily family, Solution solution)
    {
        var byConstraint = new double[]?[family.Count];
        foreach (var (constraint, step, price) in solution.PricesOf(family))
        {
            var prices = byConstraint[constraint] ??= new double[problem.Steps];
            prices[step] += price;
        }

        return byConstraint;
    }

    /// <summary>The terms that depend on no unit.</summary>
    private void AddOwnTerms(IRowFamily family, List<RowPrice> multipliers, ref Sum bound)
    {
        if (!_idleMw.TryGetValue(family, out var idleMw))
        {
            idleMw = family.IdleMw(problem);
            _idleMw[family] = idleMw;
        }

        foreach (var (constraint, step, price) in multipliers)
        {
            var (minMw, maxMw) = family.BoundsMw(constraint, step);
            var boundWorth = price * (price > 0 ? maxMw : minMw);
            var idleWorth = price * idleMw[constraint * problem.Steps + step];
            bound.Add(idleWorth - boundWorth, Math.Abs(idleWorth) + Math.Abs(boundWorth));
        }
    }

    /// <summary>Takes one constraint's multipliers off the prices that each unit sees.</summary>
    private void Charge(double[] weights, List<RowPrice> multipliers, double[] unitPrices)
    {
        for (var unit = 0; unit < weights.Length; unit++)
        {
            if (weights[unit] == 0)
            {
                continue;
            }

            foreach (var (_, step, price) in multipliers)
            {
                unitPrices[unit * problem.Steps + step] -= price * weights[unit];
            }
        }
    }

    private void Respond(int firstUnit, int endUnit, double[] outputPrices, double[] reservePrices)
    {
        var steps = problem.Steps;
        var ownPrices = new double[steps];
        var ownReservePrices = new double[reservePrices.Length > 0 ? steps : 0];
        var bestMw = new double[steps];
        for (var index = firstUnit; index < endUnit; index++)
        {
            outputPrices.AsSpan(index * steps, steps).CopyTo(ownPrices);
            reservePrices.AsSpan(index * ownReservePrices.Length, ownReservePrices.Length).CopyTo(ownReservePrices);
            _losses[index] = problem.Units[index] is Generator { Commitment: not null } committed
                ? CommittedLoss(index, committed, ownPrices, ownReservePrices)
                : ConvexLoss(index, ownPrices, ownReservePrices, bestMw);
        }
    }

    private Sum ConvexLoss(int index, double[] prices, double[] reservePrices, double[] bestMw)
    {
        var unit = problem.Units[index];
        var response = _responses[index] ??= new BestResponse(unit, problem.Steps, problem.StepHours);
        if (reservePrices.Length > 0)
        {
            response.SetReservePrices(reservePrices);
        }

        response.Solve(prices, bestMw);
        var loss = default(Sum);
        loss.Add(unit.CostOf(bestMw, problem.StepHours) / problem.StepHours, size: 0);
        for (var step = 0; step < bestMw.Length; step++)
        {
            var earnings = prices[step] * bestMw[step];
            var reserveEarnings = reservePrices.Length > 0 ? reservePrices[step] * unit.HeldReserveMw(bestMw, step, problem.StepHours) : 0;
            loss.Add(-earnings - reserveEarnings, Math.Abs(earnings) + Math.Abs(reserveEarnings));
        }

        return loss;
    }

    private Sum CommittedLoss(int index, Generator unit, double[] prices, double[] reservePrices)
    {
        var response = _committedResponses[index] ??= new CommittedResponse(unit, problem.StepHours);
        var (minMw, maxMw) = unit.RangeMw;

        // Its runs are differences of sums over all steps, whether it is on in them or not.
        var size = (prices.Sum(Math.Abs) + 2 * reservePrices.Sum()) * Math.Max(-minMw, maxMw);
        var loss = default(Sum);
        loss.Add(response.Solve(prices, reservePrices) / problem.StepHours, RoundingsOfARun * size);
        return loss;
    }

    /// <summary>A sum, with the size of the terms that went into it. Its rounding error grows with that size.</summary>
    private struct Sum
    {
        public double Value { get; private set; }

        public double Size { get; private set; }

        public void Add(double value, double size)
        {
            Value += value;
            Size += size;
        }
    }
}
