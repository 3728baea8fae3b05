using System.CommandLine;
using System.Text;
using System.Text.Json;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Platform.Plugins;
using EdpPlatform.Platform.Results;

namespace EdpPlatform.Cli.Commands;

internal static class PluginsListCommand
{
    public static Command Create()
    {
        var command = new Command("list", Help.WithExample("List the solvers, what each can take, and its parameters.", "edp plugins list --json")) { Shared.Plugins, Shared.Json, Shared.Verbose };
        command.SetAction(parsed =>
        {
            using var session = new Session(parsed);
            var catalog = session.Host.Catalog;
            session.Output.Write(parsed.GetValue(Shared.Json) ? JsonOutput.Text(json => Write(json, catalog)) : Describe(catalog));
        });
        return command;
    }

    private static IEnumerable<string> Takes(InstalledSolver solver) => Enum.GetValues<Capabilities>()
        .Where(capability => capability != Capabilities.None && solver.Info.Capabilities.HasFlag(capability))
        .Select(capability => JsonNamingPolicy.KebabCaseLower.ConvertName(capability.ToString()));

    private static string DefaultOf(InstalledSolver solver, Parameter parameter) => solver.Defaults.GetValueOrDefault(parameter.Name) ?? BoundParameters.DefaultText(parameter);

    private static void Write(Utf8JsonWriter json, SolverCatalog catalog)
    {
        json.WriteNumber("formatVersion", 1);
        json.WriteString("defaultSolver", catalog.DefaultName);
        json.Objects("solvers", catalog.Solvers, solver =>
        {
            json.WriteString("name", solver.Info.Name);
            json.WriteString("description", solver.Info.Description);
            json.WriteBoolean("distributed", solver.IsDistributed);
            json.WriteBoolean("exact", solver.Info.IsExact);
            json.WriteString("assembly", solver.AssemblyPath);
            json.Texts("capabilities", Takes(solver));
            json.Objects("parameters", solver.Info.Parameters, parameter =>
            {
                json.WriteString("name", parameter.Name);
                json.WriteString("description", parameter.Description);
                json.WriteString("default", DefaultOf(solver, parameter));
                json.WriteString("allowed", BoundParameters.Allowed(parameter));
                json.WriteString("scope", JsonNamingPolicy.KebabCaseLower.ConvertName(((parameter as NumberParameter)?.Scope ?? ParameterScope.Shared).ToString()));
            });
        });
        json.Objects("faults", catalog.Faults, fault =>
        {
            json.WriteString("assembly", fault.AssemblyPath);
            json.WriteString("cause", fault.Cause);
        });
    }

    private static string Describe(SolverCatalog catalog)
    {
        var text = new StringBuilder();
        foreach (var solver in catalog.Solvers)
        {
            var info = solver.Info;
            var lines = new Table(leftColumns: 3)
                .Add("", "takes", string.Join(", ", Takes(solver).DefaultIfEmpty("curved costs on reliable two-way links")));
            foreach (var parameter in info.Parameters)
            {
                lines.Add("", $"{parameter.Name}={DefaultOf(solver, parameter)}", parameter.Description);
            }

            var traits = $"{(solver.IsDistributed ? "distributed" : "central")}, {(info.IsExact ? "exact" : "inexact")}{(info.Name == catalog.DefaultName ? ", the default" : "")}";
            text.Append(Text.Plain($"{info.Name} ({traits})")).Append("\n  ").AppendLine(Text.Plain(info.Description)).Append(lines).AppendLine();
        }

        catalog.Faults.ForEach(fault => text.AppendLine(Text.Plain($"Not loaded: {fault.AssemblyPath}")));
        return text.ToString();
    }
}
