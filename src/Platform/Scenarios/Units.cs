using System.Runtime.InteropServices;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>Units that the host makes itself, and what it asks of any.</summary>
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

    /// <summary>Adds what a unit's limits make it consume at each step. One that may be off need consume nothing.</summary>
    public static void AddLeastConsumption(Unit unit, Span<double> totalMw)
    {
        if (unit is not Generator { Commitment: null or { MustRun: true } } load)
        {
            return;
        }

        for (var step = 0; step < totalMw.Length; step++)
        {
            totalMw[step] += Math.Max(0, -load.MaxMw[step]);
        }
    }

    public static Unit WithoutCosts(Unit unit) => unit is Generator generator
        ? generator with
        {
            Cost = CostCurve.Zero,
            Commitment = generator.Commitment is { } terms ? terms with { StartCosts = [], StopCost = 0 } : null,
            SwitchingCosts = [.. new double[generator.SwitchingCosts.Length]],
        }
        : unit with { Cost = CostCurve.Zero };
}
