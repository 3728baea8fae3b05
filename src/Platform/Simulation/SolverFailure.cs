namespace EdpPlatform.Platform.Simulation;

/// <summary>A plugin threw, hung or produced something unusable. The message follows the solver's name.</summary>
internal sealed class SolverFailure(string? agentId, int round, string what, Exception? cause = null)
    : Exception($"{(agentId is null ? "it" : $"agent {agentId}")} {what} {(round < 0 ? "while starting, before round 0" : $"in round {round}")}{(cause is null ? "." : $": {cause.Message}")}", cause)
{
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
}
