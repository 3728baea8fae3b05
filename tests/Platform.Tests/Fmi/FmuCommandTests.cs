using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using EdpPlatform.Studies.Sweeps;

namespace EdpPlatform.Platform.Tests;

/// <summary>An FMU among the other commands, and one that OpenModelica builds.</summary>
public class FmuCommandTests
{
    [Fact]
    public void A_scenario_is_solved_before_its_fmu_is_built() =>
        Assert.Equal(RunStatus.Converged, Run(Repository.PathOf("examples/fmu/island.json")).Status);

    [SkippableFact]
    public void What_it_prints_stays_out_of_the_json_and_one_that_hangs_leaves_no_folder()
    {
        using var fmu = new TestFmu().With(TestFmu.Fault.Hangs);
        var command = Edp.Command(fmu.Folder.Root, "simulate", fmu.Write(), "--solver", "none", "--timeout", "1", "--json");
        var temporary = Directory.CreateDirectory(fmu.Folder.PathOf("temporary"));
        command.Environment["TMPDIR"] = temporary.FullName;
        var run = Edp.Finish(Process.Start(command));
        Assert.Equal("solver-failed", (string)run.Json["status"]);
        AssertMentions(run.Errors, "pair says hello");
        Assert.Empty(temporary.GetDirectories("edp-fmu-*"));
    }

    [SkippableFact]
    public void A_sweep_tells_two_builds_apart_and_heeds_a_limit_of_one_instance()
    {
        using var fmu = new TestFmu();
        var first = PlanOf(fmu);
        var second = PlanOf(fmu.Describing("<CoSimulation", "<CoSimulation canBeInstantiatedOnlyOncePerProcess=\"true\""));
        Assert.NotEqual(first.Runs[0].Run.Key, second.Runs[0].Run.Key);
        Assert.Equal((false, true), (first.RunsOneAtATime, second.RunsOneAtATime));
    }

    [SkippableFact]
    public void A_scenario_from_the_network_never_loads_one_though_its_bytes_came_too()
    {
        using var fmu = new TestFmu();
        var message = PlanOf(fmu).Scenario.ToJson();
        Assert.NotNull(message["files"]["pair.fmu"]);
        AssertRefused(() => Host.Simulate(ScenarioBundle.Read(message).On(date: null)), "simulation.plant.fmu: an FMU is code");
    }

    [SkippableFact]
    public void A_sweep_on_workers_is_refused_before_it_connects()
    {
        using var fmu = new TestFmu();
        using var broker = new TcpListener(IPAddress.Loopback, port: 0);
        broker.Start();
        var run = Edp.In(fmu.Folder.Root, "sweep", fmu.Write(), "--nats", $"nats://{broker.LocalEndpoint}");
        Assert.Equal((2, false), (run.ExitCode, broker.Pending()));
        AssertMentions(run.Errors, "an FMU is code", "without --nats");
    }

    /// <summary>FMPy gives 49.633 Hz at 0.01 s. The droop leaves 30 MW over 180 MW/Hz, and the optimum has a price of 20.58.</summary>
    [SkippableFact]
    public void The_modelica_example_agrees_with_another_importer_and_ends_at_the_optimum()
    {
        var compiler = Edp.Tool("omc");
        using var folder = new TempFolder();
        foreach (var file in Directory.GetFiles(Repository.PathOf("examples/fmu")))
        {
            File.Copy(file, folder.PathOf(Path.GetFileName(file)));
        }

        var build = Edp.Finish(Edp.StartProgram(compiler, folder.Root, "build.mos"));
        Assert.True(File.Exists(folder.PathOf("Island.fmu")), build.Output + build.Errors);

        var coarse = File.ReadAllText(folder.PathOf("island.json"))
            .Replace("\"fmu\":", "\"stepSeconds\": 0.01, \"fmu\":", StringComparison.Ordinal);
        var alone = Host.Simulate(Read(folder.Write("coarse.json", coarse)), new() { Solver = "none" }).Simulation.Frequency;
        Assert.Equal(49.633, alone.MinHz, 5e-4);
        Assert.Equal(50 - 30.0 / 180, alone.FinalHz, 1e-6);

        var steered = Host.Simulate(Read(folder.PathOf("island.json")), new() { Solver = "primal-dual" });
        Assert.Equal(RunStatus.Held, steered.Status);
        Assert.Empty(steered.Warnings);
        AssertNear([164.516, 109.677, 55.806], steered.Simulation.FinalMw.Values, 0.01);
    }

    private static SweepPlan PlanOf(TestFmu fmu) => new(Host, fmu.Write(), ["primal-dual"], [], new RunOptions());
}
