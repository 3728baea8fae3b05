using EdpPlatform.Platform.Facade;
using EdpPlatform.Studies.Sweeps;
using Serilog;

namespace EdpPlatform.Transport.Nats;

/// <summary>The command line's facade over the workers of a NATS server. It is connected until it is disposed.</summary>
/// <param name="node">This process on the server.</param>
/// <param name="count">The workers to wait for.</param>
/// <param name="wait">How long to wait for them.</param>
internal sealed class Workers(Node node, int count, TimeSpan wait) : IDisposable
{
    /// <summary>Connects on the system's clock. Trouble on the wire is told to <paramref name="log"/>.</summary>
    public Workers(Broker broker, int count, TimeSpan wait, ILogger log)
        : this(new Node(broker, log, new NodeClock()), count, wait)
    {
    }

    /// <summary>Runs with the agents on the workers, but for those that outside processes play.</summary>
    public RunResult Run(
        EdpHost host,
        Scenario scenario,
        RunOptions options,
        IReadOnlyList<string> outsideIds,
        CancellationToken cancellation) =>
        AgentHosting.Run(host, scenario, options, new NatsPlacement(node, count, outsideIds, wait), cancellation);

    /// <summary>Has the workers do a sweep's runs.</summary>
    public ISweepExecutor SweepExecutor() => new SweepDispatch(node, count, wait);

    public void Dispose() => node.Dispose();
}
