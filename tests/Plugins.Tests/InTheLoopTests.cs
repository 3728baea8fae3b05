using System.Text.Json.Nodes;
using CsCheck;
using EdpPlatform.Studies.Conformance;

namespace EdpPlatform.Plugins.Tests;

/// <summary>The solvers against the frequency plant. They must end at equal marginal costs for the last load.</summary>
public class InTheLoopTests
{
    private static readonly RunOptions PoorLinks = new() { Loss = 0.3, Latency = new(200) };

    public static TheoryData<string> Solvers => ["primal-dual", "dual-gradient-exact", "admm", "random-admm", "surplus", "central"];

    [SkippableTheory]
    [MemberData(nameof(Solvers))]
    public void Each_restores_the_frequency_and_the_optimum_after_a_load_step_and_a_trip(string solver)
    {
        AssertRestores(Repository.Shared("scenarios/simulation/ieee39-load-step.json"), solver, new());
        AssertRestores(Repository.Shared("scenarios/simulation/ieee39-trip.json"), solver, new());
    }

    [SkippableTheory]
    [InlineData("ieee39-load-step", 1)]
    [InlineData("ieee39-trip", 1)]
    [InlineData("ieee39-load-step", 1e-3)]
    [InlineData("ieee39-trip", 0)]
    public void Primal_dual_does_so_over_poor_links_and_on_flat_costs(string name, double curvatureShare)
    {
        var scenario = JsonNode.Parse(File.ReadAllText(Repository.Shared($"scenarios/simulation/{name}.json")));
        scenario["grid"] = Repository.Shared("cases/case39.m");
        foreach (var cost in scenario["generators"].AsArray().Select(unit => unit["cost"]))
        {
            cost["quadratic"] = curvatureShare * (double)cost["quadratic"];
        }

        AssertRestores(scenario.ToJsonString(), "primal-dual", PoorLinks);
    }

    [Fact]
    public void Primal_dual_follows_a_step_of_any_fleet_over_poor_links() =>
        Gen.Select(Gen.Long[1, 10_000], Property.OneOf(CostKind.Quadratic, CostKind.Linear, CostKind.Piecewise), Property.OneOf(-0.03, 0.03))
            .Holds(12, input =>
            {
                var scenario = new RandomDay(input.Item1) { Steps = 1, Generators = 8, Costs = input.Item2 }.Build();
                var units = scenario["generators"].AsArray();
                var demandMw = units.Sum(unit => 0.4 * (double)unit["minMw"] + 0.6 * (double)unit["maxMw"]);
                scenario["demand"]["mw"] = demandMw;
                scenario["simulation"] = JsonNode.Parse($$"""{"seconds": 300, "disturbances": [{"atSeconds": 1, "addMw": {{input.Item3 * demandMw}} }]}""");
                var result = Simulate(scenario.ToJsonString(), options: PoorLinks);
                Assert.True(result.Status == RunStatus.Held, result.Message);
                Assert.InRange(result.Simulation.Frequency.SettledAfterSeconds.Value, 0, 60);
                Assert.InRange(result.Simulation.FinalGap, 0, 1e-4);
            });

    [Theory]
    [InlineData("primal-dual")]
    [InlineData("admm")]
    [InlineData("central")]
    public void Wind_takes_a_load_drop_that_no_governor_can(string solver)
    {
        var result = Simulate(
            """
            {"demand": {"mw": 150}, "simulation": {"seconds": 300, "disturbances": [{"atSeconds": 1, "addMw": -10}]}, "generators": [
              {"id": "coal", "minMw": 50, "maxMw": 200, "cost": {"linear": 20, "quadratic": 0.05}},
              {"id": "wind", "maxMw": 200, "dynamics": false}]}
            """,
            solver);
        Assert.True(result.Status == RunStatus.Held, result.Message);
        AssertNear([50, 90], result.Simulation.FinalMw.Values, 0.01);
    }

    [Theory]
    [InlineData("""{"atSeconds": 1, "leave": ["G4"]}, {"atSeconds": 40, "return": ["G4"]}""")]
    [InlineData("""{"atSeconds": 1, "linksDown": [{"from": "G1", "to": "G2"}, {"from": "G5", "to": "G6"}]}, {"atSeconds": 2, "addMw": 200},"""
        + """{"atSeconds": 30, "addMw": -200}, {"atSeconds": 40, "linksUp": [{"from": "G1", "to": "G2"}]}""")]
    public void After_an_absence_or_a_partition_the_optimum_returns(string disturbances)
    {
        const string Grid = """  "grid": "ieee39", "demand": {"scale": 0.8}, "network": {"topology": "ring"}""";
        var result = Simulate($$"""{ {{Grid}}, "simulation": {"seconds": 250, "disturbances": [{{disturbances}}]} }""");
        Assert.True(result.Status == RunStatus.Held, result.Message);
        AssertNear(Run($"{{ {Grid} }}").Units.Select(unit => unit.Mw[0]), result.Simulation.FinalMw.Values, 0.1);
    }

    private static void AssertRestores(string scenario, string solver, RunOptions options)
    {
        var result = Simulate(scenario, solver, options);
        Assert.True(result.Status == RunStatus.Held, result.Message);
        Assert.InRange(result.Simulation.Frequency.SettledAfterSeconds.Value, 0, 60);

        var tripped = result.Simulation.Spec.Disturbances[0].Membership.Tripped;
        var problem = result.Scenario.Problem;
        var totalMw = problem.DemandMw[0] + result.Simulation.Spec.Disturbances[0].AddMw;
        var online = problem.Units.OfType<Generator>().Where(unit => !tripped.Contains(unit.Id)).ToList();
        AssertNear(Cheapest(online, totalMw), online.Select(unit => result.Simulation.FinalMw[unit.Id]), 0.5);
    }

    /// <summary>By bisection on the price. The last unit to be loaded takes what a jump leaves.</summary>
    private static double[] Cheapest(List<Generator> units, double totalMw)
    {
        var (low, high) = (0.0, 1_000.0);
        for (var halving = 0; halving < 60; halving++)
        {
            var price = (low + high) / 2;
            (low, high) = OutputsAt(price).Sum() < totalMw ? (price, high) : (low, price);
        }

        var (below, above) = (OutputsAt(low), OutputsAt(high + 1e-9));
        var share = (totalMw - below.Sum()) / (above.Sum() - below.Sum());
        return [.. below.Zip(above, (least, most) => double.Lerp(least, most, share))];

        double[] OutputsAt(double price) => [.. units.Select(unit =>
        {
            var (_, slope, curvature) = unit.Cost.SmoothAt(0);
            return Math.Clamp((price - slope) / Math.Max(curvature, 1e-15), unit.MinMw[0], unit.MaxMw[0]);
        })];
    }
}
