using System.Collections.Immutable;

namespace EdpPlatform.Sdk;

/// <summary>A schedule and the prices that are to prove it.</summary>
/// <param name="ScheduleMw">Unit <c>u</c>'s output at step <c>t</c> is at <c>u * Steps + t</c>.</param>
/// <param name="Prices">One for each row, in money per MWh.</param>
public sealed record Solution(double[] ScheduleMw, double[] Prices)
{
    /// <summary>The multipliers of the line limits that bind.</summary>
    public IReadOnlyList<LinePrice> LinePrices { get; init; } = [];

    /// <summary>
    /// With a commitment to choose, whether each unit is on, laid out as the schedule. It is read only for units that may be off. The
    /// prices are then those that prove the bound, and not those of the <see cref="FixedDispatch"/>.
    /// </summary>
    public bool[] On { get; init; } = [];

    /// <summary>
    /// The solution of <see cref="DispatchProblem.WithCommitmentFixed"/> for <see cref="On"/>, if the solver has it. The host reports its
    /// prices when it passes the audit, and otherwise solves that problem itself.
    /// </summary>
    public Solution? FixedDispatch { get; init; }

    /// <summary>
    /// When reserve is needed, its price at each step, per MW and hour. Empty counts as zero, and so does a negative price.
    /// </summary>
    public double[] ReservePrices { get; init; } = [];

    /// <summary>By its name, the multipliers of each of the problem's <see cref="DispatchProblem.FurtherRows"/>.</summary>
    internal ImmutableDictionary<string, ImmutableArray<RowPrice>> FurtherPrices { get; init; } =
        ImmutableDictionary<string, ImmutableArray<RowPrice>>.Empty;

    /// <summary>The multipliers of any family of the problem's rows. A row that is not listed has none.</summary>
    public IEnumerable<RowPrice> PricesOf(IRowFamily family) => family switch
    {
        BalanceRows => Multipliers(Prices, steps: Prices.Length / family.Count),
        ReserveRows => Multipliers(ReservePrices, steps: ReservePrices.Length),
        LineRows => LinePrices.Select(price => new RowPrice(price.Line, price.Step, price.Price)),
        _ => FurtherPrices.GetValueOrDefault(family.Name, []),
    };

    /// <summary>The same solution with other multipliers for one family. It sets <see cref="Prices"/> and its like too.</summary>
    public Solution WithPrices(IRowFamily family, IEnumerable<RowPrice> prices) => family switch
    {
        BalanceRows balances => this with { Prices = PricesFrom(prices, family.Count, balances.Steps) },
        ReserveRows reserve => this with { ReservePrices = PricesFrom(prices, family.Count, reserve.Steps) },
        LineRows => this with { LinePrices = [.. prices.Select(price => new LinePrice(price.Constraint, price.Step, price.Price))] },
        _ => this with { FurtherPrices = FurtherPrices.SetItem(family.Name, [.. prices]) },
    };

    private static IEnumerable<RowPrice> Multipliers(double[] prices, int steps) =>
        prices.Select((price, row) => new RowPrice(row / steps, row % steps, -price));

    private static double[] PricesFrom(IEnumerable<RowPrice> multipliers, int constraints, int steps)
    {
        var prices = new double[constraints * steps];
        foreach (var (constraint, step, multiplier) in multipliers)
        {
            prices[constraint * steps + step] -= multiplier;
        }

        return prices;
    }
}
