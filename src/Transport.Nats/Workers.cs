using EdpPlatform.Platform.Facade;
using EdpPlatform.Studies.Sweeps;
using Serilog;

namespace EdpPlatform.Transport.Nats;

/// <summary>The command line's facade over the workers of a NATS server. It is connected until it is disposed.</summary>
/// <param name="broker">The server.</param>
/// <param name="count">The workers to wait for.</param>
/// <param name="wait">How long to wait for them.</param>
/// <param name="log">Where trouble on the wire is told.</param>
internal sealed class Workers(Broker broker, int count, TimeSpan wait, ILogger log) : IDisposable
{
    private readonly Node _node = new(broker, log);

    /// <summary>Runs with the agents on the workers, but for those that outside processes play.</summary>
    public RunResult Run(
        EdpHost host,
        Scenario scenario,
        RunOptions options,
        IReadOnlyList<string> outsideIds,
        CancellationToken cancellation) =>
        AgentHosting.Run(host, scenario, options, new NatsPlacement(_node, count, outsideIds, wait), cancellation);

    /// <summary>Has the workers do a sweep's runs.</summary>
    public ISweepExecutor SweepExecutor() => new SweepDispatch(_node, count, wait);

    public void Dispose() => _node.Dispose();
}
