namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>Runs the improvers side by side, and decides when they are done. Its work is counted in about nanoseconds.</summary>
internal sealed class ImproverTeam(Goal goal, SolveContext context, Budget budget)
{
    /// <summary>It does not follow the machine's cores, so that the result does not either.</summary>
    private const int Improvers = 2;

    /// <summary>They hand each other their best plan after each quantum of this much work.</summary>
    private const long WorkPerQuantum = 200_000_000;

    /// <summary>Up to half a minute on two cores.</summary>
    private const int MostQuanta = 50;

    /// <summary>A tree is given up this many quanta after the one in which it began.</summary>
    private const int QuantaToFinishATree = 10;

    /// <summary>They end sooner, after so many trees or quanta that have not closed the next share of the gap that is left.</summary>
    private const int MostFruitlessTrees = 200;
    private const int MostFruitlessQuanta = 25;
    private const double LeastGainShare = 0.005;

    /// <summary>Whether one of them has been through a tree over the whole problem, so that no plan is better.</summary>
    public bool HasSeenAll { get; private set; }

    public Plan Improve(Plan best, Relaxation ofDive)
    {
        var improvers = NewImprovers(ofDive);
        var lastGain = (best.Cost, Trees: 0, Quantum: 0);
        for (var quantum = 1; quantum <= MostQuanta && !goal.IsMetBy(best); quantum++)
        {
            Report(best, improvers);
            best = RunQuantum(improvers, best, quantum);
            var trees = TreesOf(improvers);
            if (lastGain.Cost - best.Cost > LeastGainShare * (lastGain.Cost - goal.Root.Bound))
            {
                lastGain = (best.Cost, trees, quantum);
            }

            var isFruitless = trees - lastGain.Trees >= MostFruitlessTrees || quantum - lastGain.Quantum >= MostFruitlessQuanta;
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

    private static Plan RunQuantum(Improver[] improvers, Plan best, int quantum)
    {
        var plans = new Plan[improvers.Length];
        var untilWork = quantum * WorkPerQuantum;
        var mostWork = untilWork + QuantaToFinishATree * WorkPerQuantum;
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
