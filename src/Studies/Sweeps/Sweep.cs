using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace EdpPlatform.Studies.Sweeps;

/// <summary>Does the runs of a plan that its folder does not hold yet.</summary>
internal static class Sweep
{
    /// <summary>Whatever ends it, all that has finished is in the journal and, if the disk has room, in the CSV and the report.</summary>
    public static SweepResults Run(
        SweepPlan plan,
        ISweepExecutor executor,
        string folder,
        Action<int> onProgress,
        CancellationToken cancellation)
    {
        using var journal = new SweepJournal(folder);
        var pending = plan.Runs.Select(entry => entry.Run).Where(run => journal.Find(run) is null).ToList();
        var resumed = plan.Runs.Count - pending.Count;
        var done = 0;
        InputException? fault = null;
        try
        {
            if (pending.Count > 0)
            {
                executor.Run(plan, pending, Record, cancellation);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // What has finished is written below.
        }
        catch (InputException error)
        {
            fault = error;
        }

        var results = new SweepResults(plan, journal, resumed);
        try
        {
            if (fault is null || results.Rows.Count > 0)
            {
                results.WriteTo(folder);
            }
        }
        catch (InputException error)
        {
            // A full disk fails both, and the first failure is the one to tell.
            fault ??= error;
        }

        if (fault is not null)
        {
            var kept = $" The {results.Rows.Count:N0} finished runs are kept; the same command goes on from them.";
            throw new InputException(results.Rows.Count > 0 ? fault.Message + kept : fault.Message, fault);
        }

        return results;

        void Record(SweepRun run, SweepRecord record)
        {
            journal.Add(run, record);
            onProgress(resumed + Interlocked.Increment(ref done));
        }
    }
}

/// <summary>Where a sweep's runs are done.</summary>
internal interface ISweepExecutor
{
    /// <summary>Calls <paramref name="record"/> once for each run, from any thread.</summary>
    void Run(SweepPlan plan, IReadOnlyList<SweepRun> runs, Action<SweepRun, SweepRecord> record, CancellationToken cancellation);
}

/// <summary>On this machine's cores, each taking the next run as it comes free.</summary>
internal sealed class LocalSweep(EdpHost host, int jobs) : ISweepExecutor
{
    public void Run(SweepPlan plan, IReadOnlyList<SweepRun> runs, Action<SweepRun, SweepRecord> record, CancellationToken cancellation)
    {
        var waiting = new ConcurrentQueue<SweepRun>(runs);
        var lanes = Enumerable.Range(0, Math.Min(plan.RunsOneAtATime ? 1 : jobs, runs.Count))
            .Select(_ => Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        try
        {
            Task.WaitAll([.. lanes], CancellationToken.None);
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        void Work()
        {
            while (!cancellation.IsCancellationRequested && waiting.TryDequeue(out var run))
            {
                if (run.Execute(host, plan.Scenario, cancellation) is { } finished)
                {
                    record(run, finished);
                }
            }
        }
    }
}
