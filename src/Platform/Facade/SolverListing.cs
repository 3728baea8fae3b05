using System.Text.Json;
using EdpPlatform.Platform.Output;
using EdpPlatform.Platform.Plugins;

namespace EdpPlatform.Platform.Facade;

/// <summary>The command line's facade over the installed solvers.</summary>
internal sealed class SolverListing(EdpHost host)
{
    private const int FormatVersion = 1;

    public string DefaultName => host.Catalog.DefaultName;

    public IEnumerable<PlantInfo> Plants => host.Catalog.Plants.Select(plant => plant.Info);

    /// <summary>Who made a result's schedule, in words.</summary>
    public static string AuthorOf(RunResult result) => result.Author;

    /// <summary>The capabilities that a solver claims, such as "one-way-links".</summary>
    public static IEnumerable<string> Takes(InstalledSolver solver) => Enum.GetValues<Capabilities>()
        .Where(capability => capability != Capabilities.None && solver.Info.Capabilities.HasFlag(capability))
        .Select(capability => InKebabCase(capability));

    /// <summary>A parameter's value when the user sets none: that of plugins.json, or else the solver's own.</summary>
    public static string DefaultOf(InstalledSolver solver, Parameter parameter) =>
        solver.Defaults.GetValueOrDefault(parameter.Name) ?? BoundParameters.DefaultText(parameter);

    /// <summary>The solver of a name, or the default one.</summary>
    public InstalledSolver Find(string? name) => host.Catalog.Find(name);

    /// <summary>The document that <c>edp plugins list --json</c> prints.</summary>
    public string ToJson() => JsonOutput.Text(json =>
    {
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("defaultSolver", DefaultName);
        json.Objects("solvers", host.Solvers, solver => WriteSolver(json, solver));
        json.Objects("plants", host.Catalog.Plants, plant =>
        {
            json.WriteString("name", plant.Info.Name);
            json.WriteString("description", plant.Info.Description);
            json.WriteString("assembly", plant.AssemblyPath);
        });
        json.Objects("faults", host.PluginFaults, fault =>
        {
            json.WriteString("assembly", fault.AssemblyPath);
            json.WriteString("cause", fault.Cause);
        });
    });

    private static string InKebabCase(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static void WriteSolver(Utf8JsonWriter json, InstalledSolver solver)
    {
        json.WriteString("name", solver.Info.Name);
        json.WriteString("description", solver.Info.Description);
        json.WriteBoolean("distributed", solver.IsDistributed);
        json.WriteBoolean("agentAtEveryBus", solver.Info.HasAgentAtEveryBus);
        json.WriteBoolean("exact", solver.Info.IsExact);
        json.WriteString("assembly", solver.AssemblyPath);
        json.Texts("capabilities", Takes(solver));
        json.Objects("parameters", solver.Info.Parameters, parameter =>
        {
            json.WriteString("name", parameter.Name);
            json.WriteString("description", parameter.Description);
            json.WriteString("default", DefaultOf(solver, parameter));
            json.WriteString("allowed", BoundParameters.Allowed(parameter));
            json.WriteString("scope", InKebabCase((parameter as NumberParameter)?.Scope ?? ParameterScope.Shared));
        });
    }
}
