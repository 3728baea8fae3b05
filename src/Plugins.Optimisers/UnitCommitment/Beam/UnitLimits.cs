namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>What a unit may have come to at a step: whether it is on, and bounds on its output and on its stored energy.</summary>
internal readonly record struct UnitState(bool IsOn, Interval Mw, Interval Mwh = default);

/// <summary>Carries the bounds of one unit from step to step.</summary>
internal abstract class UnitLimits
{
    /// <summary>Its state before the first step.</summary>
    public abstract UnitState Initial { get; }

    /// <summary>Its ramps over one step.</summary>
    public double UpMw { get; protected init; } = double.PositiveInfinity;

    public double DownMw { get; protected init; } = double.PositiveInfinity;

    public static UnitLimits For(Unit unit, DispatchProblem problem) =>
        unit is Storage store ? new StorageLimits(store, problem) : new GeneratorLimits((Generator)unit, problem);

    /// <summary>Its output at a step at which it is on.</summary>
    public abstract Interval Into(int step, in UnitState before);

    /// <summary>Its state at a step, once its output is known to lie within narrower bounds.</summary>
    public virtual UnitState At(int step, in UnitState before, bool isOn, Interval mw) => new(isOn, mw);

    /// <summary>The most that it may give in the last step before a stop.</summary>
    public virtual double MostBeforeStopMw(int step) => double.PositiveInfinity;

    /// <summary>Its output at a later step, whatever it chooses once it has kept its state for some more steps.</summary>
    public abstract Interval Ahead(int step, int later, in UnitState state, int heldSteps);
}

internal sealed class GeneratorLimits : UnitLimits
{
    /// <summary>An output that is over a limit by less than this share of its span is at that limit.</summary>
    private const double RoundingShare = 1e-9;

    private readonly Generator _unit;
    private readonly double _startMw;
    private readonly double _stopMw;
    private readonly double _mostBeforeAnyStopMw;

    public GeneratorLimits(Generator unit, DispatchProblem problem)
    {
        var beforeMw = unit.InitialMw is { } mw ? new Interval(mw, mw) : new Interval(unit.RangeMw.Min, unit.RangeMw.Max);

        // No ramp binds beyond this, and infinity times no steps would be no number.
        var spanMw = unit.MaxMw.Max(Math.Abs) + unit.MinMw.Max(Math.Abs) + Math.Abs(beforeMw.High);
        _unit = unit;
        _startMw = unit.Commitment?.StartMw ?? double.PositiveInfinity;
        _stopMw = unit.Commitment?.StopMw ?? double.PositiveInfinity;
        UpMw = Math.Min(unit.RampUpMwPerHour * problem.StepHours, spanMw);
        DownMw = Math.Min(unit.RampDownMwPerHour * problem.StepHours, spanMw);
        _mostBeforeAnyStopMw = Math.Min(_stopMw, unit.MinMw.Max() + DownMw) + RoundingShare * spanMw;
        Initial = new UnitState(unit.Commitment?.InitiallyOn != false, beforeMw);
    }

    public override UnitState Initial { get; }

    public override Interval Into(int step, in UnitState before) => before.IsOn
        ? Limits(step).Within(before.Mw.Low - DownMw, before.Mw.High + UpMw)
        : Limits(step).Within(double.NegativeInfinity, MostAtStartMw(step));

    public override double MostBeforeStopMw(int step) => double.MinNative(_stopMw, _unit.MinMw[step] + DownMw);

    public override Interval Ahead(int step, int later, in UnitState state, int heldSteps)
    {
        var steps = later - step;
        var isHeld = steps <= heldSteps;
        var isTooHighToStop = state.Mw.Low - (steps - 1) * DownMw > _mostBeforeAnyStopMw;
        if (state.IsOn && (isHeld || isTooHighToStop))
        {
            return Limits(later).Within(state.Mw.Low - steps * DownMw, state.Mw.High + steps * UpMw);
        }

        if (isHeld)
        {
            return default;
        }

        var rampedMw = state.IsOn ? state.Mw.High + steps * UpMw : MostAtStartMw(step + heldSteps + 1) + (steps - heldSteps - 1) * UpMw;
        var mostMw = double.MinNative(_unit.MaxMw[later], double.MaxNative(rampedMw, MostAtStartMw(later)));
        return new Interval(double.MinNative(0, _unit.MinMw[later]), double.MaxNative(0, mostMw));
    }

    private Interval Limits(int step) => new(_unit.MinMw[step], _unit.MaxMw[step]);

    private double MostAtStartMw(int step) => double.MinNative(_startMw, _unit.MinMw[step] + UpMw);
}

/// <summary>It takes a store never to charge and discharge in one step.</summary>
internal sealed class StorageLimits(Storage unit, DispatchProblem problem) : UnitLimits
{
    public override UnitState Initial { get; } = new(IsOn: true, Mw: default, new Interval(unit.InitialMwh, unit.InitialMwh));

    public override Interval Into(int step, in UnitState before) =>
        new Interval(OutputMw(before.Mwh.Low - unit.CapacityMwh), OutputMw(before.Mwh.High - LeastMwh(step)))
            .Within(-unit.ChargeMw, unit.DischargeMw);

    public override UnitState At(int step, in UnitState before, bool isOn, Interval mw)
    {
        var mwh = new Interval(before.Mwh.Low - DrawnMwh(mw.High), before.Mwh.High - DrawnMwh(mw.Low));
        return new UnitState(isOn, mw, mwh.Within(LeastMwh(step), unit.CapacityMwh));
    }

    public override Interval Ahead(int step, int later, in UnitState state, int heldSteps) => new(-unit.ChargeMw, unit.DischargeMw);

    /// <summary>The least at a step's end from which it can still reach its final energy.</summary>
    private double LeastMwh(int step) => Math.Max(unit.MinMwh, unit.FinalMwh + (problem.Steps - 1 - step) * DrawnMwh(-unit.ChargeMw));

    private double DrawnMwh(double mw) => problem.StepHours * (mw > 0 ? mw / unit.DischargeEfficiency : mw * unit.ChargeEfficiency);

    private double OutputMw(double mwh) => (mwh > 0 ? mwh * unit.DischargeEfficiency : mwh / unit.ChargeEfficiency) / problem.StepHours;
}
