using System.Text.Json.Nodes;

namespace EdpPlatform.Studies.Tests;

/// <summary>A search may take another way, so a commitment need only be no worse than its reference.</summary>
public class CommitmentSnapshotTests
{
    private const string Day = $$"""{ {{BaseAndPeak}} }""";

    private static readonly string Received = SnapshotReferences.Of(Run(Day, options: new() { Gap = 0.1 }));

    // The result costs 4,000, and the gap allows 10% over the stored cost.
    [Theory]
    [InlineData("totalCost", 9_000.0, "")]
    [InlineData("totalCost", 3_640.0, "")]
    [InlineData("totalCost", 3_630.0, "total cost")]
    [InlineData("rounds", 9_999, "")]
    [InlineData("status", "approximate", "")]
    [InlineData("status", "infeasible", "status")]
    public void It_fails_only_when_it_is_worse(string key, object stored, string fault)
    {
        var reference = JsonNode.Parse(Received);
        reference[key] = JsonValue.Create(stored);
        var faults = SnapshotReferences.Differences(reference.ToJsonString(), Received);
        Assert.Equal(fault, string.Concat(faults).Split(':')[0]);
    }

    [Fact]
    public void A_worse_status_and_another_demand_fail()
    {
        AssertMentions(SnapshotReferences.Differences(Received, Received.Replace("converged", "approximate"))[0], "status");
        var other = JsonNode.Parse(Received);
        other["demandMw"][0] = 61;
        AssertMentions(Assert.Single(SnapshotReferences.Differences(Received, other.ToJsonString())), "demand, step 1");
    }

    [Fact]
    public void Other_states_are_told_of_and_fail_only_a_strict_check()
    {
        using var folder = new TempFolder();
        folder.Write("day.json", Day);
        folder.Write("snapshots/day.json.central.json", Received.Replace("011", "110"));
        var check = Edp.In(folder.Root, "snapshot", "check", ".");

        Assert.Equal(0, check.ExitCode);
        AssertMentions(check.Output, "no worse", "unit Peak, on: was 110, is 011");
        Assert.Equal(1, Edp.In(folder.Root, "snapshot", "check", ".", "--strict").ExitCode);
        Assert.Throws<CheckFailedException>(() => EdpAssert.SnapshotsMatchStrictly(Host, folder.Root));
    }

    [Fact]
    public void A_given_commitment_is_no_search_and_is_held_in_full()
    {
        var received = SnapshotReferences.Of(Run(Day, options: new() { CommitmentFrom = Run(Day).Commitment }));
        var reference = JsonNode.Parse(received);
        reference["totalCost"] = 9_000;
        AssertMentions(Assert.Single(SnapshotReferences.Differences(reference.ToJsonString(), received)), "total cost");
    }
}
