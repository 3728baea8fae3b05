namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>Finds one bidder's best answer to prices. It keeps its buffers, so each search has its own.</summary>
internal abstract class Responder(Bidder bidder)
{
    public Bidder Bidder => bidder;

    /// <summary>About how many nanoseconds an answer takes.</summary>
    public abstract long Work { get; }

    public static Responder For(Bidder bidder, DispatchProblem problem) => bidder.Kind switch
    {
        BidderKind.Committed => new CommittedResponder(bidder, problem),
        BidderKind.Convex => new ConvexResponder(bidder, problem),
        _ => new StepResponder(bidder, problem),
    };

    /// <summary>Returns the answer's cost less its earnings; infinity when there is none.</summary>
    public abstract double Respond(RowPrices prices);

    /// <summary>The last answer.</summary>
    public abstract Offer Offer();

    /// <summary>Reads the prices that a bidder of one unit sees at each step.</summary>
    protected void ReadPrices(RowPrices rows, int balance, double[] prices, double[] reservePrices)
    {
        for (var step = 0; step < prices.Length; step++)
        {
            prices[step] = rows.Rows.PriceOf(bidder.Units[0], balance, step, rows.Values);
            reservePrices[step] = rows.Rows.ReservePriceOf(step, rows.Values);
        }
    }
}

internal sealed class CommittedResponder(Bidder bidder, DispatchProblem problem) : Responder(bidder)
{
    /// <summary>A step takes this long, or the next for each segment of a cost that has many. A curved one is taken by tangents.</summary>
    private const int LeastWorkPerStep = 150;
    private const int WorkPerSegment = 4;
    private const int TangentsOfACurve = 128;

    private readonly long _work = WorkOf(bidder, problem);
    private readonly CommittedResponse _response = new((Generator)problem.Units[bidder.Units[0]], problem.StepHours);
    private readonly double[] _prices = new double[problem.Steps];
    private readonly double[] _reservePrices = new double[problem.Steps];

    /// <summary>The loss of being off throughout, once that is required and known. It is the same at any prices.</summary>
    private double? _idleLoss;

    /// <summary>For each step the state that it must be in, or null. Empty when it is free.</summary>
    public bool?[] Required
    {
        get;
        set
        {
            field = value;
            _idleLoss = null;
        }
    } = [];

    public override long Work => _idleLoss is null ? _work : 0;

    /// <summary>Of one answer.</summary>
    public static long WorkOf(Bidder bidder, DispatchProblem problem)
    {
        var cost = problem.Units[bidder.Units[0]].Cost;
        var segments = cost.Segments.Length + (cost.HasConstantCurvature ? 0 : TangentsOfACurve);
        return (long)problem.Steps * Math.Max(LeastWorkPerStep, WorkPerSegment * segments);
    }

    public override double Respond(RowPrices prices)
    {
        if (_idleLoss is { } known)
        {
            return known;
        }

        ReadPrices(prices, problem.Units[Bidder.Units[0]].Balance, _prices, _reservePrices);
        var loss = _response.Solve(_prices, _reservePrices, Required) / problem.StepHours;
        _idleLoss = Required.Length > 0 && Array.TrueForAll(Required, state => state == false) ? loss : null;
        return loss;
    }

    public override Offer Offer() =>
        new(Bidder, _response.Cost / problem.StepHours, [.. _response.ScheduleMw], [.. _response.ReserveMw], [.. _response.On]);
}

internal sealed class ConvexResponder(Bidder bidder, DispatchProblem problem) : Responder(bidder)
{
    private const int WorkPerStep = 150;

    private readonly Unit _unit = problem.Units[bidder.Units[0]];
    private readonly BestResponse _response = new(problem.Units[bidder.Units[0]], problem.Steps, problem.StepHours);
    private readonly double[] _prices = new double[problem.Steps];
    private readonly double[] _reservePrices = new double[problem.Steps];
    private readonly double[] _mw = new double[problem.Steps];
    private readonly double[] _reserveMw = new double[problem.Steps];
    private double _cost;

    public override long Work => WorkPerStep * _prices.Length;

    public override double Respond(RowPrices prices)
    {
        ReadPrices(prices, _unit.Balance, _prices, _reservePrices);
        _response.SetReservePrices(_reservePrices);
        _response.Solve(_prices, _mw);
        for (var step = 0; step < _mw.Length && _unit is Generator generator; step++)
        {
            _reserveMw[step] = generator.ReserveMw(_mw, step, problem.StepHours);
        }

        _cost = _unit.CostOf(_mw, problem.StepHours) / problem.StepHours;
        return _cost - Lanes.Dot(_prices, _mw) - Lanes.Dot(_reservePrices, _reserveMw);
    }

    public override Offer Offer() => new(Bidder, _cost, [.. _mw], [.. _reserveMw], On: []);
}
