namespace EdpPlatform.Platform.Network;

/// <summary>Which agents and links are in the network during a phase.</summary>
internal sealed record Presence(bool[] Agents, bool[] Links)
{
    /// <summary>The presence in a phase. It is refused unless each agent that is present can reach every other.</summary>
    public static Presence In(Phase phase, CommunicationGraph graph)
    {
        var when = phase.StartRound == 0 ? "" : $" from round {phase.StartRound}";
        var agents = new bool[graph.AgentIds.Count];
        for (var agent = 0; agent < agents.Length; agent++)
        {
            agents[agent] = !phase.Absent.Contains(graph.AgentIds[agent]);
        }

        if (phase.Absent.FirstOrDefault(id => !graph.AgentIds.Contains(id)) is { } stranger)
        {
            throw new InputException($"{stranger} leaves{when}, but buses are agents only under the grid topology. Use that topology, or name a unit.");
        }

        var links = Array.ConvertAll(graph.Links, link => agents[link.From] && agents[link.To]);
        foreach (var (one, other) in phase.Severed)
        {
            var between = Enumerable.Range(0, links.Length).Where(l =>
                (graph.AgentIds[graph.Links[l].From], graph.AgentIds[graph.Links[l].To]) is var ends && (ends == (one, other) || ends == (other, one))).ToList();
            between.ForEach(l => links[l] = false);
            if (between.Count == 0)
            {
                throw new InputException($"The link between {one} and {other} is down{when}, but this network has no such link. Name one that it has.");
            }
        }

        var presence = new Presence(agents, links);
        return presence.CutOff(graph) is { Count: > 0 } cutOff
            ? throw new InputException($"The network cannot connect all agents{when}: {Spelling.List(cutOff, 20)} cannot both reach and hear the rest. Add links to and from them that do not lose every message.")
            : Array.IndexOf(agents, true) < 0 ? throw new InputException($"No agent is left{when}. Keep at least one unit.")
            : presence;
    }

    // Those outside the largest strongly connected component, by Kosaraju's two passes.
    private List<string> CutOff(CommunicationGraph graph)
    {
        var finished = new List<int>();
        var seen = Array.ConvertAll(Agents, present => !present);
        for (var agent = 0; agent < seen.Length; agent++)
        {
            Visit(graph, agent, seen, forward: true, finished);
        }

        List<int> largest = [];
        seen = Array.ConvertAll(Agents, present => !present);
        for (var k = finished.Count - 1; k >= 0; k--)
        {
            List<int> component = [];
            Visit(graph, finished[k], seen, forward: false, component);
            largest = component.Count > largest.Count ? component : largest;
        }

        return largest.Count == finished.Count ? [] : [.. finished.Except(largest).Order().Select(agent => graph.AgentIds[agent])];
    }

    private void Visit(CommunicationGraph graph, int start, bool[] seen, bool forward, List<int> finished)
    {
        if (seen[start])
        {
            return;
        }

        seen[start] = true;
        List<int> path = [start], nextPorts = [0];
        while (path.Count > 0)
        {
            var ports = graph.Ports[path[^1]];
            if (nextPorts[^1] == ports.Length)
            {
                finished.Add(path[^1]);
                path.RemoveAt(path.Count - 1);
                nextPorts.RemoveAt(nextPorts.Count - 1);
                continue;
            }

            var port = ports[nextPorts[^1]++];
            if ((forward ? port.Out : port.In) is >= 0 and var link && Links[link] && graph.Links[link].Loss < 1 && !seen[port.Peer])
            {
                seen[port.Peer] = true;
                path.Add(port.Peer);
                nextPorts.Add(0);
            }
        }
    }
}
