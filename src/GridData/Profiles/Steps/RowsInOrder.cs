namespace EdpPlatform.GridData;

/// <summary>One row for each step, where the file or the horizon has no dates.</summary>
internal sealed class RowsInOrder : RowSelection
{
    public RowsInOrder(ProfileTable table, TimeColumns columns, string? dateFormat, ProfileWindow window)
        : base(table, columns)
    {
        if (table.Rows.Count != window.Steps)
        {
            throw WrongCount(window.Steps);
        }

        if (columns.Date.Length > 0)
        {
            Rows = DatedRows(dateFormat, window);
        }
        else
        {
            Rows = table.Rows;
            CheckIndex();
            CheckTitle(window);
        }
    }

    public override IReadOnlyList<CsvRow> Rows { get; }

    public override IEnumerable<(int Step, CsvRow Row, double Weight)> Shares(int column, ICollection<string> warnings) =>
        Rows.Select((row, step) => (step, row, 1.0));

    private InputException WrongCount(int steps)
    {
        var rows = Table.Rows;
        if (rows.FirstOrDefault(row => Table.Sheet.IsHidden(row.Line)) is { } hidden && rows.Count > steps)
        {
            return Table.Fault(hidden, $"with its hidden rows the file has {rows.Count} rows of data, but the horizon has {steps} steps. "
                + "Delete those that are not meant, or pick rows with \"where\" or by the horizon's \"date\".");
        }

        var wayOut = Columns.Date.Length > 0
            ? "To pick rows by their timestamps, the horizon needs a \"date\"."
            : "Without dates, a profile needs exactly one row per step.";
        var twin = Columns.All.Any() ? rows.Skip(1).FirstOrDefault(row => Columns.TextOf(row) == Columns.TextOf(rows[0])) : null;
        if (twin is not null && AreaAdvice(rows[0], twin) is { } advice)
        {
            wayOut += $" Several rows are for one time. {advice}";
        }

        return new InputException(
            $"{Table.Sheet.Name}: the file has {rows.Count} rows of data (lines {rows[0].Line} to {rows[^1].Line}), "
            + $"but the horizon has {steps} steps. {wayOut}{Table.EndHint}");
    }

    private IReadOnlyList<CsvRow> DatedRows(string? dateFormat, ProfileWindow window)
    {
        // The dates pick no rows here, so it does not matter when they are ambiguous or faulty.
        StampList list;
        try
        {
            list = new StampList(Table, Columns, dateFormat);
        }
        catch (InputException)
        {
            return Table.Rows;
        }

        if (list.OddRows.Count > 0)
        {
            return Table.Rows;
        }

        var stamps = list.Stamps;
        var spacing = stamps[0].Period is null && Columns.Interval is null ? RowLengths.UsualSpacing(stamps) : null;
        if (spacing is { } rowLength && rowLength != window.StepLength)
        {
            Warn(stamps[0].Row, $"the rows are {Minutes(rowLength)} apart, but each is taken as one step of {Minutes(window.StepLength)}. "
                + "Give the horizon a \"date\" to fit them by time.");
        }

        foreach (var (earlier, later) in stamps.Zip(stamps.Skip(1)))
        {
            if (Stamp.Compare(earlier, later) >= 0 || earlier.Local.InUtc().ToInstant() + spacing < later.Local.InUtc().ToInstant())
            {
                var advice = Stamp.Compare(earlier, later) == 0 ? AreaAdvice(earlier.Row, later.Row) : null;
                Warn(later.Row, $"{Label(later.Row)} does not follow on from the row before it. "
                    + $"The rows are taken in order, because the horizon has no \"date\". {advice}".TrimEnd());
                break;
            }
        }

        return stamps.ConvertAll(stamp => stamp.Row);
    }

    /// <summary>A date above the header may be the rows' own, or only the report's.</summary>
    private void CheckTitle(ProfileWindow window)
    {
        var titles = Table.Notes.TakeWhile(note => note.Line < Table.Header.Line);
        if (window.Start?.InZone(window.Zone).Date is not { } day || DateHeadings.InTitles(titles) is not var (title, text))
        {
            return;
        }

        var date = DateText.Split(text);
        if (date?.ToDate("dmy") != day && date?.ToDate("mdy") != day)
        {
            Warn(title, $"{CellText.Quote(text)} is not the horizon's date. "
                + "The rows have no dates, and are taken in order: check their day.");
        }
    }

    /// <summary>Warns of a column that seems to say when rows apply, but does not bear out their order.</summary>
    private void CheckIndex()
    {
        var column = Columns.Time ?? Table.Names.ToList().FindIndex(ColumnName.IsAboutTime);
        if (column < 0)
        {
            return;
        }

        var positions = Rows.Select(row => PositionOf(row[column])).ToList();
        for (var index = 0; index < positions.Count; index++)
        {
            // An index may start again with each day, from where it began.
            if (positions[index] is null || (index > 0 && positions[index] < positions[index - 1] && positions[index] != positions[0]))
            {
                var cell = CellText.Quote(Rows[index][column]);
                Warn(Rows[index], $"{cell} is neither a date nor the next in a rising index. The rows are taken in file order.");
                return;
            }
        }
    }

    private static double? PositionOf(string cell) =>
        NumberText.Parse(cell, '.') ?? PeriodText.Parse(cell)?.Number ?? ClockText.Parse(cell, standsAlone: true)?.Seconds;
}
