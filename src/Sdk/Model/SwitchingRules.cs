namespace EdpPlatform.Sdk;

/// <summary>A generator's <see cref="Commitment"/> in steps of one length.</summary>
internal sealed class SwitchingRules
{
    private readonly Generator _unit;
    private readonly double _stepHours;

    public SwitchingRules(Generator unit, double stepHours)
    {
        _unit = unit;
        _stepHours = stepHours;
        Terms = unit.Commitment ?? throw new ArgumentException($"Unit {unit.Id} has no commitment.", nameof(unit));
        UpMw = unit.RampUpMwPerHour * stepHours;
        DownMw = unit.RampDownMwPerHour * stepHours;
        UpSteps = Math.Max(1, StepsIn(Terms.MinUpHours));
        DownSteps = Math.Max(1, StepsIn(Terms.MinDownHours));
        if (Terms.InitiallyOn is { } isOn)
        {
            var leastHours = isOn ? Terms.MinUpHours : Terms.MinDownHours;
            HeldSteps = StepsIn(leastHours - Terms.InitialHours);
        }
    }

    public Commitment Terms { get; }

    /// <summary>The ramps of one step.</summary>
    public double UpMw { get; }

    public double DownMw { get; }

    /// <summary>The minimum times.</summary>
    public int UpSteps { get; }

    public int DownSteps { get; }

    /// <summary>The steps for which its minimum times hold it in the state that it was in before.</summary>
    public int HeldSteps { get; }

    /// <summary>Whether a unit that was on before may be off in the first step.</summary>
    public bool CanStopAtOnce => HeldSteps == 0
        && !Terms.StaysOnForFirstStep
        && !(_unit.InitialMw > StopLimitMw(Terms.MinMwBefore ?? _unit.MinMw[0]) + Generator.RoundingMw);

    public bool MustRunAt(int step) => Terms.MustRun && _unit.IsAvailableAt(step);

    /// <summary>The state that its limits, its duty or its time before the horizon hold it in; null when it has the choice.</summary>
    public bool? HeldStateAt(int step)
    {
        if (!_unit.IsAvailableAt(step))
        {
            return false;
        }

        if (Terms.MustRun)
        {
            return true;
        }

        return step < HeldSteps ? Terms.InitiallyOn : null;
    }

    /// <summary>The most output and reserve in a step that starts a run, whatever the step's own maximum.</summary>
    public double StartLimitMw(int step) =>
        _unit.StartLimitsMw.IsEmpty ? Math.Min(Terms.StartMw, _unit.MinMw[step] + UpMw) : _unit.StartLimitsMw[step];

    /// <summary>The most output in the last step of a run, given that step's minimum.</summary>
    public double StopLimitMw(double minMw) => Math.Min(Terms.StopMw, minMw + DownMw);

    /// <summary>Whether a run that opens at a step has to start there. One that opens the horizon may only be going on.</summary>
    public bool IsStart(int step) => step > 0 || Terms.InitiallyOn == false;

    /// <summary>Whether a step that is on is the first of a run that starts, and the last of one that stops.</summary>
    public (bool Starts, bool Stops) PlaceInRun(ReadOnlySpan<bool> on, int step)
    {
        var starts = step == 0 ? IsStart(0) : !on[step - 1];
        var stops = step + 1 < on.Length && !on[step + 1];
        return (starts, stops);
    }

    /// <summary>The first step at which a run that opens at a step may be over.</summary>
    public int EarliestStop(int opening) => IsStart(opening) ? opening + UpSteps : HeldSteps;

    /// <summary>The most output of a step in a run.</summary>
    public double MostMw(int step, bool starts, bool stops)
    {
        var mostMw = Math.Min(_unit.MaxMw[step], ReachMw(step, starts, stops));
        return stops ? Math.Min(mostMw, StopLimitMw(_unit.MinMw[step])) : mostMw;
    }

    /// <summary>The most output and reserve together.</summary>
    public double ReachMw(int step, bool starts, bool stops)
    {
        var reachMw = _unit.ReachMw(step);
        if (starts)
        {
            reachMw = Math.Min(reachMw, StartLimitMw(step));
        }

        return stops ? Math.Min(reachMw, Terms.StopMw) : reachMw;
    }

    /// <summary>What a start at a step costs when the unit has been off since before the horizon.</summary>
    public double FirstStartCost(int step) =>
        Terms.StartCostAfter(Terms.InitiallyOn == false ? Terms.InitialHours + step * _stepHours : double.PositiveInfinity);

    public double StartCostAfter(int stepsOff) => Terms.StartCostAfter(stepsOff * _stepHours);

    /// <summary>What the starts and stops cost, each at the first step of the new state.</summary>
    public void FindSwitchingCosts(ReadOnlySpan<bool> on, Span<double> costs)
    {
        var wasOn = Terms.InitiallyOn ?? on[0];
        int? stoppedAt = null;
        for (var step = 0; step < on.Length; step++)
        {
            costs[step] = 0;
            if (wasOn && !on[step])
            {
                costs[step] = Terms.StopCost;
                stoppedAt = step;
            }
            else if (on[step] && !wasOn)
            {
                costs[step] = stoppedAt is { } stop ? StartCostAfter(step - stop) : FirstStartCost(step);
            }

            wasOn = on[step];
        }
    }

    /// <summary>The whole steps that cover a time, but no more than is longer than any horizon.</summary>
    public int StepsIn(double hours) =>
        (int)Math.Clamp(Math.Ceiling((hours - Commitment.RoundingHours) / _stepHours), 0, _unit.MinMw.Length + 1);
}
