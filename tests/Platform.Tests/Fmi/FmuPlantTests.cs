using System.Security.Cryptography;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EdpPlatform.Platform.Fmi;
using Fault = EdpPlatform.Platform.Tests.TestFmu.Fault;

namespace EdpPlatform.Platform.Tests;

/// <summary>An FMU that runs, against the closed forms of pair.c.</summary>
public class FmuPlantTests
{
    /// <summary>8 MW over 80 MW/Hz, one time constant after the step.</summary>
    private static readonly double UsualFinalHz = 50 - 0.1 * (1 - Math.Exp(-1));

    [SkippableTheory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_load_step_follows_the_closed_form(int version)
    {
        using var fmu = new TestFmu(version);
        var result = fmu.Simulate();
        Assert.Equal(UsualFinalHz, FinalHz(result), 1e-9);
        Assert.Equal(0.1 * (1 - Math.Exp(-0.02)) / 0.01, result.Simulation.Frequency.SteepestHzPerSecond, 1e-6);
        AssertNear([74, 44], result.Simulation.FinalMw.Values);
        Assert.Empty(result.Warnings);
    }

    [SkippableTheory]
    [InlineData(2, "primal-dual")]
    [InlineData(3, "central")]
    public void A_solver_restores_the_frequency_at_the_optimum(int version, string solver)
    {
        using var fmu = new TestFmu(version).With("simulation/seconds", "60");
        var result = fmu.Simulate(solver);
        Assert.Equal(RunStatus.Held, result.Status);
        AssertNear([70 + 8 / 3.0, 40 + 16 / 3.0], result.Simulation.FinalMw.Values, 0.01);
    }

    [SkippableTheory]
    [InlineData(2)]
    [InlineData(3)]
    public void Parameters_resources_and_trips_reach_it(int version)
    {
        using var fmu = new TestFmu(version)
            .With("plant/parameters/inertia", "2.5")
            .With("simulation/disturbances", "[{'atSeconds': 0.5, 'trip': 'B'}]");
        fmu.Files["resources/rated.txt"] = "200"u8.ToArray();
        var result = fmu.Simulate();
        Assert.Equal(50 - 40.0 / 80 * (1 - Math.Exp(-2)), FinalHz(result), 1e-6);
        AssertNear([110, 0], result.Simulation.FinalMw.Values);
    }

    [SkippableFact]
    public void Float32_aliases_and_declared_units_are_converted()
    {
        using var fmu = new TestFmu(3)
            .Describing("<Float64 name=\"hz\" valueReference=\"0\" causality=\"output\" unit=\"Hz\"/>", """
                <Float32 name="speed" valueReference="13" causality="output" unit="rad/s"><Alias name="hz"/></Float32>
                """)
            .Describing("Float64 name=\"load\" valueReference=\"3\"", "Float32 name=\"load\" valueReference=\"12\" declaredType=\"Power\"")
            .Describing("<LogCategories>", "<TypeDefinitions><Float32Type name=\"Power\" unit=\"W\"/></TypeDefinitions><LogCategories>");
        Assert.Equal(UsualFinalHz, FinalHz(fmu.Simulate()), 1e-5);
    }

    [SkippableTheory]
    [InlineData("false", 0)]
    [InlineData("true", 1)]
    public void A_unit_that_is_left_out_is_netted_off_the_load_and_warned_of_if_it_is_a_machine(string dynamics, int warnings)
    {
        using var fmu = new TestFmu().With("demand/mw", "140");
        fmu.Scenario["generators"].AsArray().Add(new JsonObject { ["id"] = "Wind", ["maxMw"] = 30 });
        var result = fmu.With("generators/2/cost", "{'linear': 0}").With("generators/2/dynamics", dynamics).Simulate();
        Assert.Equal(UsualFinalHz, FinalHz(result), 1e-6);
        AssertNear([74, 44, 30], result.Simulation.FinalMw.Values);
        Assert.Equal(warnings, result.Warnings.Count(warning => warning.Contains("does not model Wind", StringComparison.Ordinal)));
    }

    [SkippableFact]
    public void The_grids_losses_add_to_its_load()
    {
        using var fmu = new TestFmu().OnTwoBuses(areJoined: true).With("simulation/acFlow", "true");
        var simulation = fmu.Simulate().Simulation;
        Assert.InRange(simulation.Ac.FinalLossesMw, 0.1, 2);
        Assert.Equal(110 + simulation.Ac.FinalLossesMw, simulation.FinalMw.Values.Sum(), 1e-3);
    }

    [SkippableTheory]
    [InlineData("", null, 0.01)]
    [InlineData("<DefaultExperiment stepSize=\"0.002\"/>", null, 0.002)]
    [InlineData("<DefaultExperiment stepSize=\"1\"/>", null, 0.01)]
    [InlineData("<DefaultExperiment stepSize=\"0.002\"/>", "0.05", 0.05)]
    public void The_step_is_the_scenarios_or_the_shorter_default(string experiment, string? stepSeconds, double expected)
    {
        using var fmu = new TestFmu().Describing("<ModelVariables>", experiment + "<ModelVariables>");
        fmu.With("plant/stepSeconds", stepSeconds);
        Assert.Equal(0.1 * (1 - Math.Exp(-2 * expected)) / expected, fmu.Simulate().Simulation.Frequency.SteepestHzPerSecond, 1e-6);
    }

    [SkippableFact]
    public void A_fixed_step_that_does_not_fit_the_round_is_warned_of()
    {
        using var fmu = new TestFmu(3).Describing("<CoSimulation", "<CoSimulation fixedInternalStepSize=\"0.02\"");
        Assert.Empty(fmu.Simulate().Warnings);
        AssertMentions(Assert.Single(fmu.Describing("0.02", "0.03").Simulate().Warnings), "fixed step of 0.03 s", "0.025 s");
    }

    [SkippableTheory]
    [InlineData("{'firstA': 60, 'firstB': 50}", "A gives 60 MW for a setpoint of 70")]
    [InlineData("{'firstA': 75, 'firstB': 45}", "the frequency moves by 0.248 Hz/s")]
    public void One_that_does_not_start_at_rest_is_warned_of(string parameters, string sign)
    {
        using var fmu = new TestFmu().With("plant/parameters", parameters);
        AssertMentions(Assert.Single(fmu.Simulate().Warnings), "pair.fmu does not start at rest", sign, "'firstSetpoint'");
    }

    [SkippableFact]
    public void First_setpoints_start_it_at_rest_at_any_demand()
    {
        using var fmu = new TestFmu()
            .With("demand/mw", "140")
            .With("plant/units/A/firstSetpoint", "'firstA'")
            .With("plant/units/B/firstSetpoint", "'firstB'");
        var result = fmu.Simulate();
        Assert.Empty(result.Warnings);
        Assert.Equal(UsualFinalHz, FinalHz(result), 1e-6);
    }

    [SkippableFact]
    public void An_input_that_nothing_drives_is_warned_of_until_it_has_a_value()
    {
        using var fmu = new TestFmu().With("plant/units/B/online", null);
        AssertMentions(Assert.Single(fmu.Simulate().Warnings), "keep their start values: onB.");
        Assert.Empty(fmu.With("plant/parameters/onB", "true").Simulate().Warnings);
    }

    [SkippableTheory]
    [InlineData(2, Fault.Fails, "fmi2DoStep returned fmi2Error. It logged: valve -2 stuck at 12.5% after 3 tries, by 0.25 in </")]
    [InlineData(3, Fault.Fails, "fmi3DoStep returned fmi3Error. It logged: valve -2 stuck at 12.5% after 3 tries, by 0.25 in </")]
    [InlineData(2, Fault.Discards, "returned fmi2Discard. It logged no reason")]
    [InlineData(3, Fault.Discards, "returned fmi3Discard")]
    [InlineData(2, Fault.Ends, "asked to end")]
    [InlineData(3, Fault.Ends, "asked to end")]
    [InlineData(2, Fault.Dies, "fmi2Fatal")]
    [InlineData(3, Fault.Dies, "fmi3Fatal")]
    [InlineData(2, Fault.Diverges, "'hz' is NaN")]
    [InlineData(3, Fault.ReturnsEarly, "returned early, at 0.5 s")]
    internal void A_failed_step_says_why_and_keeps_what_was_simulated(int version, Fault fault, string reason)
    {
        using var fmu = new TestFmu(version).With(fault);
        var result = fmu.Simulate();
        Assert.Equal((RunStatus.SolverFailed, 0.5), (result.Status, result.Simulation.Seconds));
        AssertMentions(result.Message, "Plant pair.fmu failed at 0.5 s", reason);
    }

    [SkippableTheory]
    [InlineData(2)]
    [InlineData(3)]
    public void Its_own_warning_is_passed_on_once(int version)
    {
        using var fmu = new TestFmu(version).With(Fault.Warns);
        Assert.Equal("pair.fmu logged warnings. The first: running hot", Assert.Single(fmu.Simulate().Warnings));
    }

    [SkippableFact]
    public void Its_folder_is_removed_after_a_failure_or_a_refusal()
    {
        using var fmu = new TestFmu();
        var failure = fmu.With(Fault.Fails).Simulate().Message;
        var refusal = Assert.Throws<InputException>(() => fmu.With(Fault.WillNotStart).Simulate()).Message;
        foreach (var folder in new[] { failure, refusal }.Select(message => Regex.Match(message, "<(.+)/resources/>").Groups[1].Value))
        {
            AssertMentions(folder, "edp-fmu-");
            Assert.False(Directory.Exists(folder));
        }
    }

    [SkippableFact]
    public void Two_run_side_by_side_unless_the_fmu_forbids_it()
    {
        using var fmu = new TestFmu();
        using (StartAnother(fmu))
        {
            Assert.Equal(UsualFinalHz, FinalHz(fmu.Simulate()), 1e-9);
        }

        using (StartAnother(fmu.Describing("<CoSimulation", "<CoSimulation canBeInstantiatedOnlyOncePerProcess=\"true\"")))
        {
            fmu.AssertRefuses("one instance in a process");
            fmu.AssertRefuses("one instance in a process");
        }

        Assert.Equal(UsualFinalHz, FinalHz(fmu.Simulate()), 1e-9);
    }

    [SkippableFact]
    public void The_result_names_the_file_and_its_hash()
    {
        using var fmu = new TestFmu();
        var origin = fmu.Simulate().Simulation.Plant;
        var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(fmu.Folder.PathOf("pair.fmu"))));
        Assert.Equal(("pair.fmu", hash), (origin.File, origin.BuildId()));
    }

    [SkippableTheory]
    [InlineData("%d of %s and %*d, %s", "7 of  and %*d, %s")]
    [InlineData("100% sure", "100% sure")]
    [InlineData("%d %d %d", "7 0 %d")]
    public void A_format_is_left_as_it_is_from_where_it_cannot_be_followed(string format, string expected)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The words are laid out as on Linux.");
        Assert.Equal(expected, PrintfText.Fill(format, [7, 0], []));
    }

    private static double FinalHz(RunResult result) => result.Simulation.Frequency.FinalHz;

    private static IPlant StartAnother(TestFmu fmu)
    {
        var scenario = Read(fmu.Write());
        var setup = new PlantSetup { StepSeconds = 0.01, NominalHz = 50, Units = [new("A", 0, null), new("B", 0, null)] };
        var first = new PlantInputs(units: 2, islands: 1);
        Array.Fill(first.Commands, new UnitCommand(IsOnline: true, 0, 0, 100));
        return FmuModel.Install(scenario, scenario.Simulation, scenario.Simulation.Fmu).Model.Start(setup, first);
    }
}
