using System.Text.Json.Nodes;
using CsCheck;

namespace EdpPlatform.Platform.Tests;

/// <summary>Outages, parts of hours and frozen units, against schedules that are listed by the rules of docs/commitment.md.</summary>
public class CommitmentEdgeTests
{
    /// <summary>It serves whatever the others leave, and takes whatever they have over, so only their own limits can fail a day.</summary>
    private const string Market = """
        {"id": "Market", "minMw": -99, "maxMw": 99, "givesReserve": false, "cost": {"piecewise": [[-1, 0], [0, 0], [1, 20]]}}
        """;

    private const string Gas = """{"id": "gas", "maxMw": 500, "cost": {"linear": 70}}""";

    [Fact]
    public void A_small_day_ends_at_the_best_listed_schedule_and_is_infeasible_only_when_none_is_listed()
    {
        const int Steps = 4;
        var served = 0;
        Gen.Select(TinyUnit.WithEdges(Steps).Array[2], Gen.Int[0, 6].Array[Steps]).Holds(200, sample =>
        {
            var (units, demandMw) = sample;
            var day = Day(units, demandMw);
            var result = Run(day, options: new() { Gap = 1e-6 });
            var costs =
                from first in units[0].Schedules(Steps).ToList()
                from second in units[1].Schedules(Steps).ToList()
                select first.Cost + second.Cost + demandMw.Select((mw, t) => MarketCost(mw - (first.Outputs[t] ?? 0) - (second.Outputs[t] ?? 0))).Sum();
            if (costs.DefaultIfEmpty(double.NaN).Min() is var best && double.IsNaN(best))
            {
                Assert.True(result.Status == RunStatus.Infeasible, $"{day}: {result.Message}");
                return;
            }

            served++;
            Assert.True(Math.Abs(best - (result.TotalCost ?? -1)) <= 1e-4 * (1 + best), $"{day}: {result.Message} {result.TotalCost} against {best}");
            Assert.True(result.LowerBound <= best + 1e-6, day);
            Assert.All(units.Zip(result.Units), unit => Assert.NotNull(Judged(unit.First, unit.Second)));
        });
        Assert.InRange(served, 100, 190);
    }

    [Fact]
    public void A_window_of_any_length_never_leads_a_unit_into_its_own_later_limits()
    {
        const int Steps = 6;
        var served = 0;
        Gen.Select(TinyUnit.WithEdges(Steps), Gen.Int[0, 6].Array[Steps], Gen.Int[1, 3]).Holds(300, sample =>
        {
            var (unit, demandMw, lookahead) = sample;
            var day = Day([unit], demandMw);
            var result = Run(day, options: new() { Lookahead = lookahead });
            Assert.True(unit.Schedules(Steps).Any() == result.TotalCost is not null, $"{day} by {lookahead}: {result.Message}");
            if (result.TotalCost is { } cost)
            {
                served++;
                Assert.Equal(Judged(unit, result.Units[0]).Cost + result.Mw("Market").Sum(MarketCost), cost, 1e-5);
            }
        });
        Assert.InRange(served, 150, 290);
    }

    [SkippableFact]
    public void The_export_has_the_same_optimum()
    {
        var cbc = Edp.Tool("cbc");
        using var folder = new TempFolder();
        Gen.Select(TinyUnit.WithEdges(4).Array[2], Gen.Int[0, 6].Array[4]).Holds(30, sample =>
        {
            var day = Day(sample.Item1, sample.Item2);
            Output.Mps.MpsExport.Write(Read(day), new RunOptions(), folder.PathOf("day.mps"));
            File.Delete(folder.PathOf("day.txt"));
            Edp.Finish(Edp.StartProgram(cbc, folder.Root, "day.mps", "solve", "solution", "day.txt"));
            var verdict = File.Exists(folder.PathOf("day.txt")) ? File.ReadLines(folder.PathOf("day.txt")).First() : "";
            var optimum = verdict.StartsWith("Optimal", StringComparison.Ordinal) ? double.Parse(verdict.Split(' ')[^1], null) : -1;
            Assert.Equal(optimum, Run(day, options: new() { Gap = 1e-6 }).TotalCost ?? -1, 1e-3);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void A_window_ramps_a_unit_down_to_its_outage(int lookahead)
    {
        var result = Run(
            $$"""
            {"horizon": {"steps": 8}, "demand": {"mw": 200}, "generators": [{{Gas}},
             {"id": "coal", "minMw": 50, "maxMw": [200, 200, 200, 200, 200, 200, 0, 0], "cost": {"linear": 20},
              "initialMw": 200, "rampDownMwPerHour": 30, "commitment": {} }]}
            """,
            options: new() { Lookahead = lookahead });
        AssertNear([200, 200, 170, 140, 110, 80, 0, 0], result.Mw("coal"));
    }

    [Fact]
    public void A_window_counts_only_the_reserve_that_a_unit_has_before_its_outage()
    {
        // In its last hour, coal reaches 60 MW at most. The peaker must then be on for the rest of the reserve, at 100 an hour.
        var result = Run(
            """
            {"horizon": {"steps": 3}, "demand": {"mw": 50}, "reserveMw": 40, "generators": [
             {"id": "coal", "minMw": 20, "maxMw": [200, 200, 0], "cost": {"linear": 20}, "commitment": {"stopMw": 60}},
             {"id": "peaker", "maxMw": 90, "cost": {"constant": 100, "linear": 70}, "commitment": {}}]}
            """,
            options: new() { Lookahead = 1 });
        AssertCommitted(1_000 + 1_100 + 3_600, result);
    }

    [Fact]
    public void A_window_that_plans_on_a_forecast_ramps_to_the_outage_in_it()
    {
        var result = Run(
            $$"""
            {"horizon": {"steps": 4}, "demand": {"mw": {"forecast": 190, "actual": 200} }, "generators": [{{Gas}},
             {"id": "coal", "minMw": 50, "maxMw": [200, 200, 200, 0], "cost": {"linear": 20}, "rampDownMwPerHour": 30, "commitment": {} }]}
            """,
            options: new() { Lookahead = 1 });
        AssertNear([140, 110, 80, 0], result.Mw("coal"));
    }

    [Fact]
    public void A_grids_unit_may_be_out_under_the_commit_flag_and_is_refused_without_it()
    {
        var scenario = SmallCase.Read(SmallCase.Triangle(), """
            "horizon": {"steps": 2}, "generators": [{"id": "G1", "minMw": 10, "maxMw": [200, 0]}]
            """);
        AssertRefused(() => Host.Run(scenario), "G1 has minMw 10 above maxMw 0", "'commitment'");
        var result = Host.Run(scenario, new RunOptions { Commit = true });
        AssertCommitted(900 + 2_700, result);
        Assert.Equal("10", result.States("G1"));
    }

    [Fact]
    public void A_given_commitment_yields_to_an_outage()
    {
        var day = $$"""
            {"horizon": {"steps": 3}, "demand": {"mw": 100}, "generators": [{{Gas}},
             {"id": "coal", "maxMw": [200, 0, 200], "cost": {"linear": 20}, "commitment": {"startCost": 5} }]}
            """;
        var given = new GivenCommitment(new Dictionary<string, IReadOnlyList<bool>> { ["coal"] = [true, true, true] });
        AssertOptimal(2_000 + 7_000 + 2_005, Run(day, "primal-dual", new() { CommitmentFrom = given }), 1e-5);
    }

    [Theory]
    [InlineData("'maxMw': 200, 'commitment': {'startMw': 20}", "startMw")]
    [InlineData("'maxMw': 200, 'commitment': {'stopMw': 20}", "stopMw")]
    [InlineData("'maxMw': 200, 'initialMw': 10, 'commitment': {}", "initialMw")]
    [InlineData("'maxMw': 20, 'commitment': {}", "off throughout")]
    [InlineData("'maxMw': [200, 0], 'commitment': {'mustRun': true}", "mustRun")]
    public void Terms_that_freeze_a_unit_get_a_warning(string keys, string part)
    {
        var unit = $$"""{"id": "coal", "minMw": 50, {{keys.Replace('\'', '"')}} }""";
        var scenario = Read($$"""{"horizon": {"steps": 2}, "demand": {"mw": 1}, "generators": [{{unit}}]}""");
        AssertMentions(Assert.Single(scenario.Warnings), "coal", part);
    }

    private static double MarketCost(double mw) => 20 * Math.Max(0, mw);

    private static TinySchedule Judged(TinyUnit unit, UnitSchedule own) =>
        unit.Judge([.. own.Mw.Zip(own.On, (mw, on) => on ? mw : (double?)null)]);

    private static string Day(TinyUnit[] units, int[] demandMw)
    {
        var generators = new JsonArray([.. units.Select((unit, place) => unit.Json($"G{place}")), JsonNode.Parse(Market)]);
        return $$"""
            {"horizon": {"steps": {{demandMw.Length}} }, "demand": {"mw": [{{string.Join(',', demandMw)}}]},
             "generators": {{generators.ToJsonString()}} }
            """;
    }
}
