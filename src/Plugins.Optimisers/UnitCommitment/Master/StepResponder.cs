namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>Answers for one step of generators that are always on, and whose ramps never bind.</summary>
internal sealed class StepResponder(Bidder bidder, DispatchProblem problem) : Responder(bidder)
{
    private const int WorkPerUnit = 25;

    private readonly Generator[] _units = Array.ConvertAll(bidder.Units, unit => (Generator)problem.Units[unit]);
    private readonly double[] _mw = new double[bidder.Units.Length];
    private double _reserveMw;
    private double _cost;

    public override long Work => WorkPerUnit * _units.Length;

    public static bool Suits(Generator unit, double stepHours)
    {
        var (minMw, maxMw) = unit.RangeMw;
        var mostReachMw = Enumerable.Range(0, unit.MaxMw.Length).Max(unit.ReachMw);
        var spanMw = Math.Max(Math.Max(maxMw, mostReachMw), unit.InitialMw ?? maxMw) - Math.Min(minMw, unit.InitialMw ?? minMw);
        return unit is { Commitment: null, Cost.HasConstantCurvature: true }
            && Math.Min(unit.RampUpMwPerHour, unit.RampDownMwPerHour) * stepHours >= spanMw;
    }

    public override double Respond(RowPrices prices)
    {
        var step = Bidder.FirstStep;
        var reservePrice = prices.Rows.ReservePriceOf(step, prices.Values);
        double earnings = 0;
        _cost = 0;
        _reserveMw = 0;
        for (var place = 0; place < _units.Length; place++)
        {
            var unit = _units[place];
            var price = prices.Rows.PriceOf(Bidder.Units[place], unit.Balance, step, prices.Values);
            var mw = _mw[place] = BestMw(unit, step, unit.GivesReserve ? price - reservePrice : price);
            _cost += unit.Cost.At(mw);
            _reserveMw += unit.GivesReserve ? unit.ReachMw(step) - mw : 0;
            earnings += price * mw;
        }

        return _cost - earnings - reservePrice * _reserveMw;
    }

    public override Offer Offer() => new(Bidder, _cost, [.. _mw], [_reserveMw], On: []);

    /// <summary>The output at which its marginal cost passes the price.</summary>
    private static double BestMw(Generator unit, int step, double price)
    {
        var (_, smoothSlope, curvature) = unit.Cost.SmoothAt(0);
        var mw = double.NegativeInfinity;
        foreach (ref readonly var segment in unit.Cost.Segments.AsSpan())
        {
            var margin = price - smoothSlope - segment.Slope;
            var wishedMw = curvature > 0 ? margin / curvature : margin > 0 ? double.PositiveInfinity : double.NegativeInfinity;
            mw = double.MaxNative(mw, double.MinNative(wishedMw, segment.ToMw));
        }

        return double.ClampNative(mw, unit.MinMw[step], unit.MaxMw[step]);
    }
}
