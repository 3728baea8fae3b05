namespace EdpPlatform.Platform.Pricing;

/// <summary>Tells the rows that hold an optimum back from those whose multiplier is only what a solver left of rounding.</summary>
internal static class BindingRows
{
    /// <summary>A multiplier of this share of the highest price is more than rounding, wherever its row stands.</summary>
    private const double RoundingShare = 1e-6;

    /// <summary>For each row of a family, whether it is at a bound or beyond.</summary>
    public static bool[] Of(IRowFamily family, Solution solution, double nearMw)
    {
        var rowsMw = family.HeldMw(solution.ScheduleMw);
        var steps = rowsMw.Length / Math.Max(1, family.Count);
        var binds = new bool[rowsMw.Length];
        for (var row = 0; row < rowsMw.Length; row++)
        {
            var (minMw, maxMw) = family.BoundsMw(row / steps, row % steps);

            // No unit gives less than no reserve.
            var canFallShort = family.Summand == Summand.Output || minMw > 0;
            binds[row] = (canFallShort && rowsMw[row] <= minMw + nearMw) || rowsMw[row] >= maxMw - nearMw;
        }

        return binds;
    }

    /// <summary>Each row's multiplier, with zero in place of rounding.</summary>
    public static double[] Multipliers(IRowFamily family, Solution solution, double nearMw)
    {
        var binds = Of(family, solution, nearMw);
        var steps = binds.Length / Math.Max(1, family.Count);
        var leastPrice = RoundingShare * solution.Prices.Max(Math.Abs);
        var multipliers = new double[binds.Length];
        foreach (var (constraint, step, price) in solution.PricesOf(family))
        {
            var row = constraint * steps + step;
            if (binds[row] || Math.Abs(price) >= leastPrice)
            {
                multipliers[row] += price;
            }
        }

        return multipliers;
    }
}
