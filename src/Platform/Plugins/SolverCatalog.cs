using System.Globalization;
using System.Text.Json;
using Serilog;

namespace EdpPlatform.Platform.Plugins;

/// <summary>The solvers and plants of all the plugins that loaded, and the faults of those that did not.</summary>
internal sealed class SolverCatalog
{
    /// <summary>The default solver when no plugins.json names one.</summary>
    private const string FallbackName = "central";

    private readonly JsonInput? _defaultSolver;
    private readonly Lazy<InstalledSolver?> _reference;

    public SolverCatalog(PluginList list, HostOptions options, ILogger log)
    {
        _defaultSolver = list.DefaultSolver;
        foreach (var solver in options.Solvers)
        {
            Add(InstalledSolver.FindFault(solver) is { } fault ? throw new InputException(fault) : new InstalledSolver(solver, null));
        }

        foreach (var plant in options.Plants)
        {
            Add(InstalledPlant.FindFault(plant) is { } fault ? throw new InputException(fault) : new InstalledPlant(plant, null));
        }

        foreach (var entry in list.Entries.FindAll(entry => entry.IsEnabled))
        {
            var (solvers, plants, fault) = PluginLoader.Load(entry.Path);
            if (fault is not null)
            {
                Faults.Add(new(entry.Path, fault));
                continue;
            }

            entry.Parameters.ForEach(values => ReadDefaults(values, solvers));
            solvers.Sort((a, b) => string.CompareOrdinal(a.Info.Name, b.Info.Name));
            solvers.ForEach(Add);
            plants.ForEach(Add);
            log.Debug("Loaded {Plugin}", entry.Path);
        }

        Faults.ForEach(fault => log.Warning("{Fault:l}", fault.ToString()));
        _reference = new(() => FindReference(list.BundledPaths));
    }

    public List<InstalledSolver> Solvers { get; } = [];

    public List<InstalledPlant> Plants { get; } = [];

    public List<PluginFault> Faults { get; } = [];

    public string DefaultName => _defaultSolver?.Name() ?? FallbackName;

    /// <summary>The central solver to which the host puts its own questions. It audits the answers like any others.</summary>
    public InstalledSolver? Reference => _reference.Value;

    /// <summary>The solver that a run has when it names none.</summary>
    public string DefaultFor(RunOptions options) => options.Simulation is null ? DefaultName : SimulationOptions.DefaultSolver;

    /// <summary>The solver of a name, or the default one.</summary>
    public InstalledSolver Find(string? name)
    {
        var wanted = name ?? DefaultName;
        if (Solvers.Find(solver => solver.Info.Name == wanted) is { } found)
        {
            return found;
        }

        if (wanted == SimulationOptions.NoSolver)
        {
            return NoSolver.Installed;
        }

        var problem = Unknown("solver", wanted, Solvers.Select(solver => solver.Info.Name));
        throw name is null && _defaultSolver is not null
            ? _defaultSolver.Error(problem)
            : new InputException(char.ToUpperInvariant(problem[0]) + problem[1..]);
    }

    /// <summary>Says that there is no solver or plant of a name, and where one could come from.</summary>
    public string Unknown(string kind, string name, IEnumerable<string> known)
    {
        var source = Faults.Count > 0
            ? $"It may be in a plugin that did not load. {string.Join(' ', Faults)}"
            : "Others come from the plugins.json in the current folder, or the one that --plugins names.";
        return $"unknown {kind} '{name}'. {Spelling.Suggest(name, known)} {source}";
    }

    private static void ReadDefaults(JsonInput values, List<InstalledSolver> solvers)
    {
        var owner = solvers.Find(solver => solver.Info.Name == values.Key)
            ?? throw values.Error(
                $"this plugin has no solver '{values.Key}'. "
                + $"{Spelling.Suggest(values.Key ?? "", solvers.Select(solver => solver.Info.Name))}");
        foreach (var value in values.Members())
        {
            var text = value.Kind == JsonValueKind.Number ? value.Number().ToString("R", CultureInfo.InvariantCulture) : value.Text();
            owner.Defaults[value.Key ?? ""] = BoundParameters.FindFault(owner.Info, value.Key ?? "", text) is { } fault
                ? throw value.Error(fault)
                : text;
        }
    }

    private InstalledSolver? FindReference(List<string> bundledPaths)
    {
        // Explaining an infeasible day must not depend on which solvers the user has enabled, so disabled ones are loaded if need be.
        var enabledBundled = Solvers.Where(solver => bundledPaths.Contains(solver.AssemblyPath ?? ""));
        var allBundled = bundledPaths.SelectMany(path => PluginLoader.Load(path).Solvers);
        var declared = enabledBundled.Concat(allBundled).Concat(Solvers)
            .FirstOrDefault(solver => solver is { Info.IsReference: true, Solver: ICentralSolver });

        // A solver that the user has put in its place, under its name, takes the role too.
        return Solvers.Find(solver => solver.Info.Name == declared?.Info.Name && solver.Solver is ICentralSolver) ?? declared;
    }

    private void Add(InstalledSolver solver)
    {
        if (Solvers.Find(other => other.Info.Name == solver.Info.Name) is { } first)
        {
            LeaveOut($"solver '{solver.Info.Name}'", solver.AssemblyPath, first.AssemblyPath);
        }
        else
        {
            Solvers.Add(solver);
        }
    }

    private void Add(InstalledPlant plant)
    {
        if (Plants.Find(other => other.Info.Name == plant.Info.Name) is { } first)
        {
            LeaveOut($"plant '{plant.Info.Name}'", plant.AssemblyPath, first.AssemblyPath);
        }
        else
        {
            Plants.Add(plant);
        }
    }

    private void LeaveOut(string what, string? path, string? ownerPath) => Faults.Add(new PluginFault(
        path ?? "(passed in)",
        $"its {what} is left out, because {ownerPath ?? "the program"} already has that name. Rename one, or disable one."));
}
