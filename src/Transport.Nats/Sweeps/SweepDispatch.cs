using System.Text;
using System.Text.Json.Nodes;
using EdpPlatform.Platform.Facade;
using EdpPlatform.Studies.Sweeps;

namespace EdpPlatform.Transport.Nats;

/// <summary>
/// The host's end of a sweep on workers: it keeps the queue filled, and sees that the sweep moves. A job in the queue is only a run's
/// key; <see cref="SweepDesk"/> gives out the run to the worker that claims it.
/// </summary>
internal sealed class SweepDispatch(Node node, int leastWorkers, TimeSpan wait) : ISweepExecutor
{
    /// <summary>Few enough that sweeps which share the queue take turns, and that a killed host leaves little behind.</summary>
    private const int MostQueued = 256;

    /// <summary>A broker that is restarting refuses the queue once or twice.</summary>
    private const int MostFailedFills = 3;

    /// <summary>A worker that is idle through this many lulls will never take a job.</summary>
    private const int MostIdleLulls = 4;

    /// <summary>Longer than a lease, so that the queue has had its chance to redeliver.</summary>
    private static readonly TimeSpan Lull = TimeSpan.FromSeconds(7);

    private readonly SweepQueue _queue = new(node);

    public void Run(SweepPlan plan, IReadOnlyList<SweepRun> runs, Action<SweepRun, SweepRecord> record, CancellationToken cancellation)
    {
        if (node.Connection.ServerInfo?.JetStreamAvailable != true)
        {
            throw new InputException($"The NATS server at {node.Broker} has no JetStream, which holds a sweep's queue. Start it with -js.");
        }

        var builds = plan.Solvers.ConvertAll(AgentHosting.BuildOf);
        var search = new WorkerSearch(node, wait) { IsForSweep = true };
        search.Find(leastWorkers, builds, [], cancellation);
        using var channel = node.Open();
        var desk = new SweepDesk(node, plan.Scenario, builds, record);
        try
        {
            Serve(channel, desk, new Queue<SweepRun>(runs), () => search.Find(1, builds, [], cancellation).Workers[0], cancellation);
        }
        finally
        {
            if (desk.Count > 0 && node.IsConnected)
            {
                Succeeds(() => _queue.Clear(channel.Id));
            }
        }
    }

    private static bool Succeeds(Action change)
    {
        try
        {
            change();
            return true;
        }
        catch (Exception error) when (SweepQueue.IsOutage(error))
        {
            return false;
        }
    }

    private void Serve(Node.Channel channel, SweepDesk desk, Queue<SweepRun> waiting, Func<Peer> findWorker, CancellationToken cancellation)
    {
        var quiet = new AwakeClock(node.Time);
        var isQueueSound = false;
        var failedFills = 0;
        var idleLulls = 0;
        while (waiting.Count + desk.Count > 0)
        {
            isQueueSound = Succeeds(() => Fill(channel, desk, waiting, isQueueSound));
            failedFills = isQueueSound ? 0 : failedFills + 1;
            if (failedFills > MostFailedFills && node.IsConnected)
            {
                throw new InputException(
                    $"The NATS server at {node.Broker} will not keep the sweep's queue. "
                    + "Check its JetStream memory limit and this user's permissions.");
            }

            if (channel.Receive(Protocol.Heartbeat, cancellation) is { } document && desk.Handle(document))
            {
                quiet = new AwakeClock(node.Time);
                idleLulls = 0;
            }
            else if (quiet.Elapsed > Lull)
            {
                // A worker that is busy with another sweep is worth waiting for.
                var worker = findWorker();
                idleLulls = worker.IsIdle ? idleLulls + 1 : 0;
                if (idleLulls >= MostIdleLulls)
                {
                    throw new InputException(
                        $"Worker {worker.Name} is idle, but takes no run from the queue at {node.Broker}. "
                        + "Check its log, and that its user may use JetStream.");
                }

                isQueueSound = false;
                quiet = new AwakeClock(node.Time);
            }
        }
    }

    /// <summary>Tops the queue up; when it may have lost jobs, first writes it anew.</summary>
    private void Fill(Node.Channel channel, SweepDesk desk, Queue<SweepRun> waiting, bool isSound)
    {
        if (!isSound)
        {
            _queue.Open();
            _queue.Clear(channel.Id);
            desk.Keys.ForEach(Add);
        }

        while (desk.Count < MostQueued && waiting.TryDequeue(out var run))
        {
            desk.Offer(run);
            Add(run.Key);
        }

        void Add(string key)
        {
            var job = new JsonObject { ["host"] = node.Id, ["channel"] = channel.Id, ["key"] = key };
            _queue.Add(channel.Id, Encoding.UTF8.GetBytes(job.ToJsonString()));
        }
    }
}
