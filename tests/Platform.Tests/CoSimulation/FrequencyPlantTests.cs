using System.Text.Json.Nodes;
using CsCheck;

namespace EdpPlatform.Platform.Tests.CoSimulation;

public class FrequencyPlantTests
{
    [Fact]
    public void The_first_slope_and_the_steady_state_are_those_of_the_closed_forms() =>
        Gen.Select(Gen.Double[3, 9], Gen.Double[0.04, 0.1], Gen.Double[0, 2], Property.OneOf(50, 60), Property.OneOf(-8, 3, 10)).Holds(12, input =>
        {
            var (inertiaSeconds, droop, damping, nominalHz, stepMw) = input;
            var frequency = Simulate(
                $$"""
                {"demand": {"mw": 100},
                 "generators": [
                   {"id": "A", "maxMw": 100, "cost": {"quadratic": 0.1}, "dynamics": {"inertiaSeconds": {{inertiaSeconds}}, "droop": {{droop}} } },
                   {"id": "B", "maxMw": 100, "cost": {"quadratic": 0.1}, "dynamics": {"ratedMw": 150} }],
                 "simulation": {"seconds": 150, "nominalHz": {{nominalHz}}, "loadDamping": {{damping}},
                                "disturbances": [{"atSeconds": 1, "addMw": {{stepMw}} }]} }
                """,
                "none").Simulation.Frequency;
            var slope = nominalHz * Math.Abs(stepMw) / (2 * (inertiaSeconds * 100 + 5 * 150));
            var stiffnessMw = 100 / droop + 150 / 0.05 + damping * (100 + stepMw);
            Assert.Equal(slope, frequency.SteepestHzPerSecond, 0.005 * slope);
            Assert.Equal(nominalHz * (1 - stepMw / stiffnessMw), frequency.FinalHz, 1e-5);
        });

    [SkippableTheory]
    [InlineData("ieee39-load-step")]
    [InlineData("ieee39-trip")]
    public void It_agrees_with_the_oracle(string name)
    {
        // The oracle is slow, and the dip is over long before this.
        const int Seconds = 30;
        using var folder = new TempFolder();
        var scenario = JsonNode.Parse(File.ReadAllText(Repository.Shared($"scenarios/simulation/{name}.json")));
        scenario["grid"] = Repository.Shared("cases/case39.m");
        scenario["simulation"]["seconds"] = Seconds;
        var file = folder.Write("short.json", scenario.ToJsonString());
        var oracle = Edp.Finish(Edp.StartProgram(Edp.Tool("python3"), folder.Root, "-B", Repository.Shared("oracle/plant.py"), file)).Json;
        var frequency = Simulate(file, "none").Simulation.Frequency;
        AssertNear(
            [(double)oracle["minHz"], (double)oracle["maxHz"], (double)oracle["finalHz"]],
            [frequency.MinHz, frequency.MaxHz, frequency.FinalHz],
            0.002);
    }

    [Fact]
    public void A_governor_at_its_limit_gives_nothing()
    {
        // At 170 MW the units have 90 and 80. B must then give all but 10 MW of the step.
        var scenario = SimulatedPair("""  "seconds": 200, "loadDamping": 0, "disturbances": [{"atSeconds": 1, "addMw": 26}]""")
            .Replace("\"mw\": 100", "\"mw\": 170");
        var simulation = Simulate(scenario, "none").Simulation;
        AssertNear([100, 96], simulation.FinalMw.Values);
        Assert.Equal(60 * (1 - 16 * 0.05 / 100), simulation.Frequency.FinalHz, 1e-4);
    }

    [Fact]
    public void With_its_last_machine_gone_the_grid_is_lost()
    {
        var result = Simulate(SimulatedPair("""  "disturbances": [{"atSeconds": 2, "trip": "A"}, {"atSeconds": 2, "trip": "B"}]"""));
        Assert.Equal(RunStatus.Lost, result.Status);
        AssertMentions(result.Message, "no machine with inertia", "100 MW short");
    }

    [Fact]
    public void Each_island_has_its_own_frequency()
    {
        var grid = SmallCase.Text(
            [(1, 0), (2, 50), (3, 0), (4, 80)], [(1, 100, 10), (3, 200, 20)], [SmallCase.Line(1, 2), SmallCase.Line(3, 4)]);
        var scenario = SmallCase.Read(grid, """  "simulation": {"seconds": 150, "disturbances": [{"atSeconds": 1, "addMw": 8, "bus": 4}]}""");
        var islands = Host.Simulate(scenario, new() { Solver = "none" }).Simulation.Islands.Values;
        AssertNear([60, 60 * (1 - 8 / (200 / 0.05 + 88))], islands.Select(island => island.FinalHz), 1e-5);
        AssertNear([50, 88], Host.Simulate(scenario).Simulation.FinalMw.Values, 0.01);
    }
}
