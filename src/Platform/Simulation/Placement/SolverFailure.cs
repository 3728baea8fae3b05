namespace EdpPlatform.Platform.Simulation.Placement;

/// <summary>A plugin threw, hung or produced something unusable. The message follows the solver's name.</summary>
/// <param name="agentId">The agent at fault; null for a central solver, or the run as a whole.</param>
/// <param name="round">The round, or <see cref="BeforeFirstRound"/>.</param>
/// <param name="what">What it did, as in "sent a non-finite number".</param>
/// <param name="cause">The exception that it threw.</param>
internal class SolverFailure(string? agentId, int round, string what, Exception? cause = null)
    : Exception(Describe(agentId, round, what, cause), cause)
{
    public const int BeforeFirstRound = -1;

    public string? AgentId => agentId;

    public int Round => round;

    public string What => what;

    /// <summary>What to throw for an exception that came out of a plugin.</summary>
    public static Exception From(Exception error, string solverName, string? agentId, int round) => error switch
    {
        SolverFailure => error,
        SolverRefusedException => new InputException($"{solverName} cannot take this run: {error.Message}", error),
        _ => new SolverFailure(agentId, round, $"threw {error.GetType().Name}", error),
    };

    private static string Describe(string? agentId, int round, string what, Exception? cause)
    {
        var who = agentId is null ? "it" : $"agent {agentId}";
        var when = round < 0 ? "while starting, before round 0" : $"in round {round}";
        return cause is null ? $"{who} {what} {when}." : $"{who} {what} {when}: {cause.Message}";
    }
}

/// <summary>The failure of a plugin that never answered. It keeps a core busy for as long as its process lives.</summary>
internal sealed class SolverHang(string? agentId, int round, string what) : SolverFailure(agentId, round, what)
{
    /// <summary>Whether the user stopped the run before its time was up, in which case it may only have been busy.</summary>
    public bool WasInterrupted { get; private init; }

    public static SolverHang Of(HangException hang) =>
        new(hang.AgentId, hang.Round, $"hung ({hang.Message})") { WasInterrupted = hang.WasInterrupted };
}
