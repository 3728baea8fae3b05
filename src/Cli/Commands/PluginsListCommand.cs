using System.CommandLine;
using System.Text;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Platform.Facade;

namespace EdpPlatform.Cli.Commands;

internal static class PluginsListCommand
{
    public static Command Create()
    {
        var help = Help.WithExample("List the solvers, what each can take, and its parameters.", "edp plugins list --json");
        var command = new Command("list", help) { Shared.Plugins, Shared.Json, Shared.Verbose };
        command.SetAction(parsed =>
        {
            using var session = new Session(parsed);
            var listing = new SolverListing(session.Host);
            session.Output.Write(parsed.GetValue(Shared.Json) ? listing.ToJson() : Describe(session.Host, listing));
        });
        return command;
    }

    private static string Describe(EdpHost host, SolverListing listing)
    {
        var text = new StringBuilder();
        foreach (var solver in host.Solvers)
        {
            text.AppendLine(Text.Plain($"{solver.Info.Name} ({Traits(solver, listing.DefaultName)})"));
            text.AppendLine(Text.Plain($"  {solver.Info.Description}"));
            text.Append(Details(solver)).AppendLine();
        }

        foreach (var plant in listing.Plants)
        {
            text.AppendLine(Text.Plain($"{plant.Name} (a plant)")).AppendLine(Text.Plain($"  {plant.Description}")).AppendLine();
        }

        foreach (var fault in host.PluginFaults)
        {
            text.AppendLine(Text.Plain($"Not loaded: {fault.AssemblyPath}"));
        }

        return text.ToString();
    }

    private static string Traits(InstalledSolver solver, string defaultName)
    {
        var agents = solver.Info.HasAgentAtEveryBus ? "distributed over buses" : "distributed";
        var kind = solver.IsDistributed ? agents : "central";
        var exactness = solver.Info.IsExact ? "exact" : "inexact";
        return solver.Info.Name == defaultName ? $"{kind}, {exactness}, the default" : $"{kind}, {exactness}";
    }

    private static Table Details(InstalledSolver solver)
    {
        var takes = SolverListing.Takes(solver).DefaultIfEmpty("curved costs on reliable two-way links");
        var table = new Table(leftColumns: 3).Add("", "takes", string.Join(", ", takes));
        foreach (var parameter in solver.Info.Parameters)
        {
            table.Add("", $"{parameter.Name}={SolverListing.DefaultOf(solver, parameter)}", parameter.Description);
        }

        return table;
    }
}
