using EdpPlatform.Platform.Audit;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>How the solving of one problem ended: a whole horizon, a time slice, or a phase between events.</summary>
internal sealed record Outcome(Phase Phase, RunStatus Status, string Message)
{
    public Solution? Solution { get; init; }

    public Verdict? Verdict { get; init; }

    public Infeasibility? Infeasibility { get; init; }

    public int Rounds { get; init; }

    /// <summary>The rounds into its phase after which it first passed.</summary>
    public int? SettledAfterRounds { get; init; }

    public MessageCounts Messages { get; init; } = MessageCounts.None;

    public IReadOnlyList<AgentReading> Readings { get; init; } = [];

    /// <summary>Every agent's last schedule and prices, from which the next slice starts.</summary>
    public Simulation.Observation? Agents { get; init; }

    public bool IsSuccess => Status is RunStatus.Converged or RunStatus.Approximate;

    public static Outcome Of(Phase phase, Infeasibility infeasibility) => new(phase, RunStatus.Infeasible, infeasibility.Explanation) { Infeasibility = infeasibility };

    public static Outcome Of(Phase phase, Ending ending, Solution solution, Verdict verdict, int rounds, Scenarios.Horizon horizon)
    {
        var objection = $"The audit rejects the schedule: {verdict.Objection(horizon, phase.FirstStep)}.";
        var (status, message) = ending switch
        {
            Ending.Passed => (RunStatus.Converged, "The audit passed: every limit holds, demand is met and the cost is proven optimal to the tolerance."),
            Ending.AtRest => (RunStatus.Approximate, "This inexact solver came to rest with demand met and every limit held; the gap bounds its distance from the optimum."),
            Ending.Interrupted => (RunStatus.NotConverged, $"Interrupted after {rounds:N0} rounds. {objection}"),
            Ending.OutOfRounds => (RunStatus.NotConverged, $"Out of rounds after {rounds:N0}; --max-rounds allows more. {objection}"),
            Ending.Overtaken => (RunStatus.NotConverged, $"The next event came after {rounds:N0} rounds. {objection}"),
            Ending.Stalled => (RunStatus.NotConverged, $"Stalled: it stopped improving, and was given up after {rounds:N0} rounds. {objection}"),
            Ending.Diverged => (RunStatus.NotConverged, $"Diverged: prices grew without bound within {rounds:N0} rounds. {objection}"),
            _ => (RunStatus.NotConverged, $"The solver returned after {rounds:N0} rounds. {objection}"),
        };
        return new(phase, status, message) { Solution = solution, Verdict = verdict, Rounds = rounds };
    }
}

internal enum Ending
{
    Passed,
    AtRest,
    Returned,
    OutOfRounds,
    Overtaken,
    Stalled,
    Diverged,
    Interrupted,
}
