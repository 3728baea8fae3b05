namespace EdpPlatform.Platform;

/// <summary>Where a run's solver came from, as far as it takes to run it again.</summary>
/// <param name="PluginFile">The name of its plugin's file; null for a solver that the program passed in.</param>
/// <param name="BuildId">Finds the id of its build, which may take hashing large libraries.</param>
internal sealed record SolverOrigin(string? PluginFile, Func<string> BuildId)
{
    public static SolverOrigin Unknown { get; } = new(PluginFile: null, () => "");

    /// <summary>The plugin list that the user named.</summary>
    public string? PluginsFile { get; init; }

    /// <summary>The values that a plugin list gives its parameters, where they are not its own defaults.</summary>
    public IReadOnlyDictionary<string, string> Defaults { get; init; } = new Dictionary<string, string>();

    public OutsideAgents? Outside { get; private init; }

    /// <summary>A plugin that played no agent is no author.</summary>
    public SolverOrigin With(OutsideAgents? outside) => outside is { AreAll: true }
        ? this with { Outside = outside, PluginFile = null, BuildId = Unknown.BuildId }
        : this with { Outside = outside };

    /// <summary>The user's values, and those of the plugin list where the user gave none.</summary>
    public IEnumerable<KeyValuePair<string, string>> WithDefaults(IReadOnlyDictionary<string, string> given) =>
        Defaults.Where(pair => !given.ContainsKey(pair.Key)).Concat(given);
}

/// <summary>Agents that other programs played in the plugin's place.</summary>
/// <param name="Ids">Their ids.</param>
/// <param name="Server">The URL at which they were reached, without any secret.</param>
/// <param name="AreAll">Whether the run has no others.</param>
internal sealed record OutsideAgents(IReadOnlyList<string> Ids, string Server, bool AreAll)
{
    public string Describe(string solver) => AreAll
        ? $"outside programs, in the place of {solver}"
        : $"{solver}, with {Spelling.List(Ids)} played by {(Ids.Count == 1 ? "an outside program" : "outside programs")}";
}
