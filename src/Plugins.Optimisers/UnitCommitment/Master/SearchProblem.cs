using EdpPlatform.Plugins.InteriorPoint;

namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>A problem as all searches for its commitment see it, with the scales that they go by.</summary>
internal sealed record SearchProblem
{
    /// <summary>The master's inverse is dense, and a pivot's time grows with the square of its rows.</summary>
    private const int MostRows = 3_000;

    /// <summary>
    /// The shares of the audit's allowance that a combination may miss a row by, and that the rows' targets are nudged by.
    /// </summary>
    private const double MissShare = 0.05;
    private const double NudgeShare = 0.005;

    public SearchProblem(DispatchProblem problem, double tolerance, Heartbeat heartbeat)
    {
        Heartbeat = heartbeat;
        Dispatch = problem with { Units = [.. problem.Units.Select(unit => Simplified(unit, problem))] };
        var shared = SharedRows.Of(Dispatch);
        Bidders = Bidder.AllOf(Dispatch, shared);
        Choosers = Array.FindAll(Bidders, bidder => bidder.Kind == BidderKind.Committed);
        SizesMw = Array.ConvertAll(Bidders, bidder => SizeMw(Dispatch.Units[bidder.Units[0]]));
        FirstRows = MasterRows.First(Dispatch, shared, MostRows);
        RequireRoom(FirstRows);
        var meritOrderPrices = MeritOrder.Prices(Dispatch);
        var peakMw = problem.DemandMw.Max(Math.Abs) is > 0 and var mw ? mw : 1;
        Scales = new CostScales(Dispatch, shared, peakMw, MeritOrder.TypicalPrice(Dispatch, meritOrderPrices));
        StartPrices = FirstRows.WithEnergyPrices(meritOrderPrices);
        AllowedMw = MissShare * tolerance * peakMw;
        NudgeMw = NudgeShare * tolerance * peakMw;
    }

    /// <summary>The problem, in which a unit that must run has lost its commitment where that changes nothing.</summary>
    public DispatchProblem Dispatch { get; }

    public Heartbeat Heartbeat { get; }

    public Bidder[] Bidders { get; }

    /// <summary>Those that may be off.</summary>
    public Bidder[] Choosers { get; }

    /// <summary>By bidder.</summary>
    public double[] SizesMw { get; }

    /// <summary>The master's rows before any lazy one has joined.</summary>
    public MasterRows FirstRows { get; }

    /// <summary>A first guess.</summary>
    public RowPrices StartPrices { get; private init; }

    public CostScales Scales { get; private init; }

    public double AllowedMw { get; }

    public double NudgeMw { get; }

    public double ScaleOf(double cost) => Math.Max(Math.Abs(cost), Scales.LeastCost);

    /// <summary>The same problem with a lower typical price, and no start price above that.</summary>
    public SearchProblem With(CostScales lower)
    {
        var prices = Array.ConvertAll(StartPrices.Values, price => Math.Clamp(price, -lower.TypicalPrice, lower.TypicalPrice));
        return this with { Scales = lower, StartPrices = StartPrices with { Values = prices } };
    }

    public void RequireRoom(MasterRows rows)
    {
        if (rows.Count > MostRows)
        {
            throw new SolverRefusedException(
                $"it chooses a commitment for up to {MostRows:N0} rows (each step's balances, reserve, limits and full lines), and "
                + $"these {Dispatch.Steps:N0} steps have {rows.Count:N0}. Use --lookahead, or longer steps.");
        }
    }

    public static double SizeMw(Unit unit) => Math.Max(unit.RangeMw.Max, -unit.RangeMw.Min);

    private static Unit Simplified(Unit unit, DispatchProblem problem) =>
        unit is Generator { Commitment: { MustRun: true, InitiallyOn: not false } } generator
            && Enumerable.Range(0, problem.Steps).All(generator.IsAvailableAt)
            ? generator with { Commitment = null }
            : unit;
}
