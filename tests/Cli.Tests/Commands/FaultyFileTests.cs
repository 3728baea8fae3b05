using System.Text.Json.Nodes;

namespace EdpPlatform.Cli.Tests;

/// <summary>The folders of reference inputs that once went wrong, each with its right answer.</summary>
public class FaultyFileTests
{
    /// <summary>Where a folder's input is not read, the refusal must name this.</summary>
    private static readonly string[] Refused = ["compact-stamps-ignored", "formula-with-no-value", "mat-file-advice", "other-commitment-format"];

    /// <summary>Where a part of it is not, a warning must.</summary>
    private static readonly string[] Warned = ["bus-of-pool-unit-ignored", "three-phase-load-dropped"];

    [SkippableFact]
    public void Each_gives_its_right_answer() => Assert.All(Directory.GetDirectories(Repository.Shared("faults")), folder =>
    {
        var input = Directory.GetFiles(folder, "scenario.json").Concat(Directory.GetFiles(folder, "case.*")).First();
        var expected = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "expected.json")));
        if (Refused.Contains(Path.GetFileName(folder)))
        {
            AssertRefused(() => Read(input), (string)expected["orMentions"]);
        }
        else if (Warned.Contains(Path.GetFileName(folder)))
        {
            AssertMentions(Assert.Single(Read(input).Warnings), (string)expected["orMentions"]);
        }
        else
        {
            AssertRight(expected, Run(input, options: OptionsOf(expected)));
        }
    });

    [Fact]
    public void Inspect_shows_how_a_profile_was_read()
    {
        using var folder = new TempFolder();
        folder.Write("load.csv", "UTC Time at End of Hour,area,mw\n2026-07-15 05:00,a,1\n2026-07-15 06:00,a,2\n2026-07-15 07:00,a,3\n");
        folder.Write("day.json", $$"""
            {"horizon": {"date": "2026-07-15", "zone": "America/Chicago", "steps": 2},
             "demand": {"mw": {"file": "load.csv", "column": "mw", "where": {"area": "a"} } }, {{TwoUnits}} }
            """);
        AssertMentions(
            Edp.In(folder.Root, "inspect", "day.json").Output,
            "load.csv, where area a",
            "UTC, from the header 'UTC Time at End of Hour'",
            "the end, from the header",
            "2, from 2026-07-15 06:00 (line 3) to 2026-07-15 07:00 (line 4)");
        var profile = Edp.In(folder.Root, "inspect", "day.json", "--json").Json["profiles"][0];
        Assert.Equal(
            ["demand.mw", "UTC Time at End of Hour", "UTC", "end", "3", "4"],
            new[] { profile["key"], profile["timeColumns"][0], profile["zone"], profile["stamp"], profile["firstRow"]["line"], profile["lastRow"]["line"] }
                .Select(value => value.ToString()));
    }

    private static RunOptions OptionsOf(JsonNode expected) => expected["options"]?.AsArray().Select(word => (string)word).ToArray() switch
    {
        null => new(),
        ["--commit"] => new() { Commit = true },
        ["--lookahead", var steps] => new() { Lookahead = int.Parse(steps, null) },
        var other => throw new NotSupportedException(string.Join(' ', other)),
    };

    private static void AssertRight(JsonNode expected, RunResult result)
    {
        Assert.True(result.Status is RunStatus.Converged or RunStatus.Approximate, result.Message);
        AssertMentions(string.Join('\n', result.Warnings), (string)expected["mentions"] ?? "");
        if (expected["demandMw"] is JsonArray demandMw)
        {
            AssertNear(demandMw.Select(mw => (double)mw), result.DemandMw, 1e-9);
        }
        else if (expected["balancePrices"] is JsonObject balances)
        {
            Assert.All(balances, own => AssertNear(
                own.Value.AsArray().Select(price => (double)price),
                result.Balances.Single(balance => balance.Id == own.Key).Prices));
        }
        else
        {
            var cost = (double)expected["totalCost"];
            Assert.Equal(cost, result.TotalCost.Value, ((double?)expected["within"] ?? 2e-6) * Math.Abs(cost));
        }
    }
}
