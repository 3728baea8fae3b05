namespace EdpPlatform.Platform.Plugins;

/// <summary>A plant model that the host has loaded.</summary>
/// <param name="Model">The model.</param>
/// <param name="AssemblyPath">The plugin that exports it, or the FMU; null for one that the program passed in.</param>
internal sealed record InstalledPlant(IPlantModel Model, string? AssemblyPath)
{
    /// <summary>A shorter step would make even a minute take hours.</summary>
    public const double LeastStepSeconds = 1e-6;

    public PlantInfo Info { get; } = Model.Info;

    public string BuildId { get => field ??= PluginBuild.IdOf(Model.GetType().Assembly); init; }

    /// <summary>What an FMU has given cause to warn of so far.</summary>
    public IEnumerable<string> Warnings { get; init; } = [];

    public static string? FindFault(IPlantModel model)
    {
        if (!InstalledSolver.IsName(model.Info.Name))
        {
            return $"'{model.Info.Name}' cannot name a plant. Use up to 64 lower-case letters, digits and hyphens.";
        }

        return model.Info.LongestStepSeconds >= LeastStepSeconds
            ? null
            : $"plant {model.Info.Name} cannot have a longest step of {model.Info.LongestStepSeconds} s. Give {LeastStepSeconds:0e0} or more.";
    }
}
