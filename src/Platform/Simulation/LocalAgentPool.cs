using System.Runtime.ExceptionServices;
using EdpPlatform.Platform.Network;

namespace EdpPlatform.Platform.Simulation;

/// <summary>Agents in this process. A large fleet is split into lanes, each stepped by a thread of its own.</summary>
internal sealed class LocalAgentPool : IAgentPool
{
    public static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(15);

    /// <summary>Agents times rows, plus links, below which another thread costs more in waiting than it saves.</summary>
    private const int LeastWorkPerLane = 2_000;

    private readonly AgentSeat[] _seats;
    private readonly Watchdog.Lane[] _lanes;
    private readonly Exception?[] _errors;
    private readonly Barrier? _barrier;
    private readonly bool _isReversed;
    private int _round;
    private bool _isDisposed;

    /// <summary>Starts the plan's agents, which may be only some of the graph's.</summary>
    public LocalAgentPool(AgentPlan plan, Watchdog watchdog, RunOptions options)
    {
        var (steps, rows, agents) = (plan.Contexts[0].Steps, plan.Contexts[0].Rows, plan.Graph.AgentIds.Count);
        Wires = new(plan.Graph);
        Observation = new(new double[agents * steps], new double[agents * rows]);
        _seats = [.. plan.Contexts.Select(context => new AgentSeat(context, new(context.Index, plan.Graph, Wires), plan.Solver))];
        var laneCount = options.Threads ?? (int)Math.Min(Environment.ProcessorCount, plan.Contexts.Sum(context => rows + (long)context.Neighbours.Count) / LeastWorkPerLane);
        _lanes = watchdog.OpenLanes(Math.Clamp(laneCount, 1, _seats.Length), options.Timeout ?? DefaultPatience);
        _isReversed = options.StepsAgentsInReverse;
        _errors = new Exception?[_lanes.Length];
        foreach (var seat in _seats)
        {
            seat.Create(_lanes[0]);
        }

        Change(0, plan.Presence, []);
        _barrier = _lanes.Length > 1 ? new(_lanes.Length) : null;
        for (var lane = 1; lane < _lanes.Length; lane++)
        {
            var own = lane;
            new Thread(() => Serve(own)) { IsBackground = true, Name = "edp agents" }.Start();
        }
    }

    public Wires Wires { get; }

    public Observation Observation { get; }

    public void Change(int round, Presence presence, IReadOnlyList<AgentChange> changes)
    {
        foreach (var seat in _seats)
        {
            seat.IsPresent = presence.Agents[seat.Index];
            seat.Mailbox.SetPresence(presence);
            var steps = Observation.ScheduleMw.Length / presence.Agents.Length;
            Observation.ScheduleMw.AsSpan(seat.Index * steps, seat.IsPresent ? 0 : steps).Clear();
        }

        // A pool's agents have consecutive numbers.
        foreach (var change in changes)
        {
            _seats[change.Agent - _seats[0].Index].Change(_lanes[0], round, change);
        }
    }

    public void Step(int round)
    {
        _round = round;
        _barrier?.SignalAndWait();
        StepLane(0);
        _barrier?.SignalAndWait();

        // Lanes hold agents in order, so the fault reported is the same for any number of threads.
        foreach (var error in _errors)
        {
            if (error is not null)
            {
                ExceptionDispatchInfo.Throw(error);
            }
        }
    }

    public PoolReport Report()
    {
        long sent = 0, dropped = 0, bytes = 0;
        List<LinePrice> linePrices = [];
        List<(string, double)> readings = [];
        foreach (var seat in _seats)
        {
            (sent, dropped, bytes) = (sent + seat.Mailbox.Sent, dropped + seat.Mailbox.Dropped, bytes + seat.Mailbox.Bytes);
            if (seat.IsPresent)
            {
                seat.Report(_lanes[0], linePrices, readings);
            }
        }

        return new(new(sent, dropped, bytes), linePrices, readings);
    }

    public void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            _barrier?.SignalAndWait();
        }
    }

    private void Serve(int lane)
    {
        while (_barrier is not null)
        {
            _barrier.SignalAndWait();
            if (_isDisposed)
            {
                return;
            }

            StepLane(lane);
            _barrier.SignalAndWait();
        }
    }

    private void StepLane(int lane)
    {
        try
        {
            var end = (int)((lane + 1L) * _seats.Length / _lanes.Length);
            for (var k = (int)((long)lane * _seats.Length / _lanes.Length); k < end; k++)
            {
                if (_seats[_isReversed ? _seats.Length - 1 - k : k] is { IsPresent: true } seat)
                {
                    seat.Step(_lanes[lane], _round, Observation);
                }
            }
        }
        catch (Exception error)
        {
            _errors[lane] = error;
        }
    }
}
