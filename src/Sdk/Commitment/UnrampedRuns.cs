namespace EdpPlatform.Sdk;

/// <summary>
/// The runs of a unit whose ramps never bind. Each step is then best on its own, and a run's loss is a difference of sums.
/// </summary>
internal sealed class UnrampedRuns(SwitchingRules rules, PricedSteps steps) : IRuns
{
    /// <summary>For each opening, its run's loss less <see cref="_sum"/>, which stays the same from then on.</summary>
    private readonly double[] _offsets = new double[steps.Count];

    /// <summary>The losses of all steps so far, each as if it were in the middle of a run.</summary>
    private double _sum;

    /// <summary>The best offset among the runs that are old enough to stop.</summary>
    private Run _bestOld;

    /// <summary>The first opening that is not among those yet.</summary>
    private int _firstYoung;

    public static bool Suit(Generator unit, SwitchingRules rules)
    {
        var (minMw, maxMw) = unit.RangeMw;
        var beforeMw = rules.IsStart(0) ? minMw : unit.InitialMw ?? minMw;
        return Math.Min(rules.UpMw, rules.DownMw) >= Math.Max(maxMw, beforeMw) - Math.Min(minMw, beforeMw);
    }

    public void Begin()
    {
        _sum = 0;
        Skip(-1);
    }

    public void Skip(int step)
    {
        _bestOld = Run.None;
        _firstYoung = step + 1;
    }

    public Run Advance(int step, double openingLoss, bool mayClose, double lossToBeat)
    {
        for (; _firstYoung < step && rules.EarliestStop(_firstYoung) <= step + 1; _firstYoung++)
        {
            _bestOld = _bestOld.OrBetter(_offsets[_firstYoung], _firstYoung);
        }

        var middleLoss = steps.LeastLoss(step, starts: false, stops: false);
        var starts = rules.IsStart(step);
        var closed = Run.None;
        if (mayClose)
        {
            closed = _bestOld with { Loss = _bestOld.Loss + _sum + Loss(step, starts: false, stops: true, middleLoss) };
            if (rules.EarliestStop(step) <= step + 1)
            {
                closed = closed.OrBetter(openingLoss + Loss(step, starts, stops: true, middleLoss), step);
            }
        }

        _sum += middleLoss;
        _offsets[step] = openingLoss + Loss(step, starts, stops: false, middleLoss) - _sum;
        return closed;
    }

    public Run BestOpen()
    {
        var best = _bestOld;
        for (var opening = _firstYoung; opening < steps.Count; opening++)
        {
            best = best.OrBetter(_offsets[opening], opening);
        }

        return best with { Loss = best.Loss + _sum };
    }

    public void Dispatch(ReadOnlySpan<bool> on, Span<double> scheduleMw)
    {
        for (var step = 0; step < on.Length; step++)
        {
            var (starts, stops) = rules.PlaceInRun(on, step);
            scheduleMw[step] = on[step] ? steps.BestMw(step, rules.MostMw(step, starts, stops)) : 0;
        }
    }

    private double Loss(int step, bool starts, bool stops, double middleLoss)
    {
        var isUnhindered = rules.MostMw(step, starts, stops) == rules.ReachMw(step, starts: false, stops: false);
        return isUnhindered ? middleLoss : steps.LeastLoss(step, starts, stops);
    }
}
