using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Pricing;

/// <summary>
/// Where many multipliers prove a schedule, an interior-point method returns one from the middle, or one that has run off. This
/// finds what one more MW would cost at each step, which is the highest of them; or, where no more can be had, what one less would save.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="lines">Its lines.</param>
/// <param name="solution">Its optimum, which has passed the audit.</param>
/// <param name="tolerance">That audit's tolerance.</param>
/// <param name="unservedPrice">The most that one more MW can cost; infinity when all demand must be served.</param>
internal sealed class MarginalPricing(DispatchProblem problem, GridLines? lines, Solution solution, double tolerance, double unservedPrice)
{
    private const int Rise = 1;
    private const int Fall = -1;

    private readonly PriceRange _range = new(problem, lines, solution, tolerance);

    /// <summary>The moves that are tried here keep only to balances and lines. Where any other row binds, the multipliers stand.</summary>
    public static PriceCorrections Of(Phase phase, Solution solution, double tolerance, double unservedPrice)
    {
        var problem = phase.Problem;
        var nearMw = tolerance * Auditor.PeakDemandMw(problem);
        var others = problem.RowFamilies().Where(family => family is not (BalanceRows or LineRows));
        return others.Any(family => BindingRows.Of(family, solution, nearMw).Contains(true))
            ? PriceCorrections.None
            : new MarginalPricing(problem, phase.Lines, solution, tolerance, unservedPrice).Corrections();
    }

    private PriceCorrections Corrections()
    {
        if (_range.IsOnePoint)
        {
            return PriceCorrections.None;
        }

        List<PlacePrice> places = [];
        foreach (var place in Places())
        {
            for (var step = 0; step < problem.Steps; step++)
            {
                if (_range.IsOpen(place.Balance, step) && Corrected(place, step) is { } price)
                {
                    places.Add(new PlacePrice(place, step, price));
                }
            }
        }

        var runaways = _range.Multipliers.FullLines.Where(line => double.IsInfinity(_range.Reach(line, Rise)));
        return new PriceCorrections(places, [.. runaways.Select(SavingOfOneMoreMw)]);
    }

    private IEnumerable<Place> Places()
    {
        var balances = Enumerable.Range(0, problem.DemandMw.Length / problem.Steps).Select(balance => new Place(balance, Bus: -1));
        if (lines is not { Grid: var grid })
        {
            return balances;
        }

        var buses = Enumerable.Range(0, grid.Case.Buses.Count).Select(bus => new Place(grid.BalanceOfBus(bus), bus));
        return balances.Concat(buses.Where(place => place.Balance >= 0));
    }

    /// <summary>Null when the multiplier is the marginal cost already.</summary>
    private double? Corrected(Place place, int step)
    {
        var multiplier = _range.Multipliers.PriceAt(place, step);
        var price = Math.Min(unservedPrice, multiplier + _range.Reach(place, step, Rise));
        if (double.IsInfinity(price))
        {
            price = multiplier - _range.Reach(place, step, Fall);
        }

        if (double.IsInfinity(price))
        {
            price = DearestRunningCost(place.Balance, step);
        }

        return Math.Abs(price - multiplier) > tolerance * Math.Abs(price) ? price : null;
    }

    /// <summary>
    /// For a step at which demand can neither rise nor fall: the highest marginal cost of a unit that gives power, or zero.
    /// </summary>
    private double DearestRunningCost(int balance, int step)
    {
        var costs = problem.Units
            .Select((unit, index) => (Unit: unit, Mw: solution.ScheduleMw[index * problem.Steps + step]))
            .Where(output => output.Unit.Balance == balance && output.Mw > tolerance * Math.Abs(output.Unit.RangeMw.Max))
            .Select(output => output.Unit.Cost.SlopeAt(output.Mw));
        return costs.DefaultIfEmpty(0).Max();
    }

    private LinePrice SavingOfOneMoreMw(FullLine line)
    {
        var saving = Math.Max(0, line.Direction * line.Multiplier.Price - _range.Reach(line, Fall));
        return line.Multiplier with { Price = line.Direction * saving };
    }
}
