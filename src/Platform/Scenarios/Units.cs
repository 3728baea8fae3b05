using System.Runtime.InteropServices;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>Units that the host makes itself.</summary>
internal static class Units
{
    /// <summary>A generator fixed at zero: a unit that has left, or a bus that has none.</summary>
    public static Generator Idle(string id, int balance, int steps)
    {
        var zeros = ImmutableCollectionsMarshal.AsImmutableArray(new double[steps]);
        return new() { Id = id, Balance = balance, MinMw = zeros, MaxMw = zeros, GivesReserve = false };
    }

    /// <summary>A generator of one step, with other limits. It is the same instance when they are the ones that it has.</summary>
    public static Generator Within(Generator unit, double minMw, double maxMw) =>
        unit.LimitsMw(0) == (minMw, maxMw) ? unit : unit with { MinMw = [minMw], MaxMw = [maxMw] };
}
