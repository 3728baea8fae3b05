namespace EdpPlatform.Platform.Scenarios;

/// <summary>A scenario's <c>limits</c> as rows in MW, over the whole horizon or some steps of it.</summary>
internal sealed record LimitRows : IPhaseRows
{
    /// <summary>A slice keeps to its share of a budget unless that would cost this many times the dearest unit's marginal cost.</summary>
    private const double SharePriceFactor = 10;

    /// <summary>Or this share of the price of unserved demand, so that none is shed for the sake of a share.</summary>
    private const double MostShareOfUnservedPrice = 0.5;

    private LimitRows()
    {
    }

    public string Name => "limit";

    public int Count => Limits.Count;

    private IReadOnlyList<SharedLimit> Limits { get; init; } = [];

    /// <summary>The branches that any of them weighs, in rising order; null when there are none.</summary>
    private GridLines? Flows { get; init; }

    private int Units { get; init; }

    private double StepHours { get; init; }

    private int FirstStep { get; init; }

    private int Steps { get; init; }

    /// <summary>For each step of the horizon and its end, the sizes of the demands before it, added up.</summary>
    private double[] DemandBeforeMw { get; init; } = [];

    private double SharePrice { get; init; }

    /// <summary>In a time slice, what the steps before have used of each budget; otherwise null.</summary>
    private double[]? SpentMwh { get; init; }

    private int HorizonSteps => DemandBeforeMw.Length - 1;

    private bool ReachesEnd => FirstStep + Steps == HorizonSteps;

    public static LimitRows Of(Scenario scenario, Phase phase)
    {
        var problem = phase.Problem;
        int[] branches = [.. scenario.SharedLimits.SelectMany(limit => limit.Branches, (_, term) => term.Branch).Distinct().Order()];
        var demandBeforeMw = new double[problem.Steps + 1];
        foreach (var (step, mw) in Scenario.TotalDemandMw(problem).Index())
        {
            demandBeforeMw[step + 1] = demandBeforeMw[step] + Math.Abs(mw);
        }

        var marginalCosts = problem.Units.Take(scenario.OwnUnitCount).Select(unit => Math.Abs(unit.Cost.SlopeAt(unit.RangeMw.Max)));
        var dearest = marginalCosts.DefaultIfEmpty().Max();
        return new LimitRows
        {
            Limits = scenario.SharedLimits,
            Flows = branches.Length > 0 ? GridLines.Of(scenario, phase, branches) : null,
            Units = problem.Units.Count,
            StepHours = problem.StepHours,
            Steps = problem.Steps,
            DemandBeforeMw = demandBeforeMw,
            SharePrice = Math.Min(SharePriceFactor * (dearest > 0 ? dearest : 1), MostShareOfUnservedPrice * Unserved.PriceIn(scenario)),
        };
    }

    public (double Min, double Max) BoundsMw(int constraint, int step)
    {
        var limit = Limits[constraint];
        var min = limit.Min[FirstStep + step] / limit.Scale;
        var max = limit.Max[FirstStep + step] / limit.Scale;
        if (!limit.SpansHorizon)
        {
            return (min, max);
        }

        // Steps that are no time slice, and not all there are, owe a budget nothing.
        return SpentMwh is null && Steps < HorizonSteps
            ? (double.NegativeInfinity, double.PositiveInfinity)
            : (MeanShareMw(min, constraint), MeanShareMw(max, constraint));
    }

    public bool SpansHorizon(int constraint) => Limits[constraint].SpansHorizon;

    public double PenaltyPrice(int constraint)
    {
        var limit = Limits[constraint];
        var ownPrice = limit.Price * limit.Scale;
        return limit.SpansHorizon && !ReachesEnd ? Math.Min(ownPrice, SharePrice) : ownPrice;
    }

    public double[] Weights(int constraint)
    {
        var limit = Limits[constraint];
        var weights = new double[Units];
        if (Flows is { Grid: var grid } && limit.Branches.Count > 0)
        {
            var ofBuses = grid.Flow.TransferFactors(grid.Case.Buses.Count, BranchesOf(constraint));
            weights = Array.ConvertAll(Flows.UnitBuses, bus => bus < 0 ? 0 : ofBuses[bus]);
        }

        foreach (var (unit, weight) in limit.Units)
        {
            weights[unit] += weight / limit.Scale;
        }

        return weights;
    }

    public double[] ActivityMw(ReadOnlySpan<double> scheduleMw)
    {
        var flowsMw = Flows?.FlowsMw(scheduleMw) ?? [];
        var rowsMw = new double[Count * Steps];
        foreach (var (constraint, limit) in Limits.Index())
        {
            var ownMw = rowsMw.AsSpan(constraint * Steps, Steps);
            foreach (var (unit, weight) in limit.Units)
            {
                Spans.AddScaled(ownMw, weight / limit.Scale, scheduleMw.Slice(unit * Steps, Steps));
            }

            foreach (var (branch, weight) in BranchesOf(constraint))
            {
                var line = Array.BinarySearch(Flows?.Branches ?? [], branch);
                Spans.AddScaled(ownMw, weight, flowsMw.AsSpan(line * Steps, Steps));
            }
        }

        return rowsMw;
    }

    public string Describe(int constraint) => $"limit '{Limits[constraint].Id}'";

    public string IdOf(int constraint) => Limits[constraint].Id;

    public double ScaleOf(int constraint) => Limits[constraint].Scale;

    public IEnumerable<(int Branch, double Weight)> BranchesOf(int constraint) =>
        Limits[constraint].Branches.Select(term => (term.Branch, term.Weight / Limits[constraint].Scale));

    public IPhaseRows For(Phase window) => this with { FirstStep = window.FirstStep, Steps = window.Problem.Steps, Flows = Flows?.For(window) };

    public IPhaseRows After(double[] earlierMw)
    {
        var earlier = Enumerable.Range(0, Count).Select(own => new ArraySegment<double>(earlierMw, own * HorizonSteps, FirstStep));
        return this with { SpentMwh = [.. earlier.Select(stepsMw => StepHours * stepsMw.Sum())] };
    }

    public IPhaseRows? Elastic(double price)
    {
        var hard = Enumerable.Range(0, Count).Where(constraint => double.IsInfinity(PenaltyPrice(constraint))).ToList();
        return hard.Count == 0 ? null : this with
        {
            Limits = hard.ConvertAll(constraint => Limits[constraint] with { Price = price / Limits[constraint].Scale }),
            SpentMwh = SpentMwh is { } spentMwh ? [.. hard.Select(constraint => spentMwh[constraint])] : null,
        };
    }

    /// <summary>These steps get as much of what is left of a budget as they have of the demand that is left.</summary>
    private double MeanShareMw(double totalMwh, int constraint)
    {
        if (double.IsInfinity(totalMwh))
        {
            return totalMwh;
        }

        var ownDemandMw = DemandBeforeMw[FirstStep + Steps] - DemandBeforeMw[FirstStep];
        var demandLeftMw = DemandBeforeMw[^1] - DemandBeforeMw[FirstStep];
        var share = demandLeftMw > 0 ? ownDemandMw / demandLeftMw : (double)Steps / (HorizonSteps - FirstStep);
        var leftMwh = totalMwh - (SpentMwh?[constraint] ?? 0);
        return share * leftMwh / (Steps * StepHours);
    }
}
