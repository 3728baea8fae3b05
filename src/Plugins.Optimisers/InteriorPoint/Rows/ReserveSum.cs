namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>Adds the response of a generator that gives reserve to the summed matrix, in which the reserve's rows are the last.</summary>
internal static class ReserveSum
{
    /// <summary>A response that has faded to this is dropped, before it leaves the range of normal numbers.</summary>
    private const double Negligible = 1e-80;

    /// <param name="unit">Its response.</param>
    /// <param name="matrix">The sum.</param>
    /// <param name="layout">Its rows.</param>
    /// <param name="scratch">Room for two numbers a step.</param>
    public static void Add(Response unit, UpperTriangle matrix, RowLayout layout, Span<double> scratch)
    {
        var steps = layout.Steps;
        var (firstOwn, firstReserve) = (unit.Balance * steps, layout.FirstReserveRow);

        // From the step in hand on, the Later of each output and of each reserve, times the Follows that lead there.
        var outputs = scratch[..steps];
        var reserves = scratch.Slice(steps, steps);
        var end = steps;
        for (var t = steps - 1; t >= 0; t--)
        {
            var follows = unit.IsLinked ? unit.Follows[t] : 0;
            end = follows == 0 ? t + 1 : end;
            var laterOutputs = outputs[(t + 1)..end];
            var laterReserves = reserves[(t + 1)..end];
            Lanes.SetScaled(laterOutputs, follows, laterOutputs);
            Lanes.SetScaled(laterReserves, follows, laterReserves);

            // A reserve is its reach less its output.
            var earlier = (unit.Reach?.Earlier[t] ?? 0) - 1;
            var own = unit.Own[t];
            var ownRow = matrix.Row(firstOwn + t);
            var reserveRow = matrix.Row(firstReserve + t);
            ownRow[0] += own;
            ownRow[firstReserve - firstOwn] += earlier * own;
            reserveRow[0] += (unit.Reach?.Own[t] ?? 0) - (2 * earlier + 1) * own;
            Lanes.AddScaled(ownRow.Slice(1, laterOutputs.Length), 1, laterOutputs);
            Lanes.AddScaled(ownRow.Slice(firstReserve - firstOwn + 1, laterReserves.Length), 1, laterReserves);
            Lanes.AddScaled(reserveRow.Slice(1, laterReserves.Length), earlier, laterReserves);
            for (var later = t + 1; later < end; later++)
            {
                matrix.Row(firstOwn + later)[firstReserve + t - firstOwn - later] += earlier * outputs[later];
            }

            outputs[t] = own;
            reserves[t] = (unit.Reach?.Later[t] ?? 0) - own;
            while (end > t + 1 && Math.Abs(outputs[end - 1]) + Math.Abs(reserves[end - 1]) < Negligible)
            {
                end--;
            }
        }
    }
}
