using EdpPlatform.Platform.Simulation;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Facade;

/// <summary>A transport's facade over a worker's share of a run: its agents, and the ends of the links that cross to other workers.</summary>
internal sealed class WorkerAgents
{
    private readonly LocalAgentPool _pool;

    private WorkerAgents(LocalAgentPool pool) => _pool = pool;

    public IAgentPool Pool => _pool;

    /// <summary>Starts a plan's agents, and lets <paramref name="serve"/> work with them under a watchdog.</summary>
    /// <exception cref="SolverFailure">The plugin threw or hung.</exception>
    public static void Run(AgentPlan plan, Action<WorkerAgents> serve)
    {
        var watchdog = new Watchdog();
        try
        {
            watchdog.Run(() =>
            {
                using var pool = new LocalAgentPool(plan, watchdog);
                serve(new WorkerAgents(pool));
            });
        }
        catch (HangException hang)
        {
            throw SolverHang.Of(hang);
        }
    }

    /// <summary>The message that left on a link in the round just stepped. False when there was none, or it is lost.</summary>
    public bool TryReadSent(int link, int round, out (int Sent, int Arrival) rounds, out ReadOnlySpan<double> values)
    {
        ref var slot = ref _pool.Wires.At(link, round % _pool.Wires.RingLength);
        rounds = (slot.SentRound, slot.ArrivalRound);
        values = slot.Buffer.AsSpan(0, slot.Length);
        return slot.ArrivalRound > round;
    }

    /// <summary>Puts another worker's message where it would be in one process.</summary>
    public void Deliver(int link, int round, (int Sent, int Arrival) rounds, ReadOnlySpan<double> values) =>
        _pool.Wires.At(link, round % _pool.Wires.RingLength) = new Wires.Slot
        {
            Buffer = [.. values],
            Length = values.Length,
            SentRound = rounds.Sent,
            ArrivalRound = rounds.Arrival,
        };
}
