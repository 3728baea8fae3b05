using System.Text.Json.Nodes;
using EdpPlatform.Platform.Facade;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Transport.Nats;

/// <summary>
/// Calls for workers until enough have offered the very same solvers as this process has, and each outside agent has answered.
/// </summary>
internal sealed class WorkerSearch(Node node, TimeSpan timeLimit)
{
    private static readonly TimeSpan CallInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>Whether only workers that take sweep runs will do.</summary>
    public bool IsForSweep { get; init; }

    /// <summary>A worker's answer to a call: who it is, which build of each solver it has, and its room for sweep runs.</summary>
    public static JsonObject Offer(EdpHost host, int jobs, int idleJobs) => new()
    {
        ["name"] = $"{Environment.MachineName}:{Environment.ProcessId}",
        ["solvers"] = Builds(host),
        ["jobs"] = jobs,
        ["idleJobs"] = idleJobs,
    };

    public static JsonObject Builds(EdpHost host) =>
        new(host.Solvers.Select(AgentHosting.BuildOf).Select(build => KeyValuePair.Create<string, JsonNode?>(build.Name, build.Id)));

    /// <summary>Why an offer will not do; null when it will.</summary>
    public static string? Objection(JsonNode offer, IEnumerable<SolverBuild> solvers)
    {
        foreach (var solver in solvers)
        {
            var build = offer.Part("solvers")[solver.Name]?.GetValue<string>();
            if (build != solver.Id)
            {
                var plugin = build is null ? "no plugin" : "a different build of the plugin";
                return $"worker {offer.Text("name")} has {plugin} with the solver '{solver.Name}'";
            }
        }

        return null;
    }

    /// <summary>That many workers, and the node of each outside agent by the agent's id.</summary>
    public (List<Peer> Workers, Dictionary<string, string> Outside) Find(
        int count,
        IReadOnlyList<SolverBuild> solvers,
        IReadOnlyList<string> outsideIds,
        CancellationToken cancellation)
    {
        using var channel = node.Open();
        var workers = new List<Peer>();
        var outside = new Dictionary<string, string>();
        var objections = new SortedSet<string>(StringComparer.Ordinal);
        var clock = new AwakeClock(node.Time);
        var nextCall = TimeSpan.Zero;
        while (workers.Count < count || outside.Count < outsideIds.Count)
        {
            if (clock.Elapsed >= timeLimit)
            {
                throw new InputException(WhyNotFound());
            }

            if (clock.Elapsed >= nextCall)
            {
                node.Publish(Protocol.CallSubject, channel.Stamp("call", null));
                nextCall = clock.Elapsed + CallInterval;
            }

            if (channel.Receive(CallInterval, cancellation) is { Type: "offer" } offer)
            {
                Consider(offer);
            }
        }

        return (workers[..count], outside);

        string WhyNotFound()
        {
            if (!node.IsConnected)
            {
                return $"The connection to the NATS server at {node.Broker} was lost, and has not come back. Start the server again.";
            }

            var when = $"at {node.Broker} within {timeLimit.TotalSeconds:0.#} s";
            if (workers.Count < count)
            {
                var reasons = string.Concat(objections.Select(text => $"; {text}"));
                return $"Only {workers.Count} of the {count} workers needed answered {when}{reasons}. "
                    + "Start more with 'edp worker --nats URL', each with the same plugin files as here, or raise --wait.";
            }

            var missing = Spelling.List([.. outsideIds.Except(outside.Keys)]);
            return $"No outside process offered to be agent {missing} {when}. Start it first, or raise --wait.";
        }

        void Consider(Document offer)
        {
            try
            {
                if (offer.Body["agent"]?.GetValue<string>() is { } agent)
                {
                    if (outsideIds.Contains(agent))
                    {
                        outside.TryAdd(agent, offer.From);
                    }
                }
                else if (Objection(offer.Body, solvers) is { } objection)
                {
                    objections.Add(objection);
                }
                else if (IsForSweep && offer.Body["jobs"]?.GetValue<int>() == 0)
                {
                    objections.Add($"worker {offer.Body.Text("name")} takes no sweep runs, as it was started with --jobs 0");
                }
                else if (!workers.Exists(worker => worker.Node == offer.From))
                {
                    workers.Add(new Peer(offer.From, offer.Body.Text("name")) { IsIdle = offer.Body["idleJobs"]?.GetValue<int>() > 0 });
                }
            }
            catch (Exception error) when (Protocol.IsMalformed(error))
            {
                node.Log.Warning("Rejected a malformed offer");
            }
        }
    }
}

internal sealed record Peer(string Node, string Name)
{
    /// <summary>Whether it had room for a sweep run when it answered.</summary>
    public bool IsIdle { get; init; }
}
