namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>One iteration's equations in the shared rows: the price steps must bring each row's total to its demand.</summary>
internal sealed class NewtonSystem
{
    private readonly Memory<double> _summed;
    private readonly int _innerRows;
    private readonly int[] _lengths = [];
    private readonly StepwiseFactors? _stepwise;
    private readonly Border? _border;
    private readonly double[] _missAtHeldPricesMw;

    /// <summary>Takes over the answers to a linearisation.</summary>
    /// <param name="totals">The answers.</param>
    /// <param name="layout">Their rows.</param>
    /// <param name="demandMw">Each row's.</param>
    /// <param name="stepwise">The factors of the units' responses; null when the totals hold their sum.</param>
    /// <param name="heartbeat">Null in an agent.</param>
    public NewtonSystem(Totals totals, RowLayout layout, double[] demandMw, StepwiseFactors? stepwise, Heartbeat? heartbeat)
    {
        Complementarity = totals.Complementarity;
        Weight = totals.Weight;
        MissMw = [.. demandMw];
        Lanes.AddScaled(MissMw, -1, totals.First);
        _missAtHeldPricesMw = [.. MissMw];
        Lanes.AddScaled(_missAtHeldPricesMw, -1, totals.Second);
        _stepwise = stepwise;
        _innerRows = layout.InnerRows;
        if (stepwise is null)
        {
            _summed = totals.KeepMatrix();
            _lengths = Matrix.Factor(heartbeat);
        }

        var columns = new double[layout.BorderRows][];
        for (var column = 0; column < columns.Length; column++)
        {
            columns[column] = [.. totals.BorderColumn(layout.InnerRows + column)];
        }

        _border = columns.Length == 0 ? null : new Border(columns, layout.InnerRows, SolveInner, heartbeat);
    }

    public double Complementarity { get; }

    public double Weight { get; }

    /// <summary>Each row's demand less its total.</summary>
    public double[] MissMw { get; }

    private UpperTriangle Matrix => new(_summed.Span, _innerRows);

    /// <summary>The price steps that would meet demand if the barrier fell to nothing.</summary>
    public double[] PredictorStep() => Solve([.. _missAtHeldPricesMw]);

    /// <summary>The price steps that meet it when outputs also move to correct the predictor, and toward the centre.</summary>
    public double[] CorrectorStep(
        double correctionShare, ReadOnlySpan<double> correctionMw, double barrier, ReadOnlySpan<double> centringMw)
    {
        double[] missMw = [.. _missAtHeldPricesMw];
        Lanes.AddScaled(missMw, -correctionShare, correctionMw);
        Lanes.AddScaled(missMw, -barrier, centringMw);
        return Solve(missMw);
    }

    private double[] Solve(double[] missMw)
    {
        if (_border is null)
        {
            SolveInner(missMw);
        }
        else
        {
            _border.Solve(missMw);
        }

        return missMw;
    }

    private void SolveInner(Span<double> missMw)
    {
        if (_stepwise is null)
        {
            Matrix.Solve(_lengths, missMw);
        }
        else
        {
            _stepwise.Solve(missMw);
        }
    }
}
