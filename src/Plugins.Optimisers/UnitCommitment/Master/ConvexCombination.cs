namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// The master's primal solution: weights on each bidder's offers, which add up to one. Where all of a unit's offers agree on being on,
/// their weighted mean is a schedule.
/// </summary>
internal sealed class ConvexCombination
{
    /// <summary>A weight under this is rounding.</summary>
    private const double LeastWeight = 1e-8;

    private readonly List<(Offer Offer, double Weight)> _parts = [];

    /// <summary>What it pays for breaking rows that have a price for that.</summary>
    private readonly double _paidForRows;

    public ConvexCombination(Column[] basic, PriceBox box, double allowedMw)
    {
        foreach (var column in basic)
        {
            BoxedCost += column.Weight > 0 && !column.IsBarred ? column.Weight * column.Cost : 0;
            if (column is { Offer: { } offer, Weight: > LeastWeight, IsBarred: false })
            {
                _parts.Add((offer, column.Weight));
                Cost += column.Weight * offer.Cost;
            }
            else if (column is { Offer: null, Weight: > 0 } && box.IsPaidFor(column))
            {
                _paidForRows += column.Weight * column.Cost;
            }
            else if (column.Offer is null && column.Weight > allowedMw && box.IsAtPenalty(column))
            {
                Penalty += column.Weight * column.Cost;
            }
            else if (column.Offer is null && column.Weight > allowedMw && !box.IsFree(column))
            {
                HeldRows.Add(column.SlackRow);
            }
        }

        Cost += _paidForRows;
    }

    /// <summary>That of its offers, and of the rows that it breaks at their own price.</summary>
    public double Cost { get; }

    /// <summary>The same with each offer's cost taken by its size, so that benefits do not cancel costs.</summary>
    public double GrossCost => _paidForRows + _parts.Sum(part => part.Weight * Math.Abs(part.Offer.Cost));

    /// <summary>What it owes for rows that must hold, and that it misses even at the highest price; zero when it meets all.</summary>
    public double Penalty { get; }

    /// <summary>With what all the rows' slacks cost. No prices within the box prove more.</summary>
    public double BoxedCost { get; }

    /// <summary>The rows that rest on their slack because the box holds their price back.</summary>
    public List<int> HeldRows { get; } = [];

    public IEnumerable<Offer> Offers => _parts.Select(part => part.Offer);

    /// <summary>Each bidder's offer with the most weight, in their order.</summary>
    public Offer[] Heaviest() =>
        [.. _parts.GroupBy(part => part.Offer.Bidder.Index).OrderBy(own => own.Key).Select(own => own.MaxBy(part => part.Weight).Offer)];

    /// <summary>The units whose offers disagree on being on.</summary>
    public List<SplitUnit> SplitUnits()
    {
        List<SplitUnit> split = [];
        foreach (var own in _parts.Where(part => part.Offer.On.Length > 0).GroupBy(part => part.Offer.Bidder.Index))
        {
            var heaviest = own.MaxBy(part => part.Weight).Offer;
            if (own.Any(part => !part.Offer.On.AsSpan().SequenceEqual(heaviest.On)))
            {
                var total = own.Sum(part => part.Weight);
                var shares = heaviest.On.Select((_, step) => own.Sum(part => part.Offer.On[step] ? part.Weight : 0) / total);
                split.Add(new SplitUnit(heaviest, [.. shares]));
            }
        }

        return split;
    }

    public double[] ScheduleMw(DispatchProblem problem)
    {
        var scheduleMw = new double[problem.Units.Count * problem.Steps];

        // The weights' rounding must not take an output over its limit.
        var totals = _parts.AggregateBy(part => part.Offer.Bidder.Index, 0.0, (sum, part) => sum + part.Weight).ToDictionary();
        foreach (var (offer, weight) in _parts)
        {
            var (bidder, _, units, firstStep, steps) = offer.Bidder;
            for (var place = 0; place < units.Length; place++)
            {
                var ownMw = scheduleMw.AsSpan(units[place] * problem.Steps + firstStep, steps);
                Lanes.AddScaled(ownMw, weight / totals[bidder], offer.Mw.AsSpan(place * steps));
            }
        }

        return scheduleMw;
    }
}

/// <summary>A unit that a combination has partly on.</summary>
/// <param name="Heaviest">Its offer with the most weight.</param>
/// <param name="OnShares">For each step, the weight of its offers that are on.</param>
internal sealed record SplitUnit(Offer Heaviest, double[] OnShares)
{
    public int Bidder => Heaviest.Bidder.Index;
}
