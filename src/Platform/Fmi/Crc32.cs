namespace EdpPlatform.Platform.Fmi;

/// <summary>The checksum of a ZIP entry, which .NET's reader does not check.</summary>
internal static class Crc32
{
    /// <summary>That of ISO 3309, with its lowest power in the highest bit.</summary>
    private const uint Polynomial = 0xEDB88320;

    private const int BitsPerByte = 8;

    private static readonly uint[] Remainders = [.. Enumerable.Range(0, byte.MaxValue + 1).Select(value => RemainderOf((uint)value))];

    /// <summary>Carries a checksum on over more bytes. That of no bytes is zero.</summary>
    public static uint Append(uint checksum, ReadOnlySpan<byte> bytes)
    {
        var remainder = ~checksum;
        foreach (var value in bytes)
        {
            remainder = Remainders[(byte)(remainder ^ value)] ^ (remainder >> BitsPerByte);
        }

        return ~remainder;
    }

    private static uint RemainderOf(uint value)
    {
        for (var bit = 0; bit < BitsPerByte; bit++)
        {
            value = (value >> 1) ^ (uint.IsOddInteger(value) ? Polynomial : 0);
        }

        return value;
    }
}
