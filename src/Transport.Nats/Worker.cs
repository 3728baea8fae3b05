using System.Diagnostics;
using Serilog;

namespace EdpPlatform.Transport.Nats;

/// <summary>
/// Hosts agents and sweep runs for anyone on the broker, with the plugins of its own machine. It takes only data from the wire.
/// </summary>
/// <param name="host">Has the plugins.</param>
/// <param name="sweepJobs">The sweep runs that it does at once.</param>
/// <param name="runnerCommand">Starts a process with the same plugins that calls <see cref="ServeAsRunner"/>.</param>
internal sealed class Worker(EdpHost host, int sweepJobs, Func<ProcessStartInfo> runnerCommand)
{
    private readonly SweepWork _sweeps = new(host, sweepJobs, runnerCommand);

    public NodeClock Time { get; init; } = new();

    /// <summary>Does a worker's sweep runs, in a child process of it.</summary>
    public static void ServeAsRunner(EdpHost host, TextReader input, TextWriter output) => Runner.Serve(host, input, output);

    /// <summary>Serves until cancelled, calling <paramref name="onReady"/> once it can be found.</summary>
    public void Serve(Broker broker, ILogger log, Action onReady, CancellationToken cancellation)
    {
        // Plugins load now, so that the first call is answered at once, and their builds are those of this moment.
        _ = _sweeps.Offer();
        using var node = new Node(broker, log, Time, Take);
        ConnectionLog.Attach(node);
        var threads = Enumerable.Range(0, sweepJobs)
            .Select(_ => new Thread(() => _sweeps.Serve(node, cancellation)) { IsBackground = true, Name = "edp sweep" })
            .ToList();
        threads.ForEach(thread => thread.Start());
        onReady();
        while (!cancellation.WaitHandle.WaitOne(Protocol.Heartbeat))
        {
            if (node.HasGivenUp)
            {
                throw new InputException($"The connection to the NATS server at {broker} failed for good. Start the worker again.");
            }
        }

        threads.ForEach(thread => thread.Join(Protocol.Heartbeat));
    }

    private void Take(Node node, Document document)
    {
        switch (document.Type)
        {
            case "call":
                using (var channel = node.Open(document.Channel))
                {
                    channel.Send(document.From, "offer", _sweeps.Offer());
                }

                break;
            case "start":
                var run = new HostedRun(host, node.Open(document.Channel), document);
                new Thread(run.Serve) { IsBackground = true, Name = "edp run" }.Start();
                break;
            case "go" or "skip":
                _sweeps.NoteLateAnswer(document.From);
                break;
        }
    }
}
