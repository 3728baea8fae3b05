using Serilog;
using Serilog.Core;
using Serilog.Events;

// These tests mostly wait, so more of them run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]

namespace EdpPlatform.Transport.Nats.Tests;

/// <summary>The host and its worker are in this process, each on a clock of its own.</summary>
public class SuspendedHostTests
{
    [SkippableFact]
    public async Task A_host_that_was_suspended_says_so_and_blames_no_worker()
    {
        var message = await FailureAfterSuspension(Protocol.HostSilence + TimeSpan.FromSeconds(3));
        AssertMentions(message, "suspended");
        Assert.DoesNotContain("lost worker", message);
    }

    [SkippableFact]
    public async Task A_short_suspension_does_not_excuse_a_silent_worker()
    {
        var message = await FailureAfterSuspension(TimeSpan.FromSeconds(3));
        AssertMentions(message, "lost worker");
        Assert.DoesNotContain("suspended", message);
    }

    [Fact]
    public void A_suspension_does_not_count_as_the_silence_of_others()
    {
        var clock = new TestClock();
        var waited = new AwakeClock(clock);
        clock.ResumeAfter(TimeSpan.FromHours(1));
        Assert.Equal(2 * Protocol.Heartbeat, waited.Elapsed);
    }

    /// <summary>Suspends the host of an endless run until its worker has dropped the run. To the host, that lasts the pause.</summary>
    private static async Task<string> FailureAfterSuspension(TimeSpan pause)
    {
        using var cluster = new Cluster(workers: 0);
        using var ending = new CancellationTokenSource();
        var broker = new Broker(cluster.Url);
        var hostClock = new TestClock();
        var workerClock = new TestClock();
        var seen = new Milestones();
        using var workerLog = new LoggerConfiguration().WriteTo.Sink(seen).CreateLogger();
        var worker = new Worker(Host, sweepJobs: 0, runnerCommand: null) { Time = workerClock };
        var serving = OnOwnThread(() => worker.Serve(broker, workerLog, seen.WorkerReady.SetResult, ending.Token));
        try
        {
            await seen.WorkerReady.Task.WaitAsync(Cluster.Patience);
            using var workers = new Workers(new Node(broker, Logger.None, hostClock), count: 1, Cluster.Patience);
            var endless = Set("consensusRounds=1000000") with { Solver = "admm", Progress = seen };
            RunResult result = null;
            var running = OnOwnThread(() => result = workers.Run(Host, Read("ieee39-day"), endless, outsideIds: [], ending.Token));
            await seen.RoundsUnderWay.Task.WaitAsync(Cluster.Patience);

            hostClock.Suspend();
            workerClock.SkipWaits();
            await seen.RunDropped.Task.WaitAsync(Cluster.Patience);
            hostClock.SkipWaits();
            hostClock.ResumeAfter(pause);

            await running.WaitAsync(Cluster.Patience);
            Assert.Equal(RunStatus.SolverFailed, result.Status);
            return result.Message;
        }
        finally
        {
            hostClock.ResumeAfter(TimeSpan.Zero);
            await ending.CancelAsync();
            await serving;
        }
    }

    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Hears the host's progress and the worker's log.</summary>
    private sealed class Milestones : IProgress<RunProgress>, ILogEventSink
    {
        public TaskCompletionSource WorkerReady { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource RoundsUnderWay { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource RunDropped { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Report(RunProgress value)
        {
            if (value.Rounds > 0)
            {
                RoundsUnderWay.TrySetResult();
            }
        }

        public void Emit(LogEvent logEvent)
        {
            if (logEvent.MessageTemplate.Text.Contains("its host is silent", StringComparison.Ordinal))
            {
                RunDropped.TrySetResult();
            }
        }
    }
}
