namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>One iteration's equations in the shared rows: the price steps must bring each row's total to its demand.</summary>
internal sealed class NewtonSystem
{
    private readonly double[] _factors;
    private readonly int[] _lengths;
    private readonly double[] _missAtHeldPricesMw;

    /// <summary>Takes over the answers to a start or an advance.</summary>
    public NewtonSystem(Totals totals, double[] demandMw)
    {
        (Complementarity, Weight) = (totals.Complementarity, totals.Weight);
        MissMw = [.. demandMw];
        Lanes.AddScaled(MissMw, -1, totals.First);
        _missAtHeldPricesMw = [.. MissMw];
        Lanes.AddScaled(_missAtHeldPricesMw, -1, totals.Second);
        _factors = totals.KeepResponse();
        _lengths = Matrix.Factor();
    }

    public double Complementarity { get; }

    public double Weight { get; }

    /// <summary>Each row's demand less its total.</summary>
    public double[] MissMw { get; }

    private UpperTriangle Matrix => Totals.ResponseIn(_factors, MissMw.Length);

    /// <summary>The price steps, for the predictor or with some of the outputs' further steps.</summary>
    public double[] PriceStep(double correctionShare = 0, ReadOnlySpan<double> correctionMw = default, double barrier = 0, ReadOnlySpan<double> centringMw = default)
    {
        double[] steps = [.. _missAtHeldPricesMw];
        Lanes.AddScaled(steps.AsSpan(0, correctionMw.Length), -correctionShare, correctionMw);
        Lanes.AddScaled(steps.AsSpan(0, centringMw.Length), -barrier, centringMw);
        Matrix.Solve(_lengths, steps);
        return steps;
    }
}
