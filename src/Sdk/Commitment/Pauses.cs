namespace EdpPlatform.Sdk;

/// <summary>The times between a unit's runs: which stop each start should follow, given minimum times and start costs.</summary>
internal sealed class Pauses
{
    private readonly SwitchingRules _rules;
    private readonly int _steps;

    // Like all losses, these are per hour of one step.
    private readonly double _stopLoss;
    private readonly double[] _firstStartLosses;

    /// <summary>By the steps off, up to those after which a start costs no more.</summary>
    private readonly double[] _startLosses;

    /// <summary>By the first step off, the best run that ends there.</summary>
    private readonly ClosedRun[] _stops;

    /// <summary>By the step at which a run opens, the one before it.</summary>
    private readonly ClosedRun[] _runsBefore;

    private readonly bool[] _mustBeOn;
    private int _lastStepOn;

    /// <summary>The earliest stop after which the unit may still be off.</summary>
    private int _earliestStop;

    /// <summary>The best of those that are long enough ago for the coldest start.</summary>
    private ClosedRun _bestCold;

    public Pauses(SwitchingRules rules, int steps, double stepHours)
    {
        _rules = rules;
        _steps = steps;
        _stopLoss = rules.Terms.StopCost / stepHours;
        var coldSteps = Math.Max(rules.DownSteps, rules.Terms.StartCosts is [_, .., var coldest] ? rules.StepsIn(coldest.HoursOff) : 0);
        _startLosses = new double[coldSteps + 1];
        for (var stepsOff = 0; stepsOff <= coldSteps; stepsOff++)
        {
            _startLosses[stepsOff] = rules.StartCostAfter(stepsOff) / stepHours;
        }

        _firstStartLosses = new double[steps];
        for (var step = 0; step < steps; step++)
        {
            var isHeld = !rules.IsStart(step) || (rules.Terms.InitiallyOn == false && step < rules.HeldSteps);
            _firstStartLosses[step] = isHeld ? double.PositiveInfinity : rules.FirstStartCost(step) / stepHours;
        }

        _stops = new ClosedRun[steps + 1];
        _runsBefore = new ClosedRun[steps];
        _mustBeOn = new bool[steps];
    }

    /// <summary>The best schedule so far that stays off from its last run to the end of the horizon.</summary>
    public ClosedRun BestToTheEnd { get; private set; }

    private bool MayHaveBeenOff => _rules.Terms.InitiallyOn != true;

    public void Begin(ReadOnlySpan<bool?> required)
    {
        for (var step = 0; step < _steps; step++)
        {
            _mustBeOn[step] = _rules.MustRunAt(step) || (!required.IsEmpty && required[step] == true);
        }

        _lastStepOn = Array.LastIndexOf(_mustBeOn, true);
        _earliestStop = 0;
        _bestCold = ClosedRun.None;
        _stops.AsSpan().Fill(ClosedRun.None);
        BestToTheEnd = MayHaveBeenOff && _lastStepOn < 0 ? default : ClosedRun.None;
        if (!MayHaveBeenOff && _rules.CanStopAtOnce)
        {
            NoteStop(0, default);
        }
    }

    public bool MayBeOff(int step) => step < _steps && !_mustBeOn[step];

    /// <summary>Takes the best run whose last step is the one before this.</summary>
    public void NoteStop(int step, Run run)
    {
        _stops[step] = new ClosedRun(run.Loss + _stopLoss, run.Opening, step);
        if (step > _lastStepOn && _stops[step].Loss < BestToTheEnd.Loss)
        {
            BestToTheEnd = _stops[step];
        }
    }

    /// <summary>The least loss with which a run can open at a step. Call it for each step in turn.</summary>
    public double BestOpening(int step)
    {
        var (loss, before) = _rules.IsStart(step) ? BestStart(step) : (0, default);
        _runsBefore[step] = before;
        if (_mustBeOn[step])
        {
            _earliestStop = step + 1;
            _bestCold = ClosedRun.None;
        }

        return loss;
    }

    public ClosedRun RunBefore(int opening) => _runsBefore[opening];

    private (double Loss, ClosedRun Before) BestStart(int step)
    {
        var coldStop = step - (_startLosses.Length - 1);
        if (coldStop >= _earliestStop && _stops[coldStop].Loss < _bestCold.Loss)
        {
            _bestCold = _stops[coldStop];
        }

        var loss = _bestCold.Loss + _startLosses[^1];
        var before = _bestCold;
        for (var stop = Math.Max(_earliestStop, coldStop + 1); stop <= step - _rules.DownSteps; stop++)
        {
            var warmLoss = _stops[stop].Loss + _startLosses[step - stop];
            if (warmLoss < loss)
            {
                loss = warmLoss;
                before = _stops[stop];
            }
        }

        var isFirstBest = MayHaveBeenOff && _earliestStop == 0 && _firstStartLosses[step] <= loss;
        return isFirstBest ? (_firstStartLosses[step], default) : (loss, before);
    }
}
