namespace EdpPlatform.Sdk;

/// <summary>
/// Dynamic programming over ramps. It carries forward the slope of the least cost of reaching each output, notes each step's
/// best output, and walks back from the last.
/// </summary>
internal sealed class GeneratorPlanner : IPlanner
{
    private readonly CostSegment[] _segments;
    private readonly double[] _lowestMw;
    private readonly double[] _highestMw;
    private readonly double _upMw;
    private readonly double _downMw;
    private readonly Polyline _costSlope = new();
    private readonly Polyline _scratch = new();

    public GeneratorPlanner(Generator unit, int steps, double stepHours)
    {
        _segments = [.. unit.Cost.Segments];
        _lowestMw = new double[steps];
        _highestMw = new double[steps];
        if (unit.FindReachableLimits(stepHours, _lowestMw, _highestMw) is { } step)
        {
            throw new ArgumentException($"The ramps of unit {unit.Id} cannot reach its limits at step {step + 1}.", nameof(unit));
        }

        var (minMw, maxMw) = unit.RangeMw;
        _upMw = Math.Min(unit.RampUpMwPerHour * stepHours, maxMw - minMw);
        _downMw = Math.Min(unit.RampDownMwPerHour * stepHours, maxMw - minMw);
    }

    public void Minimise(ReadOnlySpan<double> slopeAtZero, ReadOnlySpan<double> curvature, Span<double> scheduleMw)
    {
        if (StepsAloneMeetRamps(slopeAtZero, curvature, scheduleMw))
        {
            return;
        }

        _scratch.Count = 0;
        _scratch.Add(0, 0);
        for (var t = 0; t < scheduleMw.Length; t++)
        {
            _costSlope.Count = 0;
            _costSlope.AddClipped(_scratch.Points, _lowestMw[t], _highestMw[t]);
            scheduleMw[t] = SpreadByRamps(AddStepCost(slopeAtZero[t], curvature[t]));
        }

        for (var t = scheduleMw.Length - 2; t >= 0; t--)
        {
            scheduleMw[t] = double.MinNative(double.MaxNative(scheduleMw[t], scheduleMw[t + 1] - _upMw), scheduleMw[t + 1] + _downMw);
        }
    }

    private bool StepsAloneMeetRamps(ReadOnlySpan<double> slopeAtZero, ReadOnlySpan<double> curvature, Span<double> scheduleMw)
    {
        for (var t = 0; t < scheduleMw.Length; t++)
        {
            scheduleMw[t] = IPlanner.BestOfStep(slopeAtZero[t], curvature[t], _segments, _lowestMw[t], _highestMw[t]);
            if (t > 0 && (scheduleMw[t] - scheduleMw[t - 1] > _upMw || scheduleMw[t - 1] - scheduleMw[t] > _downMw))
            {
                return false;
            }
        }

        return true;
    }

    private Span<Polyline.Point> AddStepCost(double slopeAtZero, double curvature)
    {
        var points = _costSlope.Points;
        if (_segments.Length == 1)
        {
            slopeAtZero += _segments[0].Slope;
            foreach (ref var point in points)
            {
                point.Y += slopeAtZero + curvature * point.X;
            }

            return points;
        }

        var segment = 0;
        while (_segments[segment].ToMw <= points[0].X)
        {
            segment++;
        }

        _scratch.Count = 0;
        for (var k = 0; k < points.Length; k++)
        {
            // A kink of the cost is a jump of the slope.
            for (; _segments[segment].ToMw < points[k].X; segment++)
            {
                var kinkMw = _segments[segment].ToMw;
                var slope = Polyline.YAt(points, k, kinkMw) + slopeAtZero + curvature * kinkMw;
                _scratch.Add(kinkMw, slope + _segments[segment].Slope);
                _scratch.Add(kinkMw, slope + _segments[segment + 1].Slope);
            }

            _scratch.Add(points[k].X, points[k].Y + slopeAtZero + curvature * points[k].X + _segments[segment].Slope);
        }

        _scratch.Points.CopyTo(_costSlope.Reserve(_scratch.Count));
        _costSlope.Count = _scratch.Count;
        return _costSlope.Points;
    }

    // An output within a ramp of the best one costs no more to reach, so the curve splits at its zero and the halves move apart.
    private double SpreadByRamps(ReadOnlySpan<Polyline.Point> points)
    {
        var spread = _scratch.Reserve(points.Length + 2);
        var k = 0;
        for (; k < points.Length && points[k].Y < 0; k++)
        {
            spread[k] = new(points[k].X - _downMw, points[k].Y);
        }

        var bestMw = Polyline.XAt(points, k, 0);
        spread[k] = new(bestMw - _downMw, 0);
        spread[k + 1] = new(bestMw + _upMw, 0);
        for (; k < points.Length; k++)
        {
            spread[k + 2] = new(points[k].X + _upMw, points[k].Y);
        }

        _scratch.Count = points.Length + 2;
        return bestMw;
    }
}
