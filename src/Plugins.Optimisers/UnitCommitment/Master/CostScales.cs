using EdpPlatform.Plugins.InteriorPoint;

namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>The sizes of money in a problem, which may be anything from next to nothing to 1e15. All are per hour of one step.</summary>
internal sealed record CostScales
{
    /// <summary>A row that is still missed at this many times the price of the dearest way to meet it cannot be met.</summary>
    private const double PenaltyFactor = 1e6;

    /// <summary>A typical price of this many times what is paid would hide the costs that matter in its rounding.</summary>
    private const double MostOverestimate = 1e3;

    private readonly double _peakMw;
    private readonly double _totalDemandMw;

    /// <summary>The most that one step of one unit can cost or earn, with a start and a stop, or of one broken constraint.</summary>
    private readonly double _dearestStep;

    public CostScales(DispatchProblem problem, SharedRows shared, double peakMw, double typicalPrice)
    {
        var dearestSteps = problem.Units.Select(unit => DearestStepOf(unit, problem.StepHours)).ToList();
        var breakable = Enumerable.Range(0, shared.Count).Where(constraint => double.IsFinite(shared.PenaltyPrice(constraint)));
        dearestSteps.AddRange(breakable.Select(constraint => DearestStepOf(constraint, shared, problem)));
        _peakMw = peakMw;
        _totalDemandMw = Math.Max(peakMw, problem.DemandMw.Sum(Math.Abs));
        _dearestStep = dearestSteps.Max();
        TypicalPrice = typicalPrice;
        LeastCost = 1 / problem.StepHours;
        MostCost = LeastCost + problem.Steps * dearestSteps.Sum();
    }

    public double TypicalPrice { get; private init; }

    /// <summary>Of one step at peak demand.</summary>
    public double TypicalCost => TypicalPrice * _peakMw;

    /// <summary>The audit takes a gap as a share of the cost, or of this if that is more.</summary>
    public double LeastCost { get; }

    /// <summary>No schedule's cost is larger in size.</summary>
    public double MostCost { get; }

    /// <summary>What a MW costs by which a row is missed.</summary>
    public double PenaltyPrice => PenaltyFactor * Math.Max(TypicalPrice, Math.Max(_dearestStep, LeastCost) / _peakMw);

    /// <summary>
    /// The scales at the mean price that a combination pays, if the typical price is far above that; otherwise null. The first guess is
    /// that far off when it goes by a prohibitive cost which turns out not to be needed. One that is too low only takes a few more
    /// rounds.
    /// </summary>
    public CostScales? LoweredTo(ConvexCombination combination)
    {
        var paidPrice = Math.Max(combination.GrossCost, LeastCost) / _totalDemandMw;
        return TypicalPrice > MostOverestimate * paidPrice ? this with { TypicalPrice = paidPrice } : null;
    }

    private static double DearestStepOf(int constraint, SharedRows shared, DispatchProblem problem)
    {
        var reachMw = shared.Weights(constraint).Zip(problem.Units, (weight, unit) => Math.Abs(weight) * SearchProblem.SizeMw(unit)).Sum();
        double mostExcessMw = 0;
        for (var step = 0; step < problem.Steps; step++)
        {
            var (minMw, maxMw) = shared.BoundsMw(constraint, step);
            var idleMw = shared.IdleMw[constraint * problem.Steps + step];
            mostExcessMw = Math.Max(mostExcessMw, reachMw + Math.Max(idleMw - maxMw, minMw - idleMw));
        }

        return shared.PenaltyPrice(constraint) * mostExcessMw;
    }

    private static double DearestStepOf(Unit unit, double stepHours)
    {
        var (minMw, maxMw) = unit.RangeMw;
        var atMin = unit.Cost.At(minMw);

        // A convex cost lies under its chord and above its tangent.
        double[] extremes = [atMin, unit.Cost.At(maxMw), atMin + unit.Cost.SlopeAt(minMw) * (maxMw - minMw)];
        var running = extremes.Max(Math.Abs);
        if (unit is not Generator { Commitment: { } terms })
        {
            return running;
        }

        var start = terms.StartCosts.Select(start => Math.Abs(start.Cost)).DefaultIfEmpty().Max();
        return running + (start + Math.Abs(terms.StopCost)) / stepHours;
    }
}
