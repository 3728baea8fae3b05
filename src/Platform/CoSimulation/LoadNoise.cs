namespace EdpPlatform.Platform.CoSimulation;

/// <summary>
/// A random walk that is drawn back to zero: an Ornstein-Uhlenbeck process. It has one draw for each second and runs straight between,
/// so it depends on the seed alone, and not on the length of a round.
/// </summary>
internal sealed class LoadNoise(double standardDeviation, long seed, int island)
{
    /// <summary>Load wanders over minutes, between the governors' time and a dispatch interval's.</summary>
    private const double MemorySeconds = 300;

    /// <summary>Below those of the network.</summary>
    private const long FirstStream = -(4L << 32);

    private static readonly double KeptShare = Math.Exp(-1 / MemorySeconds);

    private long _second = -1;
    private double _from;
    private double _to;

    /// <summary>Its value at a time, which must not fall from call to call.</summary>
    public double At(double seconds)
    {
        for (; _second < (long)seconds; _second++)
        {
            _from = _to;
            _to = KeptShare * _from + standardDeviation * Math.Sqrt(1 - KeptShare * KeptShare) * Draw(_second + 1);
        }

        return double.Lerp(_from, _to, seconds - _second);
    }

    private double Draw(long second) => NormalDraw.At(seed, FirstStream - island, 2 * second);
}
