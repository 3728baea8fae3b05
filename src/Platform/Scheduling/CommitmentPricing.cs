using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Feasibility;
using EdpPlatform.Platform.Pricing;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>
/// A solver's prices for a commitment are those that prove its bound. This adds the other kind, which are those of the dispatch with that
/// commitment fixed.
/// </summary>
internal sealed class CommitmentPricing(IPhaseSolver solver, ReferenceSolver reference, Scenario scenario) : IPhaseSolver
{
    public List<Outcome> Solve(IReadOnlyList<Phase> phases, double tolerance, Outcome? previousSlice) =>
        solver.Solve(phases, tolerance, previousSlice).ConvertAll(outcome => Priced(outcome, tolerance));

    private Outcome Priced(Outcome outcome, double tolerance)
    {
        if (outcome.Solution is not { } solution || !outcome.Phase.Problem.HasCommitment)
        {
            return outcome;
        }

        var phase = outcome.Phase with { Problem = outcome.Phase.Problem.WithCommitmentFixed(solution.On) };
        if (DispatchOf(phase, solution.FixedDispatch, tolerance) is not { } dispatch)
        {
            return outcome with { HullSolution = solution };
        }

        return outcome with
        {
            HullSolution = solution,
            Solution = dispatch.Solution with { ScheduleMw = solution.ScheduleMw, On = solution.On },
            PriceCorrections = dispatch.Verdict.Passed
                ? MarginalPricing.Of(phase, dispatch.Solution, tolerance, Unserved.PriceIn(scenario))
                : PriceCorrections.None,
        };
    }

    /// <summary>The solver's own if it passes the audit, and otherwise the reference's.</summary>
    private AuditedSolution? DispatchOf(Phase phase, Solution? own, double tolerance) =>
        own is not null && new Auditor(phase.Problem, tolerance).Judge(own) is { Passed: true } verdict
            ? new AuditedSolution(own, verdict)
            : reference(phase, tolerance);
}
