namespace EdpPlatform.Platform;

/// <summary>How a run ended.</summary>
public enum RunStatus
{
    /// <summary>The host's audit passed.</summary>
    Converged,

    /// <summary>A solver that declares itself inexact came to rest with demand met.</summary>
    Approximate,

    /// <summary>Out of rounds, stalled, diverged or interrupted.</summary>
    NotConverged,

    /// <summary>No schedule exists.</summary>
    Infeasible,

    /// <summary>The plugin threw, hung or produced a non-finite number.</summary>
    SolverFailed,
}

internal static class RunStatusText
{
    public static string Name(this RunStatus status) => status switch
    {
        RunStatus.Converged => "converged",
        RunStatus.Approximate => "approximate",
        RunStatus.NotConverged => "not-converged",
        RunStatus.Infeasible => "infeasible",
        _ => "solver-failed",
    };
}
