using System.Reflection.Emit;
using EdpPlatform.Platform.Plugins;

namespace EdpPlatform.Platform.Tests;

public class LoadingFaultTests
{
    [Fact]
    public void A_sound_plugin_that_is_dropped_in_loads()
    {
        using var folder = new TempFolder();
        EmittedPlugin.Write(folder.PathOf("plugins/Sound/Sound.dll"), "Info", _ => { });
        using var host = new EdpHost(new() { WorkFolder = folder.Root });
        Assert.Empty(host.PluginFaults);
        Assert.Contains(host.Solvers, solver => solver.Info.Name == "emitted");
    }

    [Fact]
    public void A_missing_dependency_is_named() =>
        AssertContained("Info", EmittedPlugin.Use("Absent.Library, Version=3.1.0.0"), "its dependency Absent.Library 3.1.0.0 is missing");

    [Fact]
    public void A_newer_contract_is_named_with_both_versions() =>
        AssertContained(
            "Info",
            EmittedPlugin.Use("EdpPlatform.Sdk, Version=99.0.0.0"),
            $"contract 99.0, and this release has {PluginLoader.ContractVersion.ToString(2)}");

    [Theory]
    [InlineData("constructor")]
    [InlineData("Info")]
    public void A_plugin_that_throws_while_loading_is_named(string place) =>
        AssertContained(place, EmittedPlugin.Throw, "it threw InvalidOperationException while loading: boom");

    [Theory]
    [InlineData("constructor")]
    [InlineData("Info")]
    public void A_plugin_that_hangs_while_loading_is_given_up(string place)
    {
        using var folder = new TempFolder();
        var (solvers, _, fault) = PluginLoader.Load(
            EmittedPlugin.Write(folder.PathOf("Stuck.dll"), place, EmittedPlugin.Hang), TimeSpan.FromSeconds(1));
        Assert.Empty(solvers);
        AssertMentions(fault, "it hung while loading (no answer for 1 s)");
    }

    [Fact]
    public void The_command_outlives_a_hung_plugin_and_exits()
    {
        using var folder = new TempFolder();
        EmittedPlugin.Write(folder.PathOf("plugins/Stuck.dll"), "constructor", EmittedPlugin.Hang);
        var run = Edp.In(folder.Root, "run", "three-unit");
        Assert.Equal(0, run.ExitCode);
        AssertMentions(run.Errors, "Stuck.dll: it hung while loading (no answer for 10 s)");
    }

    private static void AssertContained(string place, Action<ILGenerator> fault, string cause)
    {
        using var folder = new TempFolder();
        EmittedPlugin.Write(folder.PathOf("plugins/Faulty.dll"), place, fault);
        using var host = new EdpHost(new() { WorkFolder = folder.Root });
        AssertMentions(Assert.Single(host.PluginFaults).ToString(), "Faulty.dll", cause);
        Assert.Equal(RunStatus.Converged, host.Run(Read("three-unit")).Status);
    }
}
