using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Pricing;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>How the solving of one problem ended: a whole horizon, a time slice, or a phase between events.</summary>
internal sealed record Outcome(Phase Phase, RunStatus Status, string Message)
{
    public Solution? Solution { get; init; }

    /// <summary>With a commitment, the one whose prices prove the bound. Those of <see cref="Solution"/> are then the dispatch's.</summary>
    public Solution? HullSolution { get; init; }

    /// <summary>Where marginal costs differ from the solution's multipliers.</summary>
    public PriceCorrections PriceCorrections { get; init; } = PriceCorrections.None;

    public Verdict? Verdict { get; init; }

    public Infeasibility? Infeasibility { get; init; }

    public SolverFailure? Failure { get; init; }

    public ForecastResult? Forecast { get; init; }

    public int Rounds { get; init; }

    /// <summary>The rounds into its phase after which it first passed.</summary>
    public int? SettledAfterRounds { get; init; }

    public MessageCounts Messages { get; init; } = MessageCounts.None;

    public IReadOnlyList<AgentReading> Readings { get; init; } = [];

    /// <summary>Every agent's last schedule and prices, from which the next slice starts.</summary>
    public Observation? Agents { get; init; }

    public bool IsSuccess => Status.IsSuccess();

    public static Outcome Of(Phase phase, Infeasibility infeasibility) =>
        new(phase, RunStatus.Infeasible, infeasibility.Explanation) { Infeasibility = infeasibility };

    /// <summary>A plugin's failure is an outcome, not an error.</summary>
    public static Outcome Of(Phase phase, ChosenSolver solver, SolverFailure failure, OutsideAgents? outside)
    {
        if (failure is SolverHang { WasInterrupted: true })
        {
            var interruption = $"Interrupted in round {Math.Max(0, failure.Round):N0}, before {solver.Info.Name} could hand over a schedule.";
            return new Outcome(phase, RunStatus.NotConverged, interruption) { Failure = failure };
        }

        var isOutside = outside?.Ids.Contains(failure.AgentId) == true;
        var plugin = solver.Installed.AssemblyPath is { } path && !isOutside ? $" (plugin {Path.GetFileName(path)})" : "";
        return new Outcome(phase, RunStatus.SolverFailed, $"Solver {solver.Info.Name}{plugin} failed: {failure.Message}") { Failure = failure };
    }

    public static Outcome Of(Phase phase, Ending ending, AuditedSolution audited, int rounds, Horizon horizon)
    {
        if (audited.Verdict.CommitmentGap is not null && ending != Ending.AgentsNeverStopped)
        {
            return OfCommitment(phase, ending, audited, rounds, horizon);
        }

        var status = ending switch
        {
            Ending.Passed => RunStatus.Converged,
            Ending.AtRest => RunStatus.Approximate,
            _ => RunStatus.NotConverged,
        };
        var message = EndingText.Of(ending, audited.Verdict, rounds, audited.Verdict.Objection(horizon, phase.FirstStep));
        return new Outcome(phase, status, message) { Solution = audited.Solution, Verdict = audited.Verdict, Rounds = rounds };
    }

    /// <summary>What is left of this when its problem has no schedule: what the agents did and said, but not their schedule.</summary>
    public Outcome Infeasible(Infeasibility infeasibility) =>
        Of(Phase, infeasibility) with { Rounds = Rounds, Readings = Readings, Messages = Messages };

    /// <summary>Any schedule that keeps every limit is worth having, whatever ended the search. One that does not is no schedule.</summary>
    private static Outcome OfCommitment(Phase phase, Ending ending, AuditedSolution audited, int rounds, Horizon horizon)
    {
        var verdict = audited.Verdict;
        if (!verdict.IsFeasible)
        {
            var failure = EndingText.OfNoCommitment(ending, rounds, verdict.Objection(horizon, phase.FirstStep));
            return new Outcome(phase, RunStatus.NotConverged, failure) { Rounds = rounds };
        }

        var status = verdict.Passed ? RunStatus.Converged : RunStatus.Approximate;
        var message = EndingText.OfCommitment(ending, verdict, rounds);
        return new Outcome(phase, status, message) { Solution = audited.Solution, Verdict = verdict, Rounds = rounds };
    }
}

/// <summary>What happened in a run: how it ended, and how each of its slices or phases did.</summary>
internal sealed record RunHistory(Outcome Final, IReadOnlyList<Outcome> Slices, IReadOnlyList<Outcome> Phases)
{
    /// <summary>The steps that time slices committed before the run ended without a schedule.</summary>
    public Outcome? Committed { get; init; }

    public static RunHistory Of(Outcome only) => new(only, Slices: [], Phases: []);
}
