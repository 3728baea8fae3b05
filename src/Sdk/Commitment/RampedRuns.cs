namespace EdpPlatform.Sdk;

/// <summary>
/// The runs of a unit whose ramps can bind. Each opening has a curve of its least loss against its present output. Few stay: one is
/// dropped when it lies above that of a run that may stop as soon, or when even without ramps it could not beat a known schedule.
/// </summary>
internal sealed class RampedRuns(Generator unit, SwitchingRules rules, PricedSteps steps, double stepHours) : IRuns
{
    private readonly double _cheapestStartLoss = rules.Terms.StartCosts.Select(start => start.Cost).DefaultIfEmpty().Min() / stepHours;
    private readonly double _stopLoss = rules.Terms.StopCost / stepHours;

    /// <summary>By rising opening.</summary>
    private readonly List<Candidate> _live = [];
    private readonly Stack<Candidate> _spare = [];
    private readonly LossCurve _trial = new();

    /// <summary>For each step, a bound on the loss from there on, for a unit that is on in the step before.</summary>
    private readonly double[] _leastFutureLoss = new double[steps.Count + 1];

    /// <summary>The same for a unit that is on in that step.</summary>
    private readonly double[] _leastLossWhenOn = new double[steps.Count];

    public void Begin()
    {
        Skip(-1);
        double whenOff = 0;
        for (var step = steps.Count - 1; step >= 0; step--)
        {
            _leastLossWhenOn[step] = steps.LeastLoss(step, starts: false, stops: false) + _leastFutureLoss[step + 1];
            _leastFutureLoss[step] = double.MinNative(_leastLossWhenOn[step], _stopLoss + whenOff);
            whenOff = double.MinNative(whenOff, _cheapestStartLoss + _leastLossWhenOn[step]);
        }
    }

    public void Skip(int step)
    {
        foreach (var run in _live)
        {
            _spare.Push(run);
        }

        _live.Clear();
    }

    public Run Advance(int step, double openingLoss, bool mayClose, double lossToBeat)
    {
        if (openingLoss + _leastLossWhenOn[step] < lossToBeat)
        {
            Open(step, openingLoss);
        }

        var closed = Run.None;
        foreach (var run in _live)
        {
            var starts = run.Opening == step && rules.IsStart(step);
            var closes = mayClose && run.EarliestStop <= step + 1;

            // A last step's curve is the same up to its limit, unless its reserve is lower too.
            var closesApart = closes && steps.ReservePrice(step) > 0 && rules.Terms.StopMw < unit.ReachMw(step);
            if (closesApart)
            {
                _trial.CopyFrom(run.Curve);
                closed = closed.OrBetter(TakeStep(_trial, step, starts, stops: true), run.Opening);
            }

            run.LeastLoss = TakeStep(run.Curve, step, starts, stops: false);
            if (closes && !closesApart && double.IsFinite(run.LeastLoss))
            {
                closed = closed.OrBetter(run.Curve.Least(rules.MostMw(step, starts, stops: true)).Loss, run.Opening);
            }
        }

        DropHopeless(step, lossToBeat);
        return closed;
    }

    public Run BestOpen()
    {
        var best = Run.None;
        foreach (var run in _live)
        {
            best = best.OrBetter(run.LeastLoss, run.Opening);
        }

        return best;
    }

    public void Dispatch(ReadOnlySpan<bool> on, Span<double> scheduleMw)
    {
        // Each step first gets its best output as if the next had no say, but for the reserve that it leaves within the next one's ramp.
        scheduleMw.Clear();
        for (var step = 0; step < on.Length; step++)
        {
            if (!on[step])
            {
                continue;
            }

            var (starts, stops) = rules.PlaceInRun(on, step);
            var opens = starts || step == 0;
            if (opens)
            {
                BeginCurve(_trial, step, loss: 0);
            }

            TakeStep(_trial, step, starts, stops);
            scheduleMw[step] = _trial.Least(double.PositiveInfinity).Mw;
            if (!opens)
            {
                scheduleMw[step - 1] = _trial.BestMwBefore;
            }
        }

        for (var step = on.Length - 2; step >= 0; step--)
        {
            if (on[step] && on[step + 1])
            {
                var nextMw = scheduleMw[step + 1];
                scheduleMw[step] = double.ClampNative(scheduleMw[step], nextMw - rules.UpMw, nextMw + rules.DownMw);
            }
        }
    }

    private void Open(int step, double loss)
    {
        var run = _spare.TryPop(out var spare) ? spare : new Candidate();
        run.Opening = step;
        run.EarliestStop = rules.EarliestStop(step);
        BeginCurve(run.Curve, step, loss);
        _live.Add(run);
    }

    private void BeginCurve(LossCurve curve, int step, double loss) => curve.Begin(loss, rules.IsStart(step) ? null : unit.InitialMw);

    /// <summary>Returns the curve's least loss; infinity when the step cannot be reached.</summary>
    private double TakeStep(LossCurve curve, int step, bool starts, bool stops)
    {
        curve.EarnReserve(steps.ReservePrice(step), rules.ReachMw(step, starts, stops), rules.UpMw);
        if (!curve.TryRamp(rules.UpMw, rules.DownMw, unit.MinMw[step], rules.MostMw(step, starts, stops)))
        {
            return double.PositiveInfinity;
        }

        curve.AddStep(steps, step);
        return curve.Least(double.PositiveInfinity).Loss;
    }

    private void DropHopeless(int step, double lossToBeat)
    {
        // The leader is the best of the runs that may stop soonest, so it can do whatever any other can.
        Candidate? leader = null;
        foreach (var run in _live)
        {
            var isAsFree = leader is null || run.EarliestStop <= step + 2;
            if (isAsFree && run.LeastLoss < (leader?.LeastLoss ?? double.PositiveInfinity))
            {
                leader = run;
            }
        }

        var kept = 0;
        for (var place = 0; place < _live.Count; place++)
        {
            var run = _live[place];
            var canWin = run.LeastLoss + _leastFutureLoss[step + 1] < lossToBeat;
            if (canWin && (leader is null || run == leader || run.LeastLoss < leader.LeastLoss || !run.Curve.LiesAbove(leader.Curve)))
            {
                _live[kept++] = run;
            }
            else
            {
                _spare.Push(run);
            }
        }

        _live.RemoveRange(kept, _live.Count - kept);
    }

    private sealed class Candidate
    {
        public int Opening { get; set; }

        public int EarliestStop { get; set; }

        public double LeastLoss { get; set; }

        public LossCurve Curve { get; } = new();
    }
}
