using EdpPlatform.Plugins.InteriorPoint;

namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>Chooses a commitment: it finds the bound, then a first plan, improves that, and dispatches the best exactly.</summary>
internal sealed class CommitmentSearch(DispatchProblem problem, SolveContext context)
{
    /// <summary>The merit order's prices are a rough guess, so their box starts at this share of the typical price.</summary>
    private const double FirstRadius = 0.05;

    /// <summary>The bound is found to this share of the gap, kept between the next two shares of the cost.</summary>
    private const double BoundShareOfGap = 0.05;
    private const double LoosestBoundTolerance = 5e-5;
    private const double TightestBoundTolerance = 1e-7;

    /// <summary>
    /// Work is counted in about nanoseconds. A bound that took less than this goes on toward the tightest, for as much again.
    /// </summary>
    private const long PolishingWork = 50_000_000;

    /// <summary>A dive needs only to tell good branches from bad.</summary>
    private const double DiveShareOfGap = 0.1;
    private const double LoosestDiveTolerance = 1e-4;

    /// <summary>Several times what the deepest dive takes.</summary>
    private const int MostDiveBranches = 3_000;

    private readonly Incumbent _incumbent = new();
    private SearchProblem _problem = new(problem, context.Tolerance, new Heartbeat(context));

    public Solution Solve()
    {
        var prices = _problem.StartPrices;
        try
        {
            var budget = new Budget(context.MaxRounds) { OnRound = round => context.ReportRound(round) };
            var (relaxation, root) = FindBoundAtItsOwnScale(budget);
            prices = root.Prices;
            var isHopeless = root.Combination is { Penalty: > 0 } || root.Bound > _problem.Scales.MostCost;
            var plan = isHopeless ? null : FindPlan(new Goal(_problem, root, context.Gap, _incumbent), relaxation, budget);
            var solution = SolutionOf(plan, prices);
            return plan is { ServesTheDay: true } ? Dispatched(solution) : solution;
        }
        catch (OperationCanceledException)
        {
            return SolutionOf(_incumbent.Plan, prices);
        }
    }

    /// <summary>Starts again for as long as the bound shows that the typical price was far too high.</summary>
    private (Relaxation Relaxation, Estimate Root) FindBoundAtItsOwnScale(Budget budget)
    {
        while (true)
        {
            var relaxation = new Relaxation(_problem, _problem.StartPrices);
            var root = FindBound(relaxation, budget);
            if (root.Combination is null || _problem.Scales.LoweredTo(root.Combination) is not { } lower)
            {
                return (relaxation, root);
            }

            _problem = _problem.With(lower);
        }
    }

    private Plan? FindPlan(Goal goal, Relaxation relaxation, Budget budget)
    {
        var tolerance = Math.Min(LoosestDiveTolerance, DiveShareOfGap * goal.Gap);
        var beams = new BeamProposals(goal, relaxation, budget) { Tolerance = tolerance, MostBranches = int.MaxValue };
        var team = new ImproverTeam(goal, context, budget);
        var dive = new Dive(goal, relaxation, budget)
        {
            Tolerance = tolerance,
            MostBranches = MostDiveBranches,
            WayOut = () => beams.Search(known: null, BeamProposals.BriefWork),
        };
        dive.Explore(dive.Note(rules: [], goal.Root));
        var best = dive.Best;
        if (best is not { ServesTheDay: true } || goal.IsFarFromBound(best.Cost))
        {
            best = beams.Search(best, BeamProposals.BriefWork);
        }

        best = Improved(best);

        // Wide beams come last, because the improvers repair most plans sooner.
        if (best is not { ServesTheDay: true } && !team.HasSeenAll)
        {
            best = beams.Search(best, BeamProposals.LongWork);
            best = best is { ServesTheDay: true } ? Improved(best) : best;
        }

        return best;

        Plan? Improved(Plan? plan) =>
            plan is null || goal.IsMetBy(plan) || budget.IsSpent(relaxation.Work) ? plan : team.Improve(plan, relaxation);
    }

    private Estimate FindBound(Relaxation relaxation, Budget budget)
    {
        var tolerance = Math.Clamp(BoundShareOfGap * context.Gap, TightestBoundTolerance, LoosestBoundTolerance);
        var root = relaxation.Solve(_problem.StartPrices, FirstRadius, tolerance, cutoff: double.PositiveInfinity, budget);
        if (root.Combination is null || relaxation.Work > PolishingWork)
        {
            return root;
        }

        budget.UntilWork = relaxation.Work + PolishingWork;
        var polished = relaxation.Solve(root.Prices, FirstRadius, TightestBoundTolerance, cutoff: double.PositiveInfinity, budget);
        budget.UntilWork = long.MaxValue;
        return polished with { Combination = polished.Combination ?? root.Combination };
    }

    /// <summary>With no plan it has every unit on and idle, which the audit will reject, and the prices that it has come to.</summary>
    private Solution SolutionOf(Plan? plan, RowPrices prices)
    {
        var on = new bool[problem.Units.Count * problem.Steps];
        Array.Fill(on, true);
        if (plan is not null)
        {
            foreach (var bidder in _problem.Choosers)
            {
                var states = Array.ConvertAll(plan.States[bidder.Index], state => state == true);
                states.CopyTo(on, bidder.Units[0] * problem.Steps);
            }
        }

        var scheduleMw = plan?.Combination.ScheduleMw(problem) ?? new double[on.Length];
        return prices.Rows.SolutionAt(prices.Values, scheduleMw) with { On = on };
    }

    /// <summary>
    /// A commitment that is only just enough can defeat the interior-point method. The master's own schedule then stands.
    /// </summary>
    private Solution Dispatched(Solution solution)
    {
        var dispatch = new ConvexDispatch(problem.WithCommitmentFixed(solution.On), context.Tolerance, _problem.Heartbeat);
        dispatch.Solve();
        var exact = dispatch.Current();
        return solution with
        {
            ScheduleMw = dispatch.Error <= context.Tolerance ? exact.ScheduleMw : solution.ScheduleMw,
            FixedDispatch = exact,
        };
    }
}
