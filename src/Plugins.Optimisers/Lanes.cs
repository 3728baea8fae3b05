using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace EdpPlatform.Plugins;

/// <summary>Series over the steps, padded so that they can be worked on a vector of steps at a time.</summary>
internal static class Lanes
{
    // The library's MultiplyAddEstimate does the same, but is never precompiled.
    private static bool CanFuse => Fma.IsSupported || AdvSimd.Arm64.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MultiplyAdd(double one, double other, double added) =>
        CanFuse ? Math.FusedMultiplyAdd(one, other, added) : one * other + added;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MultiplyAdd(Vector<double> one, Vector<double> other, Vector<double> added) =>
        CanFuse ? Vector.FusedMultiplyAdd(one, other, added) : one * other + added;

    public static int Count(int steps) => (steps + Vector<double>.Count - 1) / Vector<double>.Count;

    public static double[] Series(int steps) => new double[Count(steps) * Vector<double>.Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Of(double[] series) => MemoryMarshal.Cast<double, Vector<double>>(series.AsSpan());

    /// <summary>The length up to the last value that is not zero. The search is vectorised for integers only.</summary>
    public static int LengthWithoutZeros(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, long>(values).LastIndexOfAnyExcept(0) + 1;

    public static double Max(Vector<double> values)
    {
        var largest = values[0];
        for (var k = 1; k < Vector<double>.Count; k++)
        {
            largest = Math.Max(largest, values[k]);
        }

        return largest;
    }

    /// <summary>Adds a multiple of the source's first values to all of the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source)[..targets.Length];
        for (var k = 0; k < targets.Length; k++)
        {
            targets[k] += sources[k] * factor;
        }

        for (var k = targets.Length * Vector<double>.Count; k < target.Length; k++)
        {
            target[k] += source[k] * factor;
        }
    }

    public static bool AreFinite(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Sets all of the target to a multiple of the source's first values.</summary>
    public static void SetScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source)[..targets.Length];
        for (var k = 0; k < targets.Length; k++)
        {
            targets[k] = sources[k] * factor;
        }

        for (var k = targets.Length * Vector<double>.Count; k < target.Length; k++)
        {
            target[k] = source[k] * factor;
        }
    }

    /// <summary>The sum of the products of all of one list with the first values of another.</summary>
    public static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        var ones = MemoryMarshal.Cast<double, Vector<double>>(one);
        var others = MemoryMarshal.Cast<double, Vector<double>>(other)[..ones.Length];
        Vector<double> sums = default;
        for (var k = 0; k < ones.Length; k++)
        {
            sums += ones[k] * others[k];
        }

        var sum = Vector.Sum(sums);
        for (var k = ones.Length * Vector<double>.Count; k < one.Length; k++)
        {
            sum += one[k] * other[k];
        }

        return sum;
    }
}
