using System.Text.Json.Nodes;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Tests;

public class AcCheckTests
{
    /// <summary>A cheap unit feeds 80 MW and 40 Mvar over one line. The dear one beside the load holds 1 per unit while it is on.</summary>
    private const string TwoBuses = """
        function mpc = two
        mpc.baseMVA = 100;
        mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 2 80 40 0 0 1 1 0 230 1 1.1 0.9];
        mpc.gen = [1 0 0 0 0 1 100 1 900 0; 2 0 0 0 0 1 100 1 50 0];
        mpc.branch = [1 2 0.02 0.1 0 150 0 0 0 0 1];
        mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 30 5];

        """;

    private const string OneUnit = TwoBuses + "mpc.gen(2, 8) = 0;\n";

    private static readonly RunOptions Checked = new() { AcCheck = true };

    [Fact]
    public void Each_step_has_its_own_flow_with_reactive_load_in_proportion()
    {
        var result = Check(OneUnit, """ "horizon": {"steps": 3}, "demand": {"scale": [1, 0.5, 1.25]} """);
        AssertFeeds(result, (80, 40), (40, 20), (100, 50));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void What_is_out_of_range_or_does_not_converge_is_a_warning_and_leaves_the_verdict()
    {
        var result = Check(OneUnit, """ "horizon": {"steps": 3}, "demand": {"scale": [1, 8, 1.75]} """);
        Assert.Equal(RunStatus.Converged, result.Status);
        Assert.Equal([2], result.Ac.NotConvergedSteps);
        var voltagePu = VoltagePu(140, 70);
        var sentMva = double.Hypot(140, 70) / voltagePu;
        AssertMentions(
            string.Join('\n', result.Warnings),
            "does not converge at step 2",
            $"bus 2 (VMIN 0.9) has {voltagePu:0.####} pu at step 3",
            $"line 1-2 (branch 1, limit 150 MVA) carries {sentMva:0.##} MVA at step 3");

        var ac = JsonNode.Parse(result.ToJson())["ac"];
        Assert.False((bool)ac["converged"]);
        Assert.Null(ac["lossesMw"][1]);
        Assert.Null(ac["buses"][0]["voltagePu"][1]);
        Assert.Equal(sentMva / 150, (double)ac["lines"][0]["loadingShare"][2], 1e-6);
    }

    [Fact]
    public void A_unit_holds_its_voltage_only_while_it_is_on()
    {
        Assert.Equal(1, Check(TwoBuses, "").Ac.LowestVoltagePu[0]);
        AssertFeeds(Check(TwoBuses, """ "commit": true """), (80, 40));
        AssertFeeds(Check(TwoBuses, """ "events": [{"round": 5, "leave": ["G2"]}] """), (80, 40));
    }

    [Fact]
    public void Losses_that_the_slack_bus_cannot_deliver_are_shared_with_a_warning()
    {
        // The one line of the reference bus carries at most 1 MW. The unit that serves the load is now at bus 3.
        var result = Check(TwoBuses + """
            mpc.bus(3, :) = [3 2 0 0 0 0 1 1 0 230 1 1.1 0.9];
            mpc.gen(:, 1) = [3; 1];
            mpc.branch(1, 1) = 3;
            mpc.branch(2, :) = [1 3 0 100 0 0 0 0 0 0 1];
            """, "");
        AssertFeeds(result, (80, 40));
        AssertMentions(Assert.Single(result.Warnings), "At step 1", "share");
        Assert.Equal(1, (int)JsonNode.Parse(result.ToJson())["ac"]["sharedLossSteps"][0]);
    }

    [Fact]
    public void A_synchronous_condenser_is_not_switched_off() =>
        Assert.Equal(1, Check(TwoBuses + "mpc.gen(2, 9) = 0;", """ "commit": true """).Ac.LowestVoltagePu[0]);

    [Theory]
    [InlineData(""" "generators": [{"id": "Sun", "bus": 2, "maxMw": 30, "cost": {"linear": 1}}] """, 50, 40)]
    [InlineData(""" "generators": [{"id": "Sun", "maxMw": 30, "cost": {"linear": 1}}] """, 80, 40)]
    [InlineData(""" "loads": [{"id": "Mill", "bus": 2, "maxMw": 15, "benefit": {"linear": 99}}] """, 95, 40)]
    [InlineData("""
        "storage": [{"id": "S", "bus": 2, "chargeMw": 9, "dischargeMw": 9, "capacityMwh": 9, "initialMwh": 0, "finalMwh": 7}]
        """, 87, 40)]
    [InlineData("""
        "pools": [{"id": "heat", "mw": 20}], "generators": [{"id": "Boiler", "bus": 2, "pool": "heat", "maxMw": 30, "cost": {"linear": 1}}]
        """, 80, 40)]
    [InlineData(""" "unservedPrice": 500, "generators": [{"id": "G1", "maxMw": 60}] """, 60, 30)]
    [InlineData(""" "unservedPrice": 500, "lineLimits": true, "demand": {"scale": 2} """, 150, 75)]
    [InlineData(""" "events": [{"round": 5, "busLoads": [{"bus": 2, "scale": 1.5}]}] """, 120, 60)]
    public void The_line_carries_what_the_scenario_leaves_at_its_far_end(string keys, double mw, double mvar) =>
        AssertFeeds(Check(OneUnit, keys), (mw, mvar));

    [Fact]
    public void Time_slices_that_end_early_have_the_flows_of_their_committed_steps()
    {
        // A lookahead of one step never sees that Slow must start ramping for the third.
        var scenario = SmallCase.Read(OneUnit, """
            "horizon": {"steps": 3}, "demand": {"scale": [1, 0.5, 1.25]},
            "generators": [
              {"id": "G1", "maxMw": [900, 900, 50]},
              {"id": "Slow", "maxMw": 90, "initialMw": 0, "rampUpMwPerHour": 20, "cost": {"linear": 50}}]
            """);
        var result = Host.Run(scenario, Checked with { Lookahead = 1 });
        Assert.Equal(2, result.CommittedSteps);
        AssertFeeds(result, (80, 40), (40, 20));
    }

    [Fact]
    public void A_day_with_no_schedule_has_no_flows() => Assert.Null(Check(OneUnit, """ "demand": {"scale": 20} """).Ac);

    [Fact]
    public void Each_island_has_its_own_losses_and_a_shunt_adds_what_it_draws_beyond_its_GS()
    {
        var scenario = SmallCase.Read(OneUnit + """
            mpc.bus(3, :) = [3 2 0 0 10 0 1 1 0 230 1 1.1 0.9];
            mpc.gen(2, [1 6 8]) = [3 1.05 1];
            """);
        var grid = new AcGrid(scenario);
        AssertNear([LossMw(80, 40), 10 * (1.05 * 1.05 - 1)], grid.Solve([0, 80, 10], [80, 10], [true, true]).LossesMwByBalance, 1e-5);

        var tripped = grid.Solve([0, 80, 10], [80, 10], [true, false]);
        AssertNear([LossMw(80, 40), 0], tripped.LossesMwByBalance, 1e-5);
        AssertNear([VoltagePu(80, 40), 1], [tripped.LowestVoltagePu, tripped.HighestVoltagePu], 1e-7);
    }

    [Fact]
    public void Load_added_beside_a_reactor_does_not_multiply_its_Mvar()
    {
        // The island's load doubles, so the 20 Mvar do too. The other 99 MW come at a power factor of 0.8.
        var grid = new AcGrid(SmallCase.Read(OneUnit + "mpc.bus(:, 3:4) = [99 0; 1 20];"));
        Assert.Equal(VoltagePu(101, 40 + 99 * 0.75), grid.Solve([99, 101], [200], [true]).LowestVoltagePu, 1e-7);
    }

    [Fact]
    public void The_check_is_in_the_command_and_in_no_setting()
    {
        var with = JsonNode.Parse(Run("ieee14", options: Checked).ToJson());
        var without = JsonNode.Parse(Run("ieee14").ToJson());
        Assert.EndsWith(" --ac-check", (string)with["command"]);
        Assert.True(JsonNode.DeepEquals(without["settings"], with["settings"]));
        Assert.False(without.AsObject().ContainsKey("ac"));
    }

    [Fact]
    public void A_scenario_with_no_grid_or_bad_AC_data_is_refused()
    {
        AssertRefused(() => Run("three-unit", options: Checked), "needs a scenario with a 'grid'");
        var scenario = SmallCase.Read(OneUnit + "mpc.branch(1, 3) = NaN;");
        AssertOptimal(800, Host.Run(scenario));
        AssertRefused(() => Host.Run(scenario, Checked), "small.m, line 5", "BR_R");
    }

    private static RunResult Check(string grid, string keys) => Host.Run(SmallCase.Read(grid, keys), Checked);

    private static void AssertFeeds(RunResult result, params (double Mw, double Mvar)[] loads)
    {
        AssertNear(loads.Select(load => VoltagePu(load.Mw, load.Mvar)), result.Ac.LowestVoltagePu, 1e-6);
        AssertNear(loads.Select(load => LossMw(load.Mw, load.Mvar)), result.Ac.LossesMw, 1e-4);
    }

    /// <summary>At the end of the line: the upper root of V⁴ + (2(RP + XQ) − 1)·V² + |Z·S|² = 0.</summary>
    private static double VoltagePu(double mw, double mvar)
    {
        var half = 0.5 - (0.02 * mw + 0.1 * mvar) / 100;
        return Math.Sqrt(half + Math.Sqrt(half * half - Math.Pow(double.Hypot(0.02, 0.1) * double.Hypot(mw, mvar) / 100, 2)));
    }

    private static double LossMw(double mw, double mvar) => 0.02 * Math.Pow(double.Hypot(mw, mvar) / VoltagePu(mw, mvar), 2) / 100;
}
