namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// Bounds the total output of a fleet at a step. Their outputs at an earlier step added up to its demand, so they cannot all
/// ramp from their highest, or all from their lowest.
/// </summary>
internal struct RampSums
{
    private Interval _beforeMw;

    /// <summary>How far above their lowest they had to be, to reach their highest now.</summary>
    private double _liftMw;

    /// <summary>How far below their highest, to reach their lowest.</summary>
    private double _dropMw;

    /// <summary>The sum of their own bounds.</summary>
    public Interval Mw { get; private set; }

    /// <param name="beforeMw">A unit's bounds at the earlier step.</param>
    /// <param name="mw">Those at the later one.</param>
    /// <param name="ramps">Its limits, if it is on all the way; otherwise null.</param>
    /// <param name="steps">How far the two are apart.</param>
    public void Add(Interval beforeMw, Interval mw, UnitLimits? ramps, int steps)
    {
        Mw += mw;
        _beforeMw += beforeMw;
        if (ramps is not null)
        {
            _liftMw += double.MaxNative(0, mw.High - (beforeMw.Low + steps * ramps.UpMw));
            _dropMw += double.MaxNative(0, beforeMw.High - steps * ramps.DownMw - mw.Low);
        }
    }

    public readonly Interval TotalMw(double demandBeforeMw) => new(
        Mw.Low + double.MaxNative(0, _dropMw - (_beforeMw.High - demandBeforeMw)),
        Mw.High - double.MaxNative(0, _liftMw - (demandBeforeMw - _beforeMw.Low)));
}
