using System.Runtime.ExceptionServices;
using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation;

/// <summary>Agents in this process. A large fleet is split into lanes, each stepped by a thread of its own.</summary>
internal sealed class LocalAgentPool : IAgentPool
{
    /// <summary>Agents times rows, plus links, below which another thread costs more in waiting than it saves.</summary>
    private const int LeastWorkPerLane = 2_000;

    private static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(15);

    private readonly AgentSeat[] _seats;
    private readonly Watchdog.Lane[] _lanes;
    private readonly Exception?[] _errors;
    private readonly List<LogLine> _logLines = [];
    private readonly Barrier? _barrier;
    private readonly int _steps;
    private readonly Action<List<LogLine>>? _onLog;
    private int _round;
    private Measurements? _measured;
    private bool _isDisposed;

    /// <param name="plan">The agents to start, which may be only some of the graph's.</param>
    /// <param name="watchdog">Watches the calls into them.</param>
    /// <param name="threads">The number of lanes; null to suit the fleet and the machine.</param>
    public LocalAgentPool(AgentPlan plan, Watchdog watchdog, int? threads = null)
    {
        var agents = plan.Graph.AgentIds.Count;
        _steps = plan.Steps;
        Wires = new Wires(plan.Graph);
        Observation = new Observation(new double[plan.SchedulesOf(0..).End.Value], new double[agents * plan.Rows]);
        _seats = [.. plan.Contexts.Select(context => SeatFor(context, plan))];
        _onLog = plan.Contexts[0].Log.IsOn ? plan.OnLog : null;
        _lanes = watchdog.OpenLanes(Math.Clamp(threads ?? UsefulLanes(plan), 1, _seats.Length), plan.Timeout ?? DefaultPatience);
        _errors = new Exception?[_lanes.Length];
        try
        {
            Array.ForEach(_seats, seat => seat.Create(_lanes[0], plan.Solver));
        }
        finally
        {
            PassLogOn(SolverFailure.BeforeFirstRound);
        }

        Change(0, plan.Presence, []);

        // The first lane is stepped by the caller's own thread.
        _barrier = _lanes.Length > 1 ? new Barrier(_lanes.Length) : null;
        foreach (var lane in Enumerable.Range(1, _lanes.Length - 1))
        {
            new Thread(() => Serve(lane)) { IsBackground = true, Name = "edp agents" }.Start();
        }
    }

    /// <summary>Changes nothing for agents that share nothing, which is how the conformance suite finds those that do.</summary>
    public bool StepsInReverse { get; init; }

    public Wires Wires { get; }

    public Observation Observation { get; }

    public bool AreAllDone => Array.TrueForAll(_seats, seat => seat.IsDone || !seat.IsPresent);

    public MessageCounts Traffic
    {
        get
        {
            long sent = 0;
            long dropped = 0;
            long bytes = 0;
            foreach (var seat in _seats)
            {
                sent += seat.Mailbox.Sent;
                dropped += seat.Mailbox.Dropped;
                bytes += seat.Mailbox.Bytes;
            }

            return new MessageCounts(sent, dropped, bytes);
        }
    }

    public void Change(int round, Presence presence, IReadOnlyList<AgentChange> changes)
    {
        foreach (var seat in _seats)
        {
            seat.IsPresent = presence.Agents[seat.Index];
            seat.Mailbox.SetPresence(presence);
            if (!seat.IsPresent)
            {
                Observation.ScheduleMw.AsSpan(seat.Index * _steps, _steps).Clear();
            }
        }

        // A pool's agents have consecutive numbers.
        foreach (var change in changes)
        {
            _seats[change.Agent - _seats[0].Index].Change(_lanes[0], round, change);
        }
    }

    public void Step(int round, Measurements? measured = null)
    {
        _measured = measured;
        _round = round;
        _barrier?.SignalAndWait();
        StepLane(0);
        _barrier?.SignalAndWait();
        PassLogOn(round);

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
        List<LinePrice> linePrices = [];
        List<Reading> readings = [];
        List<CommitmentReport> commitments = [];
        foreach (var seat in _seats.Where(seat => seat.IsPresent))
        {
            seat.Report(_lanes[0], linePrices, readings, commitments);
        }

        return new PoolReport(Traffic, linePrices, readings) { CommitmentReports = commitments };
    }

    public void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            _barrier?.SignalAndWait();
        }
    }

    private static int UsefulLanes(AgentPlan plan)
    {
        var work = plan.Contexts.Sum(context => plan.Rows + (long)context.Neighbours.Count);
        return (int)Math.Min(Environment.ProcessorCount, work / LeastWorkPerLane);
    }

    private AgentSeat SeatFor(AgentContext context, AgentPlan plan) =>
        new(context, plan, new Mailbox(context.Index, plan.Graph, Wires));

    private void PassLogOn(int round)
    {
        if (_onLog is null)
        {
            return;
        }

        foreach (var seat in _seats)
        {
            seat.MoveLogTo(_logLines, round);
        }

        if (_logLines.Count > 0)
        {
            _onLog(_logLines);
            _logLines.Clear();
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
            var end = FirstSeatOf(lane + 1);
            for (var turn = FirstSeatOf(lane); turn < end; turn++)
            {
                var seat = _seats[StepsInReverse ? _seats.Length - 1 - turn : turn];
                if (seat.IsPresent)
                {
                    seat.Step(_lanes[lane], _round, _measured, Observation);
                }
            }
        }
        catch (Exception error)
        {
            _errors[lane] = error;
        }
    }

    private int FirstSeatOf(int lane) => (int)((long)lane * _seats.Length / _lanes.Length);
}
