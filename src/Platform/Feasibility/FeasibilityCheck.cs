using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Scheduling;

namespace EdpPlatform.Platform.Feasibility;

/// <summary>
/// Decides whether a problem has no schedule, and says when, why and by how much. Its answer always rests on a proof:
/// a sum of limits, or the audit's own lower bound on the demand that must be missed.
/// </summary>
internal sealed class FeasibilityCheck(Job job, Phase phase)
{
    private const double RoundingShare = 1e-9;

    private readonly DispatchProblem _problem = phase.Problem;
    private readonly double _allowedMw = job.Options.Tolerance * Auditor.PeakDemandMw(phase.Problem);
    private readonly Explanations _explain = new(job.Scenario, phase);

    /// <summary>A sum of limits is exact, except in a slice, whose start is only as exact as the slice before it.</summary>
    private double SumMarginMw => phase.FirstStep > 0 ? _allowedMw : Math.Min(_allowedMw, RoundingShare * Auditor.PeakDemandMw(_problem));

    /// <summary>Null when it is feasible or, unless <paramref name="thorough"/>, when no sum of limits shows otherwise.</summary>
    public Infeasibility? Run(bool thorough)
    {
        var reach = new FleetReach(_problem);
        if (reach.StuckUnit is { } stuck)
        {
            return (Before(stuck.Step) ?? _explain.OfUnit(stuck.Unit, stuck.Step, stuck.Amount)) with { HasStuckUnit = true };
        }

        var plain = reach.FirstMiss(SumMarginMw);
        if (plain is null && (!thorough || (_problem.Lines is null && reach.GreedyScheduleMeetsDemand(_allowedMw))))
        {
            return null;
        }

        if (_problem.Lines is GridLines lines && new PhaseShifts(lines).Loop is var (loop, overMw))
        {
            return _explain.OfLoop([.. loop.Order().Select(lines.Describe)], overMw);
        }

        return Diagnose(plain?.Step) ?? (plain is null ? null : _explain.OfBalance(plain, CauseFromLimits(plain) ?? Cause.Ramps, null));
    }

    /// <summary>A failure earlier than the step at which a unit's own limits clash.</summary>
    private Infeasibility? Before(int step)
    {
        var units = _problem.Units.Select(unit => unit is Storage store && FleetReach.LackingMwh(store, _problem) is not null ? store with { FinalMwh = 0 } : unit);
        return step == 0 ? null : new FeasibilityCheck(job, Windows.Cut(phase, 0, step, [.. units.Select(unit => Windows.Cut(unit, 0, step, _problem))])).Run(thorough: true);
    }

    private Infeasibility? Diagnose(int? failsByStep)
    {
        var last = failsByStep ?? _problem.Steps - 1;
        var probe = new ShortfallProbe(job, phase, _allowedMw);
        if (probe.Ask(last + 1) is not { IsInfeasible: true } whole)
        {
            return null;
        }

        // That answer met demand up to its first miss, so the first step that must fail lies between there and the last.
        var first = Math.Min(whole.FirstMissedStep, last);
        for (var reach = 0; first < last; reach = 2 * reach + 1)
        {
            var step = Math.Min(first + reach, (first + last) / 2);
            (first, last) = probe.Ask(step + 1)?.IsInfeasible == true ? (first, step) : (step + 1, last);
        }

        if (probe.Ask(last + 1, Relaxation.LastStepOnly) is not { Miss: { } miss } answer)
        {
            return null;
        }

        var cause = CauseFromLimits(miss)
            ?? (_problem.Lines is not null && IsCuredBy(Relaxation.NoLines) ? Cause.Line
            : _problem.Units.Any(unit => unit is Storage) && !IsCuredBy(Relaxation.NoLines | Relaxation.NoRamps) ? Cause.StoredEnergy
            : Cause.Ramps);
        return _explain.OfBalance(miss, cause, cause == Cause.Line ? answer.TightestLine : null);

        bool IsCuredBy(Relaxation relaxation) => probe.Ask(last + 1, relaxation)?.IsInfeasible == false;
    }

    private Cause? CauseFromLimits(Miss miss)
    {
        var (minMw, maxMw) = FleetReach.LimitsMw(_problem, miss.Balance, miss.Step);
        var demandMw = _problem.DemandMw[miss.Balance * _problem.Steps + miss.Step];
        return demandMw > maxMw + SumMarginMw ? Cause.Capacity : demandMw < minMw - SumMarginMw ? Cause.MinimumOutput : null;
    }
}

/// <summary>Demand that must be missed: short when positive, over when negative.</summary>
internal sealed record Miss(int Balance, int Step, double ShortMw);

internal enum Cause
{
    Capacity,
    MinimumOutput,
    Ramps,
    StoredEnergy,
    Line,
}
