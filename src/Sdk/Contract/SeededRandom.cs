namespace EdpPlatform.Sdk;

/// <summary>Random draws that depend on their arguments alone, so that threads and processes agree on them.</summary>
public static class SeededRandom
{
    /// <summary>A number from 0 up to but not including 1: draw <paramref name="index"/> of one <paramref name="stream"/>.</summary>
    public static double Uniform(long seed, long stream, long index) =>
        (Mix(Mix(Mix((ulong)seed) ^ (ulong)stream) ^ (ulong)index) >> 11) * (1.0 / (1UL << 53));

    // The SplitMix64 finaliser (Steele, Lea and Flood, 2014).
    private static ulong Mix(ulong value)
    {
        value += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
