using System.Diagnostics;
using EdpPlatform.Platform.Simulation.Placement;
using EdpPlatform.Platform.Simulation.Tracing;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>
/// What watches a run from outside: the watchdog, the trace, Ctrl-C, and how far the run has got. The solving thread writes the
/// figures, and the waiting thread reads them for progress.
/// </summary>
internal sealed class RunMonitor(Watchdog watchdog, TraceRecorder? trace, CancellationToken cancellation)
{
    private readonly long _startedAt = Stopwatch.GetTimestamp();

    public Watchdog Watchdog => watchdog;

    public TraceRecorder? Trace => trace;

    public AgentSpool? AgentTrace { get; init; }

    public CancellationToken Cancellation => cancellation;

    public bool IsInterrupted => cancellation.IsCancellationRequested;

    /// <summary>The rounds of the solves that have ended. Each time slice is one, and counts its own from zero.</summary>
    public int RoundsBefore { get; private set; }

    /// <summary>The rounds of the solve that is under way.</summary>
    public int Rounds { get; set; }

    public int TotalRounds => RoundsBefore + Rounds;

    public double? ImbalanceMw { get; set; }

    public double? Gap { get; set; }

    public string? Stage { get; set; }

    public RunProgress Progress => new(TotalRounds, ImbalanceMw, Gap, Stage, Stopwatch.GetElapsedTime(_startedAt));

    /// <summary>Does some work under the watchdog.</summary>
    /// <exception cref="SolverFailure">A plugin failed, or did not answer in time.</exception>
    public T Watch<T>(Func<T> work, IProgress<RunProgress>? progress)
        where T : class
    {
        try
        {
            T? answer = null;
            watchdog.Run(() => answer = work(), () => progress?.Report(Progress), cancellation);
            return answer ?? throw new UnreachableException();
        }
        catch (HangException hang)
        {
            throw SolverHang.Of(hang);
        }
    }

    public void FinishSolve(int rounds)
    {
        RoundsBefore += rounds;
        Rounds = 0;
    }

    /// <summary>A monitor for a question of the host's own, whose rounds are not the run's.</summary>
    public RunMonitor Aside() => new(watchdog, trace: null, cancellation);

    /// <summary>The same, for one that is short and has to be finished.</summary>
    public RunMonitor Uninterrupted() => new(watchdog, trace: null, CancellationToken.None);
}
