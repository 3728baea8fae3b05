using EdpPlatform.Plugins.InteriorPoint;

namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>A part of the fleet and the horizon that answers prices on its own. The master combines each bidder's offers.</summary>
/// <param name="Index">Its place among all.</param>
/// <param name="Kind">How it answers.</param>
/// <param name="Units">Its units' places in the problem.</param>
/// <param name="FirstStep">The first step that it covers.</param>
/// <param name="Steps">How many it covers.</param>
internal sealed record Bidder(int Index, BidderKind Kind, int[] Units, int FirstStep, int Steps)
{
    /// <summary>
    /// Those of a problem. Whole schedules are a slow way to combine what no ramp ties, such as wind, so such units bid for each step
    /// apart.
    /// </summary>
    public static Bidder[] AllOf(DispatchProblem problem, SharedRows shared)
    {
        List<Bidder> bidders = [];
        List<int> untied = [];
        foreach (var (index, unit) in problem.Units.Index())
        {
            if (unit is Generator generator && StepResponder.Suits(generator, problem.StepHours))
            {
                untied.Add(index);
                continue;
            }

            var kind = unit is Generator { Commitment: not null } ? BidderKind.Committed : BidderKind.Convex;
            bidders.Add(new Bidder(bidders.Count, kind, [index], FirstStep: 0, problem.Steps));
        }

        var groups = untied.GroupBy(unit => (problem.Units[unit].Balance, Unit: BidsAlone(unit) ? unit : (int?)null));
        foreach (var units in groups.Select(group => group.ToArray()))
        {
            for (var step = 0; step < problem.Steps; step++)
            {
                bidders.Add(new Bidder(bidders.Count, BidderKind.OneStep, units, step, Steps: 1));
            }
        }

        return [.. bidders];

        // A unit that counts in a shared constraint has a price of its own, but one with no choice can join any other. A lazy
        // constraint's weights are dear to find, so every unit is taken to count in it.
        bool BidsAlone(int unit) =>
            !problem.Units[unit].IsFixed
            && Enumerable.Range(0, shared.Count).Any(own => shared.IsLazy(own) || shared.Weights(own)[unit] != 0);
    }
}

internal enum BidderKind
{
    /// <summary>One generator that may be off.</summary>
    Committed,

    /// <summary>One store, or one generator that is always on and has ramps.</summary>
    Convex,

    /// <summary>One step of some generators that nothing ties to the next.</summary>
    OneStep,
}
