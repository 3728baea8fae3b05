namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// Draws the parts of a plan that are to be searched again. A plan is in doubt where the bound's combination does otherwise.
/// </summary>
internal sealed class Neighbourhoods(Goal goal, long seed)
{
    /// <summary>A unit that neither is in doubt nor starts or stops is still drawn, this much less often.</summary>
    private const double SettledWeight = 0.15;

    /// <summary>One unit alone has no other to trade with.</summary>
    private const int LeastUnits = 2;

    private readonly ILookup<int, Offer> _rootOffers = (goal.Root.Combination?.Offers ?? []).ToLookup(offer => offer.Bidder.Index);
    private readonly int _steps = goal.Problem.Dispatch.Steps;
    private long _draws;

    public enum Kind
    {
        /// <summary>Every unit over consecutive steps.</summary>
        Window,

        /// <summary>Some units over the whole horizon.</summary>
        Units,

        /// <summary>More units than that, over more steps than a window.</summary>
        Both,

        /// <summary>Some units, where the plan is in doubt and beside its starts and stops.</summary>
        Edges,
    }

    public static Kind[] Kinds { get; } = Enum.GetValues<Kind>();

    /// <summary>A rule for every unit that may be off, which holds it to the plan outside a part of about the given share.</summary>
    public IEnumerable<Rule> Around(Plan plan, Kind kind, double share)
    {
        var (unitShare, stepShare) = kind switch
        {
            Kind.Window => (1, share),
            Kind.Both => (Math.Sqrt(share), Math.Sqrt(share)),
            _ => (share, 1),
        };
        var window = DrawWindow((int)Math.Ceiling(stepShare * _steps));
        var count = Math.Max(LeastUnits, (int)Math.Ceiling(unitShare * goal.Problem.Choosers.Length));
        var freed = Drawn(count, bidder => window.Any(step => IsUnsettled(plan, bidder, step)) ? 1 : SettledWeight);
        foreach (var bidder in goal.Problem.Choosers.Select(chooser => chooser.Index))
        {
            var states = plan.States[bidder];
            if (freed.Contains(bidder))
            {
                states = [.. states];
                var freesAll = kind != Kind.Edges || share == 1;
                foreach (var step in window.Where(step => freesAll || IsUnsettled(plan, bidder, step)))
                {
                    states[step] = null;
                }
            }

            yield return new Rule(bidder, states);
        }
    }

    /// <summary>Rules that free all units, but that one must do the opposite of the plan at one step in doubt.</summary>
    public IEnumerable<Rule> AwayFrom(Plan plan)
    {
        var turned = Drawn(count: 1, bidder => goal.Problem.SizesMw[bidder] * (SettledWeight + StepsInDoubt(bidder).Count));
        foreach (var bidder in goal.Problem.Choosers.Select(chooser => chooser.Index))
        {
            var states = new bool?[_steps];
            if (turned.Contains(bidder))
            {
                var steps = StepsInDoubt(bidder) is [_, ..] doubted ? doubted : DrawWindow(_steps);
                var step = steps[(int)(Draw() * steps.Count)];
                states[step] = !plan.States[bidder][step];
            }

            yield return new Rule(bidder, states);
        }

        List<int> StepsInDoubt(int bidder) => [.. Enumerable.Range(0, _steps).Where(step => IsInDoubt(plan, bidder, step))];
    }

    /// <summary>It may hang over either end before it is moved inside, so that the first and last steps are freed often enough.</summary>
    private List<int> DrawWindow(int length)
    {
        var first = (int)(Draw() * (_steps - length / 2)) - length / 4;
        return [.. Enumerable.Range(Math.Clamp(first, 0, _steps - length), length)];
    }

    /// <summary>Some of the units that may be off, each by its weight (Efraimidis and Spirakis).</summary>
    private HashSet<int> Drawn(int count, Func<int, double> weightOf) =>
        goal.Problem.Choosers
            .Select(chooser => chooser.Index)
            .OrderBy(bidder => -Math.Log(1 - Draw()) / weightOf(bidder))
            .Take(count)
            .ToHashSet();

    private bool IsUnsettled(Plan plan, int bidder, int step)
    {
        var states = plan.States[bidder];
        var isAtEdge = states[step] != states[Math.Max(0, step - 1)] || states[step] != states[Math.Min(_steps - 1, step + 1)];
        return isAtEdge || IsInDoubt(plan, bidder, step);
    }

    private bool IsInDoubt(Plan plan, int bidder, int step) =>
        _rootOffers[bidder].Any(offer => offer.On[step] != plan.States[bidder][step]);

    private double Draw() => SeededRandom.Uniform(seed, 0, _draws++);
}
