using System.Text.Json.Nodes;
using EdpPlatform.Studies.Sweeps;

namespace EdpPlatform.Cli.Tests;

/// <summary>What users made with each release goes on working. tests/Releases says how its files came about.</summary>
public class ReleaseTests
{
    private static readonly string First = Release(1);
    private static readonly string Second = Release(2);

    [Theory]
    [InlineData(1, "reliable", 45)]
    [InlineData(1, "lossy", 18)]
    [InlineData(1, "sliced", 9)]
    [InlineData(2, "reliable", 24)]
    [InlineData(2, "lines", 3)]
    [InlineData(2, "disturbed", 16)]
    [InlineData(2, "commitment", 3)]
    public void Its_snapshots_still_match(int release, string folder, int references)
    {
        var check = Edp.In(Release(release), "snapshot", "check", folder);

        Assert.True(check.ExitCode == 0, check.Output + check.Errors);
        AssertMentions(check.Output, $"{references} of {references} match");
    }

    [Fact]
    public void Its_plugin_list_still_sets_the_default_solver_and_its_parameters()
    {
        var result = Edp.In(First, "run", "reliable/pool.json", "--json").Json;

        Assert.Equal("released-solver", (string)result["solver"]);
        Assert.Equal("1.5", (string)result["settings"]["parameters"]["coupling"]);
        Assert.Equal("converged", (string)result["status"]);
    }

    [Fact]
    public void A_central_plugin_compiled_against_its_sdk_still_solves()
    {
        using var host = new EdpHost(new() { WorkFolder = First });
        var day = Read($$"""{"demand": {"mw": 100}, {{TwoUnits}} }""");

        // 10 + 0.2·a = 20 + 0.1·b with a + b = 100, so a = 200/3.
        AssertOptimal(5500.0 / 3, host.Run(day, new() { Solver = "released-bisection" }));
    }

    [Fact]
    public void A_plugin_that_commits_through_its_sdk_still_solves()
    {
        using var host = new EdpHost(new() { WorkFolder = Second });
        var day = host.LoadScenario(Path.Combine(Second, "commitment", "known.json"));
        AssertOptimal(KnownPrices.Optimum, host.Run(day, new() { Solver = "released-price-taker" }));
    }

    [Theory]
    [InlineData(1, "released-solver")]
    [InlineData(2, "released-live")]
    public void A_distributed_plugin_compiled_against_its_sdk_still_passes_the_conformance_check(int release, string solver)
    {
        using var folder = new TempFolder();
        var check = Edp.In(folder.Root, "plugins", "check", solver, "--plugins", Path.Combine(Release(release), "plugins.json"));

        Assert.True(check.ExitCode == 0, check.Output + check.Errors);
    }

    [Fact]
    public void Every_key_of_its_result_is_still_written_with_its_value()
    {
        var stored = JsonNode.Parse(File.ReadAllText(Path.Combine(First, "result.json"))).AsObject();
        var now = Edp.In(First, "run", "reliable/ieee39-day.json", "--solver", "primal-dual", "--json").Json;

        // The time differs between runs, and words for people may be improved.
        stored.Remove("solveSeconds");
        stored["message"] = now["message"].DeepClone();
        stored["warnings"][0] = now["warnings"][0].DeepClone();
        AssertHolds(stored, now);
        Assert.True((double)now["solveSeconds"] > 0);
    }

    [Fact]
    public void Its_commitment_can_be_dispatched_again_and_every_key_of_that_result_is_still_written()
    {
        const string Day = "commitment/ieee39-commitment.json";
        var stored = JsonNode.Parse(File.ReadAllText(Path.Combine(Second, "result.json")));
        var dispatched = Edp.In(Second, "run", Day, "--commitment-from", "result.json", "--json").Json;
        AssertHolds(stored["totalCost"], dispatched["totalCost"]);
        AssertHolds(stored["startCost"], dispatched["startCost"]);

        // The search may find another schedule, so only the keys are held.
        var searched = Edp.In(Second, "run", Day, "--gap", "0.005", "--json").Json;
        Assert.Empty(KeysOf(stored).Except(KeysOf(searched)));
    }

    [Theory]
    [InlineData(1, "admm,released-solver", "--loss", "0,0.2")]
    [InlineData(2, "admm,released-live", "--activation", "0.5,1")]
    public void Its_sweep_journal_opens_whole_and_is_only_added_to(int release, string solvers, string flag, string values)
    {
        using var folder = new TempFolder();
        var stored = File.ReadAllText(Path.Combine(Release(release), "sweep", SweepJournal.FileName));
        var path = folder.Write(SweepJournal.FileName, stored);
        var lines = stored.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)).ToList();
        using (var journal = new SweepJournal(folder.Root))
        {
            Assert.Equal(8, lines.Count);
            Assert.All(lines, line => AssertHolds(line["record"], journal.Find(SweepRun.Read(line["run"])).ToJson()));
        }

        var sweep = Edp.In(
            Release(release), "sweep", "reliable/pool.json", "--solver", solvers, "--seed", "1..3", flag, values, "--out", folder.Root);

        AssertMentions(sweep.Output, "12 of 12 runs");
        Assert.StartsWith(stored, File.ReadAllText(path), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, "Sdk")]
    [InlineData(1, "GridData")]
    [InlineData(1, "Platform")]
    [InlineData(2, "Sdk")]
    [InlineData(2, "GridData")]
    [InlineData(2, "Platform")]
    [InlineData(2, "Studies")]
    public void Its_public_members_are_all_still_there(int release, string library)
    {
        // The build's analyzer holds each library to its own list.
        var released = File.ReadAllLines(Path.Combine(Release(release), "api", $"{library}.txt"));
        var shipped = File.ReadAllLines(Repository.PathOf($"src/{library}/PublicAPI.Shipped.txt"));
        var unshipped = File.ReadAllText(Repository.PathOf($"src/{library}/PublicAPI.Unshipped.txt"));

        Assert.Empty(released.Except(shipped));
        Assert.DoesNotContain("*REMOVED*", unshipped, StringComparison.Ordinal);
    }

    private static string Release(int number) => Repository.PathOf($"tests/Releases/{number}");

    private static IEnumerable<string> KeysOf(JsonNode node, string path = "") => node switch
    {
        JsonObject members => members.SelectMany(member => KeysOf(member.Value, $"{path}.{member.Key}")),
        JsonArray items => items.SelectMany(item => KeysOf(item, path)).Append(path),
        _ => [path],
    };

    private static void AssertHolds(JsonNode stored, JsonNode now)
    {
        if (stored is JsonObject members)
        {
            Assert.All(members, member => Assert.True(now.AsObject().ContainsKey(member.Key), $"{stored.GetPath()}.{member.Key} is gone"));
            Assert.All(members, member => AssertHolds(member.Value, now[member.Key]));
        }
        else if (stored is JsonArray items)
        {
            Assert.Equal(items.Count, now.AsArray().Count);
            Assert.All(items.Index(), item => AssertHolds(item.Item, now[item.Index]));
        }
        else if (stored?.GetValueKind() == System.Text.Json.JsonValueKind.Number)
        {
            // Last digits differ between processors.
            var number = (double)stored;
            Assert.Equal(number, (double)JsonNode.Parse(now.ToJsonString()), 1e-6 * Math.Max(1, Math.Abs(number)));
        }
        else
        {
            Assert.Equal(stored?.ToJsonString(), now?.ToJsonString());
        }
    }
}
