using System.Text.Json.Nodes;
using EdpPlatform.Platform.Output.Mps;

namespace EdpPlatform.Plugins.Tests;

/// <summary>Commitment under a scenario's limits.</summary>
public class CommittedLimitTests
{
    /// <summary>Left alone, Coal serves all 240 MWh for 2,400. Each MWh from Gas costs 20 more, and its start 100.</summary>
    private static string CoalAndGas(string limit) => $$$"""
        {"horizon": {"steps": 3}, "demand": {"mw": [60, 100, 80]},
         "generators": [
          {"id": "Coal", "maxMw": 100, "cost": {"linear": 10}},
          {"id": "Gas", "minMw": 20, "maxMw": 60, "cost": {"linear": 30}, "commitment": {"startCost": 100, "initiallyOn": false}}],
         "limits": [{"id": "L", {{{limit}}} }]}
        """;

    [Theory]
    [InlineData(""" "units": {"Coal": 1}, "max": 90 """, 2_400 + 100 + 20 * 20)]
    [InlineData(""" "units": {"Coal": 1}, "max": [100, 70, 50] """, 2_400 + 100 + 20 * 60)]
    [InlineData(""" "units": {"Gas": 1}, "min": [0, 0, 5] """, 2_400 + 100 + 20 * 20)]
    [InlineData(""" "units": {"Gas": 1}, "min": [25, 0, 30], "max": [25, 0, 30] """, 2_400 + 200 + 20 * 55)]
    [InlineData(""" "units": {"Coal": 1, "Gas": -1}, "min": 0, "max": 60 """, 2_400 + 100 + 20 * 40)]
    [InlineData(""" "units": {"Coal": 1, "Gas": 0.5}, "max": 200, "over": "horizon" """, 2_400 + 100 + 20 * 80)]
    [InlineData(""" "units": {"Gas": 1}, "min": 50, "max": 50, "over": "horizon" """, 2_400 + 100 + 20 * 50)]
    public void A_limit_that_must_hold_starts_the_dearer_unit(string limit, double optimum) =>
        AssertCommitted(optimum, Run(CoalAndGas(limit)));

    [Theory]
    [InlineData("step", 90, 45, 2_400 + 45 * 10)]
    [InlineData("step", 90, 55, 2_400 + 100 + 20 * 20)]
    [InlineData("horizon", 210, 23, 2_400 + 23 * 30)]
    [InlineData("horizon", 210, 24, 2_400 + 100 + 20 * 30)]
    public void A_limit_with_a_price_is_broken_only_when_that_is_cheaper_than_a_start(string over, int max, int price, double optimum) =>
        AssertCommitted(optimum, Run(CoalAndGas($$""" "units": {"Coal": 1}, "over": "{{over}}", "max": {{max}}, "price": {{price}} """)));

    [Fact]
    public void A_budgets_multiplier_proves_the_bound()
    {
        // Gas gives 160 MWh in one on-period. Its convex hull is eight ninths of running flat out for 180, with that share of a start.
        var result = Run(CoalAndGas(""" "units": {"Coal": 1}, "max": 80, "over": "horizon" """));
        AssertCommitted(2_400 + 100 + 20 * 160, result);
        Assert.Equal(2_400 + 100 * 8.0 / 9 + 20 * 160, result.LowerBound.Value, 0.01);
    }

    [SkippableFact]
    public void On_small_days_the_optimum_of_the_export_lies_between_the_bound_and_the_cost()
    {
        var cbc = Edp.Tool("cbc");
        using var folder = new TempFolder();
        for (var seed = 0; seed < 8; seed++)
        {
            var day = SmallDay(new Random(seed));
            MpsExport.Write(Read(day), new RunOptions(), folder.PathOf("day.mps"));
            Edp.Finish(Edp.StartProgram(cbc, folder.Root, "day.mps", "solve", "solution", $"{seed}.txt"));
            var verdict = File.ReadLines(folder.PathOf($"{seed}.txt")).First();
            Assert.StartsWith("Optimal", verdict, StringComparison.Ordinal);
            var optimum = double.Parse(verdict.Split(' ')[^1], System.Globalization.CultureInfo.InvariantCulture);
            var result = Run(day, options: new() { Gap = 1e-6 });
            Assert.InRange(result.TotalCost.Value, optimum - 0.01, 1.001 * optimum);
            Assert.InRange(result.LowerBound.Value, 0.9 * optimum, optimum + 0.01);
        }
    }

    /// <summary>Four units, dirtiest first, with an interface and an emission cap. A dear import can always keep both.</summary>
    private static string SmallDay(Random random)
    {
        const int Steps = 6;
        var demandMw = Enumerable.Range(0, Steps).Select(_ => random.Next(100, 250)).ToList();
        var units = Enumerable.Range(0, 4).Select(unit => $$$"""
            {"id": "G{{{unit}}}", "minMw": {{{random.Next(10, 40)}}}, "maxMw": {{{random.Next(60, 120)}}},
             "cost": {"linear": {{{10 * unit + random.Next(10, 20)}}}},
             "commitment": {"startCost": {{{random.Next(300)}}}, "minUpHours": {{{random.Next(1, 4)}}}, "initiallyOn": false}}
            """);
        return JsonNode.Parse($$$"""
            {"horizon": {"steps": {{{Steps}}} }, "demand": {"mw": [{{{string.Join(',', demandMw)}}}]},
             "generators": [{{{string.Join(',', units)}}}, {"id": "Import", "maxMw": 300, "cost": {"linear": 90}}],
             "limits": [
              {"id": "interface", "units": {"G0": 1, "G2": -0.5}, "min": -10, "max": {{{random.Next(30, 70)}}} {{{MaybePrice()}}} },
              {"id": "cap", "units": {"G0": 1, "G1": 0.8, "G2": 0.4}, "over": "horizon",
               "max": {{{demandMw.Sum() / 2}}} {{{MaybePrice()}}} }]}
            """).ToJsonString();

        string MaybePrice() => random.Next(2) == 0 ? "" : $""", "price": {random.Next(5, 40)}""";
    }
}
