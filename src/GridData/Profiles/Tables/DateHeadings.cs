namespace EdpPlatform.GridData;

/// <summary>Reads the rows that hold only a date, and stand above the rows of that day.</summary>
internal static class DateHeadings
{
    /// <summary>"Wednesday, July 15, 2026" falls into this many cells when it is not quoted.</summary>
    private const int MostCells = 3;

    /// <summary>The table without such headings. Rows that lack a date get their heading's, in a new column if need be.</summary>
    public static (TableHeader Header, List<CsvRow> Rows) Spread(TableHeader header, List<CsvRow> titles, List<CsvRow> rows)
    {
        Dictionary<CsvRow, string> headings = [];
        foreach (var (row, next) in rows.Zip(rows.Skip(1)))
        {
            // Most rows are ruled out by their shape, which is quicker than looking for a date.
            var isShort = row.Width <= MostCells && row.Width < header.Row.Width;
            var isLabelled = row.Width == 2 && !CellText.StartsAsFigure(row[0]);
            if ((isShort || isLabelled) && DateOf(row) is { } date && Heads(row, date, next))
            {
                headings[row] = date;
            }
        }

        if (headings.Count == 0)
        {
            return (header, rows);
        }

        // The first day's heading may stand above the header.
        var day = InTitles(titles)?.Date ?? "";
        var data = rows.FindAll(row => !headings.ContainsKey(row));
        if (data.Exists(row => row.Cells.Any(DateText.StartsAsDate)))
        {
            return (header, data);
        }

        List<CsvRow> dated = [];
        foreach (var row in rows)
        {
            if (headings.TryGetValue(row, out var date))
            {
                day = date;
            }
            else
            {
                dated.Add(row.After("").FilledIn(0, day));
            }
        }

        return (header.After("date of the heading"), dated);
    }

    /// <summary>The last title that is a date, other than that on which the file was made.</summary>
    public static (CsvRow Title, string Date)? InTitles(IEnumerable<CsvRow> titles)
    {
        var title = titles.LastOrDefault(row => !ColumnName.IsBookkeeping(row[0]) && DateOf(row) is not null);
        return title is not null && DateOf(title) is { } date ? (title, date) : null;
    }

    /// <summary>The date in a row that has no other figure, such as "Date: 2026-07-15".</summary>
    private static string? DateOf(CsvRow row)
    {
        var cells = row.Cells.Where(cell => cell.Length > 0).ToList();
        var text = string.Join(", ", cells);
        if (!DateText.StartsAsDate(text))
        {
            text = text[(text.IndexOfAny([':', ',', ' ']) + 1)..].TrimStart(':', ',', ' ');
        }

        if (!DateText.StartsAsDate(text) || DateText.Split(text) is not { } date)
        {
            return null;
        }

        // A workbook's plain date comes with the time 00:00.
        var isMidnightInOneCell = date.IsPlain && cells[^1].Length >= text.Length;
        return isMidnightInOneCell || CellText.LacksValue(date.Rest) ? date.WithoutTime(text) : null;
    }

    /// <summary>Tells a heading from a row of data that lacks its value.</summary>
    private static bool Heads(CsvRow row, string heading, CsvRow next)
    {
        if (next.Cells.Where(DateText.StartsAsDate).Select(DateText.Split).FirstOrDefault() is not { } own)
        {
            return true;
        }

        var isSameDay = DateText.Split(heading)?.MayBeSameDayAs(own) == true;
        var hasTime = row.Cells.Any(cell => cell.EndsWith(":00", StringComparison.Ordinal));
        var hasName = row.Width > 1 && DateText.StartsAsDate(row[0]) && row[1].Length > 0;
        return isSameDay && !hasName && (own.IsPlain || !hasTime);
    }
}
