using System.Text.Json;
using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Output;

namespace EdpPlatform.Studies.Snapshots;

/// <summary>The part of a result that a regression test guards, and its stored form.</summary>
/// <param name="Settings">The run's settings.</param>
/// <param name="Status">How it ended, or that the solver refused it, which is worth guarding too.</param>
internal sealed record Snapshot(RunOptions Settings, string Status)
{
    /// <summary>Version 1 has no <see cref="Messages"/>, and version 2 nothing of a clock.</summary>
    private const int FormatVersion = 3;

    /// <summary>A reference without a clock keeps this version, so that accepting it again changes nothing.</summary>
    private const int VersionWithoutClock = 2;

    /// <summary>Far more than any comparison looks at, and few enough that a reference reads well.</summary>
    private const int StoredDigits = 10;

    /// <summary>An output of a billionth of a MW is stored as none.</summary>
    private const int StoredMwDecimals = 9;

    public int Rounds { get; init; }

    /// <summary>Null in a reference that does not guard them.</summary>
    public MessageCounts? Messages { get; init; }

    public double? TotalCost { get; init; }

    public IReadOnlyList<double> DemandMw { get; init; } = [];

    public IReadOnlyList<double> Prices { get; init; } = [];

    /// <summary>A fresh result's <see cref="RunResult.BoundPrices"/>. They are not stored.</summary>
    public IReadOnlyList<double>? BoundPrices { get; init; }

    /// <summary>Whether a fresh result had line limits, from its settings or its scenario. It is not stored.</summary>
    public bool HadLineLimits { get; init; }

    /// <summary>The scale of a fresh result's tolerance, which counts what its loads must consume. It is not stored.</summary>
    public double PeakDemandMw { get; init; }

    public IReadOnlyList<UnitSchedule> Units { get; init; } = [];

    /// <summary>Null for a schedule. A simulation's units have one output each, their last.</summary>
    public SimulationFigures? Simulation { get; init; }

    /// <summary>Whether its solver chose who is on.</summary>
    public bool ChoseCommitment =>
        Simulation is null && (HadCommitment || (Settings.CommitmentFrom is null && Units.Any(unit => unit.On is not null)));

    /// <summary>Whether a fresh result had a commitment to choose, even if it found none. It is not stored.</summary>
    private bool HadCommitment { get; init; }

    public static Snapshot Of(RunResult result) => new(result.Options, result.Status.Name())
    {
        Rounds = result.Rounds,
        Messages = result.Messages,
        TotalCost = result.TotalCost,
        DemandMw = result.DemandMw,
        BoundPrices = result.CommittedSteps is null ? result.BoundPrices : null,
        HadLineLimits = result.Scenario.Problem.Lines is not null,
        HadCommitment = result.Scenario.Problem.HasCommitment,
        PeakDemandMw = Auditor.PeakDemandMw(result.Scenario.Problem),

        // How far a run got before it failed is not guarded.
        Prices = result.CommittedSteps is null ? result.Prices : [],
        Units = result.CommittedSteps is null ? UnitsOf(result) : [],
        Simulation = SimulationFigures.Of(result),
    };

    public static Snapshot Read(string path) => Parse(TextFile.Read(path, "snapshot"), path);

    /// <param name="text">A stored snapshot.</param>
    /// <param name="source">What errors call it.</param>
    public static Snapshot Parse(string text, string source)
    {
        var root = JsonInputParser.Parse(text, source);
        root.Required("formatVersion");
        root.CheckFormatVersion(FormatVersion);
        root.WithKeys(
            "formatVersion", "scenario", "solver", "settings", "status", "rounds", "messages", "totalCost", "demandMw", "prices", "units",
            "simulation");
        return new Snapshot(SettingsJson.Read(root.Required("settings")), root.Required("status").Text())
        {
            Rounds = root.Required("rounds").Whole(0, int.MaxValue),
            Messages = root["messages"]?.WithKeys("sent", "bytes") is { } traffic
                ? new MessageCounts((long)Number(traffic.Required("sent")), Dropped: 0, (long)Number(traffic.Required("bytes")))
                : null,
            TotalCost = root["totalCost"] is { Kind: not JsonValueKind.Null } cost ? Number(cost) : null,
            DemandMw = Series(root.Required("demandMw")),
            Prices = Series(root.Required("prices")),
            Units = root.Required("units")
                .Items()
                .ConvertAll(ReadUnit),
            Simulation = root["simulation"] is { } figures ? SimulationFigures.Read(figures) : null,
        };
    }

    public string ToJson(string scenario, string solver) => JsonOutput.Text(json =>
    {
        var hasClock = Settings is not { Simulation: null, Latency: null, RoundSeconds: null, BitsPerSecond: null };
        json.WriteNumber("formatVersion", hasClock ? FormatVersion : VersionWithoutClock);
        json.WriteString("scenario", scenario);
        json.WriteString("solver", solver);
        SettingsJson.Write(json, Settings);
        json.WriteString("status", Status);
        json.WriteNumber("rounds", Rounds);
        if (Messages is not null)
        {
            json.WriteStartObject("messages");
            json.WriteNumber("sent", Messages.Sent);
            json.WriteNumber("bytes", Messages.Bytes);
            json.WriteEndObject();
        }

        json.Number("totalCost", TotalCost is { } cost ? Rounded(cost) : null);
        if (Simulation is not null)
        {
            json.WriteStartObject("simulation");
            Simulation.Write(json, Rounded);
            json.WriteEndObject();
        }

        json.Series("demandMw", [.. DemandMw.Select(Rounded)]);
        json.Series("prices", [.. Prices.Select(Rounded)]);
        json.Objects("units", Units, unit =>
        {
            json.WriteString("id", unit.Id);
            if (unit.On is not null)
            {
                json.WriteString("on", StateDigits.Of(unit.On));
            }

            json.Series("mw", [.. unit.Mw.Select(mw => Rounded(Math.Round(mw, StoredMwDecimals)))]);
        });
    });

    private static IReadOnlyList<UnitSchedule> UnitsOf(RunResult result) =>
        result.Simulation is { } simulation ? [.. simulation.FinalMw.Select(unit => new UnitSchedule(unit.Key, [unit.Value]))] : result.Units;

    private static UnitSchedule ReadUnit(JsonInput unit) =>
        new(unit.Required("id").Text(), Series(unit.Required("mw"))) { On = unit["on"] is { } on ? StateDigits.Read(on) : null };

    private static double Rounded(double value) => Figures.Rounded(value, StoredDigits);

    // A diverged run's figures can lie beyond the limits on input.
    private static double Number(JsonInput value) =>
        value.Kind == JsonValueKind.Number ? value.RawNumber : throw value.Mismatch("a number");

    private static List<double> Series(JsonInput list) => list.Items().ConvertAll(Number);
}
