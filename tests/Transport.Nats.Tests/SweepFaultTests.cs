namespace EdpPlatform.Transport.Nats.Tests;

public class SweepFaultTests
{
    [SkippableFact]
    public void Files_that_take_long_to_reach_a_worker_still_do()
    {
        const int BytesPerSecond = 200_000;
        using var cluster = new Cluster(workers: 0);
        using var link = new SlowLink(cluster.Port, BytesPerSecond);
        cluster.StartWorkerAt(link.Url, "--jobs", "2");
        cluster.Folder.Write("day.json", $$"""/*{{new string(' ', 4 * BytesPerSecond)}}*/ {"demand": {"mw": 50}, {{TwoUnits}} }""");
        var run = cluster.Run("sweep", "day.json", "--seed", "1..4", "--json");
        Assert.True(run.ExitCode == 0, run.Errors);
        Assert.Equal(1, (double)run.Json["groups"][0]["successRate"]);
    }

    [SkippableFact]
    public void Workers_that_take_no_runs_are_named()
    {
        using var cluster = new Cluster(workers: 0);
        cluster.StartWorkerAt(cluster.Url, "--jobs", "0");
        var run = cluster.Run("sweep", "three-unit", "--wait", "2");
        Assert.Equal(2, run.ExitCode);
        AssertMentions(run.Errors, "--jobs 0");
    }

    [SkippableFact]
    public void A_run_that_overflows_its_stack_is_recorded_as_failed_and_its_worker_lives()
    {
        using var cluster = new Cluster(workers: 0);
        EmittedPlugin.Write(cluster.Folder.PathOf("plugins/Deep/Deep.dll"), "Solve", EmittedPlugin.Overflow);
        var worker = cluster.StartWorker();
        var run = cluster.Run("sweep", "three-unit", "--solver", "emitted,central", "--out", "out");
        Assert.True(run.ExitCode == 0, run.Errors);
        var rows = File.ReadAllLines(cluster.Folder.PathOf("out/sweep.csv"));
        AssertMentions(rows[1], "emitted", "solver-failed", "3 times", "Stack overflow");
        AssertMentions(rows[2], "central", "converged");
        Assert.False(worker.HasExited);
    }

    [SkippableFact]
    public void A_worker_that_is_refused_says_so_and_comes_back()
    {
        static string Requiring(string password) => $"jetstream {{}}\nauthorization {{ user: edp, password: {password} }}";
        using var cluster = new Cluster(workers: 1, Requiring("right"), userInfo: "edp:right@");
        cluster.RestartServer(Requiring("other"));
        var log = cluster.Workers[0].StandardError;
        AssertMentions(log.ReadLine(), "is lost");
        AssertMentions(log.ReadLine(), "Authorization", "credentials");

        // The client library, left to itself, gives up at the second refusal.
        for (var refusal = 1; refusal <= 3; refusal++)
        {
            cluster.AwaitServerLog("authentication error");
        }

        cluster.RestartServer(Requiring("right"));
        var run = cluster.Run("sweep", "three-unit");
        Assert.True(run.ExitCode == 0, run.Errors);
    }
}
