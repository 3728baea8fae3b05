namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// The shared side of Mehrotra's predictor-corrector method. It sees only sums over the units: it gives an order, reads the
/// totals of the answers, and solves the one small system in the shared rows' prices.
/// </summary>
internal sealed class Coordinator(int balanceRows, double stepHours, double tolerance, WatchedLines? lines)
{
    /// <summary>The most shared rows; their matrix then takes 0.6 GB.</summary>
    public const int MostRows = 12_000;

    private double[] _prices = [];
    private double[] _demandMw = [];
    private double _peakMw;
    private double _costScale;
    private bool _stepsTogether;
    private Participant? _lineSlack;
    private Order? _lastOrder;

    /// <summary>Where the driver leaves the answers to each order before it asks for the next.</summary>
    public Totals Totals { get; } = new();

    /// <summary>The balances' prices at the best point so far.</summary>
    public double[] BalancePrices { get; private set; } = new double[balanceRows];

    /// <summary>The lines' prices there.</summary>
    public LinePrice[] LinePrices { get; private set; } = [];

    public int Iterations { get; private set; }

    public static void RequireSize(int rows)
    {
        if (rows > MostRows)
        {
            throw new SolverRefusedException($"its {rows:N0} shared rows (steps × balances, and binding lines) are beyond the limit of {MostRows:N0}. Use --lookahead, or longer steps.");
        }
    }

    /// <summary>The orders, up to and including the finish.</summary>
    public IEnumerable<Order> Orders(ReadOnlyMemory<double> warmPrices)
    {
        yield return new(OrderKind.Survey);
        var (startPrices, barrier) = ChooseStart(warmPrices.Span);
        var progress = new Progress(tolerance);
        for (var needsPass = true; needsPass;)
        {
            (needsPass, progress) = (false, new(tolerance));
            yield return Own(Start(startPrices, barrier));
            while (true)
            {
                AddOwnAnswer();
                var system = new NewtonSystem(Totals, RowDemandMw());
                progress.Note(Error(system));
                KeepPrices(progress.IsBest);
                if (lines is not null && progress.WantsFlows())
                {
                    yield return new(OrderKind.Flows) { KeepsPoint = progress.IsBest };
                    needsPass = lines.WatchOverloads(Totals.First, progress.Enough * _peakMw);
                }

                var predictor = system.PriceStep();
                if (needsPass || progress.IsOver || !(LargestSize(predictor) < 1e12 * barrier))
                {
                    break;
                }

                yield return Own(new(OrderKind.Predict) { Rows = predictor, KeepsPoint = progress.IsBest });
                AddOwnAnswer();
                var corrector = Aim(system, progress);
                if (!double.IsFinite(LargestSize(corrector.Rows)))
                {
                    break;
                }

                yield return Own(corrector);
                AddOwnAnswer();
                if (!double.IsFinite(Totals.FirstOrderChange + Totals.PrimalRatio + Totals.DualRatio))
                {
                    break;
                }

                var advance = Stride(progress);
                Lanes.AddScaled(_prices, advance.DualStep, corrector.Rows);
                Iterations++;
                yield return Own(advance);
            }
        }

        yield return new(OrderKind.Finish) { Rows = BalancePrices, Lines = LinePrices, KeepsPoint = progress.IsBest };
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

    private void KeepPrices(bool isBest)
    {
        if (isBest)
        {
            BalancePrices = _prices[..balanceRows];
            LinePrices = lines is null ? [] : [.. lines.Rows.Select((row, k) => row with { Price = -_prices[balanceRows + k] })];
        }
    }

    // The lines' slack is one more participant, which the coordinator keeps itself.
    private Order Own(Order order) => _lastOrder = order;

    private void AddOwnAnswer()
    {
        if (_lastOrder is not null)
        {
            _lineSlack?.Answer(_lastOrder, Totals);
        }
    }

    private (double[] Prices, double Barrier) ChooseStart(ReadOnlySpan<double> warmPrices)
    {
        _demandMw = [.. Totals.First];
        _peakMw = LargestSize(_demandMw) is > 0 and var peakMw ? peakMw : 1;

        // With curvature, a price step and an output step belong together; without it, each may go as far as it can.
        _stepsTogether = Totals.CurvedUnits > 0;
        var barrier = Totals.WorthInSize > 0 ? Totals.WorthInSize / Totals.Weight : 1;
        var prices = new double[balanceRows];
        for (var row = 0; row < balanceRows; row++)
        {
            // A price far beyond the costs is a degenerate slice's, and no place to start.
            prices[row] = warmPrices.IsEmpty || Math.Abs(warmPrices[row]) > 10 * barrier ? Totals.Worth / Math.Max(Totals.Weight, double.Epsilon) : warmPrices[row];
        }

        return (prices, barrier);
    }

    private Order Start(double[] balancePrices, double barrier)
    {
        var rows = lines?.Rows ?? [];
        RequireSize(balanceRows + rows.Length);
        _prices = [.. balancePrices, .. new double[rows.Length]];
        _lineSlack = lines is not null && rows.Length > 0 ? new(lines.Slack(), rows.Length, stepHours, balanceRows) : null;
        return new(OrderKind.Start) { Rows = [.. _prices], Barrier = barrier, Lines = rows };
    }

    private double[] RowDemandMw() => lines is null ? _demandMw : [.. _demandMw, .. lines.Rows.Select(row => -lines.IdleFlowMw(row))];

    // The audit's two measures, estimated from above.
    private double Error(NewtonSystem system)
    {
        double worstMw = 0, worth = 0;
        for (var row = 0; row < _prices.Length; row++)
        {
            worstMw = Math.Max(worstMw, Math.Abs(system.MissMw[row]));
            worth += Math.Abs(system.MissMw[row] * _prices[row]);
        }

        _costScale = Math.Max(1 / stepHours, Math.Abs(Totals.Cost));
        var gap = (system.Complementarity + Totals.DualError + worth) / _costScale;
        return Math.Max(gap, (worstMw + Totals.MissedMw) / _peakMw);
    }

    // The less the predictor could reduce complementarity, the more the real step aims at the centre.
    private Order Aim(NewtonSystem system, Progress progress)
    {
        // The real step will get past its first few bounds, so the predictor is judged as if it had too.
        var (primalStep, dualStep) = StepLengths(1);
        (primalStep, dualStep) = progress.IsSteady ? (1 - Math.Pow(1 - primalStep, 3), 1 - Math.Pow(1 - dualStep, 3)) : (primalStep, dualStep);
        var (now, first) = (system.Complementarity, Totals.FirstOrderChange);
        var predicted = now + primalStep * first - dualStep * (now + first) + primalStep * dualStep * Totals.SecondOrderChange;
        var target = Math.Pow(Math.Clamp(predicted / now, 0.01, 1), 3) * now;

        // Going nearer the bounds than the tolerance needs would only let rounding in.
        var barrier = Math.Max(target, Math.Min(now, 0.3 * progress.Polished * _costScale)) / system.Weight;

        // After a short predictor, its second-order term overstates the error that the real step will make.
        var share = Math.Min(1, 3 * Math.Sqrt(primalStep * dualStep));
        return new(OrderKind.Correct) { Rows = system.PriceStep(share, Totals.First, barrier, Totals.Second), Barrier = barrier, CorrectionShare = share };
    }

    // Among many thousands of bounds, a few always block the step early. So in place of a short step, the whole one is taken
    // and those few stop short on their own; the next iteration makes up what that leaves unbalanced.
    // Should progress falter, the textbook step takes over.
    private Order Stride(Progress progress)
    {
        var (primal, dual) = StepLengths(Math.Clamp(1 - progress.Error, 0.99, 0.9999));
        return Math.Min(primal, dual) < 0.6 && progress.IsSteady
            ? new(OrderKind.Advance) { PrimalStep = 1, DualStep = 1, MostShareOfRoom = 0.6 }
            : new(OrderKind.Advance) { PrimalStep = primal, DualStep = dual };
    }

    private (double Primal, double Dual) StepLengths(double shareOfRoom)
    {
        double primal = Math.Min(1, shareOfRoom / Totals.PrimalRatio), dual = Math.Min(1, shareOfRoom / Totals.DualRatio);
        return _stepsTogether ? (Math.Min(primal, dual), Math.Min(primal, dual)) : (primal, dual);
    }
}
