using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Scheduling;
using EdpPlatform.Platform.Simulation;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>
/// A central solver in the loop. Every few seconds each unit reports its output and its limits. When all reports are in, the centre
/// dispatches their total, and sends each unit its setpoint. Each way takes the network's latency.
/// </summary>
internal sealed class ControlCentre(ChosenSolver solver, SystemState state, NetworkClock clock, RunMonitor monitor) : IController
{
    /// <summary>The usual cycle of automatic generation control.</summary>
    private const double CycleSeconds = 4;

    /// <summary>A report has an output and two limits, and an order a setpoint.</summary>
    private const int ReportBytes = 3 * sizeof(double);
    private const int OrderBytes = sizeof(double);

    /// <summary>Below those of the network and of the load. Each unit has two.</summary>
    private const long FirstLatencyStream = -(5L << 32);

    private readonly int _cycleRounds = Math.Max(1, (int)Math.Round(CycleSeconds / clock.RoundSeconds));
    private readonly double[] _setpointMw = new double[state.Commands.Length];
    private readonly PriorityQueue<(int SentRound, DispatchProblem Problem), (int, int)> _reports = new();
    private readonly PriorityQueue<Order, (int, int)> _orders = new();

    /// <summary>By unit, the round of the reports behind its setpoint. An order that was overtaken on the way is ignored.</summary>
    private readonly int[] _obeyedRounds = new int[state.Commands.Length];
    private double[] _prices = [];
    private int _rejections;

    /// <summary>False for one that only sets the units going, and then leaves the governors alone.</summary>
    public required bool Dispatches { get; init; }

    public required double NominalHz { get; init; }

    public ReadOnlySpan<double> SetpointMw => _setpointMw;

    public MessageCounts Traffic { get; private set; } = MessageCounts.None;

    public int SettlingRounds => 0;

    public IEnumerable<string> Warnings => _rejections == 0
        ? []
        : [$"The audit rejected {_rejections:N0} of the dispatches of {solver.Info.Name}. The units followed them, within their limits."];

    public bool Settle(Phase instant)
    {
        var (solution, verdict) = Dispatch(instant.Problem);
        solution.ScheduleMw.CopyTo(_setpointMw, 0);
        return verdict.IsFeasible;
    }

    public void Strike(Disturbance disturbance)
    {
    }

    public void Step(int round, double seconds, PlantDriver plant)
    {
        while (_orders.TryPeek(out var order, out var due) && due.Item1 <= round)
        {
            _orders.Dequeue();
            if (order.ReportRound >= _obeyedRounds[order.Unit])
            {
                _obeyedRounds[order.Unit] = order.ReportRound;
                _setpointMw[order.Unit] = order.SetpointMw;
            }
        }

        while (_reports.TryPeek(out var reports, out var due) && due.Item1 <= round)
        {
            _reports.Dequeue();
            SendOrders(Dispatch(reports.Problem).Solution, reports.SentRound, round);
        }

        if (Dispatches && round % _cycleRounds == 0)
        {
            SendReports(round, plant);
        }
    }

    public double PriceOf(int unit) => Dispatches ? _prices[state.PlantUnits[unit].Island] : double.NaN;

    public void Dispose()
    {
    }

    private void SendReports(int round, PlantDriver plant)
    {
        var totalsMw = new double[state.IslandCount];
        var lastArrival = round;
        foreach (var (index, unit) in state.PlantUnits.Index())
        {
            totalsMw[unit.Island] += Sensor.ShareMw(plant.OutputMw[index], plant.FrequencyHz[unit.Island], NominalHz);
            lastArrival = Math.Max(lastArrival, ArrivalRound(2L * index, round));
        }

        _reports.Enqueue((round, state.ProblemFor(totalsMw)), (lastArrival, round));
        Count(ReportBytes);
    }

    private void SendOrders(Solution dispatch, int reportRound, int round)
    {
        foreach (var (unit, mw) in dispatch.ScheduleMw.Index())
        {
            _orders.Enqueue(new Order(unit, mw, reportRound), (ArrivalRound(2L * unit + 1, round), reportRound));
        }

        Count(OrderBytes);
    }

    private AuditedSolution Dispatch(DispatchProblem problem)
    {
        var answer = new CentralCall(solver, new Phase(problem, BusDemand: null), solver.Options.Tolerance, monitor).Solve(warmStart: null);
        _prices = answer.Solution.Prices;
        _rejections += answer.Verdict.IsFeasible || monitor.IsInterrupted ? 0 : 1;
        return answer;
    }

    private int ArrivalRound(long link, int sentRound)
    {
        var share = SeededRandom.Uniform(solver.Options.Seed, FirstLatencyStream - link, sentRound);
        return sentRound + 1 + clock.WholeRoundsIn(clock.Latency.SecondsAt(share));
    }

    private void Count(int bytesEach) =>
        Traffic = Traffic.Plus(new MessageCounts(_setpointMw.Length, Dropped: 0, (long)bytesEach * _setpointMw.Length));

    private readonly record struct Order(int Unit, double SetpointMw, int ReportRound);
}
