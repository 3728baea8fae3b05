using System.Collections.Immutable;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation;

/// <summary>
/// For agents at buses. The bound wants each island's price at its reference bus. Every bus's price gives that once the lines'
/// multipliers are taken out of it, and the audit takes the mean.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="lines">Its lines.</param>
/// <param name="grid">Its grid.</param>
/// <param name="pool">The agents.</param>
/// <param name="unitsByBus">The problem's units in the order in which the agents hold them.</param>
/// <param name="unitsOf">An agent's stretch of that order.</param>
internal sealed class BusGatherer(
    DispatchProblem problem, GridLines? lines, PowerGrid grid, IAgentPool pool, int[] unitsByBus, Func<int, (int First, int Count)> unitsOf)
    : IGatherer
{
    private readonly Solution _solution = new(new double[problem.Units.Count * problem.Steps], new double[problem.DemandMw.Length]);
    private readonly int[] _branches = lines?.Branches ?? [];

    public ReadOnlySpan<double> ScheduleMw()
    {
        var steps = problem.Steps;
        for (var place = 0; place < unitsByBus.Length; place++)
        {
            pool.Observation.ScheduleMw.AsSpan(place * steps, steps).CopyTo(_solution.ScheduleMw.AsSpan(unitsByBus[place] * steps));
        }

        return _solution.ScheduleMw;
    }

    public Solution Solution()
    {
        ScheduleMw();
        var linePrices = _branches.Length > 0 ? LinePrices() : [];
        var atStep = linePrices.ToLookup(price => price.Step, price => (_branches[price.Line], price.Price));
        var buses = grid.Case.Buses.Count;
        var counts = new int[_solution.Prices.Length];
        Array.Clear(_solution.Prices);
        for (var step = 0; step < problem.Steps; step++)
        {
            var congestion = atStep.Contains(step) ? grid.Flow.TransferFactors(buses, atStep[step]) : null;
            for (var bus = 0; bus < buses; bus++)
            {
                if (grid.BalanceOfBus(bus) * problem.Steps + step is >= 0 and var row)
                {
                    _solution.Prices[row] += PriceOf(bus, step) + (congestion?[bus] ?? 0);
                    counts[row]++;
                }
            }
        }

        for (var row = 0; row < counts.Length; row++)
        {
            _solution.Prices[row] /= counts[row];
        }

        return CommitmentReports.AddTo(_solution with { LinePrices = linePrices }, problem, pool, UnitsAt);
    }

    public double PriceOf(int agent, int row) => pool.Observation.Prices[agent * problem.Steps + row % problem.Steps];

    public (double Price, double Mw) StateOf(int agent, int step)
    {
        var (first, count) = unitsOf(agent);
        return (PriceOf(agent, step), Enumerable.Range(first, count).Sum(unit => pool.Observation.ScheduleMw[unit * problem.Steps + step]));
    }

    private int[] UnitsAt(int bus)
    {
        var (first, count) = unitsOf(bus);
        return unitsByBus[first..(first + count)];
    }

    /// <summary>The mean of what the two ends say. A price for a branch with no limit would prove nothing, and is left out.</summary>
    private List<LinePrice> LinePrices()
    {
        Dictionary<(int Line, int Step), double> means = [];
        foreach (var (end, step, price) in pool.Report().LinePrices)
        {
            if (Array.BinarySearch(_branches, end / 2) is >= 0 and var line)
            {
                means[(line, step)] = means.GetValueOrDefault((line, step)) + (end % 2 == 0 ? price : -price) / 2;
            }
        }

        return [.. means.Select(mean => new LinePrice(mean.Key.Line, mean.Key.Step, mean.Value))];
    }
}
