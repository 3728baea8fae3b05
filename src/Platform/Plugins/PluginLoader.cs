using System.Composition.Hosting;
using System.Reflection;

namespace EdpPlatform.Platform.Plugins;

/// <summary>Loads one plugin assembly through MEF, and says what is wrong with one that will not load.</summary>
internal static class PluginLoader
{
    private static readonly TimeSpan DefaultTimeLimit = TimeSpan.FromSeconds(10);

    public static Version ContractVersion { get; } = typeof(ISolver).Assembly.GetName().Version ?? new(1, 0);

    /// <summary>What an assembly exports, or the fault that keeps it out.</summary>
    public static PluginExports Load(string path, TimeSpan? timeLimit = null)
    {
        var watchdog = new Watchdog();
        watchdog.OpenLanes(1, timeLimit ?? DefaultTimeLimit)[0].Enter(agentId: null, round: 0);
        var outcome = new PluginExports([], []);
        try
        {
            watchdog.Run(() => outcome = LoadUnwatched(path));
            return outcome;
        }
        catch (HangException hang)
        {
            return PluginExports.Faulty(
                $"it hung while loading ({hang.Message}). Move slow work out of its solver's constructor and Info, or disable it.");
        }
    }

    private static PluginExports LoadUnwatched(string path)
    {
        if (!File.Exists(path))
        {
            return PluginExports.Faulty("there is no such file. Build the plugin, or correct its path in plugins.json.");
        }

        try
        {
            var context = new PluginLoadContext(path);
            var assembly = context.LoadFromAssemblyPath(path);
            return CheckReferences(assembly, context) is { } fault ? PluginExports.Faulty(fault) : Compose(assembly, path);
        }
        catch (BadImageFormatException)
        {
            return PluginExports.Faulty("it is corrupt, or not a .NET assembly. Build it again.");
        }
        catch (Exception error)
        {
            var cause = (error as ReflectionTypeLoadException)?.LoaderExceptions.FirstOrDefault() ?? error.GetBaseException();
            return PluginExports.Faulty($"it threw {cause.GetType().Name} while loading: {cause.Message.Trim()}");
        }
    }

    // Left to itself, a missing dependency would surface only when some method first ran, perhaps mid-run.
    private static string? CheckReferences(Assembly assembly, PluginLoadContext context)
    {
        foreach (var reference in assembly.GetReferencedAssemblies())
        {
            if (reference.Name == "EdpPlatform.Sdk" && reference.Version > ContractVersion)
            {
                return $"it was built for plugin contract {reference.Version?.ToString(2)}, "
                    + $"and this release has {ContractVersion.ToString(2)}. "
                    + "Upgrade edp, or rebuild the plugin against this one.";
            }

            try
            {
                if (!PluginLoadContext.IsShared(reference.Name) && reference.Name?.StartsWith("System.", StringComparison.Ordinal) == false)
                {
                    context.LoadFromAssemblyName(reference);
                }
            }
            catch (Exception error) when (error is FileNotFoundException or FileLoadException or BadImageFormatException)
            {
                return $"its dependency {reference.Name} {reference.Version} is missing or corrupt. "
                    + "Copy the plugin's whole build output, not the one DLL.";
            }
        }

        return null;
    }

    private static PluginExports Compose(Assembly assembly, string path)
    {
        // The container is not disposed: it would dispose the solvers, which live as long as the process.
        var container = new ContainerConfiguration().WithParts(assembly.GetTypes()).CreateContainer();
        var solvers = container.GetExports<ISolver>().ToList();
        var plants = container.GetExports<IPlantModel>().ToList();
        var faults = solvers.Select(InstalledSolver.FindFault).Concat(plants.Select(InstalledPlant.FindFault));
        if (faults.FirstOrDefault(fault => fault is not null) is { } first)
        {
            return PluginExports.Faulty(first);
        }

        return solvers.Count + plants.Count > 0
            ? new PluginExports(
                [.. solvers.Select(solver => new InstalledSolver(solver, path))],
                [.. plants.Select(plant => new InstalledPlant(plant, path))])
            : PluginExports.Faulty(
                "it exports no solver. Mark a public class that implements IDistributedSolver or ICentralSolver with "
                + "[Export(typeof(ISolver))], or a plant with [Export(typeof(IPlantModel))].");
    }
}

/// <summary>What one plugin holds. With a fault, it is nothing.</summary>
internal sealed record PluginExports(List<InstalledSolver> Solvers, List<InstalledPlant> Plants, string? Fault = null)
{
    public static PluginExports Faulty(string fault) => new([], [], fault);
}
