namespace EdpPlatform.Platform.CoSimulation;

/// <summary>
/// The least that one island's units need cost to give some total, by equal incremental cost. It brackets the price from the last one,
/// and closes in until the Lagrangian bound meets the cost of a dispatch. That is the audit's proof for one step, made quick.
/// </summary>
internal sealed class CheapestDispatch(SystemState state, int[] members)
{
    /// <summary>The share of the cost, and of the total, that is rounding.</summary>
    private const double Rounding = 1e-11;

    /// <summary>The first stride from the last price is at least this share of it, and each further one this many times longer.</summary>
    private const double LeastStrideShare = 1e-7;
    private const double StrideGrowth = 8;

    /// <summary>Either search is then at the end of what a double can tell apart.</summary>
    private const int MostTrials = 100;

    private readonly (Generator? Unit, BestResponse? Response)[] _responses = new (Generator?, BestResponse?)[members.Length];
    private double _lastMove;

    /// <summary>The marginal cost of the last answer.</summary>
    public double Price { get; private set; }

    /// <summary>A bound from below that is tight to rounding. The total must lie within the units' limits.</summary>
    public double CostPerHour(double totalMw)
    {
        var (low, high) = Bracket(totalMw);
        for (var trial = 0; trial < MostTrials && !IsTight(low, high, totalMw); trial++)
        {
            // The secant is exact between two kinks of curved costs, and the chord's slope is exact at a kink of flat ones.
            var secant = double.Lerp(low.Price, high.Price, ShareOfWay(low, high, totalMw));
            var chord = (high.CostPerHour - low.CostPerHour) / (high.SupplyMw - low.SupplyMw);
            var next = At(trial % 2 == 0 ? secant : Math.Clamp(chord, low.Price, high.Price));
            (low, high) = next.SupplyMw <= totalMw ? (next, high) : (low, next);
        }

        var best = low.Bound(totalMw) >= high.Bound(totalMw) ? low : high;
        _lastMove = Math.Abs(best.Price - Price);
        Price = best.Price;
        return best.Bound(totalMw);
    }

    private static double ShareOfWay(Offer low, Offer high, double totalMw) => (totalMw - low.SupplyMw) / (high.SupplyMw - low.SupplyMw);

    /// <summary>A mix of the two dispatches gives the total, and costs no more than the same mix of their costs.</summary>
    private static bool IsTight(Offer low, Offer high, double totalMw)
    {
        if (high.SupplyMw <= low.SupplyMw)
        {
            return true;
        }

        var mixedCost = double.Lerp(low.CostPerHour, high.CostPerHour, ShareOfWay(low, high, totalMw));
        return mixedCost - Math.Max(low.Bound(totalMw), high.Bound(totalMw)) <= Rounding * Math.Max(1, Math.Abs(mixedCost));
    }

    /// <summary>Two offers with the total between them; the same one twice when that gives it.</summary>
    private (Offer Low, Offer High) Bracket(double totalMw)
    {
        var near = At(Price);
        var isShort = near.SupplyMw < totalMw;
        var stride = Math.Max(2 * _lastMove, LeastStrideShare * Math.Max(1, Math.Abs(Price)));
        for (var trial = 0; trial < MostTrials && Math.Abs(near.SupplyMw - totalMw) > Rounding * Math.Max(1, Math.Abs(totalMw)); trial++)
        {
            var far = At(near.Price + (isShort ? stride : -stride));
            if (isShort ? far.SupplyMw > totalMw : far.SupplyMw < totalMw)
            {
                return isShort ? (near, far) : (far, near);
            }

            near = far;
            stride *= StrideGrowth;
        }

        return (near, near);
    }

    private Offer At(double price)
    {
        double supplyMw = 0;
        double costPerHour = 0;
        for (var place = 0; place < members.Length; place++)
        {
            ref readonly var command = ref state.Commands[members[place]];
            if (!command.IsOnline)
            {
                continue;
            }

            var mw = command.MinMw;
            if (command.MinMw < command.MaxMw)
            {
                ResponseOf(place).Solve([price], new Span<double>(ref mw));
            }

            supplyMw += mw;
            costPerHour += state.CostOf(members[place]).At(mw);
        }

        return new Offer(price, supplyMw, costPerHour);
    }

    private BestResponse ResponseOf(int place)
    {
        var unit = state.UnitNow(members[place]);
        if (_responses[place] is (var known, { } response) && ReferenceEquals(known, unit))
        {
            return response;
        }

        var fresh = new BestResponse(unit, steps: 1, stepHours: 1);
        _responses[place] = (unit, fresh);
        return fresh;
    }

    /// <summary>What the units give at a price, and what that costs.</summary>
    private readonly record struct Offer(double Price, double SupplyMw, double CostPerHour)
    {
        public double Bound(double totalMw) => CostPerHour + Price * (totalMw - SupplyMw);
    }
}
