namespace EdpPlatform.GridData;

/// <summary>The names of a table's columns: one row, or two where a name such as South is merged over Actual and Forecast.</summary>
internal sealed class TableHeader
{
    private readonly CsvRow? upper;
    private readonly CsvRow lower;

    /// <summary>For each column, the name in the upper row that spans it.</summary>
    private readonly List<string> groups = [];

    private ILookup<string, int>? columnsByKey;

    public TableHeader(CsvRow row)
    {
        lower = row;
        Row = row;
    }

    private TableHeader(CsvRow upper, CsvRow lower)
    {
        this.upper = upper;
        this.lower = lower;
        var columns = Enumerable.Range(0, Math.Max(upper.Width, lower.Width)).ToList();
        foreach (var column in columns)
        {
            var isSpanned = column > 0 && upper[column].Length == 0 && lower[column].Length > 0;
            groups.Add(isSpanned ? groups[^1] : upper[column]);
        }

        // A name that is clear without its group stays short, so that "Hour" under "Area" is still known as hours.
        var uses = columns.ToLookup(column => lower[column]);
        bool IsClear(int column) => lower[column].Length > 0 && uses[lower[column]].Count() == 1
            && (ColumnName.IsAboutTime(lower[column]) || !ColumnName.IsAboutTime(groups[column]));
        Row = CsvRow.Of(lower.Line, [.. columns.Select(column => IsClear(column) ? lower[column] : FullName(column))]) ?? lower;
    }

    /// <summary>One name for each column, on the header's last line.</summary>
    public CsvRow Row { get; }

    public int FirstLine => (upper ?? lower).Line;

    /// <summary>The header that two rows make together; null when one is only a title, units or data.</summary>
    public static TableHeader? OfTwo(CsvRow upper, CsvRow lower)
    {
        if (lower.Line != upper.Line + 1 || upper.Width < 2 || upper.Cells.Concat(lower.Cells).Any(CellText.IsFigure))
        {
            return null;
        }

        var named = Enumerable.Range(0, lower.Width).Where(column => lower[column].Length > 0).ToList();
        var spans = named.Exists(column => column > 0 && upper[column].Length == 0 && upper[column - 1].Length > 0);
        var sharesFirstColumn = upper[0].Length == 0 || lower[0].Length == 0 || upper[0] == lower[0];
        var repeatsNames = named.DistinctBy(column => lower[column]).Count() < named.Count;
        if (!(spans && sharesFirstColumn) && !(repeatsNames && (spans || !TableBody.HoldsUnits(lower))))
        {
            return null;
        }

        var header = new TableHeader(upper, lower);
        return named.DistinctBy(header.FullName).Count() == named.Count ? header : null;
    }

    /// <summary>All that the header says of a column.</summary>
    public string FullName(int column) =>
        upper is null || groups[column] == lower[column] ? lower[column] : $"{groups[column]} {lower[column]}".Trim();

    /// <summary>The columns that go by a name: their own, or failing that their full name, their group's or a shared one.</summary>
    public List<int> Find(string name)
    {
        var key = CellText.Key(name);
        columnsByKey ??= Enumerable.Range(0, Row.Width).ToLookup(column => CellText.Key(Row[column]));
        if (columnsByKey.Contains(key))
        {
            return [.. columnsByKey[key]];
        }

        bool GoesBy(int column) => new[] { FullName(column), groups[column], lower[column] }.Any(other => CellText.Key(other) == key);
        return [.. Enumerable.Range(0, groups.Count).Where(GoesBy)];
    }

    /// <summary>Whether a name is written once, above the first of these columns, and spans the others.</summary>
    public bool IsMergedOver(string name, List<int> columns) =>
        upper is not null && CellText.Key(upper[columns[0]]) == CellText.Key(name) && columns.Skip(1).All(column => upper[column] == "");

    public bool IsRepeatedBy(CsvRow row) => row.IsLike(lower) || (upper is not null && row.IsLike(upper));

    /// <summary>The same with one more column, on the left.</summary>
    public TableHeader After(string name) =>
        upper is null ? new TableHeader(lower.After(name)) : new TableHeader(upper.After(name), lower.After(name));
}
