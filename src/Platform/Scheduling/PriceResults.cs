using EdpPlatform.Platform.Pricing;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>A solution's prices as a result gives them: by bus, by island or pool, and one for each step.</summary>
internal sealed class PriceResults
{
    private readonly DispatchProblem _problem;

    public PriceResults(Scenario scenario, Phase phase, Solution solution, PriceCorrections corrections)
    {
        var balances = scenario.Balances;
        var problem = phase.Problem;
        _problem = problem;
        var rowPrices = corrections.RowPrices(solution, problem.Steps);
        Steps = rowPrices;

        // Interfaces part the buses' prices too, and need the grid even when no line is limited.
        var ofInterfaces = scenario.HasInterfaces ? GridLines.Of(scenario, phase, branches: []) : null;
        if ((phase.Lines ?? ofInterfaces) is { } lines)
        {
            var liveBuses = Enumerable.Range(0, lines.Grid.Case.Buses.Count).Where(bus => lines.Grid.BalanceOfBus(bus) >= 0).ToList();

            // Without line limits, a marginal cost is found for each island, and not for each bus.
            var uncongested = phase.Lines is null ? solution with { Prices = [.. rowPrices] } : solution;
            Buses = PriceBuses(lines.Grid, liveBuses, BranchPrices(phase, solution), uncongested, corrections);
            Steps = MeanOver(lines, liveBuses.Zip(Buses));

            // An island's own multiplier is only the price at its reference bus.
            foreach (var island in liveBuses.Zip(Buses).GroupBy(bus => lines.Grid.BalanceOfBus(bus.First)))
            {
                MeanOver(lines, island).CopyTo(rowPrices, island.Key * problem.Steps);
            }
        }

        if (balances.Count > 1)
        {
            Balances = [.. balances.Select((balance, index) => OfBalance(balance, index, rowPrices))];
        }

        if (balances.Count > 1 && Buses.Count == 0)
        {
            // Pools trade something other than the grid's power, so they count only when there is nothing else.
            var counted = Balances.Where((_, index) => !balances[index].IsPool || balances[0].IsPool).ToList();
            Steps = MeanByDemand(step => counted.Select(balance => (balance.Prices[step], balance.DemandMw[step])));
        }
    }

    /// <summary>Each step's price; the mean by demand where islands or buses differ.</summary>
    public double[] Steps { get; }

    /// <summary>Empty unless there are several.</summary>
    public IReadOnlyList<BalanceResult> Balances { get; } = [];

    /// <summary>Empty unless flows are limited.</summary>
    public IReadOnlyList<BusPrices> Buses { get; } = [];

    /// <summary>By step, what the rows charge for a MW on each branch.</summary>
    private static List<(int Branch, double Price)>[] BranchPrices(Phase phase, Solution solution)
    {
        var atStep = Enumerable.Range(0, phase.Problem.Steps).Select(_ => new List<(int Branch, double Price)>()).ToArray();
        foreach (var (line, step, price) in solution.LinePrices)
        {
            atStep[step].Add((phase.Lines?.Branches[line] ?? 0, price));
        }

        foreach (var rows in phase.FurtherRows)
        {
            foreach (var (constraint, step, price) in solution.PricesOf(rows))
            {
                atStep[step].AddRange(rows.BranchesOf(constraint).Select(term => (term.Branch, price * term.Weight)));
            }
        }

        return atStep;
    }

    private BalanceResult OfBalance(Balance balance, int index, double[] rowPrices)
    {
        var rows = (index * _problem.Steps)..((index + 1) * _problem.Steps);
        return new BalanceResult(balance.Id, _problem.DemandMw[rows], rowPrices[rows]);
    }

    private List<BusPrices> PriceBuses(
        PowerGrid grid, List<int> buses, List<(int, double)>[] branchPricesAt, Solution solution, PriceCorrections corrections)
    {
        var corrected = corrections.BusPrices();
        var prices = buses.ConvertAll(_ => new double[_problem.Steps]);
        for (var step = 0; step < _problem.Steps; step++)
        {
            var congestion = grid.Flow.TransferFactors(grid.Case.Buses.Count, branchPricesAt[step]);
            foreach (var (place, bus) in buses.Index())
            {
                var byMultipliers = solution.Prices[grid.BalanceOfBus(bus) * _problem.Steps + step] - congestion[bus];
                prices[place][step] = corrected.GetValueOrDefault((bus, step), byMultipliers);
            }
        }

        return [.. buses.Zip(prices, (bus, own) => new BusPrices(grid.Case.Buses[bus].Number, own))];
    }

    private double[] MeanOver(GridLines lines, IEnumerable<(int Index, BusPrices Own)> buses) =>
        MeanByDemand(step => buses.Select(bus => (bus.Own.Prices[step], lines.Demand.At(bus.Index, step))));

    private double[] MeanByDemand(Func<int, IEnumerable<(double Price, double DemandMw)>> placesAt)
    {
        var means = new double[_problem.Steps];
        for (var step = 0; step < means.Length; step++)
        {
            var places = placesAt(step).ToList();
            var totalMw = places.Sum(place => Math.Abs(place.DemandMw));
            means[step] = totalMw > 0
                ? places.Sum(place => place.Price * Math.Abs(place.DemandMw)) / totalMw
                : places.Average(place => place.Price);
        }

        return means;
    }
}
