namespace EdpPlatform.Platform.Simulation.Tracing;

/// <summary>The lowest and the highest that one figure was in a bucket of rounds, and when. NaN stands for no figure.</summary>
internal readonly record struct Extremes(int LowRound, double Low, int HighRound, double High)
{
    public static Extremes Of(int round, double value) => new(round, value, round, value);

    /// <summary>One or two points, in the order of their rounds.</summary>
    public (int Round, double Value)[] Points => (LowRound - HighRound) switch
    {
        0 => [(LowRound, Low)],
        < 0 => [(LowRound, Low), (HighRound, High)],
        _ => [(HighRound, High), (LowRound, Low)],
    };

    /// <summary>Of equal values, the lowest is the first and the highest the last, so that a level curve keeps both its ends.</summary>
    public Extremes Then(Extremes later)
    {
        if (double.IsNaN(Low))
        {
            return later;
        }

        var (lowRound, low) = later.Low < Low ? (later.LowRound, later.Low) : (LowRound, Low);
        var (highRound, high) = later.High >= High ? (later.HighRound, later.High) : (HighRound, High);
        return new Extremes(lowRound, low, highRound, high);
    }
}
