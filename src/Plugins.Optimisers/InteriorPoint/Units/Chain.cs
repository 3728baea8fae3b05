namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// The tridiagonal system of a chain of springs: each step is tied to the ground and to the step before. Its factors and its
/// inverse come from sums of positive terms alone, so stiffnesses that differ by thirty orders of magnitude lose no digits.
/// </summary>
internal sealed class Chain(int steps)
{
    /// <summary>A share of a movement that is too small to change a double.</summary>
    private const double Negligible = 1e-17;

    private readonly double[] _inversePivot = new double[steps];

    /// <summary>The share of the next step's movement that each step follows.</summary>
    private readonly double[] _follows = new double[steps];

    public void Factor(ReadOnlySpan<double> ground, ReadOnlySpan<double> toPrevious)
    {
        double carried = 0;
        for (var t = 0; t < _follows.Length; t++)
        {
            var own = ground[t] + carried;
            double toNext = t + 1 < _follows.Length ? toPrevious[t + 1] : 0;
            _inversePivot[t] = 1 / (own + toNext);
            _follows[t] = toNext * _inversePivot[t];
            carried = own * _follows[t];
        }
    }

    /// <summary>Turns forces into movements.</summary>
    public void Solve(Span<double> values)
    {
        ReadOnlySpan<double> follows = _follows;
        ReadOnlySpan<double> inversePivot = _inversePivot.AsSpan(0, follows.Length);
        values = values[..follows.Length];

        // Each pass is one chain of dependent operations, so fusing them nearly halves its time.
        double carried = 0;
        double followed = 0;
        for (var t = 0; t < follows.Length; t++)
        {
            carried = Lanes.MultiplyAdd(followed, carried, values[t]);
            values[t] = carried * inversePivot[t];
            followed = follows[t];
        }

        for (var t = follows.Length - 1; t >= 0; t--)
        {
            carried = Lanes.MultiplyAdd(follows[t], carried, values[t]);
            values[t] = carried;
        }
    }

    /// <summary>Adds sign · W·K⁻¹·W, for a diagonal W (none stands for the identity), to a block of a matrix.</summary>
    public void AddInverse(ReadOnlySpan<double> weights, double sign, UpperTriangle target, int firstRow, Span<double> scratch)
    {
        // Right of the diagonal, each row of the inverse is a multiple of the row below. So a row is kept as a factor times
        // one fixed list, and where a link lets go the list starts again.
        double diagonal = 0;
        double factor = 1;
        var end = _follows.Length;
        for (var t = _follows.Length - 1; t >= 0; t--)
        {
            var follows = _follows[t];
            diagonal = _inversePivot[t] + follows * follows * diagonal;
            factor *= follows;
            if (follows < Negligible)
            {
                end = t + 1;
                factor = 1;
            }
            else if (factor < Negligible)
            {
                end = Rescale(scratch[..end], t + 1, factor);
                factor = 1;
            }

            var weight = weights.IsEmpty ? 1 : weights[t];
            scratch[t] = weight * diagonal / factor;
            Lanes.AddScaled(target.Row(firstRow + t)[..(end - t)], sign * weight * factor, scratch[t..]);
        }
    }

    /// <summary>The same as a unit's response, in place of a matrix.</summary>
    public void Describe(ReadOnlySpan<double> weights, double sign, Response response)
    {
        double diagonal = 0;
        for (var t = _follows.Length - 1; t >= 0; t--)
        {
            var follows = _follows[t];
            var weight = weights.IsEmpty ? 1 : weights[t];
            diagonal = _inversePivot[t] + follows * follows * diagonal;
            response.Follows[t] = follows < Negligible ? 0 : follows;
            response.Earlier[t] = weight;
            response.Later[t] = sign * weight * diagonal;
            response.Own[t] = sign * weight * weight * diagonal;
        }
    }

    // Dropping what has faded to nothing keeps a long horizon's matrix banded, and its numbers normal.
    private int Rescale(Span<double> row, int from, double factor)
    {
        double share = 1;
        var end = from;
        for (; end < row.Length; end++)
        {
            share *= _follows[end - 1];
            if (share < Negligible)
            {
                break;
            }

            row[end] *= factor;
        }

        return end;
    }
}
