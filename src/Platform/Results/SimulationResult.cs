using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform;

/// <summary>What came of running a solver against a plant. Every figure is the host's, from the plant's frequency and outputs.</summary>
public sealed record SimulationResult
{
    internal SimulationResult(SimulationSpec spec, FrequencyResult frequency)
    {
        Spec = spec;
        Frequency = frequency;
    }

    /// <summary>The time that was simulated. It is less than was asked for when the run ended early.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The frequency; on a grid with islands, each figure's worst.</summary>
    public FrequencyResult Frequency { get; }

    /// <summary>By id, each island's frequency, when there are several.</summary>
    public IReadOnlyDictionary<string, FrequencyResult> Islands { get; internal init; } = new Dictionary<string, FrequencyResult>();

    /// <summary>The cost above the cheapest way to give the same total at each instant.</summary>
    public double Regret { get; internal init; }

    /// <summary>The same at the end, as a share of the cost then.</summary>
    public double FinalGap { get; internal init; }

    /// <summary>By id, each unit's electrical output at the end.</summary>
    public IReadOnlyDictionary<string, double> FinalMw { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The rounds in which the agents converged before the clock started.</summary>
    public int SettlingRounds { get; internal init; }

    /// <summary>What the AC power flows gave; null without them.</summary>
    public SimulatedFlow? Ac { get; internal init; }

    /// <summary>What was simulated, with the length that was asked for.</summary>
    internal SimulationSpec Spec { get; }

    internal PlantOrigin? Plant { get; init; }

    /// <summary>Some thousand moments, evenly spread; empty unless a trace was asked for.</summary>
    internal IReadOnlyList<Moment> Moments { get; init; } = [];

    /// <summary>Goes through the rows of simulation.csv; null unless they were asked for.</summary>
    internal Action<Action<Moment>>? ForEachRow { get; init; }
}

/// <summary>How a frequency fared.</summary>
/// <param name="MinHz">Its lowest.</param>
/// <param name="MaxHz">Its highest.</param>
/// <param name="FinalHz">Its last.</param>
/// <param name="SteepestHzPerSecond">The size of its steepest slope, the RoCoF.</param>
/// <param name="SettledAfterSeconds">From the last disturbance until it stays in the band; null when it ends outside.</param>
public sealed record FrequencyResult(double MinHz, double MaxHz, double FinalHz, double SteepestHzPerSecond, double? SettledAfterSeconds);

/// <summary>The AC power flows of a simulation that converged.</summary>
/// <param name="LossesMwh">The energy lost in the branches.</param>
/// <param name="FinalLossesMw">The losses at the end.</param>
/// <param name="LowestVoltagePu">The lowest voltage of any bus at any time.</param>
/// <param name="HighestVoltagePu">The highest.</param>
/// <param name="HighestLoadingShare">The highest apparent power of any branch, over its RATE_A.</param>
public sealed record SimulatedFlow(
    double LossesMwh, double FinalLossesMw, double LowestVoltagePu, double HighestVoltagePu, double HighestLoadingShare);

/// <summary>A plant's name, its file, and what tells two builds of it apart.</summary>
internal sealed record PlantOrigin(string Name, string? File, Func<string> BuildId);

/// <summary>The state of a simulation at one time. Its units are the scenario's, and its islands the first balances.</summary>
internal sealed record Moment(double Seconds, double CostPerHour, double Regret, IslandMoment[] Islands, UnitMoment[] Units)
{
    /// <summary>Null without an AC power flow.</summary>
    public FlowMoment? Flow { get; init; }

    /// <summary>For each island, its frequency's extremes since the moment before; empty when they were not kept.</summary>
    public FrequencySpan[] Extremes { get; init; } = [];
}

/// <summary>The optimal price is that of the cheapest way to give what the island's units give.</summary>
internal readonly record struct IslandMoment(double FrequencyHz, double LoadMw, double OptimalPrice);

/// <summary>The price is the one that the unit's agent, or the control centre, holds; NaN when there is none.</summary>
internal readonly record struct UnitMoment(double SetpointMw, double OutputMw, double Price);

internal readonly record struct FlowMoment(double LossesMw, double LowestVoltagePu, double HighestVoltagePu, double HighestLoadingShare);

/// <summary>The lowest and the highest frequency of some time, and when they came.</summary>
internal readonly record struct FrequencySpan((double Seconds, double Hz) Lowest, (double Seconds, double Hz) Highest)
{
    public static FrequencySpan Empty => new((0, double.PositiveInfinity), (0, double.NegativeInfinity));

    public FrequencySpan With(double seconds, double hz) => Join(new FrequencySpan((seconds, hz), (seconds, hz)));

    public FrequencySpan Join(FrequencySpan later) =>
        new(later.Lowest.Hz < Lowest.Hz ? later.Lowest : Lowest, later.Highest.Hz > Highest.Hz ? later.Highest : Highest);
}
