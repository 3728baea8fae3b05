using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Scheduling;
using EdpPlatform.Platform.Simulation;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>A distributed solver in the loop. Each agent measures its own unit, and its schedule is that unit's setpoint.</summary>
internal sealed class AgentController : IController
{
    /// <summary>The audit pins outputs only to the square root of its tolerance, so a start at rest needs a tighter one.</summary>
    private const double SettlingShareOfTolerance = 1e-3;

    /// <summary>One step is a small problem, for which even a slow method needs fewer.</summary>
    private const int DefaultSettlingRounds = 20_000;

    private readonly AgentLauncher _launcher;
    private readonly RunOptions _options;
    private readonly SystemState _state;
    private readonly RunMonitor _monitor;
    private readonly AgentPlan _plan;
    private readonly IAgentPool _pool;
    private readonly RoundLoop _settling;
    private readonly Measurements _measured;
    private string? _warning;
    private Presence _presence;
    private MessageCounts? _sentBeforeClock;
    private int _round;

    public AgentController(AgentLauncher launcher, SystemState state, SimulationSpec spec, Horizon horizon, RunMonitor monitor)
    {
        var instant = state.Instant();
        var agentIds = launcher.Roster.Graph.AgentIds;
        _launcher = launcher;
        _options = launcher.Solver.Options;
        _state = state;
        _monitor = monitor;
        _presence = launcher.Roster.PresenceIn(instant);
        _plan = launcher.Plan(instant, _presence, _options.Tolerance);
        _pool = launcher.Start(_plan);
        _settling = new RoundLoop(_pool, _options, int.MaxValue, horizon, monitor) { AgentIds = agentIds };
        _measured = new Measurements(spec.NominalHz, new Sensed[agentIds.Count]);
    }

    public ReadOnlySpan<double> SetpointMw => _pool.Observation.ScheduleMw;

    public MessageCounts Traffic => _sentBeforeClock is null ? MessageCounts.None : _pool.Traffic.Minus(_sentBeforeClock);

    public int SettlingRounds => _settling.Rounds;

    public IEnumerable<string> Warnings => _warning is null ? [] : [_warning];

    public bool Settle(Phase instant)
    {
        var agents = _launcher.Roster.Gatherer(instant, _presence, _pool);
        var tolerance = SettlingShareOfTolerance * _options.Tolerance;
        var observer = new Observer(instant.Problem, _plan.Contexts[0].Hints, agents, _pool, tolerance, SettlingRounds)
        {
            SolverIsExact = _launcher.Solver.Info.IsExact,
            WatchesForStall = false,
            IsBystander = false,
            RunsOnWhenDiverging = false,
        };
        if (SettlingRounds > 0)
        {
            _pool.Change(SettlingRounds, _presence, [.. SharesAsMeasured(instant)]);
            observer.AwaitNews();
        }

        var endRound = SettlingRounds + (_options.MaxRounds ?? DefaultSettlingRounds);
        var outcome = _settling.RunPhase(instant, _presence, observer, endRound, isLastPhase: true);
        _round = SettlingRounds;
        var hasSettled = outcome.IsSuccess || outcome.Verdict?.PassingTolerance <= _options.Tolerance;
        var wayOut = SettlingRounds >= endRound ? "--max-rounds allows more." : "They had stalled or diverged.";
        _warning = hasSettled || _monitor.IsInterrupted
            ? null
            : $"The agents had not converged after {Figures.Count(SettlingRounds, "round")}, so the clock did not start at rest. "
                + $"They missed demand by {Figures.Small(outcome.Verdict?.MaxImbalanceMw)} MW, "
                + $"at a gap of {Figures.Small(outcome.Verdict?.Gap)}. {wayOut}";
        return hasSettled;
    }

    public void Strike(Disturbance disturbance)
    {
        if (disturbance.ChangesNetwork)
        {
            _presence = PresenceAfter(disturbance, _plan.Graph);
            _pool.Change(_round, _presence, []);
        }
    }

    public void Step(int round, double seconds, PlantDriver plant)
    {
        var commands = _state.Commands;
        foreach (var context in _plan.Contexts)
        {
            // The agent of a bus with no unit measures only the frequency.
            var agent = context.Index;
            var frequencyHz = plant.FrequencyHz[context.Unit.Balance];
            _measured.Agents[agent] = agent < commands.Length
                ? new Sensed(frequencyHz, plant.OutputMw[agent], commands[agent].MinMw, commands[agent].MaxMw)
                : new Sensed(frequencyHz, OutputMw: 0, MinMw: 0, MaxMw: 0);
        }

        _sentBeforeClock ??= _pool.Traffic;
        _measured.Seconds = seconds;
        _pool.Step(_round, _measured);
        _round++;
    }

    public double PriceOf(int unit) =>
        _presence.Agents[unit] ? _pool.Observation.Prices[unit * _plan.Rows + _plan.Contexts[unit].FirstOwnRow] : double.NaN;

    public void Dispose() => _pool.Dispose();

    /// <summary>It refuses a disturbance that names an agent or a link which the network lacks.</summary>
    public static Presence PresenceAfter(Disturbance disturbance, CommunicationGraph graph) =>
        Presence.Of(disturbance.Membership, graph, $" from {disturbance.AtSeconds} s", mayBePartitioned: true);

    /// <summary>On the clock, each share is the agent's own output, so they must come to rest with such shares.</summary>
    private IEnumerable<AgentChange> SharesAsMeasured(Phase instant)
    {
        foreach (var island in _plan.Contexts.GroupBy(context => context.Unit.Balance))
        {
            var outputsMw = island.Select(context => SetpointMw[context.Index]).ToList();
            var restMw = (instant.Problem.DemandMw[island.Key] - outputsMw.Sum()) / outputsMw.Count;
            foreach (var (context, outputMw) in island.Zip(outputsMw))
            {
                var shareMw = new double[_plan.Rows];
                shareMw[island.Key] = outputMw + restMw;
                yield return new AgentChange(context.Index, context.Unit, [.. shareMw]);
            }
        }
    }
}
