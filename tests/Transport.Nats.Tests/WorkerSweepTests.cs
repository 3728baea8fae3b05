namespace EdpPlatform.Transport.Nats.Tests;

public class WorkerSweepTests
{
    private static readonly string[] Sweep = ["sweep", "ieee39-day", "--solver", "admm", "--loss", "0,0.2", "--seed", "1..100"];

    private static readonly Lazy<string[]> RowsOfOneProcess = new(() =>
    {
        using var folder = new TempFolder();
        Assert.Equal(0, Edp.In(folder.Root, [.. Sweep, "--out", "local"]).ExitCode);
        return [.. SweepCsv.RowsWithoutTimes(folder.PathOf("local"))];
    });

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_sweep_of_200_runs_records_each_once_although_a_worker_is_killed_or_the_broker_restarts(bool killsWorker)
    {
        using var cluster = new Cluster(workers: 2);
        var process = cluster.Start([.. Sweep, "--workers", "2", "--out", "remote"]);
        var journal = new FileInfo(cluster.Folder.PathOf("remote/runs.jsonl"));
        for (; !process.HasExited && !(journal.Exists && journal.Length > 4000); journal.Refresh())
        {
            Thread.Sleep(5);
        }

        Assert.False(process.HasExited, "The sweep ended before the fault.");
        (killsWorker ? cluster.Workers[0].Kill : (Action)cluster.RestartServer)();
        var run = Edp.Finish(process);
        Assert.True(run.ExitCode == 0, run.Errors);
        Assert.Equal(200, File.ReadAllLines(journal.FullName).Length);
        Assert.Equal(RowsOfOneProcess.Value, SweepCsv.RowsWithoutTimes(cluster.Folder.PathOf("remote")));
    }
}
