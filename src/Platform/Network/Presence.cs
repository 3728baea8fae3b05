using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Network;

/// <summary>Which agents and links are in the network during a phase.</summary>
internal sealed record Presence(bool[] Agents, bool[] Links)
{
    private const int MostAgentsNamed = 20;

    /// <summary>The agents that cannot both reach and hear the largest part of the network. Any but none is a partition.</summary>
    public List<string> CutOff { get; private init; } = [];

    /// <summary>The presence in a phase.</summary>
    /// <param name="phase">The phase.</param>
    /// <param name="graph">Its network.</param>
    /// <param name="mayBePartitioned">Whether a partition is an experiment, and not an error.</param>
    public static Presence In(Phase phase, CommunicationGraph graph, bool mayBePartitioned) =>
        Of(phase.Membership, graph, phase.StartRound == 0 ? "" : $" from round {phase.StartRound}", mayBePartitioned);

    /// <summary>The same for those that are out at some time, which <paramref name="when"/> names in a message.</summary>
    public static Presence Of(Membership membership, CommunicationGraph graph, string when, bool mayBePartitioned)
    {
        var (absent, severed) = membership;
        var agents = new bool[graph.AgentIds.Count];
        for (var agent = 0; agent < agents.Length; agent++)
        {
            agents[agent] = !absent.Contains(graph.AgentIds[agent]);
        }

        if (absent.FirstOrDefault(id => !graph.AgentIds.Contains(id)) is { } stranger)
        {
            throw new InputException(
                $"{stranger} leaves{when}, but buses are agents only under the grid topology. Use that topology, or name a unit.");
        }

        var links = Array.ConvertAll(graph.Links, link => agents[link.From] && agents[link.To]);
        foreach (var (one, other) in severed)
        {
            var between = Enumerable.Range(0, links.Length).Where(link => Joins(graph, link, one, other)).ToList();
            if (between.Count == 0)
            {
                throw new InputException(
                    $"The link between {one} and {other} is down{when}, but this network has no such link. Name one that it has.");
            }

            between.ForEach(link => links[link] = false);
        }

        var cutOff = new Presence(agents, links).FindCutOff(graph);
        if (cutOff.Count > 0 && !mayBePartitioned)
        {
            throw new InputException(
                $"The network cannot connect all agents{when}: {Spelling.List(cutOff, MostAgentsNamed)} cannot both reach and hear "
                + $"the rest. Add links to and from them that do not lose every message{(when == "" ? "" : ", or an event that heals it")}.");
        }

        return agents.Contains(true)
            ? new Presence(agents, links) { CutOff = cutOff }
            : throw new InputException($"No agent is left{when}. Keep at least one unit.");
    }

    private static bool Joins(CommunicationGraph graph, int link, string one, string other)
    {
        var ends = (graph.AgentIds[graph.Links[link].From], graph.AgentIds[graph.Links[link].To]);
        return ends == (one, other) || ends == (other, one);
    }

    // Those outside the largest strongly connected component, by Kosaraju's two passes.
    private List<string> FindCutOff(CommunicationGraph graph)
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
        List<int> path = [start];
        List<int> nextPorts = [0];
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
            var link = forward ? port.Out : port.In;
            var carriesMessages = link >= 0 && Links[link] && graph.Links[link].Loss < 1;
            if (carriesMessages && !seen[port.Peer])
            {
                seen[port.Peer] = true;
                path.Add(port.Peer);
                nextPorts.Add(0);
            }
        }
    }
}
