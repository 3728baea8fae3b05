using System.Text.Json;
using System.Text.Json.Nodes;

namespace EdpPlatform.Plugins.Tests;

/// <summary>Central finds a schedule where there is one, whatever the shape and size of the costs, and however tight the day.</summary>
public class HardCommitmentTests
{
    /// <summary>Any schedule is within it, so the search ends at its first.</summary>
    private static readonly RunOptions FirstSchedule = new() { Gap = 0.9 };

    [Theory]
    [InlineData(0.002, 0, 0)]
    [InlineData(0, 0.00003, 0)]
    [InlineData(0, 0, 20)]
    [InlineData(0.001, 0.00001, 10)]
    public void Like_units_with_a_curved_cost_share_demand_evenly_among_the_best_number_of_them(double cubic, double quartic, double scale)
    {
        const double Constant = 400;
        const double Rate = 0.05;
        int[] counts = [1, 2, 3, 4];
        double[] demandMw = [40, 130, 260];
        var generators = counts.Select(place => new
        {
            id = $"G{place}",
            minMw = 10,
            maxMw = 100,
            cost = new { constant = Constant, cubic, quartic },
            emission = new { exponential = new { scale, rate = Rate } },
            commitment = new { },
        });
        var day = JsonSerializer.Serialize(new { horizon = new { steps = 3 }, demand = new { mw = demandMw }, generators });
        var optimum = demandMw.Sum(mw => counts.Where(count => mw / count is >= 10 and <= 100).Min(count => count * CostAt(mw / count)));
        AssertCommitted(optimum, Run(day, options: new() { Gap = 1e-5 }));

        double CostAt(double mw) => Constant + cubic * Math.Pow(mw, 3) + quartic * Math.Pow(mw, 4) + scale * Math.Exp(Rate * mw);
    }

    [Theory]
    [InlineData("[50, 150]", """{"startCost": 1e10, "initiallyOn": false}""", 1e10 + 3_000)]
    [InlineData("[50, 150]", """{"startCost": 1e15, "initiallyOn": false}""", 1e15 + 3_000)]
    [InlineData("[50, 100.01]", """{"startCost": 1e12, "initiallyOn": false}""", 1e12 + 1_900.1)]
    [InlineData("[150, 15]", """{"stopCost": 1e15, "initiallyOn": true}""", 1e15 + 2_650)]
    [InlineData("[50, 90]", """{"startCost": 1e15, "initiallyOn": false}""", 1_400)]
    public void A_prohibitive_start_or_stop_is_paid_only_when_it_must_be(string demandMw, string terms, double optimum) =>
        AssertCommitted(optimum, Run($$"""
            {"horizon": {"steps": 2}, "demand": {"mw": {{demandMw}} }, "generators": [
             {"id": "A", "minMw": 10, "maxMw": 100, "cost": {"linear": 10}, "commitment": {} },
             {"id": "B", "minMw": 20, "maxMw": 100, "cost": {"linear": 30}, "commitment": {{terms}} }]}
            """));

    [Theory]
    [InlineData("""{"constant": 1e15}""")]
    [InlineData("""{"linear": 1e15}""")]
    public void A_prohibitive_unit_that_a_store_makes_needless_leaves_the_optimum_as_it_is(string cost)
    {
        // The store gives its 40 MWh at the peak, where B gives the last 20 MW. A gives the other 160 MWh.
        var result = Run($$"""
            {"horizon": {"steps": 2}, "demand": {"mw": [60, 160]}, "unservedPrice": 1e15,
             "storage": [{"id": "S", "chargeMw": 40, "dischargeMw": 40, "capacityMwh": 40, "initialMwh": 40, "finalMwh": 0}],
             "generators": [
              {"id": "A", "minMw": 10, "maxMw": 100, "cost": {"linear": 10}, "commitment": {} },
              {"id": "B", "minMw": 5, "maxMw": 40, "cost": {"constant": 50, "linear": 30}, "commitment": {} },
              {"id": "X", "minMw": 5, "maxMw": 100, "cost": {{cost}}, "commitment": {} }]}
            """);
        AssertCommitted(1_600 + 650, result);
    }

    [Fact]
    public void A_day_that_costs_next_to_nothing_is_served()
    {
        var result = Run("""
            {"horizon": {"steps": 3}, "demand": {"mw": [50, 150, 15]}, "generators": [
             {"id": "A", "minMw": 10, "maxMw": 100, "cost": {"linear": 1e-15}, "commitment": {}},
             {"id": "B", "minMw": 20, "maxMw": 100, "cost": {"linear": 3e-15}, "commitment": {}}]}
            """);
        Assert.Equal(RunStatus.Converged, result.Status);
        Assert.Equal("111", result.States("A"));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    [InlineData(4, true)]
    [InlineData(5, true)]
    public void A_tight_day_that_was_made_from_a_schedule_is_served(int seed, bool hasReserve)
    {
        var day = new TightDay(seed).Json(hasReserve);
        Assert.Equal(RunStatus.Converged, Run(day.ToJsonString(), options: FirstSchedule).Status);
    }

    [Fact]
    public void A_tight_pool_beside_a_tight_day_is_served_too()
    {
        var day = new TightDay(seed: 6).Json(hasReserve: false);
        var heat = new TightDay(seed: 7).Json(hasReserve: false);
        day["pools"] = new JsonArray(new JsonObject { ["id"] = "heat", ["mw"] = heat["demand"]["mw"].DeepClone() });
        foreach (var unit in heat["generators"].AsArray())
        {
            unit["id"] = $"H{unit["id"]}";
            unit["pool"] = "heat";
            day["generators"].AsArray().Add(unit.DeepClone());
        }

        Assert.Equal(RunStatus.Converged, Run(day.ToJsonString(), options: FirstSchedule).Status);
    }

    [Fact]
    public void A_tight_day_comes_near_the_optimum_that_HiGHS_proves()
    {
        const double Optimum = 850_430;
        var day = new TightDay(seed: 8).Json(hasReserve: false);
        Assert.InRange(Run(day.ToJsonString(), options: FirstSchedule).TotalCost.Value, Optimum - 0.1, 1.002 * Optimum);
    }

    [Theory]
    [InlineData("ieee39-commitment")]
    [InlineData("ieee39-day")]
    public void A_run_that_is_stopped_before_its_first_round_has_not_failed(string example) =>
        Assert.Equal(RunStatus.NotConverged, Host.Run(Read(example), cancellation: new CancellationToken(canceled: true)).Status);
}
