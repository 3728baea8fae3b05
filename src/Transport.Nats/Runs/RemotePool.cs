using System.Text.Json.Nodes;
using EdpPlatform.Platform.Basics;
using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Simulation.Placement;
using static EdpPlatform.Transport.Nats.JsonParts;

namespace EdpPlatform.Transport.Nats;

/// <summary>
/// The host's end of a run on workers, each of which has a block of consecutive agents. The host calls each round and gathers
/// every agent's schedule and prices, so its audit reads exactly what it would in one process.
/// </summary>
internal sealed class RemotePool : IAgentPool
{
    private readonly Node.Channel _channel;
    private readonly List<Peer> _workers;
    private readonly AgentPlan _plan;
    private readonly Heartbeat _heartbeat;
    private readonly int _disconnectionsAtStart;
    private int _round = -1;

    public RemotePool(Node.Channel channel, List<Peer> workers, AgentPlan plan, Dictionary<string, string> outside)
    {
        _channel = channel;
        _workers = workers;
        _plan = plan;
        _disconnectionsAtStart = channel.Node.Disconnections;
        Observation = new Observation(new double[plan.SchedulesOf(0..).End.Value], new double[plan.Contexts.Count * plan.Rows]);
        _heartbeat = new(channel.Node.Time, () => workers.ForEach(worker => channel.Send(worker.Node, "alive")));
        try
        {
            Ask("start", (first, end) => new()
            {
                ["solver"] = plan.Build.Name,
                ["build"] = plan.Build.Id,
                ["timeoutSeconds"] = plan.Timeout?.TotalSeconds,
                ["isOfSimulation"] = plan.IsOfSimulation,
                ["workers"] = List(
                    workers.Index(),
                    item => new JsonObject
                    {
                        ["node"] = item.Item.Node,
                        ["name"] = item.Item.Name,
                        ["firstAgent"] = FirstAgentOf(item.Index),
                    }),
                ["graph"] = RunJson.Write(plan.Graph),
                ["presence"] = RunJson.Write(plan.Presence),
                ["agents"] = List(plan.Contexts.Take(first..end), ContextJson.Write),
                ["outside"] = new JsonObject(outside.Select(pair => KeyValuePair.Create<string, JsonNode?>(pair.Key, pair.Value))),
            }, (_, _) => { });
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Observation Observation { get; }

    public bool AreAllDone { get; private set; }

    public MessageCounts Traffic { get; private set; } = new(0, 0, 0);

    public void Change(int round, Presence presence, IReadOnlyList<AgentChange> changes) => Ask("change", (first, end) => new()
    {
        ["presence"] = RunJson.Write(presence),
        ["changes"] = List(changes.Where(change => change.Agent >= first && change.Agent < end), RunJson.Write),
    }, (_, _) => { });

    public void Step(int round, Measurements? measured = null)
    {
        var rows = _plan.Rows;
        _round = round;
        AreAllDone = true;
        Traffic = new MessageCounts(0, 0, 0);
        Ask("step", (first, end) => measured is null ? [] : RunJson.Write(measured, first..end), (worker, answer) =>
        {
            var first = FirstAgentOf(worker);
            var count = FirstAgentOf(worker + 1) - first;
            var scheduleMw = Observation.ScheduleMw.AsSpan(_plan.SchedulesOf(first..(first + count)));
            if (answer.Numbers.Length != scheduleMw.Length + count * rows || !Spans.AllFinite(answer.Numbers))
            {
                throw new FormatException("its schedules and prices are not whole and finite");
            }

            answer.Numbers.AsSpan(0, scheduleMw.Length).CopyTo(scheduleMw);
            answer.Numbers.AsSpan(scheduleMw.Length).CopyTo(Observation.Prices.AsSpan(first * rows));
            AreAllDone &= answer.Body.Flag("allDone");
            var (sent, dropped, bytes) = RunJson.ReadTraffic(answer.Body);
            Traffic = new MessageCounts(Traffic.Sent + sent, Traffic.Dropped + dropped, Traffic.Bytes + bytes);
        });
    }

    public PoolReport Report()
    {
        List<PoolReport> reports = [];
        Ask("report", (_, _) => [], (_, answer) => reports.Add(RunJson.ReadReport(answer.Body, _plan.Contexts.Count)));
        return PoolReport.Join(reports, areOfBuses: _plan.Contexts[0].Bus is not null);
    }

    public void Dispose()
    {
        _heartbeat.Dispose();
        if (_channel.Node.IsConnected)
        {
            _workers.ForEach(worker => _channel.Send(worker.Node, "stop"));
        }

        _channel.Dispose();
    }

    private int FirstAgentOf(int worker) => (int)((long)worker * _plan.Contexts.Count / _workers.Count);

    /// <summary>Sends each worker a request made for its block of agents, and reads the answers in the workers' order.</summary>
    private void Ask(string type, Func<int, int, JsonObject> request, Action<int, Document> read)
    {
        foreach (var (index, worker) in _workers.Index())
        {
            var body = request(FirstAgentOf(index), FirstAgentOf(index + 1));
            body["round"] = _round;
            _channel.Send(worker.Node, type, body);
        }

        foreach (var (index, answer) in Gather().Index())
        {
            try
            {
                if (answer.Body["log"] is not null)
                {
                    _plan.OnLog?.Invoke(answer.Body.Items("log").ConvertAll(line => RunJson.ReadLogLine(line, _plan.Contexts.Count)));
                }

                if (answer.Type == "failed")
                {
                    throw Failure(answer.Body, _workers[index]);
                }

                var isAnswer = answer.Body.Text("to") == type && answer.Body.Whole("round") == _round;
                read(index, isAnswer ? answer : throw new FormatException("it answers another request"));
            }
            catch (Exception error) when (Protocol.IsMalformed(error))
            {
                throw new SolverFailure(null, _round, $"got a malformed answer from worker {_workers[index].Name}", error);
            }
        }
    }

    private List<Document> Gather()
    {
        var answers = new Document?[_workers.Count];
        var clock = new AwakeClock(_channel.Node.Time);
        var heardAt = new TimeSpan[answers.Length];
        for (int waiting; (waiting = Array.IndexOf(answers, null)) >= 0;)
        {
            var document = _channel.Receive(Protocol.Heartbeat);
            if (document is not null && _workers.FindIndex(worker => worker.Node == document.From) is >= 0 and var index)
            {
                heardAt[index] = clock.Elapsed;
                answers[index] ??= document.Type is "done" or "failed" ? document : null;
            }

            if (clock.Elapsed - heardAt[waiting] > Protocol.Silence && answers[waiting] is null)
            {
                throw new SolverFailure(null, _round, WhySilent(_workers[waiting]));
            }
        }

        return [.. answers.OfType<Document>()];
    }

    private string WhySilent(Peer worker)
    {
        if (_heartbeat.LongestPause >= Protocol.HostSilence)
        {
            return $"was suspended with its host for {_heartbeat.LongestPause.TotalSeconds:0} s, "
                + $"and workers keep a run for only {Protocol.HostSilence.TotalSeconds:0} s,";
        }

        return _channel.Node.Disconnections > _disconnectionsAtStart
            ? $"lost its connection to the NATS server at {_channel.Node.Broker}, and messages with it,"
            : $"lost worker {worker.Name}, which gave no answer for {Protocol.Silence.TotalSeconds:0} s,";
    }

    private Exception Failure(JsonObject body, Peer worker)
    {
        if (body["refusal"]?.GetValue<string>() is { } refusal)
        {
            return SolverFailure.From(new SolverRefusedException(refusal), _plan.Build.Name, agentId: null, _round);
        }

        var agentId = body["agent"]?.GetValue<string>();
        var what = $"{body.Text("what")} on worker {worker.Name}";
        var cause = body["cause"]?.GetValue<string>() is { } text ? new IOException(text) : null;
        return new SolverFailure(agentId, _round, what, cause);
    }
}
