using System.Numerics;

namespace EdpPlatform.Platform.Basics;

/// <summary>Element-wise loops of the host's hot path. Their results do not depend on the width of the processor's vectors.</summary>
internal static class Spans
{
    public static void Add(Span<double> target, ReadOnlySpan<double> values)
    {
        var k = 0;
        for (; k <= target.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            (new Vector<double>(target[k..]) + new Vector<double>(values[k..])).CopyTo(target[k..]);
        }

        for (; k < target.Length; k++)
        {
            target[k] += values[k];
        }
    }

    public static void Subtract(Span<double> target, ReadOnlySpan<double> values)
    {
        var k = 0;
        for (; k <= target.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            (new Vector<double>(target[k..]) - new Vector<double>(values[k..])).CopyTo(target[k..]);
        }

        for (; k < target.Length; k++)
        {
            target[k] -= values[k];
        }
    }

    /// <summary>Whether every value's size is below a bound; never so for a NaN.</summary>
    public static bool AllBelow(ReadOnlySpan<double> values, double bound)
    {
        var k = 0;
        var isBelow = Vector<long>.AllBitsSet;
        for (; k <= values.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            isBelow &= Vector.LessThan(Vector.Abs(new Vector<double>(values[k..])), new Vector<double>(bound));
        }

        var allBelow = isBelow == Vector<long>.AllBitsSet;
        for (; k < values.Length; k++)
        {
            allBelow &= Math.Abs(values[k]) < bound;
        }

        return allBelow;
    }

    public static bool AllFinite(ReadOnlySpan<double> values) => AllBelow(values, double.PositiveInfinity);

    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> values)
    {
        for (var index = 0; index < target.Length; index++)
        {
            target[index] += factor * values[index];
        }
    }
}
