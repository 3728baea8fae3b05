namespace EdpPlatform.GridData;

/// <summary>Gives each row the date or name that the file writes only on the first row that it applies to.</summary>
internal static class FillDown
{
    public static List<CsvRow> Apply(CsvRow header, List<CsvRow> rows)
    {
        // Names are carried only in the leading columns, as in a pivot table. Further right, a word is a remark on its own row.
        var isLeading = true;
        for (var column = 0; rows.Count > 0 && column < Math.Min(header.Width, ProfileTable.LeftColumns); column++)
        {
            var first = rows[0][column];
            var holdsDates = DateText.StartsAsDate(first) || DateText.IsSpelled(first) || ColumnName.IsDate(header[column]);
            var isCarried = IsWrittenOnce(rows, column, holdsDates)
                && (holdsDates || NamesPartOfTime(header[column]) || (isLeading && HoldsNames(rows, column)));
            if (isCarried)
            {
                rows = Carry(rows, column, holdsDates);
            }

            isLeading &= isCarried;
        }

        return rows;
    }

    /// <summary>A few blanks are faults. And if the first row lacks it, it may stand in the middle or at the end of its rows.</summary>
    private static bool IsWrittenOnce(List<CsvRow> rows, int column, bool holdsDates) =>
        !Lacks(rows[0][column], holdsDates) && 2 * rows.Count(row => Lacks(row[column], holdsDates)) >= rows.Count;

    private static bool Lacks(string cell, bool holdsDates) => IsBlank(cell) || (holdsDates && IsTimeAlone(cell));

    private static bool IsBlank(string cell) => cell is "" or "〃";

    private static bool IsTimeAlone(string cell) => cell is [>= '0' and <= '9', ':', ..] or [>= '0' and <= '9', _, ':', ..];

    private static bool NamesPartOfTime(string name) =>
        ColumnName.IsYear(name) || ColumnName.IsMonth(name) || ColumnName.IsDay(name) || ColumnName.IsHour(name);

    private static bool HoldsNames(List<CsvRow> rows, int column) => !rows.Exists(row => CellText.StartsAsFigure(row[column]));

    private static List<CsvRow> Carry(List<CsvRow> rows, int column, bool holdsDates)
    {
        List<CsvRow> filled = new(rows.Count);
        var above = "";
        foreach (var row in rows)
        {
            var cell = row[column];
            if (!Lacks(cell, holdsDates))
            {
                above = cell;
                filled.Add(row);
            }
            else if (IsBlank(cell))
            {
                filled.Add(row.FilledIn(column, above));
            }
            else
            {
                filled.Add(DateText.Split(above) is { } date ? row.FilledIn(column, $"{date.WithoutTime(above)} {cell}") : row);
            }
        }

        return filled;
    }
}
