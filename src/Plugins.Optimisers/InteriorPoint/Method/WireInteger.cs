namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>Reads a count or a tag from a message, in which noise may have made it fractional.</summary>
internal static class WireInteger
{
    public static int Read(double value) => (int)Math.Round(value);
}
