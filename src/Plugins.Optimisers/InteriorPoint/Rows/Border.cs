namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// The rows that span the horizon, which border the matrix of the others. With S that inner matrix, B the border and C the corner,
/// their prices solve the Schur complement C − Bᵀ·S⁻¹·B. Each costs one more solve with the factors of S.
/// </summary>
internal sealed class Border
{
    /// <summary>
    /// The complement is a difference, and all rounding for a row that the inner ones imply. It gains this share of the corner's diagonal.
    /// </summary>
    private const double PivotGuard = 1e-14;

    private readonly Action<Span<double>> _solveInner;
    private readonly int _innerRows;

    /// <summary>The columns of B, and of S⁻¹·B.</summary>
    private readonly double[][] _columns;
    private readonly double[][] _solved;
    private readonly double[] _complement;
    private readonly int[] _lengths;

    /// <param name="columns">For each row of the border, how every row answers its price: a column of B above one of C.</param>
    /// <param name="innerRows">The size of S.</param>
    /// <param name="solveInner">Multiplies by S⁻¹ in place.</param>
    /// <param name="heartbeat">Null in an agent.</param>
    public Border(double[][] columns, int innerRows, Action<Span<double>> solveInner, Heartbeat? heartbeat)
    {
        _solveInner = solveInner;
        _innerRows = innerRows;
        _columns = columns;
        _solved = Array.ConvertAll(columns, column => column[..innerRows]);
        _complement = new double[UpperTriangle.Length(columns.Length)];
        for (var row = 0; row < columns.Length; row++)
        {
            heartbeat?.Beat();
            solveInner(_solved[row]);
            var own = Complement.Row(row);
            for (var other = row; other < columns.Length; other++)
            {
                own[other - row] = columns[other][innerRows + row] - Lanes.Dot(_solved[row], columns[other]);
            }

            own[0] = Math.Abs(own[0]) + PivotGuard * columns[row][innerRows + row];
        }

        _lengths = Complement.Factor(heartbeat);
    }

    private UpperTriangle Complement => new(_complement, _columns.Length);

    /// <summary>Turns each row's miss into its price step, for the inner rows and the border's alike.</summary>
    public void Solve(Span<double> rows)
    {
        var inner = rows[.._innerRows];
        var border = rows[_innerRows..];
        _solveInner(inner);
        for (var row = 0; row < border.Length; row++)
        {
            border[row] -= Lanes.Dot(inner, _columns[row]);
        }

        Complement.Solve(_lengths, border);
        for (var row = 0; row < border.Length; row++)
        {
            Lanes.AddScaled(inner, -border[row], _solved[row]);
        }
    }
}
