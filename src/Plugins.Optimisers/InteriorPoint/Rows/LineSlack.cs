namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>The bounded quantities that close the lines' rows: each is minus its line's flow. The coordinator keeps them itself.</summary>
internal sealed class LineSlack
{
    private readonly Quantity _slack;
    private readonly int _firstRow;
    private readonly int _count;

    /// <param name="states">One for each row.</param>
    /// <param name="prices">Those of all the shared rows, of which the lines' are the last.</param>
    /// <param name="firstBarrier">The barrier that the method started from.</param>
    public LineSlack(PieceState[] states, double[] prices, double firstBarrier)
    {
        _count = states.Length;
        _firstRow = prices.Length - _count;
        var limitsMw = Array.ConvertAll(states, state => (state.Used + state.Room) / 2);
        _slack = new Quantity(Array.ConvertAll(limitsMw, mw => -mw), limitsMw, CostCurve.Zero);
        _slack.StartFrom(states, firstBarrier);
        prices.AsSpan(_firstRow).CopyTo(_slack.Price);
    }

    public ReadOnlySpan<double> Compliance => _slack.Compliance;

    public PieceState StateAt(int lineRow) => _slack.StateAt(lineRow);

    public void Answer(Order order, Totals totals)
    {
        if (order.Kind is OrderKind.Predict or OrderKind.Correct)
        {
            order.Rows.AsSpan(_firstRow).CopyTo(_slack.PriceStep);
        }

        switch (order.Kind)
        {
            case OrderKind.Move:
                Lanes.AddScaled(_slack.Price, order.DualStep, _slack.PriceStep);
                _slack.Advance(order.PrimalStep, order.DualStep, order.MostShareOfRoom);
                break;
            case OrderKind.Watch or OrderKind.Linearise:
                _slack.Loosen(order.Loosening);
                _slack.Linearise(totals);
                AddTo(totals, _slack.Value, _slack.Drift);
                break;
            case OrderKind.Predict:
                _slack.Predict(totals);
                AddTo(totals, _slack.CorrectionDrift, _slack.CentringDrift);
                break;
            case OrderKind.Correct:
                _slack.Aim(order.CorrectionShare, order.Barrier);
                _slack.Correct(order.CorrectionShare, order.Barrier, totals);
                break;
        }
    }

    private void AddTo(Totals totals, double[] first, double[] second)
    {
        Lanes.AddScaled(totals.First.Slice(_firstRow, _count), 1, first);
        Lanes.AddScaled(totals.Second.Slice(_firstRow, _count), 1, second);
    }
}
