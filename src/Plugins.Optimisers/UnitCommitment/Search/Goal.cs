namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>What all parts of one search aim for.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Root">Its relaxation with nothing required, whose bound is the one that the audit will find.</param>
/// <param name="Gap">The share of the cost by which a plan may lie above that.</param>
/// <param name="Incumbent">Where each better plan is noted.</param>
internal sealed record Goal(SearchProblem Problem, Estimate Root, double Gap, Incumbent Incumbent)
{
    /// <summary>The audit divides by the cost and not the bound, and works both out afresh.</summary>
    private const double SafeShareOfGap = 0.98;

    /// <summary>Ordinary days end well within this gap. Beyond it the day is tight, and the relaxation is a poor guide.</summary>
    private const double GapOfATightDay = 0.02;

    public double GoodEnoughCost => Root.Bound + SafeShareOfGap * Gap / (1 + Math.Min(Gap, 1)) * Problem.ScaleOf(Root.Bound);

    public bool IsMetBy(Plan? plan) => plan is { ServesTheDay: true } && plan.Cost <= GoodEnoughCost;

    public double GapOf(Plan plan) => (plan.Cost - Root.Bound) / Problem.ScaleOf(plan.Cost);

    public bool IsFarFromBound(double cost) => cost - Root.Bound > GapOfATightDay * Problem.ScaleOf(Root.Bound);

    /// <summary>What a combination costs as a plan. One that misses a row counts as dearer than any that does not.</summary>
    public double CostOf(ConvexCombination combination) =>
        combination.Penalty == 0 ? combination.Cost : combination.Cost + combination.Penalty + 2 * Problem.Scales.MostCost;
}
