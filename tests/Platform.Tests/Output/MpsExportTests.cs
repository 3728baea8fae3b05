using System.Globalization;
using System.Text.RegularExpressions;
using EdpPlatform.Platform.Output.Mps;
using EdpPlatform.Studies.Conformance;

namespace EdpPlatform.Platform.Tests;

public class MpsExportTests
{
    [SkippableTheory]
    [InlineData("Linear")]
    [InlineData("Piecewise")]
    [InlineData("Quadratic")]
    public void Clp_finds_the_same_optimum(string costs)
    {
        var scenario = Read(new RandomDay(4) { Costs = Enum.Parse<CostKind>(costs), Generators = 5, Stores = 2, PeakMw = 900 }.Json());
        AssertOptimal(Clp(scenario), Host.Run(scenario), 1e-6);
    }

    [SkippableFact]
    public void Clp_agrees_on_lines_phase_shifts_half_hours_and_unserved_demand()
    {
        var scenario = SmallCase.Read(SmallCase.Triangle(40, 1.1, -0.5, dearMaxMw: 30), """
            "lineLimits": true, "unservedPrice": 500, "horizon": {"steps": 2, "stepMinutes": 30}, "demand": {"scale": [0.5, 1]},
            "generators": [{"id": "line\nbreak", "bus": 3, "minMw": 2, "maxMw": 2, "cost": {"cubic": 1}}]
            """);
        AssertOptimal(Clp(scenario), Host.Run(scenario), 1e-6);
    }

    [SkippableFact]
    public void The_documented_barrier_method_solves_quadratic_costs_under_line_limits()
    {
        var scenario = Read("""
            {"grid": "ieee39", "lineLimits": true, "horizon": {"steps": 24}, "defaultRampSharePerHour": 0.3, "demand": {"scale":
             [0.7, 0.66, 0.64, 0.63, 0.64, 0.68, 0.75, 0.83, 0.89, 0.93, 0.96, 0.985, 1, 1, 0.995, 0.98, 0.96, 0.95, 0.94, 0.93, 0.9, 0.85, 0.79, 0.74]}}
            """);
        AssertOptimal(Clp(scenario, "-barrier"), Host.Run(scenario));
    }

    [Fact]
    public void A_cost_that_mps_cannot_hold_is_refused_and_nothing_is_written()
    {
        using var folder = new TempFolder();
        var run = Edp.In(folder.Root, "export", "ieee39-day", "--mps", "day.mps");
        Assert.Equal(2, run.ExitCode);
        AssertMentions(run.Errors, "G4", "exponential");
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [SkippableTheory]
    [InlineData("true")]
    [InlineData("false")]
    public void Clp_agrees_on_limits_of_every_kind(string lineLimits)
    {
        var scenario = SmallCase.Read(SmallCase.Triangle(limitMw: 70, shiftDegrees: 1), $$"""
            "horizon": {"steps": 3, "stepMinutes": 30}, "demand": {"scale": [0.6, 1, 1.2]}, "lineLimits": {{lineLimits}}, "limits": [
              {"id": "corridor", "branches": {"1": 1, "2": -0.5}, "units": {"G2": 0.1}, "min": -25, "max": [3, 4, 5]},
              {"id": "fuel", "units": {"G1": 3}, "over": "horizon", "max": 200},
              {"id": "wear", "branches": {"3": 1}, "over": "horizon", "max": 20, "price": 2},
              {"id": "floor", "units": {"G2": 2}, "min": 120, "price": 1}]
            """);
        AssertOptimal(Clp(scenario), Host.Run(scenario), 1e-6);
    }

    private static double Clp(Scenario scenario, string method = "-primalSimplex")
    {
        using var folder = new TempFolder();
        MpsExport.Write(scenario, new RunOptions(), folder.PathOf("day.mps"));
        var output = Edp.Finish(Edp.StartProgram(Edp.Tool("clp"), folder.Root, "day.mps", method)).Output;
        var match = Regex.Match(output, @"Optimal objective (\S+) - ([0-9]+) iterations");
        Assert.True(match.Success, output);

        // A barrier that goes astray is followed by hundreds of simplex steps, which may or may not find the way back.
        Assert.True(method != "-barrier" || int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture) < 100, output);
        return double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
    }
}
