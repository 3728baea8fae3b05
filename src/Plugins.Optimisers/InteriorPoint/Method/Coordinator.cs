namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// The shared side of Mehrotra's predictor-corrector method. It sees only sums over the units: it gives an order, reads the
/// totals of the answers, and solves the one small system in the shared rows' prices.
/// </summary>
internal sealed class Coordinator(RowLayout layout, double stepHours, double tolerance, WatchedRows limits, Heartbeat? heartbeat)
{
    /// <summary>Below this error no limit's row leaves, since even its small price would then be missed.</summary>
    private const double LeastErrorToLeave = 1e-4;

    /// <summary>The method keeps most of its progress, however large the overloads that join.</summary>
    private const double MostLoosening = 0.3;

    /// <summary>A price step of this many typical prices means that demand cannot be met.</summary>
    private const double RunawayPriceSteps = 1e12;

    /// <summary>A warm price beyond this many typical ones is a degenerate slice's, and no place to start.</summary>
    private const double LargestWarmPrices = 10;

    /// <summary>A full step meets the units' equations. What this many leave of their misses is rounding, spread over all steps.</summary>
    private const int FullStepsToRounding = 2;

    private readonly StepwiseFactors _stepwise = new(heartbeat);
    private readonly Progress _progress = new(tolerance);
    private double[] _prices = [];
    private double[] _demandMw = [];
    private double _peakMw;
    private double _typicalPrice;
    private double _costScale;

    /// <summary>What all the misses of the present point come to at the typical price. Its own prices may have run off.</summary>
    private double _missWorth;

    /// <summary>How many steps in a row were Newton's in full.</summary>
    private int _fullSteps;
    private StepRule _steps;
    private double _barrier;
    private double _widthsMw;
    private RowLayout _layout = layout;
    private RowSlack? _slack;

    /// <summary>Where the driver leaves the answers to each order before it asks for the next.</summary>
    public Totals Totals { get; } = new();

    /// <summary>The balances' prices at the best point so far.</summary>
    public double[] BalancePrices { get; private set; } = new double[layout.BalanceRows];

    /// <summary>The limits' multipliers there.</summary>
    public RowPrice[] LimitPrices { get; private set; } = [];

    public double BestError => _progress.BestError;

    public int Iterations { get; private set; }

    /// <summary>The orders, up to and including the finish.</summary>
    public IEnumerable<Order> Orders(ReadOnlyMemory<double> warmPrices)
    {
        yield return new Order(OrderKind.Survey);
        ReadSurvey();
        _prices = StartPrices(warmPrices.Span);
        _slack = NewSlack(fromUnitsMw: [], _typicalPrice);
        foreach (var order in Iterate(new Order(OrderKind.Start) { Rows = [.. _prices], Barrier = _typicalPrice }))
        {
            yield return order;
            _slack?.Answer(order, Totals);
        }

        yield return new Order(OrderKind.Finish) { Rows = BalancePrices, Limits = LimitPrices, KeepsPoint = _progress.IsBest };
    }

    private static double LargestSize(double[] values)
    {
        double largest = 0;
        foreach (var value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    /// <summary>The method itself: residuals, stop test, predictor, corrector, step.</summary>
    private IEnumerable<Order> Iterate(Order move)
    {
        while (true)
        {
            yield return move;
            if (move.Kind == OrderKind.Move)
            {
                yield return ReviewLimits();
            }

            var system = Linearised();
            NoteProgress(system);
            var predictor = new Order(OrderKind.Predict) { Rows = system.PredictorStep(), KeepsPoint = _progress.IsBest };
            var isBounded = LargestSize(predictor.Rows) < RunawayPriceSteps * _typicalPrice;
            if (_progress.IsOver || !isBounded)
            {
                yield break;
            }

            yield return predictor;
            var corrector = _steps.Corrector(system, Totals, _progress, _costScale, _missWorth);
            if (!double.IsFinite(LargestSize(corrector.Rows)))
            {
                yield break;
            }

            yield return corrector;
            if (!double.IsFinite(Totals.FirstOrderChange + Totals.PrimalRatio + Totals.DualRatio))
            {
                yield break;
            }

            move = _steps.Advance(Totals, _progress);
            Lanes.AddScaled(_prices, move.DualStep, corrector.Rows);
            var shareTaken = Math.Min(move.PrimalStep, move.DualStep) * move.MostShareOfRoom;
            _fullSteps = shareTaken == 1 ? _fullSteps + 1 : 0;
            _barrier = double.Lerp(system.Complementarity / system.Weight, corrector.Barrier, shareTaken);
            move = limits.HasLazyRows ? move with { Kind = OrderKind.Move } : move;
            Iterations++;
        }
    }

    private Order ReviewLimits()
    {
        if (!limits.Review(Totals.First, letsRowsLeave: _progress.Error > LeastErrorToLeave))
        {
            return new Order(OrderKind.Linearise);
        }

        CarryOver(fromUnitsMw: Totals.First);
        if (limits.JoinedOverloadMw > _progress.Enough * _peakMw)
        {
            _progress.NoteSetback();
        }

        // To relieve a new overload the units need as much room to move, beyond what the barrier still leaves them.
        var loosening = Math.Clamp(limits.JoinedOverloadMw / _widthsMw - _barrier / _typicalPrice, 0, MostLoosening);
        return new Order(OrderKind.Watch) { Rows = [.. _prices], Limits = limits.Rows, Barrier = loosening };
    }

    /// <summary>Takes on new rows of limits. Those that stay keep their slack and their price.</summary>
    private void CarryOver(ReadOnlySpan<double> fromUnitsMw)
    {
        var limitPrices = Array.ConvertAll(limits.EarlierPlaces, earlier => earlier < 0 ? 0 : _prices[_layout.BalanceRows + earlier]);
        _prices = [.. _prices.AsSpan(0, _layout.BalanceRows), .. limitPrices];
        _layout = _layout.With(limits.Rows);
        _slack = NewSlack(fromUnitsMw, _barrier);
    }

    private RowSlack? NewSlack(ReadOnlySpan<double> fromUnitsMw, double barrier) =>
        limits.Rows.Length == 0 ? null : new RowSlack(limits, _layout, _slack, fromUnitsMw, (Now: barrier, First: _typicalPrice));

    private NewtonSystem Linearised()
    {
        _widthsMw = Totals.Weight;
        if (!_layout.IsSummed)
        {
            _stepwise.Factor(_layout, Totals.Responses, _slack?.Compliance);
        }

        var demandMw = _slack is null ? _demandMw : [.. _demandMw, .. Array.ConvertAll(limits.Rows, row => -limits.IdleMw(row))];
        return new NewtonSystem(Totals, _layout, demandMw, _layout.IsSummed ? null : _stepwise, heartbeat);
    }

    private void ReadSurvey()
    {
        _demandMw = [.. Totals.First[.._layout.BalanceRows]];
        var peakMw = LargestSize(_demandMw);
        _peakMw = peakMw > 0 ? peakMw : 1;
        _typicalPrice = Totals.WorthInSize > 0 ? Totals.WorthInSize / Totals.Weight : 1;

        // Prices end near the units' costs if the limits are kept, and near a penalty if not. The method starts halfway, in digits.
        if (limits.DearestPenalty > _typicalPrice)
        {
            _typicalPrice = Math.Sqrt(_typicalPrice * limits.DearestPenalty);
        }

        _steps = new StepRule(hasCurvature: Totals.CurvedUnits > 0);
    }

    private double[] StartPrices(ReadOnlySpan<double> warmPrices)
    {
        var meanMarginalCost = Totals.Worth / Math.Max(Totals.Weight, double.Epsilon);
        var prices = new double[_layout.Count];

        // Reserve and limits start out free.
        for (var row = 0; row < (_layout.HasReserve ? _layout.FirstReserveRow : _layout.BalanceRows); row++)
        {
            var isCold = warmPrices.IsEmpty || Math.Abs(warmPrices[row]) > LargestWarmPrices * _typicalPrice;
            prices[row] = isCold ? meanMarginalCost : warmPrices[row];
        }

        return prices;
    }

    private void NoteProgress(NewtonSystem system)
    {
        _costScale = Math.Max(1 / stepHours, Math.Abs(Totals.Cost));
        var (error, trend) = Errors(system);
        _progress.Note(error, trend);
        if (_progress.IsBest)
        {
            BalancePrices = _prices[.._layout.BalanceRows];
            LimitPrices = _slack is null ? [] : [.. limits.Rows.Select(WithMultiplier)];
        }
    }

    /// <summary>A multiplier a little beyond its range, as on the side of an infinite bound, would prove nothing.</summary>
    private RowPrice WithMultiplier(RowPrice row, int place)
    {
        var range = limits.RangeOf(row);
        return row with { Price = Math.Clamp(-_prices[_layout.BalanceRows + place], range.LeastPrice, range.MostPrice) };
    }

    /// <summary>
    /// The error is the larger of the audit's two measures, the gap and the imbalance, each estimated from above. It adds the units' own
    /// misses over all steps, which on a long horizon would hide any progress. So the trend takes their mean.
    /// </summary>
    private (double Error, double Trend) Errors(NewtonSystem system)
    {
        double worstMissMw = 0;
        double allMissesMw = 0;
        double missWorth = 0;
        for (var row = 0; row < _prices.Length; row++)
        {
            var stepsInRow = row < _layout.InnerRows ? 1 : _layout.Steps;
            worstMissMw = Math.Max(worstMissMw, Math.Abs(system.MissMw[row]) / stepsInRow);
            allMissesMw += Math.Abs(system.MissMw[row]);
            missWorth += Math.Abs(system.MissMw[row] * _prices[row]);
        }

        missWorth += _slack?.UncountedPenalties(system.MissMw) ?? 0;
        _missWorth = _typicalPrice * (allMissesMw + Totals.MissedMw);
        var gap = (system.Complementarity + Totals.DualError + missWorth) / _costScale;
        var rowMissMw = Math.Max(worstMissMw, limits.UnwatchedOverloadMw);
        var imbalance = (rowMissMw + Totals.MissedMw) / _peakMw;
        var meanImbalance = (rowMissMw + Totals.MissedMw / _layout.Steps) / _peakMw;
        return (Math.Max(gap, _fullSteps >= FullStepsToRounding ? meanImbalance : imbalance), Math.Max(gap, meanImbalance));
    }
}
