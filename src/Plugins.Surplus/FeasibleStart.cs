namespace EdpPlatform.Plugins.Surplus;

/// <summary>
/// Algorithm 2: every unit of a balance comes to the same level between its lower limit, at 0, and its upper, at 1. A level
/// outside that range proves that demand cannot be met (Lemma 7); one inside is a start for Algorithm 1 with no negative surplus.
/// </summary>
internal sealed class FeasibleStart(AgentContext context)
{
    /// <summary>Remark 5's ϑ: the surplus, as a share of a typical unit's range, and the excess of a level, that count as none.</summary>
    private const double Settled = 1e-2;

    /// <summary>A level under zero would start with negative surplus, so only rounding may be let through.</summary>
    private const double Rounding = 1e-10;

    private double _lowestLevel = double.PositiveInfinity;
    private double _highestLevel = double.NegativeInfinity;

    /// <summary>The paper's c. A large one lets each agent soak up surplus before it has spread, the more so on a slow network.</summary>
    public double Gain => Math.Min(0.5, 2 / (1 + context.Hints.MixingRounds));

    /// <summary>Long enough for word of any agent that is not calm to have come round.</summary>
    public double CalmRoundsNeeded => 5 + 3 * context.Hints.MixingRounds;

    /// <summary>(14b). It is not clipped, so that a level can show how far demand lies outside the limits.</summary>
    public static void Respond(Unit unit, ReadOnlySpan<double> levels, Span<double> scheduleMw)
    {
        for (var t = 0; t < scheduleMw.Length; t++)
        {
            var (minMw, maxMw) = unit.LimitsMw(t);
            scheduleMw[t] = minMw + (maxMw - minMw) * levels[t];
        }
    }

    /// <summary>Starts each unit at its own share of demand, so that outputs add up to demand with no surplus.</summary>
    public void Begin(Span<double> levels)
    {
        levels.Fill(1);
        for (var t = 0; t < context.Steps; t++)
        {
            var (row, (minMw, maxMw)) = (context.FirstOwnRow + t, context.Unit.LimitsMw(t));

            // Rather than start far above its range, a unit hands the rest on as surplus.
            levels[row] = maxMw > minMw ? Math.Min(1, (context.DemandShareMw[row] - minMw) / (maxMw - minMw)) : 1;
        }
    }

    public bool IsCalm(Unit unit, ReadOnlySpan<double> ownLevels, ReadOnlySpan<double> surplusMw)
    {
        (_lowestLevel, _highestLevel) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var t = 0; t < ownLevels.Length; t++)
        {
            if (unit.LimitsMw(t) is var (minMw, maxMw) && maxMw > minMw)
            {
                (_lowestLevel, _highestLevel) = (Math.Min(_lowestLevel, ownLevels[t]), Math.Max(_highestLevel, ownLevels[t]));
            }
        }

        var isCalm = _lowestLevel >= -Rounding && _highestLevel <= 1 + Settled;
        foreach (var mw in surplusMw)
        {
            isCalm &= Math.Abs(mw) <= Settled * context.Hints.TypicalMw;
        }

        return isCalm;
    }

    /// <summary>The test's verdict, and the levels that it last saw.</summary>
    public Dictionary<string, double> Readings(bool hasStarted) => double.IsFinite(_lowestLevel)
        ? new() { ["foundFeasible"] = hasStarted ? 1 : 0, ["lowestLevel"] = _lowestLevel, ["highestLevel"] = _highestLevel }
        : [];
}
