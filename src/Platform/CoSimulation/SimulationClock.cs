using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>A simulation's time, in ticks. A tick is one step of the plant, and a whole number of them make a round.</summary>
internal sealed class SimulationClock
{
    /// <summary>Cost is looked at this often, which is well within the time of a turbine.</summary>
    private const double SampleSeconds = 0.1;

    /// <summary>A time that is this share of a tick past one is on it.</summary>
    private const double RoundingTicks = 1e-6;

    /// <summary>Times are shown to the nanosecond, so that 0.3 reads as that.</summary>
    private const int Decimals = 9;

    public SimulationClock(double seconds, double roundSeconds, double longestStepSeconds)
    {
        if (seconds / roundSeconds > Limits.Rounds)
        {
            throw new InputException(
                $"{seconds:N0} s in rounds of {roundSeconds} s are beyond the limit of {Limits.Rounds:N0} rounds. Shorten --seconds.");
        }

        TicksPerRound = (long)Math.Max(1, Math.Ceiling(roundSeconds / longestStepSeconds - RoundingTicks));
        TickSeconds = roundSeconds / TicksPerRound;
        TicksPerSample = TicksIn(SampleSeconds);
        Ticks = TicksIn(seconds);
    }

    public double TickSeconds { get; }

    public long TicksPerRound { get; }

    public long TicksPerSample { get; }

    /// <summary>Those of the whole simulation.</summary>
    public long Ticks { get; }

    public static double Rounded(double seconds) => Math.Round(seconds, Decimals);

    /// <summary>The first tick that begins at or after a time.</summary>
    public long TickAt(double seconds) => (long)Math.Ceiling(seconds / TickSeconds - RoundingTicks);

    /// <summary>The ticks that cover a span; at least one.</summary>
    public long TicksIn(double seconds) => Math.Max(1, TickAt(seconds));

    public double SecondsAt(long tick) => tick * TickSeconds;
}
