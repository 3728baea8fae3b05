namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// The way to a first plan. It fixes several units at a time for as long as that costs little, and branches on single steps where it does
/// not. Whenever rounding all that is left up promises a plan that is good enough, it tries that.
/// </summary>
internal sealed class Dive(Goal goal, Relaxation relaxation, Budget budget) : Tree(goal, relaxation, budget, best: null)
{
    /// <summary>A batch has at most this share of the units that are partly on.</summary>
    private const double MostBatchShare = 0.5;

    /// <summary>It may add this share of the cost to the bound, for each of its units.</summary>
    private const double MostRisePerUnit = 3e-5;

    /// <summary>Rounding up can leave other units partly on, which are then rounded up too, this many times at most.</summary>
    private const int MostRoundings = 4;

    /// <summary>Until a rounding up has worked, it is tried again whenever what is left to round has shrunk to this share.</summary>
    private const double ShareLeftToRetry = 0.5;

    /// <summary>A batch that costs too much is tried again at this share of its size.</summary>
    private const int BatchDivisor = 3;

    private double _roundedUpMwAtFailure = double.PositiveInfinity;
    private int _batchSize = int.MaxValue / 2;

    /// <summary>What the last rounding up added to the cost, for each MW and step that it turned on.</summary>
    private double? _risePerMw;
    private bool _hasReachedBottom;
    private bool _hasTriedWayOut;

    /// <summary>Another way to a plan, tried once the dive is far from the bound. It then meets dead end after dead end.</summary>
    public Func<Plan?>? WayOut { get; init; }

    protected override bool IsOver => base.IsOver || (_hasReachedBottom && Best is not null);

    protected override void Divide(Branch branch)
    {
        if (Goal.IsFarFromBound(branch.Estimate.Bound) && TryWayOut())
        {
            return;
        }

        var roundedUpMw = branch.Split.Sum(RoundedUpMw);
        var promisesEnough = _risePerMw is null || branch.Estimate.Bound + _risePerMw * roundedUpMw <= Goal.GoodEnoughCost;
        if (promisesEnough && roundedUpMw < ShareLeftToRetry * _roundedUpMwAtFailure)
        {
            var rise = RoundUp(branch, MostRoundings) - branch.Estimate.Bound;
            _risePerMw = double.IsFinite(rise) ? rise / roundedUpMw : null;
            _roundedUpMwAtFailure = double.IsFinite(rise) ? double.PositiveInfinity : roundedUpMw;
        }

        if (!IsOver)
        {
            TryBatches(branch);
        }

        if (!IsOver)
        {
            base.Divide(branch);
        }

        _hasReachedBottom = true;
    }

    private bool TryWayOut()
    {
        var plan = _hasTriedWayOut ? null : WayOut?.Invoke();
        _hasTriedWayOut = true;
        if (plan is not { ServesTheDay: true })
        {
            return false;
        }

        Keep(plan);
        _hasReachedBottom = true;
        return true;
    }

    /// <summary>What turning a unit on wherever it is on at all would add, over all steps.</summary>
    private double RoundedUpMw(SplitUnit unit) =>
        Goal.Problem.SizesMw[unit.Bidder] * unit.OnShares.Sum(share => share > 0 ? 1 - share : 0);

    private void TryBatches(Branch branch)
    {
        var bound = branch.Estimate.Bound;
        var mostSize = (int)Math.Ceiling(MostBatchShare * branch.Split.Count);
        for (_batchSize = Math.Clamp(2 * _batchSize, 1, mostSize); _batchSize > 0; _batchSize /= BatchDivisor)
        {
            var rules = branch.Split[.._batchSize].ConvertAll(unit => new Rule(unit.Bidder, [.. unit.Heaviest.On.Cast<bool?>()]));
            var mostRise = (Tolerance + MostRisePerUnit * _batchSize) * Goal.Problem.ScaleOf(bound);
            if (Try(rules, branch.Estimate.Prices, bound + mostRise) is { Estimate.Combination: not null } batch)
            {
                Explore(batch);
                _hasReachedBottom = true;
                return;
            }
        }
    }

    /// <summary>Requires every unit to be on wherever it is at all. Returns the cost that this comes to; infinity for no plan.</summary>
    private double RoundUp(Branch branch, int timesLeft)
    {
        if (branch.Estimate.Combination is not { Penalty: 0 } combination || timesLeft == 0)
        {
            return double.PositiveInfinity;
        }

        List<Rule> rules = [];
        foreach (var offers in combination.Offers.Where(offer => offer.On.Length > 0).GroupBy(offer => offer.Bidder.Index))
        {
            var states = StatesOf(offers.Key);
            foreach (var offer in offers)
            {
                for (var step = 0; step < states.Length; step++)
                {
                    states[step] = offer.On[step] ? true : states[step];
                }
            }

            rules.Add(new Rule(offers.Key, states));
        }

        var rounded = Try(rules, branch.Estimate.Prices);
        return rounded is { Estimate.Combination: { Penalty: 0 } integral, Split: [] } ? integral.Cost : RoundUp(rounded, timesLeft - 1);
    }
}
