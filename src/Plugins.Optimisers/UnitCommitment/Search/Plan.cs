namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>A commitment: a combination in which no unit is partly on. Its best dispatch costs no more than that combination.</summary>
internal sealed class Plan(ConvexCombination combination, RowPrices prices, double cost)
{
    public ConvexCombination Combination => combination;

    /// <summary>False for one that misses a row. It is kept only until the search has repaired it.</summary>
    public bool ServesTheDay => combination.Penalty == 0;

    public double Cost => cost;

    /// <summary>Those from which to solve plans like it.</summary>
    public RowPrices Prices => prices;

    /// <summary>By bidder, its state at each step; empty for one that cannot be off.</summary>
    public bool?[][] States { get; } = Array.ConvertAll(combination.Heaviest(), offer => Array.ConvertAll(offer.On, isOn => (bool?)isOn));
}
