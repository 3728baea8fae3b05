namespace EdpPlatform.Sdk;

/// <summary>Minimises a quadratic model of each step, plus the unit's piecewise cost, over one kind of unit's schedules.</summary>
internal interface IPlanner
{
    /// <summary>The model's slope at output p of step t is <c>slopeAtZero[t] + curvature[t] * p</c>.</summary>
    void Minimise(ReadOnlySpan<double> slopeAtZero, ReadOnlySpan<double> curvature, Span<double> scheduleMw);

    /// <summary>The best output of one step taken alone.</summary>
    static double BestOfStep(double slopeAtZero, double curvature, ReadOnlySpan<CostSegment> segments, double lowestMw, double highestMw)
    {
        foreach (ref readonly var segment in segments)
        {
            if (segment.ToMw <= lowestMw)
            {
                continue;
            }

            var fromMw = segment.FromMw > lowestMw ? segment.FromMw : lowestMw;
            var toMw = segment.ToMw < highestMw ? segment.ToMw : highestMw;
            var slope = slopeAtZero + segment.Slope;
            if (slope + curvature * fromMw >= 0)
            {
                return fromMw < highestMw ? fromMw : highestMw;
            }

            if (slope + curvature * toMw > 0)
            {
                return -slope / curvature;
            }
        }

        return highestMw;
    }
}
