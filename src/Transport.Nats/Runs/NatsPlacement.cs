using EdpPlatform.Platform.Simulation;

namespace EdpPlatform.Transport.Nats;

/// <summary>Puts a run's agents on workers, and some of them in outside processes. With no workers, the rest stay in this process.</summary>
internal sealed class NatsPlacement(Node node, int workerCount, IReadOnlyList<string> outsideIds, TimeSpan wait) : IAgentPlacement
{
    // Found once, since every time slice starts its agents anew.
    private (List<Peer> Workers, Dictionary<string, string> Outside)? _found;

    public IAgentPool Start(AgentPlan plan, RunOptions options, Watchdog watchdog, CancellationToken cancellation)
    {
        if (outsideIds.FirstOrDefault(id => !plan.Graph.AgentIds.Contains(id)) is { } stranger)
        {
            throw new InputException($"--outside: there is no agent '{stranger}'. {Spelling.Suggest(stranger, plan.Graph.AgentIds)}");
        }

        var (workers, outside) = _found ??= new WorkerSearch(node, wait).Find(workerCount, [plan.Solver], outsideIds, cancellation);
        return workers.Count == 0
            ? new LocalAgentPool(plan with { Solver = OutsideAgent.Among(plan.Solver, node, outside) }, watchdog, options)
            : new RemotePool(node.Open(), workers[..Math.Min(workers.Count, plan.Contexts.Count)], plan, options, outside);
    }
}
