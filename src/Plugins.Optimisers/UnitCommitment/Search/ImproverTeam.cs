namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>Runs the improvers side by side, and decides when they are done. Its work is counted in about nanoseconds.</summary>
internal sealed class ImproverTeam(Goal goal, SolveContext context, Budget budget)
{
    /// <summary>It does not follow the machine's cores, so that the result does not either.</summary>
    private const int Improvers = 2;

    /// <summary>They hand each other their best plan after each stretch of this much work.</summary>
    private const long WorkPerStretch = 200_000_000;

    /// <summary>Up to half a minute on two cores.</summary>
    private const int MostStretches = 50;

    /// <summary>A tree is given up this many stretches after the one in which it began.</summary>
    private const int StretchesToFinishATree = 10;

    /// <summary>They end sooner, after so many trees or stretches that have not closed the next share of the gap that is left.</summary>
    private const int MostFruitlessTrees = 200;
    private const int MostFruitlessStretches = 25;
    private const double LeastGainShare = 0.005;

    /// <summary>Whether one of them has been through a tree over the whole problem, so that no plan is better.</summary>
    public bool HasSeenAll { get; private set; }

    public Plan Improve(Plan best, Relaxation ofDive)
    {
        var improvers = NewImprovers(ofDive);
        var lastGain = (best.Cost, Trees: 0, Stretch: 0);
        for (var stretch = 1; stretch <= MostStretches && !goal.IsMetBy(best); stretch++)
        {
            Report(best, improvers);
            best = RunStretch(improvers, best, stretch);
            var trees = TreesOf(improvers);
            if (lastGain.Cost - best.Cost > LeastGainShare * (lastGain.Cost - goal.Root.Bound))
            {
                lastGain = (best.Cost, trees, stretch);
            }

            var isFruitless = trees - lastGain.Trees >= MostFruitlessTrees || stretch - lastGain.Stretch >= MostFruitlessStretches;
            if (isFruitless || Array.Exists(improvers, improver => improver.IsDone))
            {
                break;
            }
        }

        Report(best, improvers);
        budget.AddRounds(TreesOf(improvers));
        HasSeenAll = Array.Exists(improvers, improver => improver.HasSeenAll);
        return best;
    }

    private static Plan RunStretch(Improver[] improvers, Plan best, int stretch)
    {
        var plans = new Plan[improvers.Length];
        var untilWork = stretch * WorkPerStretch;
        var mostWork = untilWork + StretchesToFinishATree * WorkPerStretch;
        Cores.Share(improvers.Length, own => plans[own] = improvers[own].Improve(best, untilWork, mostWork));
        return plans.MinBy(plan => plan.Cost) ?? best;
    }

    private static int TreesOf(Improver[] improvers) => improvers.Sum(improver => improver.Trees);

    private Improver[] NewImprovers(Relaxation ofDive)
    {
        var improvers = new Improver[Improvers];
        for (var seed = Improvers - 1; seed >= 0; seed--)
        {
            var own = seed == 0 ? ofDive : new Relaxation(goal.Problem, goal.Root.Prices);
            own.Learn(ofDive.Offers);
            own.SharesCores = false;
            improvers[seed] = new Improver(goal, own, seed)
            {
                Roams = seed > 0,
                MostTrees = (context.MaxRounds - budget.Rounds + seed) / Improvers,
            };
        }

        return improvers;
    }

    private void Report(Plan best, Improver[] improvers)
    {
        if (best.ServesTheDay)
        {
            context.ReportGap(goal.GapOf(best));
        }

        context.ReportRound(budget.Rounds + TreesOf(improvers));
    }
}
