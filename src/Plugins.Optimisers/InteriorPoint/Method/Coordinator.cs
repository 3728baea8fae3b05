namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// The shared side of Mehrotra's predictor-corrector method. It sees only sums over the units: it gives an order, reads the
/// totals of the answers, and solves the one small system in the shared rows' prices.
/// </summary>
internal sealed class Coordinator(RowLayout balances, double stepHours, double tolerance, WatchedLines? lines, Heartbeat? heartbeat = null)
{
    /// <summary>Below this error no line's row leaves, since even its small price would then be missed.</summary>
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
    private RowLayout _layout = balances;
    private LineSlack? _lineSlack;

    /// <summary>Where the driver leaves the answers to each order before it asks for the next.</summary>
    public Totals Totals { get; } = new();

    /// <summary>The balances' prices at the best point so far.</summary>
    public double[] BalancePrices { get; private set; } = new double[balances.BalanceRows];

    /// <summary>The lines' prices there.</summary>
    public LinePrice[] LinePrices { get; private set; } = [];

    public double BestError => _progress.BestError;

    public int Iterations { get; private set; }

    /// <summary>The orders, up to and including the finish.</summary>
    public IEnumerable<Order> Orders(ReadOnlyMemory<double> warmPrices)
    {
        yield return new Order(OrderKind.Survey);
        ReadSurvey();
        _prices = StartPrices(warmPrices.Span);
        foreach (var order in Iterate(new Order(OrderKind.Start) { Rows = [.. _prices], Barrier = _typicalPrice }))
        {
            yield return order;
            _lineSlack?.Answer(order, Totals);
        }

        yield return new Order(OrderKind.Finish) { Rows = BalancePrices, Lines = LinePrices, KeepsPoint = _progress.IsBest };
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
            if (lines is not null && move.Kind == OrderKind.Move)
            {
                yield return ReviewLines(lines);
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
            move = lines is null ? move : move with { Kind = OrderKind.Move };
            Iterations++;
        }
    }

    private Order ReviewLines(WatchedLines watched)
    {
        if (!watched.Review(Totals.First, letsRowsLeave: _progress.Error > LeastErrorToLeave))
        {
            return new Order(OrderKind.Linearise);
        }

        CarryOverTo(watched, unitFlowsMw: Totals.First);
        if (watched.JoinedOverloadMw > _progress.Enough * _peakMw)
        {
            _progress.NoteSetback();
        }

        // To relieve a new overload the units need as much room to move, beyond what the barrier still leaves them.
        var loosening = Math.Clamp(watched.JoinedOverloadMw / _widthsMw - _barrier / _typicalPrice, 0, MostLoosening);
        return new Order(OrderKind.Watch) { Rows = [.. _prices], Lines = watched.Rows, Barrier = loosening };
    }

    /// <summary>Takes on new rows of lines. Those that stay keep their slack and their price.</summary>
    private void CarryOverTo(WatchedLines watched, ReadOnlySpan<double> unitFlowsMw)
    {
        var firstLineRow = _layout.BalanceRows;
        var states = new PieceState[watched.Rows.Length];
        double[] prices = [.. _prices.AsSpan(0, firstLineRow), .. new double[states.Length]];
        for (var row = 0; row < states.Length; row++)
        {
            if (watched.EarlierPlaces[row] is >= 0 and var earlier && _lineSlack is not null)
            {
                states[row] = _lineSlack.StateAt(earlier);
                prices[firstLineRow + row] = _prices[firstLineRow + earlier];
            }
            else
            {
                states[row] = watched.FirstState(watched.Rows[row], unitFlowsMw, _barrier);
            }
        }

        _prices = prices;
        _layout = _layout.With(watched.Rows);
        _lineSlack = states.Length > 0 ? new LineSlack(states, prices, _typicalPrice) : null;
    }

    private NewtonSystem Linearised()
    {
        _widthsMw = Totals.Weight;
        if (!_layout.IsSummed)
        {
            _stepwise.Factor(_layout, Totals.Responses, _lineSlack is null ? [] : _lineSlack.Compliance);
        }

        return new NewtonSystem(Totals, RowDemandMw(), _layout.IsSummed ? null : _stepwise, heartbeat);
    }

    private void ReadSurvey()
    {
        _demandMw = [.. Totals.First];
        var peakMw = LargestSize(_demandMw);
        _peakMw = peakMw > 0 ? peakMw : 1;
        _typicalPrice = Totals.WorthInSize > 0 ? Totals.WorthInSize / Totals.Weight : 1;
        _steps = new StepRule(hasCurvature: Totals.CurvedUnits > 0);
    }

    private double[] StartPrices(ReadOnlySpan<double> warmPrices)
    {
        var meanMarginalCost = Totals.Worth / Math.Max(Totals.Weight, double.Epsilon);
        var prices = new double[_layout.BalanceRows];

        // Reserve starts out free.
        for (var row = 0; row < (_layout.HasReserve ? _layout.FirstReserveRow : _layout.BalanceRows); row++)
        {
            var isCold = warmPrices.IsEmpty || Math.Abs(warmPrices[row]) > LargestWarmPrices * _typicalPrice;
            prices[row] = isCold ? meanMarginalCost : warmPrices[row];
        }

        return prices;
    }

    private double[] RowDemandMw() => lines is null ? _demandMw : [.. _demandMw, .. lines.Rows.Select(row => -lines.IdleFlowMw(row))];

    private void NoteProgress(NewtonSystem system)
    {
        _costScale = Math.Max(1 / stepHours, Math.Abs(Totals.Cost));
        var (error, trend) = Errors(system);
        _progress.Note(error, trend);
        if (_progress.IsBest)
        {
            BalancePrices = _prices[.._layout.BalanceRows];
            LinePrices = lines is null ? [] : [.. lines.Rows.Select((row, index) => row with { Price = -_prices[_layout.BalanceRows + index] })];
        }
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
            worstMissMw = Math.Max(worstMissMw, Math.Abs(system.MissMw[row]));
            allMissesMw += Math.Abs(system.MissMw[row]);
            missWorth += Math.Abs(system.MissMw[row] * _prices[row]);
        }

        _missWorth = _typicalPrice * (allMissesMw + Totals.MissedMw);
        var gap = (system.Complementarity + Totals.DualError + missWorth) / _costScale;
        var rowMissMw = Math.Max(worstMissMw, lines?.UnwatchedOverloadMw ?? 0);
        var imbalance = (rowMissMw + Totals.MissedMw) / _peakMw;
        var meanImbalance = (rowMissMw + Totals.MissedMw / _layout.Steps) / _peakMw;
        return (Math.Max(gap, _fullSteps >= FullStepsToRounding ? meanImbalance : imbalance), Math.Max(gap, meanImbalance));
    }
}
