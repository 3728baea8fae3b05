namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// The range within which the master may move each row's price. Without it, a few offers would make the prices leap about.
/// </summary>
/// <param name="rows">The rows.</param>
/// <param name="firstRadius">How far each price may move at first.</param>
/// <param name="penaltyPrice">No price goes beyond this, so it is what a row costs that cannot be met.</param>
internal sealed class PriceBox(MasterRows rows, double firstRadius, double penaltyPrice)
{
    /// <summary>It never narrows below this share of its first radius.</summary>
    private const double NarrowestShare = 0.02;

    private readonly double[] _radii = [.. Enumerable.Repeat(firstRadius, rows.Count)];

    public double[] Lowest { get; } = new double[rows.Count];

    public double[] Highest { get; } = new double[rows.Count];

    public void CentreOn(double[] prices)
    {
        for (var row = 0; row < rows.Count; row++)
        {
            Lowest[row] = Math.Max(prices[row] - _radii[row], rows.IsExact[row] ? -MostPrice(row) : 0);
            Highest[row] = Math.Min(prices[row] + _radii[row], MostPrice(row));
        }
    }

    /// <summary>Whether a slack only takes the excess of a row that may be exceeded.</summary>
    public bool IsFree(Column slack) => slack is { Cost: 0, SlackSign: < 0 } && !rows.IsExact[slack.SlackRow];

    /// <summary>Whether a slack breaks its row at the price that the problem sets for that.</summary>
    public bool IsPaidFor(Column slack) => slack.Cost >= rows.PenaltyPrices[slack.SlackRow];

    public bool IsAtPenalty(Column slack) => slack.Cost >= penaltyPrice;

    /// <summary>Rounding can leave the master's prices just outside.</summary>
    public double[] Clamped(double[] prices)
    {
        var clamped = Lanes.Series(rows.Count);
        for (var row = 0; row < rows.Count; row++)
        {
            clamped[row] = Math.Clamp(prices[row], Lowest[row], Highest[row]);
        }

        return clamped;
    }

    public void Widen(List<int> heldRows, double factor) => heldRows.ForEach(row => _radii[row] *= factor);

    public void Narrow(double factor)
    {
        foreach (ref var radius in _radii.AsSpan())
        {
            radius = Math.Max(NarrowestShare * firstRadius, factor * radius);
        }
    }

    private double MostPrice(int row) => Math.Min(penaltyPrice, rows.PenaltyPrices[row]);
}
