using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Feasibility;
using EdpPlatform.Platform.Pricing;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>Runs a central solver, on each phase afresh.</summary>
internal sealed class CentralRun(ChosenSolver solver, Scenario scenario, Diagnosis diagnosis, RunMonitor monitor) : IPhaseSolver
{
    /// <summary>
    /// Whether its prices are reported as marginal costs. That is for the reference solver; another's prices are its own.
    /// </summary>
    public required bool ReportsMarginalCosts { get; init; }

    public List<Outcome> Solve(IReadOnlyList<Phase> phases, double tolerance, Outcome? previousSlice)
    {
        List<Outcome> outcomes = [];
        foreach (var phase in phases)
        {
            var outcome = SolvePhase(phase, tolerance, previousSlice);
            monitor.FinishSolve(outcome.Rounds);
            outcomes.Add(outcome);
        }

        return outcomes;
    }

    private Outcome SolvePhase(Phase phase, double tolerance, Outcome? previousSlice)
    {
        if (diagnosis.Of(phase, tolerance, thorough: false) is { } plain)
        {
            return Outcome.Of(phase, plain);
        }

        var call = new CentralCall(solver, phase, tolerance, monitor);
        var answer = call.Solve(WarmStarts.OfCentralSolver(previousSlice, phase.Problem.Steps));

        // A schedule that keeps every limit proves the problem feasible, so the costly search for a reason waits until there is none.
        var needsReason = !answer.Verdict.IsFeasible && !monitor.IsInterrupted;
        if (needsReason && diagnosis.Of(phase, tolerance, thorough: true) is { } hidden)
        {
            return Outcome.Of(phase, hidden) with { Rounds = call.Rounds };
        }

        var outcome = Outcome.Of(phase, WhyItEnded(answer.Verdict, call), answer, call.Rounds, scenario.Horizon);
        if (ReportsMarginalCosts && answer.Verdict is { Passed: true, CommitmentGap: null })
        {
            var corrections = MarginalPricing.Of(phase, answer.Solution, tolerance, Unserved.PriceIn(scenario));
            return outcome with { PriceCorrections = corrections };
        }

        return outcome;
    }

    private Ending WhyItEnded(Verdict verdict, CentralCall call)
    {
        if (verdict.Passed)
        {
            return Ending.Passed;
        }

        if (monitor.IsInterrupted)
        {
            return Ending.Interrupted;
        }

        if (call.Rounds >= call.MaxRounds)
        {
            return Ending.OutOfRounds;
        }

        return verdict.IsFeasible && !solver.Info.IsExact ? Ending.AtRest : Ending.Returned;
    }
}
