namespace EdpPlatform.Platform.Basics;

internal static class NormalDraw
{
    /// <summary>A standard normal draw by Box and Muller's transform, from a stream's draw at an index and the one after it.</summary>
    public static double At(long seed, long stream, long index)
    {
        var radius = Math.Sqrt(-2 * Math.Log(1 - SeededRandom.Uniform(seed, stream, index)));
        return radius * double.CosPi(2 * SeededRandom.Uniform(seed, stream, index + 1));
    }
}
