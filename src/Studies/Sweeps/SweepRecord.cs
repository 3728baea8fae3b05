using System.Text.Json.Nodes;
using EdpPlatform.Platform.Output;

namespace EdpPlatform.Studies.Sweeps;

/// <summary>What a sweep keeps of one run.</summary>
internal sealed record SweepRecord(
    string Status,
    string Message,
    double? TotalCost,
    double? Gap,
    double? MaxImbalanceMw,
    int Rounds,
    MessageCounts Messages,
    double SolveSeconds)
{
    public IReadOnlyList<AgentReading> Readings { get; init; } = [];

    /// <summary>Null for a run that was not simulated.</summary>
    public SimulationFigures? Simulation { get; init; }

    public bool IsSuccess => Array.Exists(Enum.GetValues<RunStatus>(), status => status.IsSuccess() && status.Name() == Status);

    public static SweepRecord Of(RunResult result) => new(
        result.Status.Name(),
        result.Status is RunStatus.Converged or RunStatus.Held ? "" : result.Message,
        Figures.Finite(result.TotalCost),
        Figures.Finite(result.Gap),
        Figures.Finite(result.MaxImbalanceMw),
        result.Rounds,
        result.Messages,
        result.SolveSeconds)
    {
        Readings = [.. result.Readings.Where(reading => double.IsFinite(reading.Mean))],
        Simulation = SimulationFigures.Of(result),
    };

    /// <summary>The record of a run that ended the process that it ran in.</summary>
    public static SweepRecord OfCrash(string message) => WithoutResult(RunStatus.SolverFailed.Name(), message);

    public static SweepRecord OfRefusal(string message) => WithoutResult(RunStatuses.Refused, message);

    public static SweepRecord Read(JsonNode json)
    {
        T Get<T>(string key) => (json[key] ?? throw new FormatException($"'{key}' is missing")).GetValue<T>();
        return new SweepRecord(
            Get<string>("status"),
            Get<string>("message"),
            (double?)json["totalCost"],
            (double?)json["gap"],
            (double?)json["maxImbalanceMw"],
            Get<int>("rounds"),
            new MessageCounts(Get<long>("sent"), Get<long>("dropped"), Get<long>("bytes")),
            Get<double>("solveSeconds"))
        {
            Readings = [.. json["readings"]?.AsObject().Select(reading => ReadReading(reading.Key, reading.Value)) ?? []],
            Simulation = json["simulation"] is { } figures ? ReadSimulation(figures) : null,
        };
    }

    public JsonObject ToJson() => new()
    {
        ["status"] = Status,
        ["message"] = Message,
        ["totalCost"] = TotalCost,
        ["gap"] = Gap,
        ["maxImbalanceMw"] = MaxImbalanceMw,
        ["rounds"] = Rounds,
        ["sent"] = Messages.Sent,
        ["dropped"] = Messages.Dropped,
        ["bytes"] = Messages.Bytes,
        ["solveSeconds"] = SolveSeconds,
        ["readings"] = new JsonObject(Readings.Select(reading =>
            KeyValuePair.Create<string, JsonNode?>(reading.Name, new JsonArray(reading.Min, reading.Mean, reading.Max)))),
        ["simulation"] = Simulation is null ? null : JsonNode.Parse(JsonOutput.Text(json => Simulation.Write(json, exact => exact))),
    };

    private static SimulationFigures ReadSimulation(JsonNode figures) =>
        SimulationFigures.Read(JsonInputParser.Parse(figures.ToJsonString(), "sweep record"));

    private static AgentReading ReadReading(string name, JsonNode? figures) => figures is JsonArray and [{ } min, { } mean, { } max]
        ? new AgentReading(name, (double)min, (double)mean, (double)max)
        : throw new FormatException($"the reading '{name}' is not three numbers");

    private static SweepRecord WithoutResult(string status, string message) =>
        new(status, message, TotalCost: null, Gap: null, MaxImbalanceMw: null, Rounds: 0, MessageCounts.None, SolveSeconds: 0);
}
