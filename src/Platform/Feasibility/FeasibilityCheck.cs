using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Feasibility;

/// <summary>
/// Decides whether a problem has no schedule, and says when, why and by how much. Its answer always rests on a proof:
/// a sum of limits, or the audit's own lower bound on the demand that must be missed.
/// </summary>
internal sealed class FeasibilityCheck(Scenario scenario, Phase phase, Allowance allowance, ReferenceSolver reference)
{
    /// <summary>A sum of limits that misses demand by less than this share of the peak does so by rounding.</summary>
    private const double RoundingShare = 1e-9;

    private readonly DispatchProblem _problem = phase.Problem;
    private readonly Explanations _explain = new(scenario, phase);
    private readonly ShortfallProbe _probe = new(phase, allowance, reference);

    /// <summary>A sum of limits is exact, except in a slice, whose start is only as exact as the slice before it.</summary>
    private double SumMarginMw => phase.FirstStep > 0 ? allowance.Mw : Math.Min(allowance.Mw, RoundingShare * allowance.PeakDemandMw);

    /// <summary>Null when it is feasible or, unless <paramref name="thorough"/>, when no sum of limits shows otherwise.</summary>
    public Infeasibility? Run(bool thorough)
    {
        var reach = new FleetReach(_problem);
        if (reach.StuckUnit is { } stuck)
        {
            var found = FailureBefore(stuck.Step) ?? _explain.OfUnit(stuck.Unit, stuck.Step, stuck.Amount);
            return found with { HasStuckUnit = true };
        }

        var plainMiss = reach.FirstMiss(SumMarginMw);
        if (plainMiss is null && !thorough)
        {
            return null;
        }

        if (plainMiss is null && _problem.Lines is null && reach.GreedyScheduleMeetsDemand(allowance.Mw))
        {
            return null;
        }

        if (phase.Lines is { } lines && new PhaseShifts(lines).Loop is var (loop, overMw))
        {
            return _explain.OfLoop(lines, loop, overMw);
        }

        if (Probe(plainMiss?.Step ?? _problem.Steps - 1) is { } probed)
        {
            return probed;
        }

        return plainMiss is null ? null : _explain.OfBalance(plainMiss, CauseFromLimits(plainMiss) ?? Cause.Ramps, line: null);
    }

    /// <summary>A failure earlier than the step at which a unit's own limits clash.</summary>
    private Infeasibility? FailureBefore(int step)
    {
        if (step == 0)
        {
            return null;
        }

        var units = _problem.Units.Select(unit => WithReachableEnergy(unit).Cut(0, step, _problem));
        var earlier = Windows.Cut(phase, 0, step, [.. units]);
        return new FeasibilityCheck(scenario, earlier, allowance, reference).Run(thorough: true);
    }

    private Unit WithReachableEnergy(Unit unit) =>
        unit is Storage store && FleetReach.LackingMwh(store, _problem) is not null ? store with { FinalMwh = 0 } : unit;

    /// <summary>Has the reference solver look for a failure up to and including a step.</summary>
    private Infeasibility? Probe(int lastStep)
    {
        if (_probe.Ask(lastStep + 1) is not { IsInfeasible: true } whole)
        {
            return null;
        }

        // That answer met demand up to its first miss, so the first step that must fail lies between there and the last.
        var step = FirstFailingStep(Math.Min(whole.FirstMissedStep, lastStep), lastStep);
        if (_probe.Ask(step + 1, Relaxation.LastStepOnly) is not { Miss: { } miss } answer)
        {
            return null;
        }

        var cause = CauseFromLimits(miss) ?? CauseFromRelaxing(step);
        return _explain.OfBalance(miss, cause, cause == Cause.Line ? answer.TightestLine : null);
    }

    // It is usually the earliest, so the search strides out from there before it bisects.
    private int FirstFailingStep(int earliest, int latest)
    {
        for (var stride = 0; earliest < latest; stride = 2 * stride + 1)
        {
            var step = Math.Min(earliest + stride, (earliest + latest) / 2);
            if (_probe.Ask(step + 1) is { IsInfeasible: true })
            {
                latest = step;
            }
            else
            {
                earliest = step + 1;
            }
        }

        return latest;
    }

    private Cause? CauseFromLimits(Miss miss)
    {
        var (minMw, maxMw) = FleetReach.LimitsMw(_problem, miss.Balance, miss.Step);
        var demandMw = _problem.DemandMw[miss.Balance * _problem.Steps + miss.Step];
        if (demandMw > maxMw + SumMarginMw)
        {
            return Cause.Capacity;
        }

        return demandMw < minMw - SumMarginMw ? Cause.MinimumOutput : null;
    }

    /// <summary>The limit whose removal cures the step.</summary>
    private Cause CauseFromRelaxing(int step)
    {
        if (_problem.Lines is not null && IsCuredBy(Relaxation.NoLines))
        {
            return Cause.Line;
        }

        var hasStorage = _problem.Units.Any(unit => unit is Storage);
        return hasStorage && !IsCuredBy(Relaxation.NoLines | Relaxation.NoRamps) ? Cause.StoredEnergy : Cause.Ramps;

        bool IsCuredBy(Relaxation relaxation) => _probe.Ask(step + 1, relaxation) is { IsInfeasible: false };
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
