using System.Runtime.Loader;

namespace EdpPlatform.Platform.Tests;

public class PluginHostTests
{
    [Fact]
    public void Each_plugin_has_its_own_load_context_and_references_the_sdk_alone()
    {
        object[] exports = [.. Host.Solvers.Select(solver => solver.Solver), .. Host.Catalog.Plants.Select(plant => plant.Model)];
        var assemblies = exports.Select(export => export.GetType().Assembly).Distinct().ToList();
        Assert.Equal(
            Directory.GetFiles(Repository.PathOf("src"), "Plugins.*.csproj", SearchOption.AllDirectories).Length,
            assemblies.Select(AssemblyLoadContext.GetLoadContext).Except([AssemblyLoadContext.Default]).Count());
        Assert.All(
            assemblies,
            plugin => Assert.Equal(
                ["EdpPlatform.Sdk"],
                plugin
                    .GetReferencedAssemblies()
                    .Select(name => name.Name)
                    .Where(name => !name.StartsWith("System", StringComparison.Ordinal))));
    }

    [Theory]
    [InlineData("edp")]
    [InlineData("EdpPlatform.Platform")]
    public void The_host_references_no_plugin(string assembly) =>
        Assert.DoesNotContain(
            System.Reflection.Assembly.Load(assembly).GetReferencedAssemblies(),
            name => name.Name.Contains("Plugins", StringComparison.Ordinal));

    [Fact]
    public void A_list_disables_plugins_and_sets_defaults()
    {
        using var folder = new TempFolder();
        folder.Write("plugins.json", """
            {"defaultSolver": "admm", "plugins": [
              {"assembly": "EdpPlatform.Plugins.PrimalDual.dll", "enabled": false},
              {"assembly": "EdpPlatform.Plugins.Admm.dll", "parameters": {"admm": {"rho": 0.05, "consensusRounds": 4}}}]}
            """);
        using var host = new EdpHost(new() { WorkFolder = folder.Root });
        var result = host.Run(Read("ieee39-day"), Set("consensusRounds=6"));
        Assert.Equal(("admm", "0.05", "6"), (result.Solver, result.Parameters["rho"], result.Parameters["consensusRounds"]));
        AssertRefused(() => host.Run(Read("ieee39-day"), new() { Solver = "primal-dual" }), "Unknown solver 'primal-dual'");
    }

    [Fact]
    public void Broken_plugins_are_named_and_the_others_still_load()
    {
        using var folder = new TempFolder();
        folder.Write("plugins/Corrupt.dll", "not an assembly");
        File.Copy(Path.Combine(AppContext.BaseDirectory, "plugins/EdpPlatform.Plugins.Admm.dll"), folder.PathOf("plugins/Twin.dll"));
        File.Copy(typeof(NodaTime.Instant).Assembly.Location, folder.PathOf("Library.dll"));
        folder.Write("plugins.json", """{"plugins": [{"assembly": "Absent.dll"}, {"assembly": "Library.dll"}]}""");
        using var host = new EdpHost(new() { WorkFolder = folder.Root });
        var result = host.Run(Read("ieee39-day"));
        AssertOptimal(Optima.Ieee39Day, result);
        AssertMentions(
            string.Join('\n', result.Warnings),
            "Absent.dll: there is no such file",
            "Library.dll: it exports no solver",
            "Corrupt.dll: it is corrupt",
            "Twin.dll: its solver 'admm' is left out");
    }

    [Theory]
    [InlineData("""{"plugins": [{"assembly": "x.dll", "enable": true}]}""", "'enabled'")]
    [InlineData(
        """{"plugins": [{"assembly": "EdpPlatform.Plugins.Admm.dll", "parameters": {"admm": {"roh": 1}}}]}""",
        "no parameter 'roh'")]
    [InlineData("""{"formatVersion": 7}""", "format version 7")]
    public void A_faulty_list_is_refused_with_its_line(string json, string cause)
    {
        using var folder = new TempFolder();
        using var host = new EdpHost(new() { PluginsFile = folder.Write("mine.json", json) });
        AssertRefused(() => host.Solvers, "mine.json, line 1", cause);
    }

    [Theory]
    [InlineData("throw", "agent G3 threw InvalidOperationException in round 7: boom")]
    [InlineData("send", "agent G3 sent a non-finite number (NaN or infinity) in round 7")]
    [InlineData("price", "agent G3 had a non-finite number (NaN or infinity) in its prices in round 7")]
    [InlineData("length", "agent G3 had 2 values in its schedule instead of 24 in round 7")]
    [InlineData("hang", "agent G3 hung (no answer for 1 s) in round 7")]
    public void A_faulty_agent_is_named_with_its_round(string fault, string message)
    {
        var release = new TaskCompletionSource();
        var solver = new Scripted(context => (mail, agent) =>
        {
            switch (context.Unit.Id == "G3" && mail.Round == 7 ? fault : "")
            {
                case "throw": throw new InvalidOperationException("boom");
                case "send": mail.Send(0, 9).Fill(double.NaN); break;
                case "price": agent.OwnPrices[5] = double.PositiveInfinity; break;
                case "length": agent.Mw = [1, 2]; break;
                case "hang": release.Task.Wait(); break;
            }
        });
        var result = RunWith(solver, "ieee39-day", new() { Timeout = fault == "hang" ? TimeSpan.FromSeconds(1) : null, MaxRounds = 10 });
        release.SetResult();
        Assert.Equal((RunStatus.SolverFailed, null), (result.Status, result.TotalCost));
        AssertMentions(result.Message, "scripted", message);
    }

    [Fact]
    public void A_central_solver_that_returns_nan_has_failed() =>
        AssertMentions(
            RunWith(new FixedAnswer([1, double.NaN], [1]), $$"""{"demand": {"mw": 5}, {{TwoUnits}} }""").Message,
            "fixed failed",
            "non-finite output (NaN or infinity) for B");
}
