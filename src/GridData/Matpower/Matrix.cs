namespace EdpPlatform.GridData.Matpower;

/// <summary>A table of numbers, stored row by row. A scalar is a table of one cell.</summary>
internal sealed class Matrix(int rows, int columns, double[] cells)
{
    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double[] Cells { get; } = cells;

    /// <summary>The line of the file that holds each row, where that is known. Never changed in place.</summary>
    public int[]? RowLines { get; set; }

    /// <summary>Whether a variable holds it, so that another variable needs a copy.</summary>
    public bool IsStored { get; set; }

    public bool IsScalar => Cells.Length == 1;

    public bool IsEmpty => Cells.Length == 0;

    public bool IsVector => Rows == 1 || Columns == 1;

    public string Shape => $"{Rows} by {Columns}";

    public ref double this[int row, int column] => ref Cells[(row * Columns) + column];
}
