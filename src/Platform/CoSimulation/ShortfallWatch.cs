namespace EdpPlatform.Platform.CoSimulation;

/// <summary>Notes when an island's load lies outside what its units can give, which no solver can mend.</summary>
internal sealed class ShortfallWatch(SystemState state)
{
    /// <summary>A miss under this share of the load is rounding.</summary>
    private const double RoundingShare = 1e-9;

    /// <summary>The largest so far; null while there has been none.</summary>
    public Shortfall? Worst { get; private set; }

    /// <summary>The largest at the last look.</summary>
    public Shortfall? Latest { get; private set; }

    public void Look(double seconds)
    {
        Latest = null;
        for (var island = 0; island < state.IslandCount; island++)
        {
            var (loadMw, lossesMw) = state.Inputs.Loads[island];
            var (minMw, maxMw) = state.RangeMw(island);
            var found = new Shortfall(seconds, island, loadMw + lossesMw, Math.Clamp(loadMw + lossesMw, minMw, maxMw));
            if (found.SizeMw > Math.Max(Latest?.SizeMw ?? 0, RoundingShare * Math.Abs(loadMw)))
            {
                Latest = found;
            }
        }

        if (Latest?.SizeMw > (Worst?.SizeMw ?? 0))
        {
            Worst = Latest;
        }
    }
}

/// <summary>At some time, what an island needs, and the nearest that its units can come.</summary>
internal readonly record struct Shortfall(double Seconds, int Island, double NeededMw, double NearestMw)
{
    public double SizeMw => Math.Abs(NeededMw - NearestMw);
}
