namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>Branch and price, depth first and the cheaper side first, below the states that are required when it starts.</summary>
internal class Tree(Goal goal, Relaxation relaxation, Budget budget, Plan? best)
{
    /// <summary>One branch moves the prices little, so their box starts at this share of the typical price.</summary>
    private const double BranchRadius = 0.1;

    public Plan? Best { get; private set; } = best;

    /// <summary>The share of its cost to which each branch is solved. A plan must beat the best by as much.</summary>
    public required double Tolerance { get; init; }

    /// <summary>The most branches that it may solve.</summary>
    public required int MostBranches { get; init; }

    public int Branches { get; private set; }

    /// <summary>Whether it left some branch unexplored.</summary>
    public bool WasCutShort { get; private set; }

    protected Goal Goal => goal;

    protected virtual bool IsOver => Branches >= MostBranches || goal.IsMetBy(Best) || budget.IsSpent(relaxation.Work);

    /// <summary>
    /// A branch whose bound reaches this holds nothing better. While the best plan misses a row, only a larger miss is no better.
    /// </summary>
    private double Cutoff => Best switch
    {
        null => double.PositiveInfinity,
        { ServesTheDay: true } => Best.Cost - Tolerance * goal.Problem.ScaleOf(Best.Cost),
        _ => Best.Combination.Cost + Best.Combination.Penalty + goal.Problem.ScaleOf(Best.Combination.Cost),
    };

    public void Explore(RowPrices start) => Explore(Try([], start));

    public void Explore(Branch branch)
    {
        if (branch.Split.Count > 0 && branch.Estimate.Bound < Cutoff)
        {
            WasCutShort |= IsOver;
            if (!WasCutShort)
            {
                Under(branch.Rules, () => Divide(branch));
            }
        }
    }

    /// <summary>Looks at a solved branch, and keeps it if it is a better plan.</summary>
    public Branch Note(List<Rule> rules, Estimate estimate)
    {
        var split = estimate.Combination?.SplitUnits() ?? [];
        if (estimate.Combination is { } combination && split.Count == 0 && BeatsBest(goal.CostOf(combination)))
        {
            // The prices of a plan that misses a row are at the penalty, and no guide to plans near it.
            var prices = combination.Penalty == 0 ? estimate.Prices : goal.Root.Prices;
            Keep(new Plan(combination, prices, goal.CostOf(combination)));
        }

        return new Branch(rules, estimate, [.. split.OrderByDescending(Weight)]);
    }

    /// <summary>Takes a plan as its best, if it is better.</summary>
    protected void Keep(Plan? plan)
    {
        if (plan is not null && BeatsBest(plan.Cost))
        {
            Best = plan;
            goal.Incumbent.Note(plan);
        }
    }

    /// <summary>Explores both sides of the most doubtful step of the weightiest unit.</summary>
    protected virtual void Divide(Branch branch)
    {
        var (bidder, shares) = (branch.Split[0].Bidder, branch.Split[0].OnShares);
        var step = Enumerable.Range(0, shares.Length).MaxBy(place => Math.Min(shares[place], 1 - shares[place]));

        // The likelier side is solved last, so that the master is still at its optimum if that is taken first.
        var isLikelyOn = shares[step] >= 0.5;
        var unlikely = Try([With(bidder, step, !isLikelyOn)], branch.Estimate.Prices);
        var likely = Try([With(bidder, step, isLikelyOn)], branch.Estimate.Prices);
        var isLikelyFirst = likely.Estimate.Bound <= unlikely.Estimate.Bound;
        Explore(isLikelyFirst ? likely : unlikely);
        Explore(isLikelyFirst ? unlikely : likely);
    }

    /// <summary>Solves the relaxation with some more rules, and gives up if its bound reaches the cutoff or the given cost.</summary>
    protected Branch Try(List<Rule> rules, RowPrices start, double mostCost = double.PositiveInfinity)
    {
        var estimate = new Estimate(double.PositiveInfinity, start, Combination: null);
        Branches++;
        Under(rules, () => estimate = relaxation.Solve(start, BranchRadius, Tolerance, Math.Min(Cutoff, mostCost), budget));
        return Note(rules, estimate);
    }

    protected void Under(List<Rule> rules, Action action)
    {
        var before = rules.ConvertAll(rule => rule with { States = relaxation.RequiredOf(rule.Bidder) });
        rules.ForEach(rule => relaxation.Require(rule.Bidder, rule.States));
        action();
        before.ForEach(rule => relaxation.Require(rule.Bidder, rule.States));
    }

    /// <summary>A copy of what is now required of a unit, with a place for every step.</summary>
    protected bool?[] StatesOf(int bidder)
    {
        var states = new bool?[goal.Problem.Dispatch.Steps];
        relaxation.RequiredOf(bidder).CopyTo(states, 0);
        return states;
    }

    private bool BeatsBest(double cost) => Best is null || cost < Best.Cost;

    /// <summary>Large units move the bound most, and small ones can make up for them afterwards.</summary>
    private double Weight(SplitUnit unit) =>
        goal.Problem.SizesMw[unit.Bidder] * Math.Sqrt(unit.OnShares.Sum(share => Math.Min(share, 1 - share)));

    private Rule With(int bidder, int step, bool isOn)
    {
        var states = StatesOf(bidder);
        states[step] = isOn;
        return new Rule(bidder, states);
    }
}

/// <summary>All that is required of one unit: for each step a state, or null.</summary>
internal sealed record Rule(int Bidder, bool?[] States);

/// <summary>
/// The rules that lead to a part of the search, what its relaxation came to, and its units that are partly on, weightiest first.
/// </summary>
internal sealed record Branch(List<Rule> Rules, Estimate Estimate, List<SplitUnit> Split);
