using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Transport.Nats;

/// <summary>
/// Puts a run's agents on workers, and some of them in outside processes. With no workers, the rest stay in this process.
/// </summary>
internal sealed class NatsPlacement(Node node, int workerCount, IReadOnlyList<string> outsideIds, TimeSpan wait) : IAgentPlacement
{
    // Found once, since every time slice starts its agents anew.
    private (List<Peer> Workers, Dictionary<string, string> Outside)? _found;

    public IAgentPool Start(AgentPlan plan, Func<AgentPlan, IAgentPool> startHere, CancellationToken cancellation)
    {
        if (outsideIds.FirstOrDefault(id => !plan.Graph.AgentIds.Contains(id)) is { } stranger)
        {
            throw new InputException($"--outside: there is no agent '{stranger}'. {Spelling.Suggest(stranger, plan.Graph.AgentIds)}");
        }

        var (workers, outside) = _found ??= new WorkerSearch(node, wait).Find(workerCount, [plan.Build], outsideIds, cancellation);
        return workers.Count == 0
            ? startHere(plan with { Solver = OutsideAgent.Among(plan.Solver, node, outside) })
            : new RemotePool(node.Open(), workers[..Math.Min(workers.Count, plan.Contexts.Count)], plan, outside);
    }

    public OutsideAgents? Outside(IReadOnlyList<string> agentIds) =>
        outsideIds.Count == 0 ? null : new OutsideAgents(outsideIds, node.Broker.PublicUrl, AreAll: agentIds.All(outsideIds.Contains));
}
