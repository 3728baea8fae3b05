using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>Follows one island's frequency through every step of the plant.</summary>
internal sealed class FrequencyWatch(SimulationSpec spec)
{
    /// <summary>Long before the frequency is this share off, a real grid is dark, and the model means nothing.</summary>
    private const double CollapseShare = 0.5;

    private double _lastSeconds;
    private double _steepestHzPerSecond;

    /// <summary>When it last came back into the band, or zero.</summary>
    private double _backInBandSeconds;

    public double Hz { get; private set; } = spec.NominalHz;

    public FrequencySpan Extremes { get; private set; } = FrequencySpan.Empty.With(0, spec.NominalHz);

    /// <summary>When it first left the limit; null while it has not.</summary>
    public double? LeftLimitSeconds { get; private set; }

    public bool IsInBand => DeviationHz <= spec.BandHz;

    public bool HasCollapsed => DeviationHz > CollapseShare * spec.NominalHz;

    public double DeviationHz => Math.Abs(Hz - spec.NominalHz);

    /// <summary>Each figure's worst over several islands.</summary>
    public static FrequencyResult Worst(IReadOnlyList<FrequencyResult> islands, double nominalHz) => new(
        islands.Min(island => island.MinHz),
        islands.Max(island => island.MaxHz),
        islands.Select(island => island.FinalHz).MaxBy(hz => Math.Abs(hz - nominalHz)),
        islands.Max(island => island.SteepestHzPerSecond),
        islands.Any(island => island.SettledAfterSeconds is null) ? null : islands.Max(island => island.SettledAfterSeconds));

    public void Note(double seconds, double hz)
    {
        var wasInBand = IsInBand;

        // Going dark is no slope.
        if (hz > 0)
        {
            _steepestHzPerSecond = Math.Max(_steepestHzPerSecond, Math.Abs(hz - Hz) / (seconds - _lastSeconds));
        }

        Hz = hz;
        _lastSeconds = seconds;
        Extremes = Extremes.With(seconds, hz);
        if (!wasInBand)
        {
            _backInBandSeconds = seconds;
        }

        if (DeviationHz > spec.LimitHz)
        {
            LeftLimitSeconds ??= seconds;
        }
    }

    public FrequencyResult Result(double lastDisturbanceSeconds)
    {
        double? settledAfterSeconds = IsInBand ? SimulationClock.Rounded(Math.Max(0, _backInBandSeconds - lastDisturbanceSeconds)) : null;
        return new FrequencyResult(Extremes.Lowest.Hz, Extremes.Highest.Hz, Hz, _steepestHzPerSecond, settledAfterSeconds);
    }
}
