using System.Diagnostics;
using System.Text.Json.Nodes;
using EdpPlatform.Platform.Simulation;

namespace EdpPlatform.Transport.Nats;

/// <summary>A worker's end of one run: it steps its own agents when the host says so, and trades their messages with the other workers.</summary>
internal sealed class HostedRun(EdpHost host, Node.Channel channel, Document start)
{
    private readonly Watchdog _watchdog = new();
    private readonly Queue<Document> _early = new();
    private volatile bool _isBusy = true;
    private int _round = -1;

    /// <summary>Serves until the host stops the run or falls silent. No fault of a run ends the worker.</summary>
    public void Serve()
    {
        // Only a worker at work gives signs of life, so a request or answer that is lost ends in silence too.
        using var heartbeat = new Heartbeat(() =>
        {
            if (_isBusy)
            {
                channel.Send(start.From, "alive");
            }
        });
        try
        {
            _watchdog.Run(Work, () => { }, CancellationToken.None);
        }
        catch (Exception error)
        {
            channel.Node.Log.Warning("A run failed: {Cause}", error.Message);
            channel.Send(start.From, "failed", error switch
            {
                SolverFailure failure => new() { ["agent"] = failure.AgentId, ["what"] = failure.What, ["cause"] = failure.InnerException?.Message },
                InputException { InnerException: SolverRefusedException refusal } => new() { ["refusal"] = refusal.Message },
                _ => new JsonObject { ["what"] = "was rejected", ["cause"] = error.Message },
            });
        }
        finally
        {
            channel.Dispose();
        }
    }

    private HostedRun Work()
    {
        var body = start.Body;
        var solver = host.Catalog.Find(body.Text("solver"));
        var outside = body.Part("outside").AsObject().ToDictionary(pair => pair.Key, pair => pair.Value?.GetValue<string>() ?? "");
        var plan = new AgentPlan(
            solver.BuildId == body.Text("build") && solver.IsDistributed ? OutsideAgent.Among(solver, channel.Node, outside) : throw new FormatException("it is for another build of the plugin"),
            RunJson.ReadGraph(body.Part("graph")),
            RunJson.ReadPresence(body.Part("presence")),
            body.Items("agents").ConvertAll(ContextJson.Read));
        using var pool = new LocalAgentPool(plan, _watchdog, new() { Timeout = body["timeoutSeconds"] is { } seconds ? TimeSpan.FromSeconds(seconds.GetValue<double>()) : null });
        var post = new PeerPost(channel, plan, pool.Wires, body.Items("workers"));
        Answer("start");
        while (NextRequest() is { Type: not "stop" } request)
        {
            _isBusy = true;
            if (request.Type == "step")
            {
                Step(request.Body.Whole("round"), plan, pool, post);
                continue;
            }

            if (request.Type == "change")
            {
                pool.Change(_round + 1, RunJson.ReadPresence(request.Body.Part("presence")), request.Body.Items("changes").ConvertAll(RunJson.ReadChange));
            }

            Answer(request.Type, request.Type == "report" ? RunJson.Write(pool.Report()) : null);
        }

        return this;
    }

    private void Step(int round, AgentPlan plan, LocalAgentPool pool, PeerPost post)
    {
        if (round != _round + 1)
        {
            throw new FormatException($"round {round} came after round {_round}");
        }

        // A quicker worker's mail of this round can come before a slower one's of the last.
        for (var (waited, ahead) = (Stopwatch.StartNew(), new List<Document>()); ;)
        {
            if (round == 0 || post.Awaited is not { } awaited)
            {
                ahead.ForEach(_early.Enqueue);
                break;
            }

            if ((_early.TryDequeue(out var held) ? held : channel.Receive(Protocol.Silence - waited.Elapsed)) is not { } document)
            {
                throw new SolverFailure(null, round, $"lost the messages from worker {awaited.Name}, perhaps with the broker's connection,");
            }

            if (document.Type == "mail" && !post.TryTake(document, _round))
            {
                ahead.Add(document);
            }
        }

        pool.Step(_round = round);
        post.Send(round);
        var (first, count, steps, rows) = (plan.Contexts[0].Index, plan.Contexts.Count, plan.Contexts[0].Steps, plan.Contexts[0].Rows);
        Answer("step", null, [.. pool.Observation.ScheduleMw.AsSpan(first * steps, count * steps), .. pool.Observation.Prices.AsSpan(first * rows, count * rows)]);
    }

    private Document? NextRequest()
    {
        while (channel.Receive(2 * Protocol.Silence) is { } document)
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

        return null;
    }

    private void Answer(string request, JsonObject? body = null, ReadOnlySpan<double> numbers = default)
    {
        body ??= [];
        (body["to"], body["round"]) = (request, _round);
        channel.Send(start.From, "done", body, numbers);
        _isBusy = false;
    }
}
