using System.Text.Json.Nodes;
using EdpPlatform.Platform.Facade;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Transport.Nats;

/// <summary>
/// A worker's end of one run: it steps its own agents when the host says so, and trades their messages with the other workers.
/// </summary>
internal sealed class HostedRun(EdpHost host, Node.Channel channel, Document start)
{
    private readonly Queue<Document> _early = new();
    private readonly List<LogLine> _log = [];
    private volatile bool _isBusy = true;
    private int _round = -1;

    /// <summary>Serves until the host stops the run or falls silent. No fault of a run ends the worker.</summary>
    public void Serve()
    {
        // Only a worker at work gives signs of life, so a request or answer that is lost ends in silence too.
        using var heartbeat = new Heartbeat(channel.Node.Time, () =>
        {
            if (_isBusy)
            {
                channel.Send(start.From, "alive");
            }
        });
        try
        {
            var plan = ReadPlan(start.Body);
            WorkerAgents.Run(plan, agents => AnswerRequests(plan, agents));
        }
        catch (Exception error)
        {
            channel.Node.Log.Warning("A run failed: {Cause}", error.Message);
            channel.Send(start.From, "failed", WithLog(Describe(error)));
        }
        finally
        {
            channel.Dispose();
        }
    }

    private static JsonObject Describe(Exception error) => error switch
    {
        SolverFailure failure =>
            new() { ["agent"] = failure.AgentId, ["what"] = failure.What, ["cause"] = failure.InnerException?.Message },
        InputException { InnerException: SolverRefusedException refusal } => new() { ["refusal"] = refusal.Message },
        _ => new() { ["what"] = "was rejected", ["cause"] = error.Message },
    };

    private AgentPlan ReadPlan(JsonObject body)
    {
        var build = new SolverBuild(body.Text("solver"), body.Text("build"));
        var solver = AgentHosting.Find(host, build) ?? throw new FormatException("it is for another build of the plugin");
        var graph = RunJson.ReadGraph(body.Part("graph"));
        if (graph.LongestDelay > AgentHosting.MostRoundsInFlight)
        {
            throw new FormatException("its delays are out of range");
        }

        var outside = body.Part("outside").AsObject().ToDictionary(pair => pair.Key, pair => pair.Value?.GetValue<string>() ?? "");
        return new AgentPlan(
            build,
            OutsideAgent.Among(solver, channel.Node, outside),
            graph,
            RunJson.ReadPresence(body.Part("presence")),
            body.Items("agents").ConvertAll(ContextJson.Read))
        {
            Timeout = body["timeoutSeconds"] is { } seconds ? TimeSpan.FromSeconds(seconds.GetValue<double>()) : null,
            OnLog = _log.AddRange,
            IsOfSimulation = body["isOfSimulation"]?.GetValue<bool>() ?? false,
        };
    }

    private void AnswerRequests(AgentPlan plan, WorkerAgents agents)
    {
        var pool = agents.Pool;
        var post = new PeerPost(channel, plan, agents, start.Body.Items("workers"));
        Answer("start");
        while (NextRequest() is { Type: not "stop" } request)
        {
            _isBusy = true;
            switch (request.Type)
            {
                case "step":
                    Step(request.Body.Whole("round"), RunJson.ReadMeasurements(request.Body, plan), plan, pool, post);
                    break;
                case "change":
                    var changes = request.Body.Items("changes").ConvertAll(RunJson.ReadChange);
                    pool.Change(_round + 1, RunJson.ReadPresence(request.Body.Part("presence")), changes);
                    Answer(request.Type);
                    break;
                case "report":
                    Answer(request.Type, RunJson.Write(pool.Report()));
                    break;
                default:
                    Answer(request.Type);
                    break;
            }
        }
    }

    private void Step(int round, Measurements? measured, AgentPlan plan, IAgentPool pool, PeerPost post)
    {
        if (round != _round + 1)
        {
            throw new FormatException($"round {round} came after round {_round}");
        }

        AwaitMail(post, round);
        _round = round;
        pool.Step(round, measured);
        post.Send(round);

        var first = plan.Contexts[0].Index;
        var count = plan.Contexts.Count;
        var scheduleMw = pool.Observation.ScheduleMw.AsSpan(plan.SchedulesOf(0..));
        var prices = pool.Observation.Prices.AsSpan(first * plan.Rows, count * plan.Rows);
        var body = RunJson.Write(pool.Traffic);
        body["allDone"] = pool.AreAllDone;
        Answer("step", body, [.. scheduleMw, .. prices]);
    }

    // A quicker worker's mail of this round can come before a slower one's of the last.
    private void AwaitMail(PeerPost post, int round)
    {
        var waited = new AwakeClock(channel.Node.Time);
        List<Document> ahead = [];
        while (post.Awaited is { } awaited)
        {
            var document = _early.TryDequeue(out var held) ? held : channel.Receive(Protocol.Silence, waited);
            if (document is null)
            {
                throw new SolverFailure(
                    null,
                    round,
                    $"lost the messages from worker {awaited.Name}, perhaps with the broker's connection,");
            }

            if (document.Type == "mail" && !post.TryTake(document, _round))
            {
                ahead.Add(document);
            }
        }

        ahead.ForEach(_early.Enqueue);
    }

    private Document? NextRequest()
    {
        while (channel.Receive(Protocol.HostSilence) is { } document)
        {
            if (document.Type == "mail")
            {
                _early.Enqueue(document);
            }
            else if (document.From == start.From && document.Type != "alive")
            {
                return document;
            }
        }

        channel.Node.Log.Information("A run is dropped, since its host is silent");
        return null;
    }

    private void Answer(string request, JsonObject? body = null, ReadOnlySpan<double> numbers = default)
    {
        body ??= [];
        body["to"] = request;
        body["round"] = _round;
        channel.Send(start.From, "done", WithLog(body), numbers);
        _isBusy = false;
    }

    private JsonObject WithLog(JsonObject body)
    {
        if (_log.Count > 0)
        {
            body["log"] = JsonParts.List(_log, RunJson.Write);
            _log.Clear();
        }

        return body;
    }
}
