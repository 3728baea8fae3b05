using System.Text.Json.Nodes;
using CsCheck;
using EdpPlatform.Platform.Audit;

namespace EdpPlatform.Platform.Tests.Scheduling;

/// <summary>The host's part in limits. Unless a test says otherwise, Coal costs 10 and Gas 30, and demand is 60, 100 and 140 MW.</summary>
public class SharedLimitTests
{
    private const string Fleet = """
        "horizon": {"steps": 3}, "demand": {"mw": [60, 100, 140]},
        "generators": [{"id": "Coal", "maxMw": 150, "cost": {"linear": 10}}, {"id": "Gas", "maxMw": 100, "cost": {"linear": 30}}]
        """;

    private const string Cap = """{"id": "co2", "units": {"Coal": 0.9, "Gas": 0.4}, "over": "horizon", "max": 220}""";

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    [InlineData(1e6)]
    public void A_cap_has_its_value_and_price_in_the_users_own_figures(double scale)
    {
        // 200 MWh of coal and 100 of gas emit 220. One more tonne lets 2 MWh of coal replace gas, which saves 40.
        var cap = $$"""{"id": "co2", "units": {"Coal": {{0.9 * scale}}, "Gas": {{0.4 * scale}} }, "over": "horizon", "max": {{220 * scale}} }""";
        var result = Run(Day(cap));
        AssertOptimal(5_000, result);
        var limit = Assert.Single(result.Limits);
        AssertNear([220, 40], [limit.Values.Single() / scale, limit.Prices.Single() * scale]);
        AssertNear([46, 46, 46], result.Prices);
    }

    [Fact]
    public void A_limit_with_a_price_is_broken_where_that_is_cheaper_and_says_so()
    {
        var result = Run(Day("""{"id": "soft", "units": {"Coal": 1}, "max": [100, 100, 90], "price": 5}"""));
        AssertOptimal(3_000 + 5 * 50, result);
        Assert.Equal(250, result.Limits[0].PenaltyCost, 1e-3);
        Assert.Equal([0, 5], [result.Limits[0].Prices[0], Math.Round(result.Limits[0].Prices[2], 4)]);
        AssertMentions(Assert.Single(result.Warnings), "limit 'soft' is broken", "250");
    }

    [Fact]
    public void An_interface_parts_the_prices_of_its_buses()
    {
        // A third of what goes from bus 1 to bus 3 takes each leg of the way round. Holding the direct line to 50 MW needs 30 of the dear unit.
        var scenario = SmallCase.Read(SmallCase.Triangle(limitMw: 0), """  "limits": [{"id": "direct", "branches": {"3": 2}, "max": 100}]""");
        var result = Host.Run(scenario);
        AssertOptimal(60 * 10 + 30 * 30, result);
        AssertNear([10, 30, 50], result.Buses.Select(bus => bus.Prices[0]));
        AssertNear([100, 30], [result.Limits[0].Values[0], result.Limits[0].Prices[0]]);
    }

    [Fact]
    public void Behind_an_interface_load_is_shed_at_its_own_bus_in_the_AC_flow_too()
    {
        var grid = SmallCase.Text([(1, 50), (2, 80)], [(1, 200, 10)], [SmallCase.Line(1, 2)]);
        var scenario = SmallCase.Read(grid, """  "unservedPrice": 500, "limits": [{"id": "x", "branches": {"1": 1}, "max": 30}]""");
        var result = Host.Run(scenario, new() { AcCheck = true });
        AssertOptimal(80 * 10 + 50 * 500, result);
        Assert.Equal(30, result.Ac.Lines[0].FlowMw[0], 1e-3);
    }

    [Fact]
    public void The_audit_rejects_a_schedule_that_breaks_a_limit()
    {
        var result = RunWith(new FixedAnswer([60, 100, 140, 0, 0, 0], [10, 10, 10]), Day(Cap));
        Assert.Equal(RunStatus.NotConverged, result.Status);
        AssertMentions(result.Message, "violates limit 'co2'");
    }

    [Theory]
    [InlineData(Cap, 5_000)]
    [InlineData("""{"id": "soft", "units": {"Coal": 1}, "max": 90, "price": 5}""", 3_300)]
    [InlineData("""{"id": "take", "units": {"Gas": 1}, "over": "horizon", "min": 50, "price": 15}""", 3_750)]
    [InlineData("""{"id": "floor", "units": {"Gas": 1}, "min": 10}""", 3_600)]
    public void No_multipliers_raise_the_bound_above_the_optimum(string limit, double optimum)
    {
        var problem = Preparation.Of(Read(Day(limit)), new RunOptions()).Problem;
        var rowPrice = Gen.Select(Gen.Int[0, 2], Gen.Double[-60, 60], (step, price) => new RowPrice(0, step, price));
        Gen.Select(Gen.Double[0, 60].Array[3], rowPrice.Array[0, 8]).Holds(500, prices =>
        {
            var solution = new Solution(new double[6], prices.Item1).WithPrices(problem.FurtherRows[0], prices.Item2);
            Assert.InRange(new DualBound(problem).At(solution), double.MinValue, optimum);
        });
        AssertOptimal(optimum, Run(Day(limit)));
    }

    [Theory]
    [InlineData("""{"id": "low", "units": {"Coal": 2}, "max": 60}""", "low", 3, "at least 20 over its 'max'")]
    [InlineData("""{"id": "co2", "units": {"Coal": 0.9, "Gas": 0.4}, "over": "horizon", "max": 130}""", "co2", 3, "at least 10 over its 'max'")]
    [InlineData("""{"id": "fine", "units": {"Gas": 1}, "max": 500}, {"id": "high", "units": {"Gas": 1}, "min": 70}""", "high", 1, "under its 'min'")]
    [InlineData("""{"id": "a", "units": {"Coal": 1}, "max": 60}, {"id": "b", "units": {"Gas": 1}, "max": 60}""", "a", 3, "together with limit 'b'")]
    public void A_limit_that_cannot_be_met_is_named(string limits, string id, int step, string why)
    {
        var result = Run(Day(limits));
        Assert.Equal((RunStatus.Infeasible, "limit", id, step), (result.Status, result.Infeasibility.Limit, result.Infeasibility.LimitId, result.Infeasibility.Step));
        AssertMentions(result.Message, why);
    }

    [Fact]
    public void A_fleet_that_is_short_anyway_is_told_so() =>
        Assert.Equal("capacity", Run(Day(Cap).Replace("140]", "260]")).Infeasibility.Limit);

    [Fact]
    public void Time_slices_share_a_budget_by_demand()
    {
        var result = Run(Day("""{"id": "fuel", "units": {"Coal": 1}, "over": "horizon", "max": 150}"""), options: new() { Lookahead = 1 });
        Assert.Equal(RunStatus.Converged, result.Status);
        AssertNear([30, 50, 70], result.Mw("Coal"));
        AssertNear([150], result.Limits[0].Values);
    }

    [Fact]
    public void A_slice_that_needs_more_than_its_share_takes_it_from_later_ones()
    {
        var day = Day("""{"id": "fuel", "units": {"Coal": 1}, "over": "horizon", "max": 60}""").Replace("[60, 100, 140]", "[140, 100, 60]");
        AssertNear([40, 12.5, 7.5], Run(day, options: new() { Lookahead = 1 }).Mw("Coal"));
    }

    [Fact]
    public void Limits_follow_events_a_forecast_and_unserved_demand()
    {
        const string Ceiling = """{"id": "ceiling", "units": {"Coal": 1}, "max": 30}""";
        AssertOptimal(900 + 30 * 200 + 1_000 * 10, Run(Day(Ceiling, """, "unservedPrice": 1000""")));
        AssertOptimal(900 + 30 * 60, Run(Day(Ceiling, """, "events": [{"round": 5, "demand": {"mw": 50}}]""")));
        var forecast = Day(Ceiling).Replace("[60, 100, 140]", """{"forecast": 50, "actual": [60, 70, 80]}""");
        AssertNear([30, 40, 50], Run(forecast, options: new() { Lookahead = 2 }).Mw("Gas"));
    }

    [Fact]
    public void The_result_and_the_report_show_each_limit()
    {
        using var folder = new TempFolder();
        var result = Run(Day(Cap + """, {"id": "<b>", "units": {"Gas": 1}, "min": 10}"""));
        result.WriteTo(folder.Root);
        var limits = JsonNode.Parse(result.ToJson())["limits"].AsArray();
        Assert.Equal([("horizon", 1), ("step", 3)], limits.Select(limit => ((string)limit["over"], limit["values"].AsArray().Count)));
        AssertMentions(File.ReadAllText(folder.PathOf("report.html")), "&lt;b&gt;", "co2");
    }

    [Fact]
    public void A_solver_that_cannot_take_limits_is_refused() => AssertRefused(() => Run(Day(Cap), "admm"), "limit 'co2'", "central");

    [Theory]
    [InlineData("""{"id": "x", "units": {"Cola": 1}, "max": 1}""", "limits[0].units.Cola", "Did you mean 'Coal'?")]
    [InlineData("""{"id": "x", "units": {"Coal": 0}, "max": 1}""", "limits[0]", "sums nothing")]
    [InlineData("""{"id": "x", "units": {"Coal": 1}}""", "limits[0]", "no bound")]
    [InlineData("""{"id": "x", "units": {"Coal": 1}, "min": [0, 5, 0], "max": 1}""", "limits[0]", "at step 2")]
    [InlineData("""{"id": "x", "units": {"Coal": 1}, "over": "horizon", "max": [1, 2, 3]}""", "limits[0].max", "one number")]
    [InlineData("""{"id": "x", "units": {"Coal": 1}, "over": "day", "max": 1}""", "limits[0].over", "horizon")]
    [InlineData("""{"id": "x", "units": {"Coal": 1}, "max": {"forecast": 1, "actual": 2}}""", "limits[0].max.forecast", "no forecast")]
    [InlineData("""{"id": "x", "branches": {"1": 1}, "max": 1}""", "limits[0].branches.1", "no 'grid'")]
    [InlineData(Cap + "," + Cap, "limits[1].id", "two limits")]
    public void A_limit_that_makes_no_sense_is_refused(string limits, string place, string cause) =>
        AssertRefused(() => Read(Day(limits)), place, cause);

    [Theory]
    [InlineData("0")]
    [InlineData("4")]
    [InlineData("1-3")]
    [InlineData("03")]
    public void A_branch_is_named_by_its_row(string key) => AssertRefused(
        () => SmallCase.Read(SmallCase.Triangle(), $$"""  "limits": [{"id": "x", "branches": {"{{key}}": 1}, "max": 1}]"""), "from 1 to 3");

    private static string Day(string limits, string more = "") => $$"""{ {{Fleet}}, "limits": [{{limits}}]{{more}} }""";
}
