namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>One schedule that a bidder could keep. It never changes, so searches may share it.</summary>
/// <param name="Bidder">Whose it is.</param>
/// <param name="Cost">Like all money in the search, it is per hour of one step, so that the rows' multipliers are prices.</param>
/// <param name="Mw">Its units' outputs, unit by unit over its steps.</param>
/// <param name="ReserveMw">What they give together at each of its steps.</param>
/// <param name="On">Empty unless it is one unit that may be off.</param>
internal sealed record Offer(Bidder Bidder, double Cost, double[] Mw, double[] ReserveMw, bool[] On)
{
    /// <summary>The first of its steps in which it can give anything, and the one after the last.</summary>
    public (int First, int End) ActiveSteps() =>
        On.Length == 0 ? (0, Bidder.Steps) : (Math.Max(0, Array.IndexOf(On, true)), Array.LastIndexOf(On, true) + 1);

    public bool Keeps(bool?[] required)
    {
        for (var step = 0; step < required.Length; step++)
        {
            if (required[step] is { } state && state != On[step])
            {
                return false;
            }
        }

        return true;
    }
}
