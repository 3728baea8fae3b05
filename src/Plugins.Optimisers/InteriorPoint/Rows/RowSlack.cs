namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// The bounded quantities that close the limits' rows: each is minus its row's sum. The coordinator keeps them itself. Where limits may
/// be broken, each has three parts that add up: one within the bounds, one over them and one under. The last two cost the penalty.
/// </summary>
internal sealed class RowSlack
{
    /// <summary>A new row's slack starts this share of its width inside its bounds, or further.</summary>
    private const double LeastRoomShare = 0.05;

    private readonly RowLayout _layout;
    private readonly RowRange[] _ranges;
    private readonly Part[] _parts;

    /// <summary>The first part of every row, then the second of every row, and then the third.</summary>
    private readonly Quantity _slack;

    /// <summary>What one more MW of each costs.</summary>
    private readonly double[] _slopes;

    /// <param name="watched">The rows.</param>
    /// <param name="layout">Their places.</param>
    /// <param name="earlier">The slack before the last review. Rows that stay keep theirs.</param>
    /// <param name="fromUnitsMw">What that review took in; empty at the start.</param>
    /// <param name="barrier">The barrier now, at which new rows are centred, and the one that the method started from.</param>
    public RowSlack(
        WatchedRows watched, RowLayout layout, RowSlack? earlier, ReadOnlySpan<double> fromUnitsMw, (double Now, double First) barrier)
    {
        _layout = layout;
        _ranges = Array.ConvertAll(watched.Rows, watched.RangeOf);
        _parts = watched.DearestPenalty > 0 ? [Part.Within, Part.Over, Part.Under] : [Part.Within];
        _slopes = new double[_parts.Length * Count];
        var states = new PieceState[_slopes.Length];
        var lowestMw = new double[_slopes.Length];
        var highestMw = new double[_slopes.Length];
        for (var index = 0; index < states.Length; index++)
        {
            var (part, row) = (_parts[index / Count], index % Count);
            var (centreMw, widthMw, slope) = Shape(_ranges[row], part);
            var earlierRow = watched.EarlierPlaces[row];
            if (earlier is not null && earlierRow >= 0)
            {
                states[index] = earlier._slack.StateAt((int)part * earlier.Count + earlierRow);
            }
            else if (part == Part.Within && !fromUnitsMw.IsEmpty)
            {
                var offCentreMw = -watched.ActivityMw(watched.Rows[row], fromUnitsMw) - centreMw;
                var share = Math.Clamp(0.5 + offCentreMw / widthMw, LeastRoomShare, 1 - LeastRoomShare);
                states[index] = PieceState.Centred(widthMw, share, 1 - share, barrier.Now);
            }
            else if (widthMw > 0)
            {
                states[index] = PieceState.OnCentralPath(widthMw, slope, barrier.Now);
            }

            var halfWidthMw = (states[index].Used + states[index].Room) / 2;
            lowestMw[index] = centreMw - halfWidthMw;
            highestMw[index] = centreMw + halfWidthMw;
            _slopes[index] = widthMw > 0 ? slope : 0;
        }

        _slack = new Quantity(lowestMw, highestMw, CostCurve.Zero);
        _slack.StartFrom(states, barrier.First);
        Compliance = new double[Count];
    }

    private enum Part
    {
        Within,
        Over,
        Under,
    }

    /// <summary>How each row's slack answers its price.</summary>
    public double[] Compliance { get; }

    private int Count => _ranges.Length;

    public void Answer(Order order, Totals totals)
    {
        switch (order.Kind)
        {
            case OrderKind.Start or OrderKind.Watch:
                Gather(order.Rows, _slack.Price);
                Lanes.AddScaled(_slack.Price.AsSpan(0, _slopes.Length), -1, _slopes);
                _slack.Loosen(order.Loosening);
                break;
            case OrderKind.Advance or OrderKind.Move:
                Lanes.AddScaled(_slack.Price, order.DualStep, _slack.PriceStep);
                _slack.Advance(order.PrimalStep, order.DualStep, order.MostShareOfRoom);
                break;
            case OrderKind.Predict:
                Gather(order.Rows, _slack.PriceStep);
                _slack.Predict(totals);
                Scatter(_slack.CorrectionDrift, totals.First[_layout.BalanceRows..]);
                Scatter(_slack.CentringDrift, totals.Second[_layout.BalanceRows..]);
                break;
            case OrderKind.Correct:
                Gather(order.Rows, _slack.PriceStep);
                _slack.Aim(order.CorrectionShare, order.Barrier);
                _slack.Correct(order.CorrectionShare, order.Barrier, totals);
                break;
        }

        if (order.Linearises)
        {
            Linearise(totals);
        }
    }

    /// <summary>The penalties that the units' outputs incur beyond those counted, since each row is missed by a little.</summary>
    public double UncountedPenalties(ReadOnlySpan<double> missMw)
    {
        double uncounted = 0;
        for (var row = 0; row < Count && _parts.Length > 1; row++)
        {
            var (over, under) = ((int)Part.Over * Count + row, (int)Part.Under * Count + row);
            var activityMw = -(_slack.Value[row] + _slack.Value[over] + _slack.Value[under] + missMw[_layout.BalanceRows + row]);
            var overMw = Math.Max(0, activityMw - _ranges[row].MaxMw);
            var underMw = Math.Max(0, _ranges[row].MinMw - activityMw);
            var incurred = _slopes[under] * underMw - _slopes[over] * overMw;
            var counted = _slopes[under] * _slack.Value[under] + _slopes[over] * _slack.Value[over];
            uncounted += Math.Max(0, incurred - counted);
        }

        return uncounted;
    }

    private static (double CentreMw, double WidthMw, double Slope) Shape(RowRange range, Part part) => part switch
    {
        Part.Within => (-range.CentreMw, 2 * range.HalfWidthMw, 0),
        Part.Over => (-range.MostOverMw / 2, range.MostOverMw, -range.MostPrice),
        _ => (range.MostUnderMw / 2, range.MostUnderMw, -range.LeastPrice),
    };

    private void Linearise(Totals totals)
    {
        _slack.Linearise(totals);
        totals.Cost += Lanes.Dot(_slopes, _slack.Value);
        Scatter(_slack.Value, totals.First[_layout.BalanceRows..]);
        Scatter(_slack.Drift, totals.Second[_layout.BalanceRows..]);
        Array.Clear(Compliance);
        Scatter(_slack.Compliance, Compliance);
        for (var row = _layout.InnerRows; row < _layout.Count; row++)
        {
            totals.BorderColumn(row)[row] += Compliance[row - _layout.BalanceRows];
        }
    }

    /// <summary>Gives each part the value of its row.</summary>
    private void Gather(double[] rows, double[] own)
    {
        foreach (var part in _parts)
        {
            rows.AsSpan(_layout.BalanceRows).CopyTo(own.AsSpan((int)part * Count));
        }
    }

    /// <summary>Adds the parts to their rows.</summary>
    private void Scatter(double[] own, Span<double> limitRows)
    {
        foreach (var part in _parts)
        {
            Lanes.AddScaled(limitRows, 1, own.AsSpan((int)part * Count));
        }
    }
}
