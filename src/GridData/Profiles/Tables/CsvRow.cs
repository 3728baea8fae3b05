namespace EdpPlatform.GridData;

/// <summary>A row that is not empty. Its cells share one string, because a file can hold millions of them.</summary>
internal sealed class CsvRow
{
    private readonly string text;
    private readonly int[] cellEnds;

    private CsvRow(int line, string text, int[] cellEnds)
    {
        Line = line;
        this.text = text;
        this.cellEnds = cellEnds;
    }

    public int Line { get; }

    /// <summary>Whether a cell comes from a row above, as a date does that is written once a day.</summary>
    public bool IsFilledIn { get; private init; }

    /// <summary>The number of cells, empty ones at the end included.</summary>
    public int Count => cellEnds.Length;

    /// <summary>The number of cells up to the last one that holds something.</summary>
    public int Width => Array.IndexOf(cellEnds, text.Length) + 1;

    public IEnumerable<string> Cells => Enumerable.Range(0, Width).Select(column => this[column]);

    /// <summary>A cell's text; empty past the end of the row.</summary>
    public string this[int column] => column < Count ? text[(column == 0 ? 0 : cellEnds[column - 1])..cellEnds[column]] : "";

    /// <summary>A row of these cells; null when they are all empty.</summary>
    public static CsvRow? Of(int line, ReadOnlySpan<string> cells, bool isFilledIn = false)
    {
        var ends = new int[cells.Length];
        var length = 0;
        for (var column = 0; column < cells.Length; column++)
        {
            length += cells[column].Length;
            ends[column] = length;
        }

        return length == 0 ? null : new CsvRow(line, string.Concat(cells), ends) { IsFilledIn = isFilledIn };
    }

    /// <summary>The row with a cell that it takes from above.</summary>
    public CsvRow FilledIn(int column, string cell)
    {
        var cells = Enumerable.Range(0, Math.Max(Count, column + 1)).Select(other => other == column ? cell : this[other]);
        return Of(Line, [.. cells], isFilledIn: true) ?? this;
    }

    /// <summary>The row with one more cell, on the left.</summary>
    public CsvRow After(string cell) => new(Line, cell + text, [cell.Length, .. cellEnds.Select(end => end + cell.Length)]);

    /// <summary>Whether two rows have the same cells, in any case.</summary>
    public bool IsLike(CsvRow other) =>
        text.Equals(other.text, StringComparison.OrdinalIgnoreCase) && Cells.SequenceEqual(other.Cells, StringComparer.OrdinalIgnoreCase);
}
