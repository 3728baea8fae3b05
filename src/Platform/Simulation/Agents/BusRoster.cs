using System.Collections.Immutable;
using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation;

/// <summary>An agent for each bus, with all the bus's units, linked along the branches.</summary>
internal sealed class BusRoster : Roster
{
    private readonly PowerGrid _grid;
    private readonly ILookup<int, int> _unitsAt;
    private readonly int[] _unitsBefore;

    /// <summary>Each end of a branch, as in <see cref="GridBus.Ends"/>, by its bus.</summary>
    private readonly ILookup<int, int> _endsAt;

    public BusRoster(Scenario scenario, PowerGrid grid, NetworkSpec network, long seed)
        : base(Link(scenario, grid, network, seed))
    {
        _grid = grid;
        _unitsAt = scenario.UnitBuses.Index().ToLookup(unit => unit.Item, unit => unit.Index);
        _unitsBefore = new int[AgentCount];
        for (var bus = 1; bus < AgentCount; bus++)
        {
            _unitsBefore[bus] = _unitsBefore[bus - 1] + _unitsAt[bus - 1].Count();
        }

        _endsAt = Enumerable.Range(0, 2 * grid.Case.Branches.Count).Where(end => BusAt(end) != BusAt(end ^ 1)).ToLookup(BusAt);
    }

    /// <summary>Why a scenario cannot have an agent at every bus, to follow a solver's name; null when it can.</summary>
    public static string? Objection(Scenario scenario, NetworkSpec network)
    {
        var reason = (scenario, network) switch
        {
            ({ Grid: null }, _) => "the scenario has no 'grid'",
            ({ Phases.Count: > 1 }, _) => "such agents cannot follow 'events'",
            _ when scenario.Balances.Any(balance => balance.IsPool) => "a pool is at no bus",
            _ when GridLines.Unplaced(scenario) is [var id, ..] => $"{id} has no 'bus'",
            (_, { IsChosen: true } and not { Links: null, Topology: "grid" }) => "they talk along its branches, which needs --topology grid",
            _ => null,
        };
        return reason is null ? null : $"has an agent at every bus of a grid, and {reason}";
    }

    /// <summary>With no events all stay, and the agents of an island reach each other along its branches.</summary>
    public override Presence PresenceIn(Phase phase, bool mayBePartitioned = false) =>
        new([.. Graph.AgentIds.Select(_ => true)], [.. Graph.Links.Select(_ => true)]);

    public override AgentChange[] Assign(Phase phase, Presence presence)
    {
        var steps = Enumerable.Range(phase.FirstStep, phase.Problem.Steps).ToList();
        return
        [
            .. Graph.AgentIds.Select((id, bus) => new AgentChange(
                bus,
                Units.Idle(id, balance: 0, steps.Count),
                [.. steps.Select(step => phase.BusDemand?.At(bus, step) ?? 0)])),
        ];
    }

    public override (int First, int Count) UnitsOf(int agent) => (_unitsBefore[agent], _unitsAt[agent].Count());

    public override IGatherer Gatherer(Phase phase, Presence presence, IAgentPool pool) =>
        new BusGatherer(
            phase.Problem, phase.Lines, _grid, pool, [.. Enumerable.Range(0, AgentCount).SelectMany(bus => _unitsAt[bus])], UnitsOf);

    protected override ScaleHints NetworkHints()
    {
        var sizes = Enumerable.Range(0, _grid.Case.Branches.Count).Select(branch => Math.Abs(SusceptanceOf(branch))).Order().ToList();
        return base.NetworkHints() with { TypicalSusceptanceMwPerRadian = sizes.Count > 0 ? sizes[sizes.Count / 2] : 0 };
    }

    protected override GridBus BusOf(int agent, DispatchProblem problem) => new()
    {
        Units = [.. _unitsAt[agent].Select(unit => problem.Units[unit] with { Balance = 0 })],
        UnitsBefore = _unitsBefore[agent],
        Ends = [.. _endsAt[agent]],
        Branches = [.. _endsAt[agent].Select(end => BranchAt(end, isLimited: problem.Lines is not null))],
    };

    private static CommunicationGraph Link(Scenario scenario, PowerGrid grid, NetworkSpec network, long seed)
    {
        List<string> ids = [.. grid.Case.Buses.Select(bus => $"B{bus.Number}")];
        var unitCounts = scenario.UnitBuses.CountBy(bus => bus).ToDictionary();
        List<AgentBus> buses = [.. ids.Select((_, bus) => new AgentBus(grid.Network.IslandOf(bus), unitCounts.GetValueOrDefault(bus)))];

        // A unit that is named as faulty stands for its bus.
        var agentOfUnit = scenario.Problem.Units.Zip(scenario.UnitBuses).ToDictionary(unit => unit.First.Id, unit => ids[unit.Second]);
        var faulty =
            network.Impairments.FaultyAgents.Select(agent => agent with { Id = agentOfUnit.GetValueOrDefault(agent.Id, agent.Id) });
        var spec = network with { Impairments = network.Impairments with { FaultyAgents = [.. faulty] } };
        return CommunicationGraph.Build(spec, ids, Topology.BetweenBuses(grid), seed, buses);
    }

    private int BusAt(int end) => end % 2 == 0 ? _grid.Network.EndsOf(end / 2).From : _grid.Network.EndsOf(end / 2).To;

    private double SusceptanceOf(int branch) => _grid.Flow.Of(branch).Susceptance * _grid.Case.BaseMva;

    private BusBranch BranchAt(int end, bool isLimited)
    {
        var branch = _grid.Case.Branches[end / 2];
        var shiftRadians = double.DegreesToRadians(branch.ShiftDegrees);
        return new BusBranch(
            Neighbour: Array.FindIndex(Graph.Ports[BusAt(end)], port => port.Peer == BusAt(end ^ 1)),
            SusceptanceOf(end / 2),
            end % 2 == 0 ? shiftRadians : -shiftRadians,
            isLimited ? branch.LimitMw : double.PositiveInfinity);
    }
}
