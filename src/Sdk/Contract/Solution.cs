namespace EdpPlatform.Sdk;

/// <summary>A schedule and the prices that are to prove it.</summary>
/// <param name="ScheduleMw">Unit <c>u</c>'s output at step <c>t</c> is at <c>u * Steps + t</c>.</param>
/// <param name="Prices">One for each row, in money per MWh.</param>
public sealed record Solution(double[] ScheduleMw, double[] Prices)
{
    /// <summary>Shared, so that solutions that were equal without such prices stay so.</summary>
    private static readonly Dictionary<string, RowPrice[]> NoFurtherPrices = [];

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
    private Dictionary<string, RowPrice[]> FurtherPrices { get; init; } = NoFurtherPrices;

    /// <summary>The multipliers of any family of the problem's rows, in a new array. A row that is not listed has none.</summary>
    public RowPrice[] PricesOf(IRowFamily family) => family switch
    {
        BalanceRows balances => Multipliers(Prices, balances.Steps),
        ReserveRows reserve => Multipliers(ReservePrices, reserve.Steps),
        LineRows => Multipliers(LinePrices),
        _ => FurtherPrices.TryGetValue(family.Name, out var prices) ? [.. prices] : [],
    };

    /// <summary>The same solution with other multipliers for one family. It sets <see cref="Prices"/> and its like too.</summary>
    public Solution WithPrices(IRowFamily family, IEnumerable<RowPrice> prices) => family switch
    {
        BalanceRows balances => this with { Prices = PricesFrom(prices, family.Count, balances.Steps) },
        ReserveRows reserve => this with { ReservePrices = PricesFrom(prices, family.Count, reserve.Steps) },
        LineRows => this with { LinePrices = LinePricesFrom(prices) },
        _ => this with { FurtherPrices = new(FurtherPrices) { [family.Name] = [.. prices] } },
    };

    // These are loops because every run comes through them, and LINQ over a struct is compiled anew in each process.
    private static RowPrice[] Multipliers(double[] prices, int steps)
    {
        var multipliers = new RowPrice[prices.Length];
        for (var row = 0; row < prices.Length; row++)
        {
            multipliers[row] = new RowPrice(row / steps, row % steps, -prices[row]);
        }

        return multipliers;
    }

    private static RowPrice[] Multipliers(IReadOnlyList<LinePrice> prices)
    {
        var multipliers = new RowPrice[prices.Count];
        for (var place = 0; place < multipliers.Length; place++)
        {
            var (line, step, price) = prices[place];
            multipliers[place] = new RowPrice(line, step, price);
        }

        return multipliers;
    }

    private static List<LinePrice> LinePricesFrom(IEnumerable<RowPrice> multipliers)
    {
        List<LinePrice> prices = [];
        foreach (var (line, step, price) in multipliers)
        {
            prices.Add(new LinePrice(line, step, price));
        }

        return prices;
    }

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
