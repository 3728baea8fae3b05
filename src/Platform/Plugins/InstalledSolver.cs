using EdpPlatform.Platform.Plugins;

namespace EdpPlatform.Platform;

/// <summary>A solver that the host has loaded.</summary>
public sealed class InstalledSolver
{
    internal InstalledSolver(ISolver solver, string? assemblyPath)
    {
        Solver = solver;
        Info = solver.Info;
        AssemblyPath = assemblyPath;
    }

    /// <summary>Its name, capabilities and parameters.</summary>
    public SolverInfo Info { get; }

    /// <summary>Whether it runs as agents on the network.</summary>
    public bool IsDistributed => Solver is IDistributedSolver;

    /// <summary>The plugin that exports it; null for one that the program passed in.</summary>
    public string? AssemblyPath { get; }

    internal ISolver Solver { get; }

    /// <summary>Tells two builds apart: of its plugin, of that plugin's libraries, or of the Sdk.</summary>
    internal string BuildId => field ??= PluginBuild.IdOf(Solver.GetType().Assembly);

    /// <summary>The version of the Sdk that it was built against.</summary>
    internal Version? Contract =>
        Array.Find(Solver.GetType().Assembly.GetReferencedAssemblies(), reference => reference.Name == "EdpPlatform.Sdk")?.Version;

    /// <summary>Parameter values from plugins.json.</summary>
    internal Dictionary<string, string> Defaults { get; } = new(StringComparer.Ordinal);

    internal SolverOrigin OriginIn(HostOptions host) => new(Path.GetFileName(AssemblyPath), () => BuildId)
    {
        PluginsFile = host.PluginsFile,
        Defaults = Defaults
            .Where(pair => !Info.Parameters.Any(own => own.Name == pair.Key && BoundParameters.DefaultText(own) == pair.Value))
            .ToDictionary(),
    };

    /// <summary>Whether it has the parameter that a key of <c>--set</c> names.</summary>
    internal bool Has(string key) => Info.Parameters.Any(parameter => parameter.Name == key.Split('.')[0]);

    internal static string? FindFault(ISolver solver)
    {
        if (solver is not (IDistributedSolver or ICentralSolver))
        {
            return $"{solver.GetType().Name} implements neither IDistributedSolver nor ICentralSolver. Implement one.";
        }

        var name = solver.Info.Name;
        if (!IsName(name))
        {
            return $"'{name}' cannot name a solver. Use up to 64 lower-case letters, digits and hyphens.";
        }

        var seen = new HashSet<string>(StringComparer.Ordinal);
        return solver.Info.Parameters.FirstOrDefault(parameter => !IsWord(parameter.Name) || !seen.Add(parameter.Name)) is { } bad
            ? $"solver {name} cannot have the parameter '{bad.Name}'. Give each a different name of letters, digits and hyphens."
            : null;
    }

    internal static bool IsName(string name) => IsWord(name) && !name.Any(char.IsAsciiLetterUpper);

    private static bool IsWord(string name) =>
        name is { Length: > 0 and <= 64 }
            && char.IsAsciiLetterOrDigit(name[0])
            && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-');
}

/// <summary>A plugin that could not be loaded, or a solver of it that was left out.</summary>
/// <param name="AssemblyPath">Its file.</param>
/// <param name="Cause">What is wrong, and the way out.</param>
public sealed record PluginFault(string AssemblyPath, string Cause)
{
    /// <summary>The fault as one sentence.</summary>
    public override string ToString() => $"Plugin {AssemblyPath}: {Cause}";
}
