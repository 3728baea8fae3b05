using System.Text.Json;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Output;

/// <summary>What runs were done under, wherever each value came from: an option, the scenario or a default.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Options">The settings that the runs share.</param>
/// <param name="HasAgents">False when the network played no part.</param>
internal sealed record Conditions(Scenario Scenario, RunOptions Options, bool HasAgents)
{
    private static readonly string Version = typeof(Conditions).Assembly.GetName().Version?.ToString(3) ?? "";

    /// <summary>The keys of those that differ from run to run, and are left out.</summary>
    public IReadOnlyList<string> Varied { get; init; } = [];

    public static Conditions Of(RunResult result) => new(
        result.Scenario,
        result.Graph?.Buses is null ? result.Options : result.Options with { Topology = "grid" },
        HasAgents: result.Graph is not null);

    /// <summary>The members that say which solver ran, and how it was set.</summary>
    public static void WriteSolver(Utf8JsonWriter json, SolverOrigin origin, IReadOnlyDictionary<string, string> parameters)
    {
        json.WriteString("plugin", origin.PluginFile);
        json.WriteString("pluginBuild", origin.BuildId());
        if (origin.Outside is { } outside)
        {
            json.Texts("outside", outside.Ids);
        }

        json.WriteStartObject("parameters");
        foreach (var (key, value) in parameters)
        {
            json.WriteString(key, value);
        }

        json.WriteEndObject();
    }

    /// <summary>The same in words.</summary>
    public static string DescribeSolver(SolverOrigin origin, IReadOnlyDictionary<string, string> parameters)
    {
        var values = parameters.Count > 0 ? string.Join(", ", parameters.Select(pair => $"{pair.Key}={pair.Value}")) : "no parameters";
        var plugin = $"{origin.PluginFile ?? "passed in by the program"}, build {origin.BuildId()}";
        return origin.Outside switch
        {
            null => $"{values}; {plugin}",
            { AreAll: true } => $"{values}; outside programs played every agent",
            var outside => $"{values}; {plugin}; outside programs played {string.Join(", ", outside.Ids)}",
        };
    }

    /// <summary>Writes <c>conditions</c>, with any further members, and <c>command</c>.</summary>
    public void Write(Utf8JsonWriter json, string command, Action? writeMore = null)
    {
        json.WriteStartObject("conditions");
        foreach (var condition in All())
        {
            json.WritePropertyName(condition.Key);
            json.WriteRawValue(condition.Json);
        }

        writeMore?.Invoke();
        json.WriteEndObject();
        json.WriteString("command", command);
    }

    /// <summary>Those that are in effect, each under its name for people.</summary>
    public IEnumerable<(string Name, string Value)> Facts() =>
        All().Where(condition => condition.IsInEffect).Select(condition => (condition.Name, condition.Text));

    private static Condition Number(string key, string name, double? value, double? withoutEffect = null)
    {
        var text = value is { } number ? Figures.Typed(number) : "null";
        return new Condition(key, name, text, text, IsInEffect: value is not null && value != withoutEffect);
    }

    private static Condition Word(string key, string name, string value, string? withoutEffect = null) =>
        new(key, name, value, JsonOutput.Quoted(value), IsInEffect: value != withoutEffect);

    private static Condition Flag(string key, string name, string text, bool isSet) => new(key, name, text, isSet ? "true" : "false", isSet);

    private IEnumerable<Condition> All()
    {
        var enforcesLines = Options.LineLimits || Scenario.LineLimits;
        Condition[] all =
        [
            Number("seed", "Seed", Options.Seed),
            Number("tolerance", "Tolerance", Options.Tolerance),
            Flag("lineLimits", "Line limits", "enforced", enforcesLines),
            .. OfCommitment(),
            Number("lookahead", "Lookahead", Options.Lookahead),
            Number("maxRounds", "Most rounds", Options.MaxRounds),
            Number("exactRounds", "Exact rounds", Options.Rounds),
            .. HasAgents ? OfNetwork(Options.Replace(Scenario.Network)) : [],
            .. OfClock(Options.Replace(Scenario.Network)),
            .. Options.Simulation is { } simulation ? OfSimulation(simulation, Scenario.Simulation ?? new SimulationSpec()) : [],
            Word("version", "Platform", Version),
        ];
        return all.Where(condition => !Varied.Contains(condition.Key));
    }

    private Condition[] OfCommitment()
    {
        if (Options.CommitmentFrom is { } given)
        {
            return [Word("commitmentFrom", "Commitment from", given.File ?? "the program")];
        }

        return Scenario.Problem.HasCommitment || Options.Commit ? [Number("gap", "Allowed gap", Options.Gap)] : [];
    }

    private Condition[] OfClock(NetworkSpec network)
    {
        if (Options.Simulation is null && !(HasAgents && network.IsTimed))
        {
            return [];
        }

        var clock = network.Clock;
        return
        [
            Number("roundSeconds", "Round (s)", clock.RoundSeconds),
            new("latencyMs", "Latency (ms)", clock.Latency.ToString(), SettingsJson.TextOf(clock.Latency), IsInEffect: true),
            Number("bitsPerSecond", "Capacity (bit/s)", HasAgents ? clock.BitsPerSecond : null),
            Number("queueMessages", "Queue (messages)", HasAgents && clock.BitsPerSecond is not null ? clock.QueueMessages : null),
        ];
    }

    private Condition[] OfSimulation(SimulationOptions options, SimulationSpec spec) =>
    [
        Word("plant", "Plant", spec.PlantName),
        Number("seconds", "Seconds", options.Seconds ?? spec.SecondsIn(Scenario.Horizon)),
        Number("startStep", "From step", spec.StartStep + 1, withoutEffect: 1),
        Number("nominalHz", "Nominal (Hz)", spec.NominalHz),
        Number("bandHz", "Band (Hz)", spec.BandHz),
        Number("limitHz", "Limit (Hz)", spec.LimitHz),
        Number("loadDamping", "Load damping", spec.LoadDamping),
        Number("loadNoise", "Load noise", spec.LoadNoise, withoutEffect: 0),
        Flag("acFlow", "AC power flow", "in the loop", spec.AcFlow || options.AcFlow),
    ];

    private Condition[] OfNetwork(NetworkSpec network)
    {
        var isDrawn = network.Links is null && network.Topology.StartsWith("random", StringComparison.Ordinal);
        var graphSeed = network.GraphSeed ?? (Varied.Contains("seed") ? null : Options.Seed);
        var faults = network.Impairments;
        var faulty = faults.FaultyAgents.Select(agent => agent.ToString()).ToList();
        return
        [
            Word("stop", "Stopped by", Options.Stop == StopRule.Agents ? "agents" : "audit", withoutEffect: "audit"),
            Word("topology", "Topology", network.Links is null ? network.Topology : "links"),
            Number("degree", "Mean degree", isDrawn ? network.Degree : null),
            Number("graphSeed", "Graph seed", graphSeed, withoutEffect: network.GraphSeed is null ? graphSeed : null),
            Number("loss", "Loss", network.Loss),
            Number("maxDelay", "Longest delay", network.MaxDelay),
            Number("period", "Period", network.Period, withoutEffect: 1),
            Number("availability", "Availability", network.Availability, withoutEffect: 1),
            Number("activation", "Activation", faults.Activation, withoutEffect: 1),
            Number("noise", "Noise", faults.Noise, withoutEffect: 0),
            Number("bits", "Bits", faults.Bits, withoutEffect: Impairments.FullBits),
            new("faulty", "Faulty agents", string.Join(", ", faulty), $"[{string.Join(", ", faulty.Select(JsonOutput.Quoted))}]", faulty.Count > 0),
        ];
    }

    private sealed record Condition(string Key, string Name, string Text, string Json, bool IsInEffect);
}
