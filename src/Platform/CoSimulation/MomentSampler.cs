namespace EdpPlatform.Platform.CoSimulation;

/// <summary>
/// Keeps evenly spread moments for the charts, however long a simulation runs: when it is full, it drops every other one. The frequency's
/// extremes between them are kept, so no dip is lost.
/// </summary>
internal sealed class MomentSampler(int islands)
{
    /// <summary>Half of them are still more than a chart has pixels.</summary>
    private const int MostMoments = 2_000;

    private readonly FrequencySpan[] _extremes = [.. Enumerable.Repeat(FrequencySpan.Empty, islands)];
    private long _stride = 1;

    public List<Moment> Moments { get; } = [];

    public bool Wants(long sample) => sample % _stride == 0;

    public void NoteFrequency(int island, double seconds, double hz) => _extremes[island] = _extremes[island].With(seconds, hz);

    public void Add(Moment moment)
    {
        Moments.Add(moment with { Extremes = [.. _extremes] });
        Array.Fill(_extremes, FrequencySpan.Empty);
        if (Moments.Count > MostMoments)
        {
            List<Moment> halved = [Moments[0], .. Moments.Skip(1).Chunk(2).Select(pair => Joined(pair[0], pair[1]))];
            Moments.Clear();
            Moments.AddRange(halved);
            _stride *= 2;
        }
    }

    private static Moment Joined(Moment earlier, Moment later) =>
        later with { Extremes = [.. earlier.Extremes.Zip(later.Extremes, (first, second) => first.Join(second))] };
}
