using System.Diagnostics;

namespace EdpPlatform.Transport.Nats.Tests;

public class WorkerFaultTests
{
    private static readonly string[] Endless =
        ["run", "ieee39-day", "--solver", "admm", "--set", "consensusRounds=1000000", "--workers", "2", "--json"];

    [SkippableFact]
    public void No_server_too_few_workers_and_unfit_workers_exit_2_with_the_cause()
    {
        string url;
        using (var cluster = new Cluster(workers: 1, settings: ""))
        {
            url = cluster.Url;
            cluster.StartWorker(
                "--plugins",
                cluster.Folder.Write("without.json", """{"plugins": [{"assembly": "EdpPlatform.Plugins.Admm.dll", "enabled": false}]}"""));

            // Another build is the same file with another module id.
            var plugin = Host.Catalog.Find("admm");
            var bytes = File.ReadAllBytes(plugin.AssemblyPath);
            bytes[bytes.AsSpan().IndexOf(plugin.Solver.GetType().Module.ModuleVersionId.ToByteArray())] ^= 1;
            cluster.Folder.Write("other/EdpPlatform.Plugins.Admm.dll", bytes);
            cluster.StartWorker(
                "--plugins",
                cluster.Folder.Write("other/plugins.json", """{"plugins": [{"assembly": "EdpPlatform.Plugins.Admm.dll"}]}"""));

            AssertExits(
                2,
                cluster.Run("run", "ieee39-day", "--solver", "admm", "--workers", "2", "--wait", "3"),
                "Only 1 of the 2 workers",
                "has no plugin with the solver 'admm'",
                "a different build");
            AssertExits(2, cluster.Run("run", "ieee39-day", "--solver", "primal-dual", "--set", "tau=9"), "Theorem 1");
            AssertExits(2, cluster.Run("run", "ieee39-day"), "central has no agents");
            AssertExits(2, cluster.Run("sweep", "three-unit"), "no JetStream");
        }

        AssertExits(2, Edp.Run("run", "ieee39-day", "--solver", "admm", "--nats", url), "Cannot connect to the NATS server");
    }

    [SkippableFact]
    public void A_killed_worker_ends_the_run_with_the_cause_and_the_rest_serve_on()
    {
        using var cluster = new Cluster(workers: 2);
        var host = cluster.Start(Endless);
        AwaitRounds(host);
        cluster.Workers[1].Kill();
        AssertFailsAndWorkersServeOn(cluster, host, "lost worker", $":{cluster.Workers[1].Id}");
    }

    [SkippableFact]
    public void A_restarted_broker_ends_the_run_with_the_cause_and_the_workers_serve_on()
    {
        using var cluster = new Cluster(workers: 2);
        using var link = new LossyLink(cluster.Port);
        var host = cluster.Keep(Edp.Start(cluster.Folder.Root, [.. Endless, "--nats", link.Url]));
        AwaitRounds(host);

        // A plain restart can fall between two frames and lose none.
        link.Lose("\"type\":\"step\"");
        cluster.RestartServer();
        AssertFailsAndWorkersServeOn(cluster, host, "connection", "round");
    }

    private static void AssertFailsAndWorkersServeOn(Cluster cluster, Process host, params string[] causes)
    {
        var run = Edp.Finish(host);
        AssertExits(4, run, causes);
        Assert.Null(run.Json["totalCost"]);
        Assert.Equal(0, cluster.Run("run", "three-unit", "--solver", "admm").ExitCode);
    }

    private static void AwaitRounds(Process host)
    {
        // Its first line of progress comes once the rounds are under way.
        var said = "";
        while (!said.Contains("imbalance", StringComparison.Ordinal))
        {
            said += host.StandardError.ReadLine() ?? throw new InvalidOperationException($"The run ended early: {said}");
        }
    }

    private static void AssertExits(int code, Edp run, params string[] causes)
    {
        Assert.True(run.ExitCode == code, run.Errors);
        AssertMentions(run.Errors, causes);
    }
}
