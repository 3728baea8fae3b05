namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// Large neighbourhood search: it frees a part of a plan, and looks for a better one there with a small tree. Each kind of part grows
/// while its trees get to their end, and shrinks while they do not.
/// </summary>
/// <param name="goal">The search's.</param>
/// <param name="relaxation">Its own.</param>
/// <param name="seed">Of its draws.</param>
internal sealed class Improver(Goal goal, Relaxation relaxation, int seed)
{
    /// <summary>Trees start small, so that many neighbourhoods are tried, and grow only once small ones fail.</summary>
    private const int FirstBranchesPerTree = 30;
    private const int MostBranchesPerTree = 1_000;

    /// <summary>A neighbourhood frees this share of the plan at first, and each tree moves that by the next factor.</summary>
    private const double FirstShare = 0.25;
    private const double Growth = 1.25;

    /// <summary>One that roams leaves its plan after this many trees that found nothing.</summary>
    private const int TreesBeforeRoaming = 10;

    /// <summary>One that does not doubles its trees after this many.</summary>
    private const int TreesBeforeDoubling = 20;

    /// <summary>Branches are solved to this share of the cost, or to the next share of the gap if that is less.</summary>
    private const double LoosestTolerance = 5e-5;
    private const double ToleranceShareOfGap = 0.1;

    private readonly Neighbourhoods _neighbourhoods = new(goal, seed);
    private readonly Budget _budget = new(int.MaxValue);
    private readonly long _workBefore = relaxation.Work;
    private readonly double _tolerance = Math.Min(LoosestTolerance, ToleranceShareOfGap * goal.Gap);

    /// <summary>For each kind, the share of the plan that it frees.</summary>
    private readonly double[] _shares = [.. Neighbourhoods.Kinds.Select(_ => FirstShare)];
    private int _branchesPerTree = FirstBranchesPerTree;
    private int _fruitlessTrees;

    /// <summary>The plan that it is working on, when that is not the best.</summary>
    private Plan? _detour;

    /// <summary>
    /// Whether it leaves a plan that it cannot improve for a worse one. If not, it stays with the best and looks further.
    /// </summary>
    public required bool Roams { get; init; }

    public required int MostTrees { get; init; }

    public int Trees { get; private set; }

    /// <summary>Whether it has been through a tree over the whole problem, so that no plan is better.</summary>
    public bool HasSeenAll { get; private set; }

    public bool IsDone => HasSeenAll || Trees >= MostTrees;

    /// <summary>Starts trees until its work has reached some amount, and returns the best plan that it then knows.</summary>
    /// <param name="best">The best plan of all searches.</param>
    /// <param name="untilWork">That amount.</param>
    /// <param name="mostWork">At which it also gives up the tree in hand.</param>
    public Plan Improve(Plan best, long untilWork, long mostWork)
    {
        _budget.UntilWork = _workBefore + mostWork;
        while (relaxation.Work - _workBefore < untilWork && !goal.IsMetBy(best) && !IsDone)
        {
            var isStuck = Roams && _fruitlessTrees >= TreesBeforeRoaming;
            var found = isStuck ? Leave(best) : SearchNear(_detour ?? best);
            Trees++;
            if (found is not null && found.Cost < best.Cost)
            {
                best = found;
                _detour = null;
            }
            else
            {
                // A roaming search goes on from a worse plan, to leave the best one's neighbourhood.
                _detour = Roams && found != best ? found : null;
            }
        }

        return best;
    }

    private Plan SearchNear(Plan plan)
    {
        var kind = (seed + Trees) % _shares.Length;
        var rules = _neighbourhoods.Around(plan, Neighbourhoods.Kinds[kind], _shares[kind]);
        Require(rules);
        relaxation.Learn(plan.Combination.Offers);
        var tree = new Tree(goal, relaxation, _budget, plan) { Tolerance = _tolerance, MostBranches = _branchesPerTree };
        tree.Explore(plan.Prices);
        var found = tree.Best ?? plan;
        var isExhausted = !tree.WasCutShort && !_budget.IsSpent(relaxation.Work);
        HasSeenAll = isExhausted && _shares[kind] == 1;
        Resize(kind, isExhausted);
        CountTree(hasGained: plan.Cost - found.Cost > _tolerance * Math.Abs(plan.Cost));
        return found;
    }

    private void Resize(int kind, bool wasExhausted) =>
        _shares[kind] = wasExhausted ? Math.Min(1, _shares[kind] * Growth) : _shares[kind] / Growth;

    private void CountTree(bool hasGained)
    {
        _fruitlessTrees = hasGained ? 0 : _fruitlessTrees + 1;
        if (!Roams && _fruitlessTrees >= TreesBeforeDoubling)
        {
            _branchesPerTree = Math.Min(2 * _branchesPerTree, MostBranchesPerTree);
            _fruitlessTrees = 0;
        }
    }

    /// <summary>Dives for a plan in which some large unit does otherwise than in the best.</summary>
    private Plan? Leave(Plan best)
    {
        _fruitlessTrees = 0;
        Require(_neighbourhoods.AwayFrom(best));
        var dive = new Dive(goal, relaxation, _budget) { Tolerance = _tolerance, MostBranches = MostBranchesPerTree };
        dive.Explore(goal.Root.Prices);
        return dive.Best;
    }

    private void Require(IEnumerable<Rule> rules)
    {
        foreach (var (bidder, states) in rules)
        {
            relaxation.Require(bidder, states);
        }
    }
}
