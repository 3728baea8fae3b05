namespace EdpPlatform.GridData;

/// <summary>Unfolds a table with a row for each day and a column for each period into one with a row for each period.</summary>
internal sealed class DayRows
{
    /// <summary>Fewer columns than this, named 1, 2 and so on, are more likely areas than the periods of a day.</summary>
    private const int LeastPeriods = 4;

    private readonly Dictionary<CsvRow, (CsvRow Row, int Column)> origins = [];

    public DayRows(ProfileTable days)
    {
        var periods = PeriodColumns(days.Header);
        var headings = periods.ConvertAll(column => days.Names[column]);
        var kept = Enumerable.Range(0, days.Names.Count).Where(column => column < periods[0] || DescribesDay(days.Names[column])).ToList();
        kept.RemoveAll(periods.Contains);
        if ((long)days.Rows.Count * periods.Count > Sheet.MaxRows)
        {
            var problem = $"the file passes the limit of {Sheet.MaxRows} days × periods. Cut it down to the part you need.";
            throw days.Fault(days.Header, problem);
        }

        // The last period may be headed by the midnight at which it ends.
        if (ClockOf(headings[0]) is { Seconds: > 0 } && ClockOf(headings[^1]) is { Seconds: 0, IsRange: false })
        {
            headings[^1] = "24:00";
        }

        List<CsvRow> rows = [];
        foreach (var day in days.Rows)
        {
            foreach (var (column, heading) in periods.Zip(headings))
            {
                var row = CsvRow.Of(day.Line, [.. kept.Select(other => day[other]), heading, day[column]]) ?? day;
                origins[row] = (day, column);
                rows.Add(row);
            }
        }

        var header = CsvRow.Of(days.Header.Line, [.. kept.Select(days.Heading), PeriodName(headings[0]), "value"]) ?? days.Header;
        Table = new ProfileTable(days.Sheet, days.Separator, new TableHeader(header), rows)
        {
            Notes = days.Notes,
            NextHeader = days.NextHeader,
        };
    }

    /// <summary>The columns that describe the day, then the period, then its value.</summary>
    public ProfileTable Table { get; }

    public int PeriodColumn => Table.Names.Count - 2;

    public int ValueColumn => Table.Names.Count - 1;

    /// <summary>Whether the row names the periods of a day, in rising order, after a name for the days.</summary>
    public static bool IsHeader(CsvRow row)
    {
        var periods = PeriodColumns(row);
        if (periods.Count < LeastPeriods || periods[0] == 0 || row.Cells.Take(periods[0]).Any(CellText.StartsAsFigure))
        {
            return false;
        }

        var opening = periods.Take(2).Select(column => row[column]).ToList();
        var parse = PeriodText.ParserFor(row.Cells);
        var isNumbered = (parse(opening[0])?.Number, parse(opening[1])?.Number) is (0, 1) or (1, 2);
        return isNumbered || ClockOf(opening[0])?.Seconds < ClockOf(opening[1])?.Seconds;
    }

    public static InputException NoHeader(Sheet sheet) => new(
        $"{sheet.Name}: \"layout\" is \"day-per-row\", but no row names the periods of a day. "
        + $"After the date, name the columns 1, 2, 3, or HE1, HE2, HE3, or 00:00, 01:00, 02:00, and so on.{sheet.NameHint}");

    /// <summary>The cell of the file that a row of <see cref="Table"/> came from.</summary>
    public (CsvRow Row, int Column) OriginOf(CsvRow row) => origins[row];

    private static List<int> PeriodColumns(CsvRow header)
    {
        var parse = PeriodText.ParserFor(header.Cells);
        bool NamesPeriod(string heading) => parse(heading) is not null || ClockOf(heading) is not null;
        return [.. Enumerable.Range(0, header.Width).Where(column => NamesPeriod(header[column]))];
    }

    /// <summary>A heading is a time if it has minutes, as 01:00 and 0100 do, a range, or AM or PM.</summary>
    private static ClockText? ClockOf(string heading) =>
        heading.Any(":-~mM分분".Contains) || heading is [>= '0' and <= '2', _, _, '0' or '5']
            ? ClockText.Parse(heading, standsAlone: true)
            : null;

    /// <summary>Columns after the periods hold the day's total or peak, unless they say when it is.</summary>
    private static bool DescribesDay(string name) => ColumnName.IsDate(name) || ColumnName.IsZone(name);

    private static string PeriodName(string heading)
    {
        if (ClockOf(heading) is not null)
        {
            return "time";
        }

        var word = string.Concat(heading.Where(letter => !char.IsAsciiDigit(letter))).Trim();
        return ColumnName.IsHour(word) ? word : "period";
    }
}
