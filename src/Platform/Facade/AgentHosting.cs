using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Facade;

/// <summary>A transport's facade over runs whose agents live in other processes.</summary>
internal static class AgentHosting
{
    /// <summary>What a network that comes over the wire is held to, like one from a scenario.</summary>
    public const int MostDelayRounds = Limits.DelayRounds;

    /// <summary>A link's own delay, the network's and the latency may each be that long, and a queue adds a round.</summary>
    public const int MostRoundsInFlight = 3 * MostDelayRounds + 1;
    public const int LongestPeriod = Limits.Period;

    public static Latency ReadLatency(string text) => Latency.Parse(text);

    public static SolverBuild BuildOf(InstalledSolver solver) => new(solver.Info.Name, solver.BuildId);

    /// <summary>The distributed solver of exactly that build; null when the host has another.</summary>
    public static IDistributedSolver? Find(EdpHost host, SolverBuild build)
    {
        var solver = host.Catalog.Find(build.Name);
        return solver.BuildId == build.Id ? solver.Solver as IDistributedSolver : null;
    }

    /// <summary>A run or a simulation, with the agents wherever <paramref name="placement"/> puts them.</summary>
    public static RunResult Run(
        EdpHost host,
        Scenario scenario,
        RunOptions options,
        IAgentPlacement placement,
        CancellationToken cancellation) =>
        host.Run(scenario, options, placement, cancellation);
}
