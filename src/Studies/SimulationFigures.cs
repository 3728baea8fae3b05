using System.Text.Json;
using EdpPlatform.Platform.Output;

namespace EdpPlatform.Studies;

/// <summary>What studies keep of a simulation, and the columns under which they show it.</summary>
internal sealed record SimulationFigures(FrequencyResult Frequency, double Regret, double FinalGap)
{
    public static readonly string[] Titles = ["Lowest (Hz)", "Highest (Hz)", "Settled (s)", "Regret", "Final gap"];

    public static readonly string[] CsvColumns =
        ["minHz", "maxHz", "finalHz", "steepestHzPerSecond", "settledAfterSeconds", "regret", "finalGap"];

    /// <summary>Null for a run that was not simulated.</summary>
    public static SimulationFigures? Of(RunResult? result) =>
        result?.Simulation is { } simulation ? new(simulation.Frequency, simulation.Regret, simulation.FinalGap) : null;

    /// <summary>One for each of <see cref="CsvColumns"/>.</summary>
    public static double?[] NumbersOf(SimulationFigures? figures) =>
    [
        figures?.Frequency.MinHz,
        figures?.Frequency.MaxHz,
        figures?.Frequency.FinalHz,
        figures?.Frequency.SteepestHzPerSecond,
        figures?.Frequency.SettledAfterSeconds,
        figures?.Regret,
        figures?.FinalGap,
    ];

    /// <summary>From an object that <see cref="Write"/> filled. A figure that is not finite was written as null.</summary>
    public static SimulationFigures Read(JsonInput json)
    {
        double Number(string key) => json[key] switch
        {
            null or { Kind: JsonValueKind.Null } => double.NaN,
            { Kind: JsonValueKind.Number } value => value.RawNumber,
            var other => throw other.Mismatch("a number"),
        };

        json.WithKeys(CsvColumns);
        var settledAfterSeconds = Figures.Finite(Number("settledAfterSeconds"));
        var frequency = new FrequencyResult(
            Number("minHz"), Number("maxHz"), Number("finalHz"), Number("steepestHzPerSecond"), settledAfterSeconds);
        return new SimulationFigures(frequency, Number("regret"), Number("finalGap"));
    }

    public void Write(Utf8JsonWriter json, Func<double, double> rounded)
    {
        foreach (var (key, value) in CsvColumns.Zip(NumbersOf(this)))
        {
            json.Number(key, Figures.Finite(value) is { } number ? rounded(number) : null);
        }
    }

    /// <summary>One for each of <see cref="Titles"/>.</summary>
    public string[] Cells() =>
    [
        Figures.Hz(Frequency.MinHz),
        Figures.Hz(Frequency.MaxHz),
        Frequency.SettledAfterSeconds is { } seconds ? Figures.Seconds(seconds) : "never",
        Figures.Worth(Regret),
        Figures.Small(FinalGap),
    ];
}
