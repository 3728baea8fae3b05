namespace EdpPlatform.Sdk;

/// <summary>
/// A unit's best schedule at given prices: it minimises Σ cost(p) − price·p + penalty/2·(p − centre)² over the steps, within the
/// unit's limits, ramps and energy bounds. The answer is exact, by dynamic programming. An instance reuses its buffers, so it
/// serves one thread.
/// </summary>
public sealed class BestResponse
{
    /// <summary>Two or three passes are usual. A cost whose curvature vanishes at the answer takes dozens.</summary>
    private const int MostNewtonPasses = 1000;

    /// <summary>A double has no more bits to halve.</summary>
    private const int MostHalvings = 50;

    /// <summary>A move under this share of the range is too short to overshoot, and to show in the cost.</summary>
    private const double SafeMove = 1e-4;

    /// <summary>Newton's error is the square of its last move, so a move this small (a share of the range) leaves only rounding.</summary>
    private const double SettledMove = 1e-8;

    private readonly Unit _unit;
    private readonly double _stepHours;
    private readonly CostCurve _cost;
    private readonly IPlanner _planner;
    private readonly double _rangeMw;
    private readonly double[] _slopeAtZero;
    private readonly double[] _curvature;
    private readonly double[] _penalties;
    private readonly double[] _lastMw;
    private bool _lastIsFeasible;
    private double[] _reservePrices = [];

    /// <summary>Prepares for one unit over a horizon. One that may be off needs a <see cref="CommittedResponse"/>.</summary>
    public BestResponse(Unit unit, int steps, double stepHours)
    {
        if (unit.MayBeOff)
        {
            throw new ArgumentException($"Unit {unit.Id} may be off, so it needs a {nameof(CommittedResponse)}.", nameof(unit));
        }

        _unit = unit;
        _stepHours = stepHours;
        _cost = unit.Cost;
        _planner = unit.CreatePlanner(steps, stepHours);
        _slopeAtZero = new double[steps];
        _curvature = new double[steps];
        _penalties = new double[steps];
        _lastMw = _cost.HasConstantCurvature ? [] : new double[steps];
        var (minMw, maxMw) = unit.RangeMw;
        _rangeMw = maxMw - minMw;
        _lastMw.AsSpan().Fill((minMw + maxMw) / 2);
    }

    /// <summary>
    /// Has the solves that follow also count what its <see cref="Generator.ReserveMw"/> earns, at zero or more for each step.
    /// </summary>
    public void SetReservePrices(ReadOnlySpan<double> reservePrices)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(reservePrices.Length, _curvature.Length, nameof(reservePrices));
        if (_unit.HoldsReserve && _planner is GeneratorPlanner planner)
        {
            if (_reservePrices.Length == 0)
            {
                _reservePrices = new double[reservePrices.Length];
                planner.ReservePrices = _reservePrices;
            }

            reservePrices.CopyTo(_reservePrices);
            ArgumentOutOfRangeException.ThrowIfLessThan(_reservePrices.Min(), 0, nameof(reservePrices));
        }
    }

    /// <summary>The most profitable schedule at one price per step.</summary>
    public void Solve(ReadOnlySpan<double> prices, Span<double> scheduleMw) => Solve(prices, 0, prices, scheduleMw);

    /// <summary>
    /// The same, pulled toward <paramref name="centreMw"/> by a penalty of zero or more. The spans must not overlap the output.
    /// </summary>
    public void Solve(ReadOnlySpan<double> prices, double penalty, ReadOnlySpan<double> centreMw, Span<double> scheduleMw)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(penalty, 0);
        _penalties.AsSpan().Fill(penalty);
        SolveWithPenalties(prices, _penalties, centreMw, scheduleMw);
    }

    /// <summary>The same, with a penalty of zero or more for each step.</summary>
    public void SolveWithPenalties(
        ReadOnlySpan<double> prices, ReadOnlySpan<double> penalties, ReadOnlySpan<double> centreMw, Span<double> scheduleMw)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(prices.Length, _curvature.Length, nameof(prices));
        ArgumentOutOfRangeException.ThrowIfNotEqual(scheduleMw.Length, _curvature.Length, nameof(scheduleMw));
        if (!_cost.HasConstantCurvature)
        {
            SolveByNewton(prices, penalties, centreMw, scheduleMw);
            return;
        }

        var (_, slope, curvature) = _cost.SmoothAt(0);
        for (var step = 0; step < prices.Length; step++)
        {
            _curvature[step] = curvature + penalties[step];
            _slopeAtZero[step] = slope - prices[step] - penalties[step] * centreMw[step];
        }

        MinimiseModel(scheduleMw);
    }

    private void MinimiseModel(Span<double> scheduleMw)
    {
        // Reserve is the reach less the output, so each MW of output forgoes its price.
        for (var step = 0; step < _reservePrices.Length; step++)
        {
            _slopeAtZero[step] += _reservePrices[step];
        }

        _planner.Minimise(_slopeAtZero, _curvature, scheduleMw);
    }

    // Each pass minimises the quadratic model at the last answer, which also carries over between calls.
    private void SolveByNewton(
        ReadOnlySpan<double> prices, ReadOnlySpan<double> penalties, ReadOnlySpan<double> centreMw, Span<double> scheduleMw)
    {
        for (var pass = 0; pass < MostNewtonPasses; pass++)
        {
            ModelAtLastAnswer(prices, penalties, centreMw);
            MinimiseModel(scheduleMw);
            var moveMw = LargestMoveMw(scheduleMw);
            var isSettled = !(moveMw > SettledMove * _rangeMw);
            if (_lastIsFeasible && moveMw > SafeMove * _rangeMw)
            {
                isSettled = !ShortenUntilCheaper(prices, penalties, centreMw, scheduleMw);
            }

            if (double.IsFinite(moveMw))
            {
                scheduleMw.CopyTo(_lastMw);
                _lastIsFeasible = true;
            }

            if (isSettled)
            {
                return;
            }
        }
    }

    private void ModelAtLastAnswer(ReadOnlySpan<double> prices, ReadOnlySpan<double> penalties, ReadOnlySpan<double> centreMw)
    {
        for (var step = 0; step < prices.Length; step++)
        {
            var (_, slope, curvature) = _cost.SmoothAt(_lastMw[step]);
            curvature = Math.Max(curvature, 0);
            _slopeAtZero[step] = slope - curvature * _lastMw[step] - prices[step] - penalties[step] * centreMw[step];
            _curvature[step] = curvature + penalties[step];
        }
    }

    private double LargestMoveMw(ReadOnlySpan<double> scheduleMw)
    {
        double largest = 0;
        for (var step = 0; step < scheduleMw.Length; step++)
        {
            largest = Math.Max(largest, Math.Abs(scheduleMw[step] - _lastMw[step]));
        }

        return largest;
    }

    // A long Newton step can overshoot where the curvature changes fast. False means that no step gains anything.
    private bool ShortenUntilCheaper(
        ReadOnlySpan<double> prices, ReadOnlySpan<double> penalties, ReadOnlySpan<double> centreMw, Span<double> scheduleMw)
    {
        var before = Objective(prices, penalties, centreMw, _lastMw);
        for (var halving = 0; halving < MostHalvings; halving++)
        {
            if (Objective(prices, penalties, centreMw, scheduleMw) < before)
            {
                return true;
            }

            for (var step = 0; step < scheduleMw.Length; step++)
            {
                scheduleMw[step] = (scheduleMw[step] + _lastMw[step]) / 2;
            }
        }

        return false;
    }

    private double Objective(
        ReadOnlySpan<double> prices, ReadOnlySpan<double> penalties, ReadOnlySpan<double> centreMw, ReadOnlySpan<double> scheduleMw)
    {
        double sum = 0;
        for (var step = 0; step < scheduleMw.Length; step++)
        {
            var mw = scheduleMw[step];
            sum += _cost.At(mw) - prices[step] * mw + penalties[step] / 2 * (mw - centreMw[step]) * (mw - centreMw[step]);
        }

        for (var step = 0; step < _reservePrices.Length; step++)
        {
            sum -= _reservePrices[step] * _unit.HeldReserveMw(scheduleMw, step, _stepHours);
        }

        return sum;
    }
}
