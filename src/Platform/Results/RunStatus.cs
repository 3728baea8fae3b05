namespace EdpPlatform.Platform;

/// <summary>How a run ended.</summary>
public enum RunStatus
{
    /// <summary>The host's audit passed.</summary>
    Converged,

    /// <summary>A solver that declares itself inexact came to rest with demand met, or a commitment passed all but the cost test.</summary>
    Approximate,

    /// <summary>Out of rounds, stalled, diverged or interrupted.</summary>
    NotConverged,

    /// <summary>No schedule exists.</summary>
    Infeasible,

    /// <summary>The plugin threw, hung or produced a non-finite number.</summary>
    SolverFailed,

    /// <summary>A simulation kept the frequency within its limit throughout, and within its band at the end.</summary>
    Held,

    /// <summary>A simulation did not.</summary>
    Lost,
}

/// <summary>Statuses as files and the terminal name them.</summary>
internal static class RunStatuses
{
    /// <summary>Stands where a status would, for a solver that cannot take the scenario.</summary>
    public const string Refused = "refused";

    public static bool IsSuccess(this RunStatus status) => status is RunStatus.Converged or RunStatus.Approximate or RunStatus.Held;

    public static string Name(this RunStatus status) => status switch
    {
        RunStatus.Converged => "converged",
        RunStatus.Approximate => "approximate",
        RunStatus.NotConverged => "not-converged",
        RunStatus.Infeasible => "infeasible",
        RunStatus.Held => "held",
        RunStatus.Lost => "lost",
        _ => "solver-failed",
    };
}
