namespace EdpPlatform.Plugins.NodalAdmm;

/// <summary>
/// One of the two things that a bus holds its terminals to: that their inflows meet its load, or that their angles agree. It has the
/// values, their prices, the anchor of both, and for each step the κ that gives the two equally far to go.
/// </summary>
/// <remarks>
/// <see cref="Anchoring"/> has one scale, from each agent's own ratio of the two moves. Here that will not do: the ratio has no bound at a
/// bus whose price is pinned while power flows through, and each step's congestion wants a scale of its own. So the buses average the
/// two squared moves apart, and the restart takes their ratio.
/// </remarks>
/// <param name="steps">The number of steps.</param>
/// <param name="valueSeries">How many series of values it has.</param>
/// <param name="priceSeries">And of prices.</param>
/// <param name="firstKappa">The κ to start from.</param>
internal sealed class Coupling(int steps, int valueSeries, int priceSeries, double firstKappa)
{
    /// <summary>The series that it adds to a message: κ, and the two squared moves.</summary>
    public const int MessageSeries = 3;

    /// <summary>Each restart goes this share of the way, in logarithm, to the κ that the restart period suggests.</summary>
    private const double Smoothing = 0.5;

    /// <summary>A restart period in which one side stood still suggests no κ at all, so it counts as e to this power.</summary>
    private const double LargestSurprise = 3;

    /// <summary>A step that has come to rest follows the others, since this share of their mean move is added to its own.</summary>
    private const double SharedMove = 1e-3;

    /// <summary>κ stays within e to this power of the first, so that it stays finite.</summary>
    private const double WidestLogScale = 23;

    private readonly double[] _anchorMw = new double[valueSeries * steps];
    private readonly double[] _anchorPrices = new double[priceSeries * steps];

    /// <summary>For each step the squared move of the values, and then that of the prices.</summary>
    private readonly double[] _squaredMoves = new double[2 * steps];

    /// <summary>False when the user has fixed κ.</summary>
    public required bool Adapts { get; init; }

    /// <summary>How many terminals each of its prices stands for.</summary>
    public int TerminalsPerPrice { get; init; } = 1;

    /// <summary>Series by series over the steps, as are the prices.</summary>
    public double[] ValuesMw { get; } = new double[valueSeries * steps];

    public double[] Prices { get; } = new double[priceSeries * steps];

    public double[] Kappas { get; } = [.. Enumerable.Repeat(firstKappa, steps)];

    public void Tell(Span<double> message)
    {
        Kappas.CopyTo(message);
        _squaredMoves.CopyTo(message[steps..]);
    }

    /// <summary>Takes a neighbour's moves into the mean, of which they make the given share.</summary>
    public void Hear(ReadOnlySpan<double> message, double share)
    {
        for (var place = 0; place < _squaredMoves.Length; place++)
        {
            _squaredMoves[place] += share * (Math.Abs(message[steps + place]) - _squaredMoves[place]);
        }
    }

    public void Pull(double share)
    {
        Pull(ValuesMw, _anchorMw, share);
        Pull(Prices, _anchorPrices, share);
    }

    public void Measure()
    {
        Measure(ValuesMw, _anchorMw, weight: 1, _squaredMoves.AsSpan(0, steps));
        Measure(Prices, _anchorPrices, TerminalsPerPrice, _squaredMoves.AsSpan(steps));
    }

    public void Restart(bool rescales)
    {
        if (Adapts && rescales)
        {
            Rescale();
        }

        ValuesMw.CopyTo(_anchorMw, 0);
        Prices.CopyTo(_anchorPrices, 0);
    }

    private static void Pull(double[] values, double[] anchor, double share)
    {
        for (var place = 0; place < values.Length; place++)
        {
            values[place] += share * (anchor[place] - values[place]);
        }
    }

    private static void Measure(double[] values, double[] anchor, double weight, Span<double> squares)
    {
        squares.Clear();
        for (var place = 0; place < values.Length; place++)
        {
            var move = values[place] - anchor[place];
            squares[place % squares.Length] += weight * move * move;
        }
    }

    private void Rescale()
    {
        var sharedMw = SharedMove * _squaredMoves[..steps].Average();
        var sharedPrice = SharedMove * _squaredMoves[steps..].Average();
        for (var step = 0; step < steps; step++)
        {
            var suggested = Math.Sqrt((_squaredMoves[step] + sharedMw) / (_squaredMoves[steps + step] + sharedPrice));
            var surprise = Math.Clamp(Math.Log(suggested / Kappas[step]), -LargestSurprise, LargestSurprise);
            if (!double.IsNaN(surprise))
            {
                var logScale = Math.Log(Kappas[step] / firstKappa) + Smoothing * surprise;
                Kappas[step] = firstKappa * Math.Exp(Math.Clamp(logScale, -WidestLogScale, WidestLogScale));
            }
        }
    }
}
