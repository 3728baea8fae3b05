namespace EdpPlatform.Platform.Tests.CoSimulation;

/// <summary>The two units' marginal costs are 10 + 0.2·A and 20 + 0.1·B, so for a total T, A gives (100 + T) / 3.</summary>
public class SimulatedDayTests
{
    private const string FourSteps = """  "horizon": {"steps": 4, "stepMinutes": 5}""";

    [Fact]
    public void It_starts_at_rest_and_costs_what_the_optimum_does()
    {
        var result = Simulate(SimulatedPair("""  "seconds": 36"""));
        AssertNear([60, 60], [result.Simulation.Frequency.MinHz, result.Simulation.Frequency.MaxHz], 1e-4);
        Assert.Equal(36.0 / 3_600 * 5_500 / 3, result.TotalCost.Value, 1e-4);
        Assert.Equal(0, result.Simulation.Regret, 1e-6);
        Assert.Equal(360, result.Rounds);
    }

    [Fact]
    public void The_gap_of_governors_alone_is_that_of_an_even_share_of_the_step()
    {
        // Each takes 6 MW, where A should take 4. Both curvatures together make that 0.15·2² dearer than 2,122.9333.
        var keys = """  "seconds": 200, "loadDamping": 0, "disturbances": [{"atSeconds": 0, "addMw": 12}]""";
        var simulation = Simulate(SimulatedPair(keys), "none").Simulation;
        Assert.Equal(0.6 / 2_118.7, simulation.FinalGap, 2e-6);
        Assert.Equal(0.6 * 200 / 3_600, simulation.Regret, 1e-3);
    }

    [Fact]
    public void Demand_runs_straight_from_step_to_step()
    {
        var scenario = $$"""{ {{FourSteps}}, "demand": {"mw": [50, 100, 140, 0]}, {{TwoUnits}}, "simulation": {"startStep": 2, "seconds": 150} }""";
        Assert.Equal(120, Simulate(scenario).Simulation.FinalMw.Values.Sum(), 0.05);
    }

    [Theory]
    [InlineData("primal-dual")]
    [InlineData("central")]
    public void A_store_follows_the_plan(string solver)
    {
        // With no losses it levels the total at 100 MW.
        var scenario = $$"""
            { {{FourSteps}}, "demand": {"mw": [80, 80, 120, 120]}, {{TwoUnits}},
              "storage": [{"id": "S", "chargeMw": 30, "dischargeMw": 30, "capacityMwh": 50, "initialMwh": 10, "cost": {"quadratic": 1e-6} }] }
            """;
        var result = Simulate(scenario, solver);
        Assert.Equal(RunStatus.Held, result.Status);
        AssertNear([200.0 / 3, 100.0 / 3, 20], result.Simulation.FinalMw.Values, 0.01);

        PlannedUnit[] idle = [new("A", [0, 0, 0, 0], null), new("B", [0, 0, 0, 0], null), new("S", [-5, -5, 5, 5], null)];
        var given = Simulate(scenario, solver, new() { Simulation = new() { Plan = new(idle) } });
        AssertNear([215.0 / 3, 130.0 / 3, 5], given.Simulation.FinalMw.Values, 0.01);
    }

    [Fact]
    public void A_unit_that_the_plan_starts_comes_in_without_a_jump()
    {
        var scenario = $$"""
            { {{FourSteps}}, "demand": {"mw": [60, 60, 130, 130]}, "generators": [
              {"id": "A", "maxMw": 100, "cost": {"linear": 10, "quadratic": 0.1} },
              {"id": "B", "minMw": 40, "maxMw": 100, "cost": {"constant": 900, "linear": 20, "quadratic": 0.05}, "commitment": {} }] }
            """;
        Assert.Equal("0011", Run(scenario).States("B"));
        var result = Simulate(scenario);
        Assert.Equal(RunStatus.Held, result.Status);
        Assert.InRange(result.Simulation.Frequency.MinHz, 59.95, 60);
        AssertNear([230.0 / 3, 160.0 / 3], result.Simulation.FinalMw.Values, 0.01);
    }

    [Fact]
    public void A_machine_on_outage_has_no_inertia()
    {
        var scenario = """
            {"horizon": {"steps": 3}, "demand": {"mw": 50}, "simulation": {"seconds": 1, "disturbances": [{"atSeconds": 0, "addMw": 5}]},
             "generators": [{"id": "A", "maxMw": [0, 0, 4000], "cost": {"quadratic": 0.1}}, {"id": "B", "maxMw": 100, "cost": {"quadratic": 0.1}}]}
            """;
        Assert.Equal(60 * 5 / (2 * 5 * 100.0), Simulate(scenario, "none").Simulation.Frequency.SteepestHzPerSecond, 0.002);
    }

    [Theory]
    [InlineData("""  "simulation": {"seconds": 60, "disturbances": [{"atSeconds": 59.999, "addMw": 500}]}""", "ends before 1 disturbance")]
    [InlineData("""  "demand": {"scale": 1.2}, "unservedPrice": 900, "simulation": {"seconds": 5}""", "Load is shed")]
    [InlineData("""  "simulation": {"seconds": 9, "acFlow": true, "disturbances": [{"atSeconds": 1, "addMw": 500, "bus": 12}]}""", "bus 12 (VMIN")]
    [InlineData("""  "simulation": {"seconds": 2, "disturbances": [{"atSeconds": 1, "linksDown": [{"from": "G1", "to": "G2"}]}]}""", "do not reach it")]
    public void What_the_verdict_does_not_show_gets_a_warning(string keys, string warning) =>
        AssertMentions(string.Join(' ', Simulate($$"""{"grid": "ieee39", {{keys}} }""", "central").Warnings), warning);

    [Fact]
    public void A_setpoint_keeps_to_its_rate()
    {
        var scenario = """
            {"demand": {"mw": 50}, "generators": [{"id": "A", "maxMw": 400, "cost": {"quadratic": 0.1}, "dynamics": {"setpointMwPerSecond": 0.1}}],
             "simulation": {"seconds": 100, "disturbances": [{"atSeconds": 0, "addMw": 30}]}}
            """;
        var last = Simulate(scenario, options: new() { KeepTrace = true }).Simulation.Moments[^1];
        Assert.Equal(60, last.Units[0].SetpointMw, 0.02);
    }

    [Theory]
    [InlineData("primal-dual")]
    [InlineData("admm")]
    [InlineData("central")]
    public void A_short_fleet_is_lost_and_told_by_how_much(string solver)
    {
        var scenario = SimulatedPair("""  "seconds": 120, "disturbances": [{"atSeconds": 5, "addMw": 11}]""");
        var result = Simulate(scenario.Replace("\"mw\": 100", "\"mw\": 190"), solver);
        Assert.Equal(RunStatus.Lost, result.Status);
        AssertMentions(result.Message, "1 MW short", "200 MW", "201 MW");
    }

    [Fact]
    public void The_losses_of_the_AC_flow_add_to_the_load()
    {
        // This grid loses 48.08 MW at its optimal dispatch when a slack bus gives the losses. Here all units share them.
        var simulation = Simulate("ieee39", options: new() { Simulation = new() { Seconds = 20, AcFlow = true } }).Simulation;
        Assert.Equal(48.08, simulation.Ac.FinalLossesMw, 3.0);
        Assert.Equal(6_254.23 + simulation.Ac.FinalLossesMw, simulation.FinalMw.Values.Sum(), 0.05);
        Assert.Equal(60, simulation.Frequency.MinHz, 1e-3);
    }

    [Fact]
    public void A_noisy_lossy_run_follows_its_seed_and_not_its_threads()
    {
        var scenario = """{"grid": "ieee118", "simulation": {"seconds": 10, "loadNoise": 0.01}, "network": {"loss": 0.2, "latencyMs": [0, 250]}}""";
        FrequencyResult Frequency(long seed, int threads) =>
            Simulate(scenario, options: new() { Seed = seed, Threads = threads, Tolerance = 1e-3 }).Simulation.Frequency;
        Assert.Equal(Frequency(seed: 1, threads: 1), Frequency(seed: 1, threads: 3));
        Assert.NotEqual(Frequency(seed: 1, threads: 1), Frequency(seed: 2, threads: 1));
    }

    [Theory]
    [InlineData("""  "disturbances": [{"atSeconds": 1, "trip": "C"}]""", "simulation.disturbances[0].trip", "'C'")]
    [InlineData("""  "disturbances": [{"atSeconds": 1, "trip": "A", "addMw": 3}]""", "disturbances[0]", "give it one of")]
    [InlineData("""  "disturbances": [{"atSeconds": 1, "addMw": 3, "bus": 1}]""", "disturbances[0].bus", "no 'grid'")]
    [InlineData("""  "disturbances": [{"atSeconds": 2, "trip": "A"}, {"atSeconds": 1, "trip": "A"}]""", "disturbances[0]", "out already")]
    [InlineData("""  "disturbances": [{"trip": "A"}]""", "disturbances[0]", "atSeconds")]
    [InlineData("""  "acFlow": true""", "simulation.acFlow", "needs a 'grid'")]
    [InlineData("""  "loadNoise": 2""", "simulation.loadNoise", "0.01 for 1%")]
    [InlineData("""  "startStep": 2""", "simulation.startStep", "1")]
    [InlineData("""  "secnds": 2""", "secnds", "'seconds'")]
    public void A_simulation_that_makes_no_sense_is_refused(string keys, string place, string cause) =>
        AssertRefused(() => Simulate(SimulatedPair(keys)), place, cause);
}
