using System.Text.Json;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Output;

/// <summary>The settings that decide a run's result, as results, snapshots and sweeps store them.</summary>
internal static class SettingsJson
{
    public static void Write(Utf8JsonWriter json, RunOptions options)
    {
        json.WriteStartObject("settings");
        json.Number("tolerance", options.Tolerance);
        json.WriteNumber("seed", options.Seed);
        WriteIfSet(json, "maxRounds", options.MaxRounds);
        if (options.Topology is not null)
        {
            json.WriteString("topology", options.Topology);
        }

        WriteIfSet(json, "loss", options.Loss);
        WriteIfSet(json, "maxDelay", options.MaxDelay);
        WriteIfSet(json, "period", options.Period);
        WriteIfSet(json, "lookahead", options.Lookahead);
        WriteExperiment(json, options);
        WriteCommitment(json, options);
        WriteSimulation(json, options.Simulation);
        json.WriteBoolean("lineLimits", options.LineLimits);
        json.WriteStartObject("parameters");
        foreach (var (key, value) in options.Parameters)
        {
            json.WriteString(key, value);
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    public static RunOptions Read(JsonInput settings) => new()
    {
        Tolerance = settings.Required("tolerance").Positive(),
        Seed = (long)settings.Required("seed").Number(),
        MaxRounds = settings["maxRounds"]?.Whole(1, Limits.Rounds),
        Topology = settings["topology"]?.Text(),
        Loss = settings["loss"]?.NotNegative(),
        MaxDelay = settings["maxDelay"]?.Whole(0, Limits.DelayRounds),
        Period = settings["period"]?.Whole(1, Limits.Period),
        Lookahead = settings["lookahead"]?.Whole(1, int.MaxValue),
        GraphSeed = (long?)settings["graphSeed"]?.Number(),
        Activation = settings["activation"]?.Share(),
        Noise = settings["noise"]?.NotNegative(),
        Bits = settings["bits"]?.Whole(1, Impairments.FullBits),
        FaultyAgents = settings["faulty"] is { } faulty ? RunSetting.ReadFaults(faulty.Items().Select(agent => agent.Text())) : null,
        Latency = settings["latencyMs"] is { } latency ? Latency.Read(latency) : null,
        RoundSeconds = settings["roundSeconds"]?.Positive(),
        BitsPerSecond = settings["bitsPerSecond"]?.Positive(),
        Simulation = settings["simulation"] is { } simulation ? ReadSimulation(simulation) : null,
        Rounds = settings["exactRounds"]?.Whole(1, Limits.Rounds),
        Stop = RunSetting.ReadStop(settings["stop"]?.OneOf("audit", "agents") ?? "audit"),
        Gap = settings["gap"]?.Positive() ?? RunOptions.DefaultGap,
        Commit = settings["commit"]?.Flag() ?? false,
        CommitmentFrom = settings["commitmentFrom"] is { } given ? ReadCommitment(given) : null,
        LineLimits = settings["lineLimits"]?.Flag() ?? false,
        Parameters = (settings["parameters"]?.Members() ?? []).ToDictionary(value => value.Key ?? "", value => value.Text()),
    };

    /// <summary>As a scenario has it.</summary>
    public static string TextOf(Latency latency) => latency.LeastMs == latency.MostMs
        ? Figures.Exact(latency.LeastMs)
        : $"[{Figures.Exact(latency.LeastMs)}, {Figures.Exact(latency.MostMs)}]";

    // A sweep knows its finished runs by these settings, so one that is not set leaves no trace.
    private static void WriteExperiment(Utf8JsonWriter json, RunOptions options)
    {
        WriteIfSet(json, "graphSeed", options.GraphSeed);
        WriteIfSet(json, "activation", options.Activation);
        WriteIfSet(json, "noise", options.Noise);
        WriteIfSet(json, "bits", options.Bits);
        if (options.FaultyAgents is { } faulty)
        {
            json.Texts("faulty", faulty.Select(agent => agent.ToString()));
        }

        if (options.Latency is { } latency)
        {
            json.WritePropertyName("latencyMs");
            json.WriteRawValue(TextOf(latency));
        }

        WriteIfSet(json, "roundSeconds", options.RoundSeconds);
        WriteIfSet(json, "bitsPerSecond", options.BitsPerSecond);
        WriteIfSet(json, "exactRounds", options.Rounds);
        if (options.Stop == StopRule.Agents)
        {
            json.WriteString("stop", "agents");
        }
    }

    // A given commitment is stored whole, since its file may change, or be on another machine.
    private static void WriteCommitment(Utf8JsonWriter json, RunOptions options)
    {
        WriteIfSet(json, "gap", options.Gap == RunOptions.DefaultGap ? null : options.Gap);
        if (options.CommitsGrid)
        {
            json.WriteBoolean("commit", true);
        }

        if (options.CommitmentFrom is { } given)
        {
            json.WriteStartObject("commitmentFrom");
            json.WriteString("file", given.File);
            json.WriteStartObject("on");
            foreach (var (id, on) in given.On)
            {
                json.WriteString(id, StateDigits.Of(on));
            }

            json.WriteEndObject();
            json.WriteEndObject();
        }
    }

    // So is a given plan.
    private static void WriteSimulation(Utf8JsonWriter json, SimulationOptions? simulation)
    {
        if (simulation is null)
        {
            return;
        }

        json.WriteStartObject("simulation");
        WriteIfSet(json, "seconds", simulation.Seconds);
        json.WriteBoolean("acFlow", simulation.AcFlow);
        if (simulation.Plan is { } plan)
        {
            json.WriteStartObject("plan");
            json.WriteString("file", plan.File);
            json.Objects("units", plan.Units, unit =>
            {
                json.WriteString("id", unit.Id);
                json.Series("mw", unit.Mw);
                json.Flags("on", unit.On);
            });
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static SimulationOptions ReadSimulation(JsonInput simulation) => new()
    {
        Seconds = simulation["seconds"]?.Positive(),
        AcFlow = simulation["acFlow"]?.Flag() ?? false,
        Plan = simulation["plan"] is { } plan ? GivenPlan.Read(plan) with { File = FileOf(plan) } : null,
    };

    private static string? FileOf(JsonInput given) => given["file"] is { Kind: JsonValueKind.String } file ? file.RawText : null;

    private static GivenCommitment ReadCommitment(JsonInput given) =>
        new(given.Required("on").Members().ToDictionary(unit => unit.Key ?? "", StateDigits.Read))
        {
            File = FileOf(given),
        };

    private static void WriteIfSet(Utf8JsonWriter json, string key, double? value)
    {
        if (value is not null)
        {
            json.Number(key, value);
        }
    }
}
