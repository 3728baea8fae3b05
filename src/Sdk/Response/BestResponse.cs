namespace EdpPlatform.Sdk;

/// <summary>
/// A unit's best schedule at given prices: it minimises Σ cost(p) − price·p + penalty/2·(p − centre)² over the steps, within the
/// unit's limits, ramps and energy bounds. The answer is exact, by dynamic programming. An instance reuses its buffers, so it
/// serves one thread.
/// </summary>
public sealed class BestResponse
{
    private const int MostNewtonPasses = 1000;
    private const int MostHalvings = 50;

    /// <summary>Newton's error is the square of its last move, so a move this small (a share of the range) leaves only rounding.</summary>
    private const double SettledMove = 1e-8;

    private readonly CostCurve _cost;
    private readonly IPlanner _planner;
    private readonly double _rangeMw;
    private readonly double[] _slopeAtZero;
    private readonly double[] _curvature;
    private readonly double[] _lastMw;
    private bool _lastIsFeasible;

    /// <summary>Prepares for one unit over a horizon.</summary>
    public BestResponse(Unit unit, int steps, double stepHours)
    {
        _cost = unit.Cost;
        _planner = unit is Storage storage ? new StoragePlanner(storage, steps, stepHours) : new GeneratorPlanner((Generator)unit, steps, stepHours);
        _slopeAtZero = new double[steps];
        _curvature = new double[steps];
        _lastMw = _cost.HasConstantCurvature ? [] : new double[steps];
        var (minMw, maxMw) = unit.RangeMw;
        _rangeMw = maxMw - minMw;
        _lastMw.AsSpan().Fill((minMw + maxMw) / 2);
    }

    /// <summary>The most profitable schedule at one price per step.</summary>
    public void Solve(ReadOnlySpan<double> prices, Span<double> scheduleMw) => Solve(prices, 0, prices, scheduleMw);

    /// <summary>The same, pulled toward <paramref name="centreMw"/> by a penalty of zero or more. The spans must not overlap the output.</summary>
    public void Solve(ReadOnlySpan<double> prices, double penalty, ReadOnlySpan<double> centreMw, Span<double> scheduleMw)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(penalty, 0);
        ArgumentOutOfRangeException.ThrowIfNotEqual(prices.Length, _curvature.Length, nameof(prices));
        ArgumentOutOfRangeException.ThrowIfNotEqual(scheduleMw.Length, _curvature.Length, nameof(scheduleMw));
        if (!_cost.HasConstantCurvature)
        {
            SolveByNewton(prices, penalty, centreMw, scheduleMw);
            return;
        }

        var (_, slope, curvature) = _cost.SmoothAt(0);
        _curvature.AsSpan().Fill(curvature + penalty);
        for (var t = 0; t < prices.Length; t++)
        {
            _slopeAtZero[t] = slope - prices[t] - penalty * centreMw[t];
        }

        _planner.Minimise(_slopeAtZero, _curvature, scheduleMw);
    }

    // Each pass minimises the quadratic model at the last answer, which also carries over between calls.
    private void SolveByNewton(ReadOnlySpan<double> prices, double penalty, ReadOnlySpan<double> centreMw, Span<double> scheduleMw)
    {
        for (var pass = 0; pass < MostNewtonPasses; pass++)
        {
            for (var t = 0; t < prices.Length; t++)
            {
                var (_, slope, curvature) = _cost.SmoothAt(_lastMw[t]);
                curvature = Math.Max(curvature, 0);
                _slopeAtZero[t] = slope - curvature * _lastMw[t] - prices[t] - penalty * centreMw[t];
                _curvature[t] = curvature + penalty;
            }

            _planner.Minimise(_slopeAtZero, _curvature, scheduleMw);
            var moveMw = LargestMoveMw(scheduleMw);
            var settled = !(moveMw > SettledMove * _rangeMw);
            if (_lastIsFeasible && moveMw > 1e-4 * _rangeMw)
            {
                settled = !ShortenUntilCheaper(prices, penalty, centreMw, scheduleMw);
            }

            if (double.IsFinite(moveMw))
            {
                scheduleMw.CopyTo(_lastMw);
                _lastIsFeasible = true;
            }

            if (settled)
            {
                return;
            }
        }
    }

    private double LargestMoveMw(ReadOnlySpan<double> scheduleMw)
    {
        double largest = 0;
        for (var t = 0; t < scheduleMw.Length; t++)
        {
            largest = Math.Max(largest, Math.Abs(scheduleMw[t] - _lastMw[t]));
        }

        return largest;
    }

    // A long Newton step can overshoot where the curvature changes fast. False means that no step gains anything.
    private bool ShortenUntilCheaper(ReadOnlySpan<double> prices, double penalty, ReadOnlySpan<double> centreMw, Span<double> scheduleMw)
    {
        var before = Objective(prices, penalty, centreMw, _lastMw);
        for (var halving = 0; halving < MostHalvings; halving++)
        {
            if (Objective(prices, penalty, centreMw, scheduleMw) < before)
            {
                return true;
            }

            for (var t = 0; t < scheduleMw.Length; t++)
            {
                scheduleMw[t] = (scheduleMw[t] + _lastMw[t]) / 2;
            }
        }

        return false;
    }

    private double Objective(ReadOnlySpan<double> prices, double penalty, ReadOnlySpan<double> centreMw, ReadOnlySpan<double> scheduleMw)
    {
        double sum = 0;
        for (var t = 0; t < scheduleMw.Length; t++)
        {
            var mw = scheduleMw[t];
            sum += _cost.At(mw) - prices[t] * mw + penalty / 2 * (mw - centreMw[t]) * (mw - centreMw[t]);
        }

        return sum;
    }
}
