using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;
using EdpPlatform.Studies.Sweeps;
using NATS.Client.JetStream;

namespace EdpPlatform.Transport.Nats;

/// <summary>A worker's end of sweeps: take a job from the queue, claim it from its host, run it, and send the record back.</summary>
internal sealed class SweepWork(EdpHost host, int jobs, Func<ProcessStartInfo> runnerCommand)
{
    /// <summary>Short, so that what a killed host left in the queue is soon cleared away.</summary>
    private static readonly TimeSpan ClaimTimeLimit = TimeSpan.FromSeconds(3);

    /// <summary>For a host whose answer has come too late before.</summary>
    private static readonly TimeSpan SlowClaimTimeLimit = 3 * Protocol.Silence;

    /// <summary>Hosts that did not answer, and until when their jobs are dropped unasked. One that lives queues them again.</summary>
    private readonly ConcurrentDictionary<string, long> _silentUntilMs = new();

    private readonly ConcurrentDictionary<string, bool> _slowHosts = new();
    private readonly ScenarioFetch _scenarios = new();
    private int _busyJobs;

    public JsonObject Offer() => WorkerSearch.Offer(host, jobs, idleJobs: jobs - Volatile.Read(ref _busyJobs));

    /// <summary>Notes an answer to a claim that had been given up: its host is far away, not dead.</summary>
    public void NoteLateAnswer(string hostNode)
    {
        if (_silentUntilMs.TryRemove(hostNode, out _))
        {
            _slowHosts[hostNode] = true;
        }
    }

    /// <summary>Does one job after another, until cancelled.</summary>
    public void Serve(Node node, CancellationToken cancellation)
    {
        var queue = new SweepQueue(node);
        using var runner = new RunnerProcess(host, runnerCommand, node.Log);
        for (INatsJSConsumer? consumer = null; !cancellation.IsCancellationRequested;)
        {
            try
            {
                consumer ??= node.Connection.ServerInfo?.JetStreamAvailable == true ? queue.Open() : throw new TimeoutException();
                var next = consumer.NextAsync<byte[]>(opts: new() { Expires = 2 * Protocol.Heartbeat }, cancellationToken: cancellation);
                if (SweepQueue.Await(next) is not { } job)
                {
                    // An idle queue looks the same as one that a restart has wiped.
                    consumer = null;
                    continue;
                }

                using var lease = new Heartbeat(node.Time, () => _ = job.AckProgressAsync(cancellationToken: cancellation).AsTask());
                SweepQueue.Await(TryDo(node, runner, job.Data, cancellation)
                    ? job.AckAsync(cancellationToken: cancellation)
                    : job.NakAsync(new() { NakDelay = Protocol.Heartbeat / 4 }, CancellationToken.None));
            }
            catch (Exception error) when (SweepQueue.IsOutage(error))
            {
                consumer = null;
                cancellation.WaitHandle.WaitOne(Protocol.Heartbeat);
            }
        }
    }

    /// <summary>False when the job should be delivered again.</summary>
    private bool TryDo(Node node, RunnerProcess runner, byte[]? data, CancellationToken cancellation)
    {
        Interlocked.Increment(ref _busyJobs);
        try
        {
            var link = new JobLink(node, JsonNode.Parse(data) ?? throw new FormatException("the job is null"));
            var held = _scenarios.Held;
            var reply = Claim(link, held, cancellation);
            if (reply?.Type != "go")
            {
                return reply?.Type != "unfit";
            }

            using var alive = new Heartbeat(node.Time, () => link.Tell("alive"));
            var run = SweepRun.Read(reply.Body.Part("run"));
            var scenario = _scenarios.For(reply.Body, held, link, cancellation);
            return scenario is not null && TryRun(runner, run, scenario, link, cancellation);
        }
        catch (Exception error) when (Protocol.IsMalformed(error) || error is InputException)
        {
            node.Log.Warning("Rejected a malformed job");
            return true;
        }
        finally
        {
            Interlocked.Decrement(ref _busyJobs);
        }
    }

    private Document? Claim(JobLink link, ScenarioBundle? held, CancellationToken cancellation)
    {
        if (_silentUntilMs.GetValueOrDefault(link.Host) > Environment.TickCount64)
        {
            return null;
        }

        var timeLimit = _slowHosts.ContainsKey(link.Host) ? SlowClaimTimeLimit : ClaimTimeLimit;
        var claim = new JsonObject { ["offer"] = Offer(), ["has"] = held?.Fingerprint, ["fetches"] = true };
        var reply = link.Ask("claim", claim, timeLimit, cancellation);
        if (reply is null)
        {
            _slowHosts.TryRemove(link.Host, out _);
            _silentUntilMs[link.Host] = Environment.TickCount64 + (long)ClaimTimeLimit.TotalMilliseconds;
        }

        return reply;
    }

    private static bool TryRun(RunnerProcess runner, SweepRun run, ScenarioBundle scenario, JobLink link, CancellationToken cancellation)
    {
        link.Tell("started");
        var (record, crash) = runner.Run(run, scenario, cancellation);
        if (record is not null)
        {
            link.Tell("result", new() { ["record"] = record.ToJson() });
        }
        else if (crash is not null)
        {
            link.Tell("crashed", new() { ["cause"] = crash });
        }
        else
        {
            link.Tell("returned");
        }

        return record is not null;
    }
}
