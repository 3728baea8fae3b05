using System.Text.Json.Nodes;
using EdpPlatform.Platform.Basics;
using EdpPlatform.Platform.Facade;
using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation.Placement;
using static EdpPlatform.Transport.Nats.JsonParts;

namespace EdpPlatform.Transport.Nats;

/// <summary>The other parts of a run on the wire: its network, who is present, changes and reports.</summary>
internal static class RunJson
{
    public static JsonObject Write(CommunicationGraph graph) => new()
    {
        ["agents"] = List(graph.AgentIds, id => id),
        ["links"] = List(graph.Links, link => new JsonObject
        {
            ["from"] = link.From,
            ["to"] = link.To,
            ["loss"] = link.Loss,
            ["delay"] = link.Delay,
            ["phases"] = link.Phases is { } phases ? List(phases, phase => phase) : null,
            ["latencyMs"] = link.Latency.ToString(),
        }),
        ["period"] = graph.Period,
        ["availability"] = graph.Availability,
        ["maxDelay"] = graph.MaxDelay,
        ["seed"] = graph.Seed,
        ["roundSeconds"] = graph.Clock.RoundSeconds,
        ["bitsPerSecond"] = graph.Clock.BitsPerSecond,
        ["queueMessages"] = graph.Clock.QueueMessages,
        ["activation"] = graph.Impairments.Activation,
        ["noise"] = graph.Impairments.Noise,
        ["bits"] = graph.Impairments.Bits,
        ["faulty"] = List(graph.Impairments.FaultyAgents, agent => agent.ToString()),
    };

    public static CommunicationGraph ReadGraph(JsonNode json) => new(
        json.Values<string>("agents"),
        [.. json.Items("links").Select(ReadLink)],
        Bounded(json, "period", 1, AgentHosting.LongestPeriod),
        json.Number("availability"),
        Bounded(json, "maxDelay", 0, AgentHosting.MostDelayRounds),
        json.Part("seed").GetValue<long>(),
        json["roundSeconds"] is null ? new NetworkClock() : ReadClock(json))
    {
        Impairments = new Impairments
        {
            Activation = json["activation"]?.GetValue<double>() ?? 1,
            Noise = json["noise"]?.GetValue<double>() ?? 0,
            Bits = json["bits"]?.GetValue<int>() ?? Impairments.FullBits,
            FaultyAgents = json["faulty"] is null ? [] : Array.ConvertAll(json.Values<string>("faulty"), FaultyAgent.Parse),
        },
    };

    public static JsonObject Write(Presence presence) => new()
    {
        ["agents"] = List(presence.Agents, flag => flag),
        ["links"] = List(presence.Links, flag => flag),
    };

    public static Presence ReadPresence(JsonNode json) => new(json.Values<bool>("agents"), json.Values<bool>("links"));

    public static JsonObject Write(AgentChange change) => new()
    {
        ["index"] = change.Agent,
        ["unit"] = UnitJson.Write(change.Unit),
        ["demandShareMw"] = List(change.DemandShareMw),
    };

    public static AgentChange ReadChange(JsonNode json) =>
        new(json.Whole("index"), UnitJson.Read(json.Part("unit")), [.. json.Values<double>("demandShareMw")]);

    /// <summary>What some of the agents measure.</summary>
    public static JsonObject Write(Measurements measured, Range agents) => new()
    {
        ["seconds"] = measured.Seconds,
        ["nominalHz"] = measured.NominalHz,
        ["sensed"] = List(measured.Agents[agents], own => new JsonArray(own.FrequencyHz, own.OutputMw, own.MinMw, own.MaxMw)),
    };

    /// <summary>Those of a plan's agents; null when the request has none.</summary>
    public static Measurements? ReadMeasurements(JsonNode json, AgentPlan plan)
    {
        if (json["sensed"] is null)
        {
            return null;
        }

        var agents = new Sensed[plan.Graph.AgentIds.Count];
        foreach (var (context, figures) in plan.Contexts.Zip(json.Items("sensed")))
        {
            agents[context.Index] = figures is JsonArray and [{ } hz, { } outputMw, { } minMw, { } maxMw]
                ? new Sensed((double)hz, (double)outputMw, (double)minMw, (double)maxMw)
                : throw new FormatException("a measurement is not four numbers");
        }

        return new Measurements(json.Number("nominalHz"), agents) { Seconds = json.Number("seconds") };
    }

    public static JsonObject Write(MessageCounts traffic) => new()
    {
        ["sent"] = traffic.Sent,
        ["dropped"] = traffic.Dropped,
        ["bytes"] = traffic.Bytes,
    };

    public static MessageCounts ReadTraffic(JsonNode json) =>
        new(json.Part("sent").GetValue<long>(), json.Part("dropped").GetValue<long>(), json.Part("bytes").GetValue<long>());

    public static JsonObject Write(PoolReport report)
    {
        var json = Write(report.Messages);

        // A price that JSON cannot hold goes as a line that does not exist, which the host's check then refuses.
        json["linePrices"] = List(
            report.LinePrices.Select(price => double.IsFinite(price.Price) ? price : new(-1, 0, 0)),
            price => new JsonObject { ["line"] = price.Line, ["step"] = price.Step, ["price"] = price.Price });
        json["readings"] = List(
            report.Readings,
            reading => new JsonObject { ["agent"] = reading.Agent, ["name"] = reading.Name, ["value"] = Figures.Finite(reading.Value) });
        json["stances"] = List(
            report.CommitmentReports,
            commitment => new JsonObject
            {
                ["agent"] = commitment.Agent,
                ["on"] = List(commitment.On, isOn => isOn),
                ["reservePrices"] = List(commitment.ReservePrices),
            });
        return json;
    }

    public static PoolReport ReadReport(JsonNode json, int agents) => new(
        ReadTraffic(json),
        json.Items("linePrices").ConvertAll(price => new LinePrice(price.Whole("line"), price.Whole("step"), price.Number("price"))),
        json.Items("readings").ConvertAll(reading => ReadReading(reading, agents)))
    {
        CommitmentReports = json["stances"] is null ? [] : json.Items("stances").ConvertAll(commitment => ReadCommitment(commitment, agents)),
    };

    public static JsonObject Write(LogLine line) => new() { ["agent"] = line.Agent, ["round"] = line.Round, ["text"] = line.Text };

    public static LogLine ReadLogLine(JsonNode json, int agents) =>
        new(Bounded(json, "agent", 0, agents - 1), json.Whole("round"), json.Text("text"));

    private static Reading ReadReading(JsonNode json, int agents) =>
        new(Bounded(json, "agent", 0, agents - 1), json.Text("name"), json["value"]?.GetValue<double>() ?? double.NaN);

    private static CommitmentReport ReadCommitment(JsonNode json, int agents) =>
        new(Bounded(json, "agent", 0, agents - 1), json.Values<bool>("on"), json.Values<double>("reservePrices"));

    private static Link ReadLink(JsonNode json) => new(
        json.Whole("from"),
        json.Whole("to"),
        json.Number("loss"),
        Bounded(json, "delay", 0, AgentHosting.MostDelayRounds),
        json["phases"] is null ? null : json.Values<int>("phases"))
    {
        Latency = AgentHosting.ReadLatency(json["latencyMs"]?.GetValue<string>() ?? "0"),
    };

    private static NetworkClock ReadClock(JsonNode json) => new()
    {
        GivenRoundSeconds = json.Number("roundSeconds"),
        BitsPerSecond = json["bitsPerSecond"]?.GetValue<double>(),
        QueueMessages = Bounded(json, "queueMessages", 1, AgentHosting.MostDelayRounds),
    };

    private static int Bounded(JsonNode json, string key, int least, int most)
    {
        var value = json.Whole(key);
        return value >= least && value <= most ? value : throw new FormatException($"'{key}' is out of range");
    }
}
