using System.Collections.Immutable;
using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Plugins;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation;

/// <summary>A run's agents: who they are, what each is told, and how what they hold makes one solution.</summary>
internal abstract class Roster(CommunicationGraph graph)
{
    /// <summary>The agents share this many lines of log, some 10 MB, in each run or time slice. None gets fewer than the next.</summary>
    private const int MostLogLines = 100_000;

    private const int LeastLogLines = 100;

    private ScaleHints? _networkHints;

    public CommunicationGraph Graph => graph;

    /// <summary>Whether agents are told that they end the run.</summary>
    public bool AgentsStop { get; init; }

    /// <summary>Whether their logs are kept.</summary>
    public bool KeepsLogs { get; init; }

    protected int AgentCount => graph.AgentIds.Count;

    public AgentContext[] Contexts(Phase phase, Presence presence, BoundParameters parameters, double tolerance, WarmStart[]? warmStarts)
    {
        var problem = phase.Problem;
        var rows = graph.Buses is null ? problem.DemandMw.Length : problem.Steps;
        RequireRoom(rows);
        _networkHints ??= NetworkHints();
        var hints = HintMaker.WithFleet(HintMaker.WithCapacity(_networkHints, graph, rows), problem);
        var values = parameters.ForAgents(graph);
        var lines = LinesOf(problem);
        var reserveShareMw = ImmutableArray.CreateRange(problem.ReserveMw, mw => mw / AgentCount);
        return Array.ConvertAll(Assign(phase, presence), own => new AgentContext(own.Unit, values[own.Agent], hints)
        {
            Index = own.Agent,
            Steps = problem.Steps,
            StepHours = problem.StepHours,
            DemandShareMw = own.DemandShareMw,
            ReserveShareMw = reserveShareMw,
            Neighbours = Array.ConvertAll(graph.Ports[own.Agent], NeighbourAt),
            Seed = graph.Seed,
            Tolerance = tolerance,
            StopsItself = AgentsStop,
            Log = KeepsLogs ? new AgentLog(Math.Max(LeastLogLines, MostLogLines / AgentCount)) : AgentLog.Off,
            WarmStart = warmStarts?[own.Agent],
            Lines = lines?[own.Agent],
            Bus = BusOf(own.Agent, problem),
        });
    }

    public abstract Presence PresenceIn(Phase phase, bool mayBePartitioned = false);

    /// <summary>Each agent's unit and share of demand.</summary>
    public abstract AgentChange[] Assign(Phase phase, Presence presence);

    /// <summary>Where an agent's schedule lies among those of all agents, in units.</summary>
    public abstract (int First, int Count) UnitsOf(int agent);

    public abstract IGatherer Gatherer(Phase phase, Presence presence, IAgentPool pool);

    protected virtual ScaleHints NetworkHints() => HintMaker.OfNetwork(graph);

    protected virtual AgentLines[]? LinesOf(DispatchProblem problem) => null;

    protected virtual GridBus? BusOf(int agent, DispatchProblem problem) => null;

    private Neighbour NeighbourAt(Port port) => new(graph.AgentIds[port.Peer], port.Peer, CanSendTo: port.Out >= 0, CanHear: port.In >= 0);

    private void RequireRoom(int rows)
    {
        // Senders sleep as much as receivers, so on average no more than one message waits on a link.
        var waiting = Graph.Impairments.Activation < 1 ? 1 : 0;
        waiting += Graph.Clock.BitsPerSecond is null ? 0 : Graph.Clock.QueueMessages + 1;
        var messagesInFlight = (long)Graph.Links.Length * (Wires.RingLengthFor(Graph) + waiting);
        if ((messagesInFlight + AgentCount) * rows > Limits.ValuesInFlight)
        {
            throw new InputException(
                $"{Graph.Links.Length:N0} links with {rows:N0} prices each and up to {Graph.LongestDelay} rounds of delay are beyond the "
                + "limit of "
                + $"{Limits.ValuesInFlight:N0} numbers in flight. Use a sparser network, less delay, or --lookahead.");
        }
    }
}
