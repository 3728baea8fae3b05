using System.Collections.Immutable;
using System.Runtime.InteropServices;
using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Plugins;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Simulation;

/// <summary>A run's agents: who they are, and what each is told.</summary>
internal sealed class Roster
{
    private readonly Scenario _scenario;
    private readonly int[]? _agentOfBus;
    private ScaleHints? _networkHints;

    public Roster(Scenario scenario, RunOptions options)
    {
        var (spec, names) = (scenario.Network.With(options), AgentNames.Of(scenario));
        _scenario = scenario;
        Graph = CommunicationGraph.Build(spec, scenario, names, options.Seed);
        _agentOfBus = spec is { Links: null, Topology: "grid" } ? names.AgentOfBus : null;
    }

    public CommunicationGraph Graph { get; }

    public AgentContext[] Contexts(Phase phase, Presence presence, BoundParameters parameters, RunOptions options, IReadOnlyList<WarmStart>? warmStarts)
    {
        var problem = phase.Problem;
        if ((Graph.Links.Length * (Graph.LongestDelay + 2L) + Graph.AgentIds.Count) * problem.DemandMw.Length > Limits.ValuesInFlight)
        {
            throw new InputException($"{Graph.Links.Length:N0} links with {problem.DemandMw.Length:N0} prices each and up to {Graph.LongestDelay} rounds of delay are beyond the limit of "
                + $"{Limits.ValuesInFlight:N0} numbers in flight. Use a sparser network, less delay, or --lookahead.");
        }

        var hints = HintMaker.WithFleet(_networkHints ??= HintMaker.OfNetwork(Graph), problem);
        var (own, values, lines) = (Assign(phase, presence), parameters.ForAgents(Graph), LinesOf(problem));
        var contexts = new AgentContext[own.Length];
        for (var agent = 0; agent < own.Length; agent++)
        {
            contexts[agent] = new(own[agent].Unit, values[agent], hints)
            {
                Index = agent,
                Steps = problem.Steps,
                StepHours = problem.StepHours,
                DemandShareMw = own[agent].DemandShareMw,
                Neighbours = NeighboursOf(agent, Graph),
                Seed = options.Seed,
                Tolerance = options.Tolerance,
                WarmStart = warmStarts?[agent],
                Lines = lines?[agent],
            };
        }

        return contexts;
    }

    public static Neighbour[] NeighboursOf(int agent, CommunicationGraph graph) =>
        Array.ConvertAll(graph.Ports[agent], port => new Neighbour(graph.AgentIds[port.Peer], port.Peer, port.Out >= 0, port.In >= 0));

    /// <summary>
    /// Each agent's unit and share of demand. A bus's agent has its bus's load; all other demand is split equally among the
    /// agents of its balance that are present.
    /// </summary>
    public AgentChange[] Assign(Phase phase, Presence presence)
    {
        var (problem, steps) = (phase.Problem, phase.Problem.Steps);
        var units = new Unit[Graph.AgentIds.Count];
        var sharesMw = new double[units.Length][];
        for (var agent = 0; agent < units.Length; agent++)
        {
            sharesMw[agent] = new double[problem.DemandMw.Length];
            if (agent < problem.Units.Count)
            {
                units[agent] = problem.Units[agent];
            }
        }

        var restMw = problem.DemandMw.AsSpan().ToArray();
        for (var bus = 0; _agentOfBus is not null && bus < _agentOfBus.Length; bus++)
        {
            var (agent, balance) = (_agentOfBus[bus], Math.Max(0, _scenario.Grid?.BalanceOfBus(bus) ?? 0));
            units[agent] ??= Units.Idle(Graph.AgentIds[agent], balance, steps);
            for (var t = 0; t < steps && presence.Agents[agent]; t++)
            {
                restMw[balance * steps + t] -= sharesMw[agent][balance * steps + t] = phase.BusDemand?.At(bus, phase.FirstStep + t) ?? 0;
            }
        }

        var present = Enumerable.Range(0, units.Length).Where(agent => presence.Agents[agent]).ToList();
        for (var first = 0; first < restMw.Length; first += steps)
        {
            var members = present.FindAll(agent => units[agent].Balance * steps == first) is { Count: > 0 } own ? own : present;
            foreach (var agent in members)
            {
                for (var row = first; row < first + steps; row++)
                {
                    sharesMw[agent][row] += restMw[row] / members.Count;
                }
            }
        }

        return [.. units.Select((unit, agent) => new AgentChange(agent, unit, ImmutableCollectionsMarshal.AsImmutableArray(sharesMw[agent])))];
    }

    private AgentLines[]? LinesOf(DispatchProblem problem)
    {
        if (problem.Lines is not { } lines)
        {
            return null;
        }

        var factors = Graph.AgentIds.Select(_ => new double[lines.LimitsMw.Length]).ToArray();
        for (var line = 0; line < lines.LimitsMw.Length; line++)
        {
            var ofUnits = lines.TransferFactors(line);
            for (var u = 0; u < ofUnits.Length; u++)
            {
                factors[u][line] = ofUnits[u];
            }
        }

        ImmutableArray<double> idleFlowsMw = [.. lines.FlowsMw(new double[problem.Units.Count * problem.Steps])];
        return Array.ConvertAll(factors, own => new AgentLines(lines.LimitsMw, idleFlowsMw, ImmutableCollectionsMarshal.AsImmutableArray(own)));
    }
}
