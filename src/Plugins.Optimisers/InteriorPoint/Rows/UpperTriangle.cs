namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>A symmetric matrix, stored as its rows from the diagonal on.</summary>
internal readonly ref struct UpperTriangle(Span<double> values, int size)
{
    /// <summary>This share of its diagonal is added to each pivot, for rows that depend on those before.</summary>
    private const double PivotGuard = 1e-14;

    /// <summary>An entry under this share of its two diagonals cannot change a double.</summary>
    private const double Negligible = 1e-17;

    /// <summary>A row whose diagonal is under this answers no price, and takes no step.</summary>
    private const double LeastDiagonal = 1e-40;

    private readonly Span<double> _values = values;

    public static int Length(int size) => (int)((long)size * (size + 1) / 2);

    public Span<double> Row(int row) => _values.Slice((int)((long)row * (2 * size - row + 1) / 2), size - row);

    /// <summary>
    /// Factorises in place, as Uᵀ·D·U with D⁻¹ on the diagonal, and returns the length of each row up to its last entry.
    /// Zeros are skipped, so separate balances and the band of a long horizon cost no more than they must.
    /// </summary>
    public int[] Factor(Heartbeat? heartbeat)
    {
        var lengths = new int[size];
        var diagonal = new double[size];
        for (var row = 0; row < size; row++)
        {
            diagonal[row] = Row(row)[0];
        }

        for (var row = 0; row < size; row++)
        {
            heartbeat?.Beat();
            var own = Row(row);
            var inverse = diagonal[row] > LeastDiagonal ? 1 / (Math.Abs(own[0]) + PivotGuard * diagonal[row]) : 0;
            var length = Math.Max(1, Lanes.LengthWithoutZeros(own));
            while (length > 1 && own[length - 1] * own[length - 1] * inverse <= Negligible * Negligible * diagonal[row + length - 1])
            {
                length--;
            }

            for (var k = 1; k < length; k++)
            {
                if (own[k] != 0)
                {
                    Lanes.AddScaled(Row(row + k)[..(length - k)], -own[k] * inverse, own[k..]);
                    own[k] *= inverse;
                }
            }

            own[0] = inverse;
            lengths[row] = length;
        }

        return lengths;
    }

    public void Solve(int[] lengths, Span<double> values)
    {
        for (var row = 0; row < size; row++)
        {
            Lanes.AddScaled(values.Slice(row + 1, lengths[row] - 1), -values[row], Row(row)[1..]);
        }

        for (var row = size - 1; row >= 0; row--)
        {
            var own = Row(row);
            var value = values[row] * own[0];
            for (var k = 1; k < lengths[row]; k++)
            {
                value -= own[k] * values[row + k];
            }

            values[row] = value;
        }
    }
}
