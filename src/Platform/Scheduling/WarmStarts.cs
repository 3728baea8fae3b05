using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>Moves one time slice's prices and schedule on by a step, for the next to start from.</summary>
internal static class WarmStarts
{
    public static WarmStart After(ReadOnlySpan<double> prices, ReadOnlySpan<double> scheduleMw, int stepsBefore, int steps) =>
        new(MovedOn(prices, stepsBefore, steps), MovedOn(scheduleMw, stepsBefore, steps));

    // The new last step starts where the old last one ended.
    private static ImmutableArray<double> MovedOn(ReadOnlySpan<double> values, int stepsBefore, int steps)
    {
        var moved = new double[values.Length / stepsBefore * steps];
        for (var k = 0; k < moved.Length; k++)
        {
            moved[k] = values[k / steps * stepsBefore + Math.Min(k % steps + 1, stepsBefore - 1)];
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(moved);
    }
}
