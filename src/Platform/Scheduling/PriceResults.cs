using EdpPlatform.Platform.Pricing;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>A solution's prices as a result gives them: by bus, by island or pool, and one for each step.</summary>
internal sealed class PriceResults
{
    private readonly DispatchProblem _problem;

    public PriceResults(IReadOnlyList<Balance> balances, DispatchProblem problem, Solution solution, PriceCorrections corrections)
    {
        _problem = problem;
        var rowPrices = corrections.RowPrices(solution, problem.Steps);
        Steps = rowPrices;
        if (problem.Lines is GridLines lines)
        {
            var liveBuses = Enumerable.Range(0, lines.Grid.Case.Buses.Count).Where(bus => lines.Grid.BalanceOfBus(bus) >= 0).ToList();
            Buses = PriceBuses(lines, liveBuses, solution, corrections);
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

    /// <summary>Empty unless line limits are enforced.</summary>
    public IReadOnlyList<BusPrices> Buses { get; } = [];

    private BalanceResult OfBalance(Balance balance, int index, double[] rowPrices)
    {
        var rows = (index * _problem.Steps)..((index + 1) * _problem.Steps);
        return new BalanceResult(balance.Id, _problem.DemandMw[rows], rowPrices[rows]);
    }

    private List<BusPrices> PriceBuses(GridLines lines, List<int> buses, Solution solution, PriceCorrections corrections)
    {
        var grid = lines.Grid;
        var corrected = corrections.BusPrices();
        var linePricesAt = solution.LinePrices.ToLookup(price => price.Step, price => (lines.Branches[price.Line], price.Price));
        var prices = buses.ConvertAll(_ => new double[_problem.Steps]);
        for (var step = 0; step < _problem.Steps; step++)
        {
            var congestion = grid.Flow.TransferFactors(grid.Case.Buses.Count, linePricesAt[step]);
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
