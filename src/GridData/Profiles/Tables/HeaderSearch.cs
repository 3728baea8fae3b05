namespace EdpPlatform.GridData;

/// <summary>Finds a file's separator and header row: they are the ones that show the columns asked for.</summary>
internal static class HeaderSearch
{
    private const int RowsSearched = 200;

    /// <summary>One row of figures may still be part of a title.</summary>
    private const int LeastDataRows = 2;

    /// <summary>With no <paramref name="names"/>, the header is the row that names the periods of a day.</summary>
    public static ProfileTable ReadTable(Sheet sheet, IReadOnlyList<string> names)
    {
        var openings = sheet.Separators.Select(separator => (Separator: separator, Rows: sheet.Opening(separator, RowsSearched))).ToList();

        // A title can hold the name too, but the header lies below it.
        var (separator, header) = openings
            .Select(opening => (opening.Separator, Header: FindHeader(opening.Rows, names)))
            .OrderByDescending(found => (found.Header?.Row.Line, found.Header?.Row.Count))
            .First();
        if (header is null)
        {
            // A quote that is never closed would hide the header.
            sheet.CheckQuotes(",");
            throw names.Count == 0 ? DayRows.NoHeader(sheet) : NoHeader(sheet, openings.Select(opening => opening.Rows), names);
        }

        sheet.CheckQuotes(separator);
        return TableBody.Read(sheet, separator, header);
    }

    public static bool Shows(CsvRow row, IReadOnlyList<string> names) =>
        names.Select(CellText.Key).ToHashSet().IsSubsetOf(row.Cells.Select(CellText.Key));

    private static TableHeader? FindHeader(List<CsvRow> rows, IReadOnlyList<string> names)
    {
        if (names.Count == 0)
        {
            return rows.Find(DayRows.IsHeader) is { } periods ? new TableHeader(periods) : null;
        }

        var row = FindRow(rows, names);
        var pairs = rows.Zip(rows.Skip(1)).Where(pair => row is null || pair.First == row || pair.Second == row);
        var twoRows = pairs.Select(pair => TableHeader.OfTwo(pair.First, pair.Second)).OfType<TableHeader>();
        return twoRows.FirstOrDefault(header => names.All(name => header.Find(name).Count > 0))
            ?? (row is null ? null : new TableHeader(row));
    }

    private static CsvRow? FindRow(List<CsvRow> rows, IReadOnlyList<string> names)
    {
        CsvRow? header = null;
        var dataRows = 0;
        var rowsWithFigures = 0;
        foreach (var (index, row) in rows.Index())
        {
            // A header that comes again, or one that starts alike below rows of data, heads a later part of the file.
            if (header is { Width: > 1 } && (row.IsLike(header) || (row[0] == header[0] && rowsWithFigures >= LeastDataRows)))
            {
                break;
            }

            if (Shows(row, names))
            {
                // Columns may be named 1, 2, 3, which data rows hold as well; and a row of units may repeat "MW".
                var isData = names.All(CellText.StartsAsFigure) && index > 0 && rows[index - 1].Width >= row.Width
                    && (header is not null || row.Cells.All(CellText.StartsAsFigure));
                var isUnits = header is not null && rows[index - 1] == header && header.Width >= row.Width && TableBody.HoldsUnits(row);
                if (!isData && !isUnits)
                {
                    header = row;
                    (dataRows, rowsWithFigures) = (0, 0);
                    continue;
                }
            }

            rowsWithFigures += row.Cells.Any(CellText.IsFigure) ? 1 : 0;
            if (header is not null && IsDataUnder(header, row, names[0]) && ++dataRows == LeastDataRows)
            {
                break;
            }
        }

        return header;
    }

    /// <summary>A line of a title, such as "Year,2026", neither starts with a figure nor has one beside its number.</summary>
    private static bool IsDataUnder(CsvRow header, CsvRow row, string name)
    {
        var value = row[header.Cells.Select(CellText.Key).ToList().IndexOf(CellText.Key(name))];
        var hasNumber = CellText.StartsAsFigure(value) && !DateText.StartsAsDate(value);
        return (row.Width >= header.Width && CellText.StartsAsFigure(row[0])) || (hasNumber && row.Cells.Count(CellText.IsFigure) > 1);
    }

    private static InputException NoHeader(Sheet sheet, IEnumerable<List<CsvRow>> openings, IReadOnlyList<string> names)
    {
        var likeliest = openings
            .SelectMany(rows => rows.Where(row => !CellText.StartsAsFigure(row[0])).Reverse())
            .MaxBy(row => row.Cells.Count(cell => cell.Length > 0 && !CellText.StartsAsFigure(cell)) * (long)Sheet.MaxColumns + row.Width);
        if (likeliest is null)
        {
            return new InputException(
                $"{sheet.Name}: there is no header row. The file needs a line that names the column {CellText.Quote(names[0])}, "
                + $"with the values below it.{sheet.NameHint}");
        }

        var above = openings.Select(rows => rows.IndexOf(likeliest) is > 0 and var index ? rows[index - 1] : null).OfType<CsvRow>();
        likeliest = above.Select(upper => TableHeader.OfTwo(upper, likeliest)?.Row).FirstOrDefault() ?? likeliest;
        var keys = likeliest.Cells.Select(CellText.Key).ToHashSet();
        var missing = names.FirstOrDefault(name => !keys.Contains(CellText.Key(name))) ?? names[0];
        var known = likeliest.Cells.Where(cell => cell.Length > 0).Select(cell => CellText.Quote(cell)[1..^1]);
        var hint = likeliest.Width == 1 ? " If that line holds several columns, set \"separator\"." : "";
        if (openings.Any(rows => rows.Exists(DayRows.IsHeader)))
        {
            hint = " If each row is a day, set \"layout\" to \"day-per-row\" in place of \"column\".";
        }

        var problem = $"\"column\" is {CellText.Quote(missing)}, but the header has no such column. {Spelling.Suggest(missing, known)}";
        return sheet.Fault(likeliest.Line, problem + hint + sheet.NameHint);
    }
}
