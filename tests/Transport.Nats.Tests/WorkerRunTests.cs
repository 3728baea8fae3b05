using System.Text.Json;
using CsCheck;

namespace EdpPlatform.Transport.Nats.Tests;

public class WorkerRunTests
{
    [SkippableFact]
    public void Runs_on_workers_equal_those_in_one_process_bit_for_bit_even_when_they_share_the_broker()
    {
        using var cluster = new Cluster(workers: 3);
        cluster.Folder.Write("events.json", """
            {"grid": "ieee39", "network": {"topology": "grid", "availability": 0.8}, "events": [
              {"round": 40, "leave": ["G1"], "busLoads": [{"bus": 8, "scale": 0.5}]}, {"round": 90, "return": ["G1"], "generators": [{"id": "G9", "maxMw": 300}]}]}
            """);
        string[][] runs =
        [
            ["2", "run", "ieee39-day", "--solver", "admm", "--loss", "0.2"],
            ["2", "run", "ieee39-day", "--solver", "primal-dual", "--loss", "0.2"],
            ["3", "run", "ieee39-day-lines", "--solver", "interior-point", "--loss", "0.2", "--max-delay", "2"],
            ["3", "run", "events.json", "--solver", "dual-gradient-exact", "--max-delay", "1", "--tolerance", "1e-3"],
            ["3", "run", "ieee39-day", "--solver", "random-admm", "--lookahead", "22", "--period", "2", "--topology", "random-directed"],
            ["2", "run", "wind-and-storage", "--solver", "primal-dual", "--loss", "0.2", "--tolerance", "1e-3"],
            ["3", "run", "ieee14-day", "--solver", "primal-dual", "--activation", "0.6", "--stop", "agents", "--graph-seed", "3"],
            ["2", "simulate", "ieee39-trip", "--seconds", "30", "--latency-ms", "0:150", "--loss", "0.1", "--bits-per-second", "4000"],
            ["3", "run", "ieee30-day", "--solver", "nodal-admm", "--line-limits", "--lookahead", "23", "--tolerance", "1e-2"],
        ];
        var started = runs.Select(run => cluster.Start([.. run[1..], "--json", "--workers", run[0]])).ToList();
        foreach (var (run, remote) in runs.Zip(started.ConvertAll(Edp.Finish)))
        {
            Assert.True(remote.ExitCode == 0, remote.Errors);
            Assert.Equal(Cluster.WithoutTime(Edp.In(cluster.Folder.Root, [.. run[1..], "--json"]).Json), Cluster.WithoutTime(remote.Json));
        }
    }

    [SkippableFact]
    public void Commitment_and_reserve_cross_the_wire()
    {
        using var cluster = new Cluster(workers: 0);
        var manifest = $$"""{"plugins": [{"assembly": {{JsonSerializer.Serialize(typeof(KnownPrices).Assembly.Location)}} }]}""";
        string[] plugin = ["--plugins", cluster.Folder.Write("known.json", manifest)];
        cluster.StartWorker(plugin);
        cluster.Folder.Write("free.json", KnownPrices.Day);
        cluster.Folder.Write("given.json", $$"""{ {{BaseAndPeak}} }""");
        Edp.In(cluster.Folder.Root, "run", "given.json", "--out", "first");
        string[][] runs =
        [
            ["run", "free.json", "--solver", "known-prices", "--json", .. plugin],
            ["run", "given.json", "--solver", "admm", "--commitment-from", "first/result.json", "--json"],
        ];
        foreach (var run in runs)
        {
            var remote = cluster.Run([.. run, "--workers", "1"]);
            Assert.True(remote.ExitCode == 0, remote.Errors);
            Assert.Equal(Cluster.WithoutTime(Edp.In(cluster.Folder.Root, run).Json), Cluster.WithoutTime(remote.Json));
        }
    }

    [SkippableFact]
    public void Disturbed_runs_and_their_traces_are_the_same_on_workers()
    {
        using var cluster = new Cluster(workers: 2);
        const string Options = "--activation 0.7 --noise 0.01 --bits 16 --faulty G2:replay:9 --faulty G4:scale=2:5:20 --rounds 40";
        string[] run = ["run", "ieee14-day", "--solver", "admm", .. Options.Split(' ')];
        cluster.Run([.. run, "--workers", "2", "--out", "there"]);
        Edp.In(cluster.Folder.Root, [.. run, "--out", "here"]);
        Assert.All(
            ["agents.csv", "trace.csv", "schedule.csv"],
            file => Assert.Equal(File.ReadAllText(cluster.Folder.PathOf($"here/{file}")), File.ReadAllText(cluster.Folder.PathOf($"there/{file}"))));
    }

    [SkippableFact]
    public void Batches_over_the_payload_limit_are_split_and_a_password_stays_out_of_every_output()
    {
        using var cluster = new Cluster(workers: 2, "max_payload: 1024\nauthorization { user: ann, password: s3cret }", "ann:s3cret@");
        var run = cluster.Run("run", "ieee39-day", "--solver", "admm", "--workers", "2", "--json", "--out", "out", "--verbose");
        Assert.Equal(Run("ieee39-day", "admm").TotalCost, (double)run.Json["totalCost"]);

        var refused = Edp.Run("run", "ieee39-day", "--solver", "admm", "--nats", cluster.Url.Replace("ann:", "bob:"), "--verbose");
        Assert.Equal(2, refused.ExitCode);
        AssertMentions(refused.Errors, $"127.0.0.1:{cluster.Port}");
        var files = Directory.GetFiles(cluster.Folder.PathOf("out")).Select(File.ReadAllText);
        Assert.All(
            [run.Output, run.Errors, refused.Errors, Edp.Run("worker", cluster.Url).Errors, .. files],
            text => Assert.DoesNotContain("s3cret", text, StringComparison.Ordinal));
    }

    [SkippableFact]
    public void A_worker_is_sent_only_its_own_units_and_outlives_malformed_messages()
    {
        using var cluster = new Cluster(workers: 2);
        using var spy = new Node(new(cluster.Url), Serilog.Core.Logger.None, new NodeClock());
        var overheard = SweepQueue.Await(spy.Connection.SubscribeCoreAsync<byte[]>("edp.v1.node.*"));
        var worker = new WorkerSearch(spy, Protocol.Silence).Find(2, [], [], default).Workers[0].Node;
        string[] junk =
        [
            "",
            "hello",
            "edp1 a 1 0 1\n{",
            "edp1 a 1 5 9\nx",
            "edp1 a 2 0 1\n{\"type\": 7}",
            "edp1 a.> 1 0 1\n{}",
            "edp1 a 3 0 1\n{\"type\": \"start\", \"channel\": \"c\", \"solver\": \"../x.dll\"}",
        ];
        Array.ForEach(
            junk,
            frame => SweepQueue.Await(spy.Connection.PublishAsync(Protocol.SubjectOf(worker), System.Text.Encoding.UTF8.GetBytes(frame))));

        Assert.Equal(0, cluster.Run("run", "ieee39-day", "--solver", "admm", "--workers", "2").ExitCode);
        List<string> starts = [];
        while (starts.Count < 2 && System.Text.Encoding.UTF8.GetString(SweepQueue.Await(overheard.Msgs.ReadAsync()).Data ?? []) is var text)
        {
            starts.AddRange(
                text.Contains("\"graph\"", StringComparison.Ordinal)
                    ?
                    [
                        string.Join(
                            ' ',
                            System.Text.Json.Nodes.JsonNode
                                .Parse(text.Split('\n')[1])
                                .Items("agents")
                                .Select(agent => agent["unit"].Text("id"))),
                    ]
                    : []);
        }

        Assert.Equal(["G1 G2 G3 G4 G5 G6", "G7 G8 G9 G10 S1 S2"], starts);
    }

    [SkippableTheory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_python_process_plays_one_unit_of_the_39_bus_day(int workers)
    {
        using var cluster = new Cluster(workers);
        var python = cluster.Keep(
            Edp.StartProgram(
                Edp.Tool("python3"),
                cluster.Folder.Root,
                Repository.PathOf("examples/outside_agent.py"),
                "G2",
                $"127.0.0.1:{cluster.Port}"));
        AssertMentions(python.StandardOutput.ReadLine(), "Ready");
        var run = cluster.Run(
            "run",
            "ieee39-day",
            "--solver",
            "primal-dual",
            "--outside",
            "G2",
            "--loss",
            "0.2",
            "--workers",
            $"{workers}",
            "--json");
        Assert.True(run.ExitCode == 0, run.Errors);
        Assert.Equal(Optima.Ieee39Day, (double)run.Json["totalCost"], 2e-6 * Optima.Ieee39Day);
        Assert.Equal("G2", (string)Assert.Single(run.Json["conditions"]["outside"].AsArray()));
        AssertMentions((string)run.Json["command"], "--nats nats://127.0.0.1:", "--outside G2");
        AssertMentions(
            cluster.Run("run", "ieee39-day", "--solver", "admm", "--outside", "G2", "--workers", $"{workers}").Output,
            "solver-failed",
            "agent G2",
            "this example plays");
    }

    [SkippableFact]
    public void It_can_play_among_anchored_agents_though_it_knows_nothing_of_anchoring()
    {
        using var cluster = new Cluster(workers: 0);
        cluster.Folder.Write("windy.json", """{"grid": "ieee39", "generators": [{"id": "wind", "bus": 4, "maxMw": 500}]}""");
        var python = cluster.Keep(
            Edp.StartProgram(
                Edp.Tool("python3"),
                cluster.Folder.Root,
                Repository.PathOf("examples/outside_agent.py"),
                "G2",
                $"127.0.0.1:{cluster.Port}"));
        AssertMentions(python.StandardOutput.ReadLine(), "Ready");
        var run = cluster.Run(
            "run",
            "windy.json",
            "--solver",
            "primal-dual",
            "--outside",
            "G2",
            "--workers",
            "0",
            "--max-rounds",
            "2000",
            "--json");
        Assert.True(run.ExitCode == 0, run.Output);
    }

    [Fact]
    public void Frames_join_again_for_any_size_and_a_gap_is_rejected()
    {
        Gen.Select(Gen.Int[129, 700], Gen.Double.Array[0, 200]).Holds(200, input =>
        {
            var frames = new Frames();
            var parts = Frames.Split("a", 1, Document.Encode(new() { ["type"] = "t", ["channel"] = "c" }, input.Item2), input.Item1)
                .ToList();
            Assert.All(parts, part => Assert.InRange(part.Length, 1, input.Item1));
            Assert.Equal(input.Item2, parts.Select(part => frames.Join(part)).OfType<Document>().Single().Numbers);
        });
        var joiner = new Frames();
        var three = Frames.Split("a", 1, new byte[6], 130).ToList();
        Assert.Null(joiner.Join(three[0]));
        Assert.Throws<FormatException>(() => joiner.Join(three[2]));
    }
}
