using System.Collections.Immutable;
using System.Runtime.InteropServices;
using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation;

/// <summary>An agent for each unit and, under the grid topology, for each bus that has none.</summary>
internal sealed class UnitRoster : Roster
{
    private readonly PowerGrid? _grid;

    /// <summary>Empty unless each bus is an agent.</summary>
    private readonly int[] _agentOfBus;

    public UnitRoster(Scenario scenario, NetworkSpec network, long seed)
        : this(scenario, network, AgentNames.Of(scenario), seed)
    {
    }

    private UnitRoster(Scenario scenario, NetworkSpec network, AgentNames names, long seed)
        : base(CommunicationGraph.Build(network, scenario, names, seed))
    {
        _grid = scenario.Grid;
        _agentOfBus = network is { Links: null, Topology: "grid" } ? names.AgentOfBus : [];
    }

    public override Presence PresenceIn(Phase phase, bool mayBePartitioned = false) => Presence.In(phase, Graph, mayBePartitioned);

    public override (int First, int Count) UnitsOf(int agent) => (agent, 1);

    public override IGatherer Gatherer(Phase phase, Presence presence, IAgentPool pool) =>
        new UnitGatherer(phase, presence, pool, Array.ConvertAll(AgentsUnits(phase.Problem), unit => unit.Balance));

    /// <summary>
    /// Each agent's unit and share of demand. A bus's agent has its bus's load; all other demand is split equally among the
    /// agents of its balance that are present.
    /// </summary>
    public override AgentChange[] Assign(Phase phase, Presence presence)
    {
        var units = AgentsUnits(phase.Problem);
        var sharesMw = Array.ConvertAll(units, _ => new double[phase.Problem.DemandMw.Length]);
        var restMw = phase.Problem.DemandMw.AsSpan().ToArray();
        GiveBusLoads(phase, presence, sharesMw, restMw);

        var steps = phase.Problem.Steps;
        var present = Enumerable.Range(0, AgentCount).Where(agent => presence.Agents[agent]).ToList();
        for (var balance = 0; balance < restMw.Length / steps; balance++)
        {
            var members = present.FindAll(agent => units[agent].Balance == balance);
            var bearers = members.Count > 0 ? members : present;
            foreach (var agent in bearers)
            {
                for (var row = balance * steps; row < (balance + 1) * steps; row++)
                {
                    sharesMw[agent][row] += restMw[row] / bearers.Count;
                }
            }
        }

        return
        [
            .. units.Select((unit, agent) => new AgentChange(agent, unit, ImmutableCollectionsMarshal.AsImmutableArray(sharesMw[agent]))),
        ];
    }

    protected override AgentLines[]? LinesOf(DispatchProblem problem)
    {
        if (problem.Lines is not { } lines)
        {
            return null;
        }

        var factors = Graph.AgentIds.Select(_ => new double[lines.LimitsMw.Length]).ToArray();
        for (var line = 0; line < lines.LimitsMw.Length; line++)
        {
            var ofUnits = lines.TransferFactors(line);
            for (var unit = 0; unit < ofUnits.Length; unit++)
            {
                factors[unit][line] = ofUnits[unit];
            }
        }

        ImmutableArray<double> idleFlowsMw = [.. lines.FlowsMw(new double[problem.Units.Count * problem.Steps])];
        return Array.ConvertAll(
            factors,
            own => new AgentLines(lines.LimitsMw, idleFlowsMw, ImmutableCollectionsMarshal.AsImmutableArray(own)));
    }

    private int BalanceOfBus(int bus) => Math.Max(0, _grid?.BalanceOfBus(bus) ?? 0);

    // The agent of a bus that has no unit gets one that is fixed at zero.
    private Unit[] AgentsUnits(DispatchProblem problem)
    {
        var units = new Unit[AgentCount];
        for (var agent = 0; agent < problem.Units.Count; agent++)
        {
            units[agent] = problem.Units[agent];
        }

        foreach (var (bus, agent) in _agentOfBus.Index())
        {
            units[agent] ??= Units.Idle(Graph.AgentIds[agent], BalanceOfBus(bus), problem.Steps);
        }

        return units;
    }

    private void GiveBusLoads(Phase phase, Presence presence, double[][] sharesMw, double[] restMw)
    {
        var steps = phase.Problem.Steps;
        foreach (var (bus, agent) in _agentOfBus.Index())
        {
            for (var step = 0; step < steps && presence.Agents[agent]; step++)
            {
                var row = BalanceOfBus(bus) * steps + step;
                sharesMw[agent][row] = phase.BusDemand?.At(bus, phase.FirstStep + step) ?? 0;
                restMw[row] -= sharesMw[agent][row];
            }
        }
    }
}
