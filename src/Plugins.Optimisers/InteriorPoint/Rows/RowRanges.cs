namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// Finite bounds for each limit's rows. A barrier is weighted by its width, so a bound that is infinite, or just far away, is brought
/// to a little beyond what the units can reach. It cannot bind there either.
/// </summary>
internal sealed class RowRanges
{
    /// <summary>A bound that the units can pass by only this share of their size is met, but for rounding.</summary>
    private const double RoundingShare = 1e-13;

    /// <summary>A row that the units can hardly move still needs an inside, and gets this share of their size.</summary>
    private const double LeastMarginShare = 1e-6;

    private readonly SharedRows _limits;
    private readonly IReadOnlyList<Unit> _units;

    /// <summary>For each constraint, one for each step, or one for all.</summary>
    private readonly RowRange[][] _ranges;

    public RowRanges(SharedRows limits, IReadOnlyList<Unit> units)
    {
        _limits = limits;
        _units = units;
        _ranges = new RowRange[limits.Count][];
        for (var constraint = 0; constraint < limits.Count; constraint++)
        {
            _ranges[constraint] = RangesOf(constraint);
        }
    }

    public ref readonly RowRange this[int constraint, int step]
    {
        get
        {
            var own = _ranges[constraint];
            return ref own[own.Length == 1 ? 0 : step];
        }
    }

    private RowRange[] RangesOf(int constraint)
    {
        if (_limits.SpansHorizon(constraint))
        {
            return [WithinReach(constraint, firstStep: 0, _limits.Steps)];
        }

        if (HasRating(constraint))
        {
            var (minMw, maxMw) = _limits.BoundsMw(constraint, step: 0);
            return [new RowRange(minMw, maxMw, LeastPrice: double.NegativeInfinity, MostPrice: double.PositiveInfinity)];
        }

        return [.. Enumerable.Range(0, _limits.Steps).Select(step => WithinReach(constraint, step, steps: 1))];
    }

    /// <summary>
    /// Whether it is lazy, must hold, and is the same either way and at every step, as a line's limit is. Its row joins only near that
    /// rating, which is then not far away. So its weights, which are dear, are not needed before.
    /// </summary>
    private bool HasRating(int constraint)
    {
        var ratingMw = _limits.BoundsMw(constraint, step: 0).Max;
        var hasRating = _limits.IsLazy(constraint) && double.IsInfinity(_limits.PenaltyPrice(constraint)) && double.IsNormal(ratingMw);
        for (var step = 0; hasRating && step < _limits.Steps; step++)
        {
            hasRating = _limits.BoundsMw(constraint, step) == (-ratingMw, ratingMw);
        }

        return hasRating;
    }

    /// <summary>The range of a constraint's sum over some steps.</summary>
    private RowRange WithinReach(int constraint, int firstStep, int steps)
    {
        var weights = _limits.Weights(constraint);
        double minMw = 0, maxMw = 0, lowestMw = 0, highestMw = 0, sizeMw = 0;
        for (var step = firstStep; step < firstStep + steps; step++)
        {
            var bounds = _limits.BoundsMw(constraint, step);
            var idleMw = _limits.IdleMw[constraint * _limits.Steps + step];
            minMw += bounds.Min;
            maxMw += bounds.Max;
            lowestMw += idleMw;
            highestMw += idleMw;
            for (var unit = 0; unit < weights.Length; unit++)
            {
                var (lowMw, highMw) = _units[unit].LimitsMw(step);
                lowestMw += Math.Min(weights[unit] * lowMw, weights[unit] * highMw);
                highestMw += Math.Max(weights[unit] * lowMw, weights[unit] * highMw);
                sizeMw += Math.Max(Math.Abs(lowMw), Math.Abs(highMw));
            }
        }

        var price = _limits.PenaltyPrice(constraint);
        var minCanBind = price > 0 && minMw > lowestMw + RoundingShare * sizeMw;
        var maxCanBind = price > 0 && maxMw < highestMw - RoundingShare * sizeMw;
        var isEquation = minCanBind && maxCanBind && minMw == maxMw;
        var isBeyondReach = (minCanBind && minMw > highestMw) || (maxCanBind && maxMw < lowestMw);

        // A bound that the units cannot meet stays where it is.
        lowestMw = maxCanBind ? Math.Min(lowestMw, maxMw) : lowestMw;
        highestMw = minCanBind ? Math.Max(highestMw, minMw) : highestMw;
        var marginMw = Math.Max(highestMw - lowestMw, LeastMarginShare * Math.Max(1, sizeMw));
        var (floorMw, ceilingMw) = (lowestMw - marginMw, highestMw + marginMw);
        minMw = minCanBind ? minMw : floorMw;
        maxMw = maxCanBind ? maxMw : ceilingMw;
        return new RowRange(minMw, maxMw, LeastPrice: minCanBind ? -price : 0, MostPrice: maxCanBind ? price : 0)
        {
            SurelyBinds = isEquation || isBeyondReach,
            MostUnderMw = double.IsFinite(price) ? minMw - floorMw : 0,
            MostOverMw = double.IsFinite(price) ? ceilingMw - maxMw : 0,
        };
    }
}

/// <summary>The bounds on a row's sum and on its multiplier. Over the horizon, the sum is that of all steps.</summary>
internal readonly record struct RowRange(double MinMw, double MaxMw, double LeastPrice, double MostPrice)
{
    /// <summary>How far the sum may fall under its least, at minus <see cref="LeastPrice"/>. Zero when it must hold.</summary>
    public double MostUnderMw { get; init; }

    /// <summary>How far it may rise over its most, at <see cref="MostPrice"/>.</summary>
    public double MostOverMw { get; init; }

    /// <summary>Whether the bounds are equal, or the units cannot meet one.</summary>
    public bool SurelyBinds { get; init; }

    public bool CanBind => LeastPrice < MostPrice;

    public double CentreMw => (MinMw + MaxMw) / 2;

    public double HalfWidthMw => (MaxMw - MinMw) / 2;

    /// <summary>Zero in the middle, and one at either bound.</summary>
    public double Loading(double activityMw) => Math.Abs(activityMw - CentreMw) / HalfWidthMw;
}
