using System.Text.Json.Nodes;
using System.Xml.Linq;
using EdpPlatform.Studies.Snapshots;

namespace EdpPlatform.Studies.Tests;

public sealed class SnapshotCommandTests : IDisposable
{
    private const string Day = $$"""{"horizon": {"steps": 2}, "demand": {"mw": [100, 130]}, {{TwoUnits}} }""";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_change_exits_1_with_both_values_and_leaves_the_reference_alone()
    {
        _folder.Write("day.json", Day);
        Assert.Equal(0, Snapshot("accept", "--solver", "central,admm", "--loss", "0.3").ExitCode);
        var reference = File.ReadAllText(_folder.PathOf("snapshots/day.json.central.json"));
        AssertMentions(Snapshot("check").Output, "2 of 2 match");

        _folder.Write("day.json", Day.Replace("130", "160"));
        var run = Snapshot("check", "--junit", "out/junit.xml");
        Assert.Equal(1, run.ExitCode);
        AssertMentions(run.Output, "FAIL  day.json by central", "unit A, step 2: was 76.6666", "MW, is 86.6666");
        Assert.DoesNotContain("step 1", run.Output.Split("by central")[1], StringComparison.Ordinal);
        Assert.Equal(2, XDocument.Load(_folder.PathOf("out/junit.xml")).Descendants("failure").Count());
        Assert.Equal(reference, File.ReadAllText(_folder.PathOf("snapshots/day.json.central.json")));
    }

    [Theory]
    [InlineData("sent", "messages: was")]
    [InlineData("bytes", "bytes: was")]
    public void Doubled_traffic_is_caught_and_a_reference_without_it_still_passes(string key, string difference)
    {
        _folder.Write("day.json", Day);
        Snapshot("accept", "--solver", "admm");
        var reference = JsonNode.Parse(File.ReadAllText(_folder.PathOf("snapshots/day.json.admm.json"))).AsObject();
        reference["messages"][key] = (long)reference["messages"][key] / 2;
        _folder.Write("snapshots/day.json.admm.json", reference.ToString());
        AssertMentions(Snapshot("check").Output, "FAIL", difference);

        reference.Remove("messages");
        reference["formatVersion"] = 1;
        _folder.Write("snapshots/day.json.admm.json", reference.ToString());
        Assert.Equal(0, Snapshot("check").ExitCode);
    }

    [Fact]
    public void A_reference_of_format_1_under_line_limits_forgives_fewer_rounds()
    {
        var now = Snapshots.Snapshot.Of(Run("ieee39-day-lines"));
        var comparer = new SnapshotComparer(SnapshotComparer.DefaultWithin);
        Assert.Empty(comparer.Compare(now with { Rounds = 2 * now.Rounds, Messages = null }, now).Faults);
        Assert.NotEmpty(comparer.Compare(now with { Rounds = 2 * now.Rounds }, now).Faults);
        Assert.NotEmpty(comparer.Compare(now with { Rounds = now.Rounds / 2, Messages = null }, now).Faults);
    }

    [Fact]
    public void A_missing_reference_fails_and_is_not_made()
    {
        _folder.Write("day.json", Day);
        Assert.Equal(1, Snapshot("check").ExitCode);
        Assert.False(Directory.Exists(_folder.PathOf("snapshots")));
    }

    [Fact]
    public void A_jump_in_rounds_is_a_difference()
    {
        _folder.Write("day.json", Day);
        Folder(["admm"], new()).Accept(default);
        AssertMentions(
            Assert.Single(Folder([], Set("consensusRounds=9"), replacesStored: true).Check(default).Outcomes[0].Faults),
            "rounds: was");
    }

    [Fact]
    public void A_refusal_is_stored_and_a_scenarios_grid_is_not_run_on_its_own()
    {
        _folder.Write("small.m", SmallCase.Triangle());
        _folder.Write("bare.m", SmallCase.Triangle());
        _folder.Write("day.json", """{"grid": "small.m"}""");
        Assert.Equal(
            [("day.json", "refused"), ("bare.m", "refused")],
            Folder(["surplus"], new() { LineLimits = true }).Accept(default).Outcomes.Select(
                outcome => (outcome.Scenario, outcome.Status)));
        Assert.All(Folder([], new()).Check(default).Outcomes, outcome => Assert.Empty(outcome.Faults));
    }

    [Fact]
    public void A_reference_of_format_1_stays_readable_and_a_later_one_is_refused()
    {
        const string Stored = """
            {"formatVersion": 1, "scenario": "day.json", "solver": "central", "settings": {"tolerance": 1e-6, "seed": 1, "lineLimits": false, "parameters": {}},
             "status": "converged", "rounds": 5, "totalCost": 4396.6667, "demandMw": [100, 130], "prices": [23.3333, 25.3333],
             "units": [{"id": "A", "mw": [66.6667, 76.6667]}, {"id": "B", "mw": [33.3333, 53.3333]}]}
            """;
        _folder.Write("day.json", Day);
        _folder.Write("snapshots/day.json.central.json", Stored);
        Assert.Empty(Folder([], new()).Check(default).Outcomes[0].Faults);
        _folder.Write("snapshots/day.json.central.json", Stored.Replace("\"formatVersion\": 1", "\"formatVersion\": 4"));
        AssertRefused(() => Folder([], new()).Check(default), "format version 4");
    }

    [Theory]
    [InlineData(12, 0)]
    [InlineData(null, 0)]
    [InlineData(13, 1)]
    public void Where_prices_are_not_unique_a_reference_may_hold_the_multiplier_or_the_marginal_cost(int? price, int faults)
    {
        var path = _folder.Write("day.json", File.ReadAllText(Repository.PathOf("examples/four-agent-switching.json")));
        Folder(["central"], new()).Accept(default);
        var reference = JsonNode.Parse(File.ReadAllText(_folder.PathOf("snapshots/day.json.central.json")));
        reference["prices"][0] = price ?? Run(path).BoundPrices[0];
        _folder.Write("snapshots/day.json.central.json", reference.ToJsonString());
        Assert.Equal(faults, Folder([], new()).Check(default).Outcomes[0].Faults.Count);
    }

    [Fact]
    public void A_bundled_example_is_taken_by_name_and_checked_again_without_it()
    {
        var accept = Edp.In(_folder.Root, "snapshot", "accept", "new", "--example", "three-unit,ieee39-day", "--solver", "admm");
        Assert.True(accept.ExitCode == 0, accept.Errors);
        var check = Edp.In(_folder.Root, "snapshot", "check", "new");
        Assert.Equal((0, ""), (check.ExitCode, check.Errors));
        AssertMentions(check.Output, "pass  ieee39-day by admm", "2 of 2 match");
        AssertMentions(Edp.In(_folder.Root, "snapshot", "check", "new", "--example", "ieee39day").Errors, "Did you mean 'ieee39-day'?");
    }

    [Fact]
    public void So_is_one_that_stands_in_place_of_the_folder()
    {
        _folder.Write("unrelated.json", "[]");
        Assert.Equal(1, Edp.In(_folder.Root, "snapshot", "check", "three-unit").ExitCode);
        Assert.Equal(0, Edp.In(_folder.Root, "snapshot", "accept", "three-unit", "--solver", "admm").ExitCode);
        AssertMentions(Edp.In(_folder.Root, "snapshot", "check", "three-unit").Output, "three-unit by admm", "1 of 1 match");
        Assert.True(File.Exists(_folder.PathOf("snapshots/three-unit.admm.json")));
    }

    private Edp Snapshot(string verb, params string[] options) => Edp.In(_folder.Root, ["snapshot", verb, ".", .. options]);

    private SnapshotFolder Folder(string[] solvers, RunOptions options, bool replacesStored = false) =>
        new(Host, new SnapshotRequest(_folder.Root) { Solvers = solvers, Settings = options, ReplacesStoredSettings = replacesStored });
}
