using Serilog;

namespace EdpPlatform.Platform;

/// <summary>Where a host finds its plugins and examples, and where it logs.</summary>
public sealed record HostOptions
{
    /// <summary>The folder with the bundled plugins.json, plugins, grids and examples.</summary>
    public string HomeFolder { get; init; } = AppContext.BaseDirectory;

    /// <summary>
    /// A folder whose plugins.json and plugins folder add to the bundled plugins; null for none. Plugins run as trusted code.
    /// </summary>
    public string? WorkFolder { get; init; }

    /// <summary>A plugin list to use in place of the work folder's plugins.json.</summary>
    public string? PluginsFile { get; init; }

    /// <summary>Solvers of the program's own, which need no plugin.</summary>
    public IReadOnlyList<ISolver> Solvers { get; init; } = [];

    /// <summary>Plant models of the program's own.</summary>
    public IReadOnlyList<IPlantModel> Plants { get; init; } = [];

    /// <summary>The log; by default, none.</summary>
    public ILogger Log { get; init; } = Serilog.Core.Logger.None;
}
