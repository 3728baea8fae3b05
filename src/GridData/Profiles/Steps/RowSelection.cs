using NodaTime;

namespace EdpPlatform.GridData;

/// <summary>Which rows of a table fill which steps of a horizon, and with what weight.</summary>
internal abstract class RowSelection(ProfileTable table, TimeColumns columns)
{
    private List<(int Column, InputException Fault)> unreadDates = [];

    public ProfileTable Table => table;

    public TimeColumns Columns => columns;

    public List<string> Warnings { get; } = [];

    /// <summary>The rows taken, in the order of time.</summary>
    public abstract IReadOnlyList<CsvRow> Rows { get; }

    /// <summary>How the rows were placed in time; null when they were taken in order.</summary>
    public virtual Timeline? Timeline => null;

    public static RowSelection Of(ProfileTable table, int? timeColumn, TimeKeys keys, ProfileWindow window)
    {
        var zones = new ZoneNames(keys.Zone ?? window.Zone, window.Start ?? NodaConstants.UnixEpoch);
        var search = new TimeColumnSearch(table, zones, timeColumn);
        var candidates = search.Candidates();
        var columns = new TimeColumnChoice(table, search, keys, zones).Choose(candidates, timeColumn, mustBeSure: window.Start is not null);
        var isUndated = columns.Date.Length == 0;
        var day = window.Start?.InZone(window.Zone).Date;
        var unreadDates = isUndated && day is not null ? new UnreadDates(table, search.Sample, day.Value).Find() : [];
        if (unreadDates.Count > 0 && table.Rows.Count != window.Steps)
        {
            // The dates are the cause, and cutting the file to the horizon's length would not mend it.
            throw unreadDates[0].Fault;
        }

        var others = candidates.FindAll(other => other != columns);
        RowSelection selection = window.Start is { } start && !isUndated
            ? new RowsByTime(new Timeline(table, columns, others, keys, window, zones), window, start)
            : new RowsInOrder(table, columns, keys.DateFormat, window);
        selection.unreadDates = unreadDates;
        if (selection.Rows.FirstOrDefault(row => table.Sheet.IsHidden(row.Line)) is { } hidden)
        {
            selection.Warn(hidden, "hidden rows are read like the others. Delete any that are not meant.");
        }

        return selection;
    }

    /// <summary>The rows whose cells in <paramref name="column"/> make up each step. The weights of a step add up to 1.</summary>
    public abstract IEnumerable<(int Step, CsvRow Row, double Weight)> Shares(int column, ICollection<string> warnings);

    /// <summary>Refuses to take rows by position while a column looks like dates, unless that holds the values.</summary>
    public void CheckUnreadDates(List<int> valueColumns)
    {
        if (unreadDates.Find(dates => !valueColumns.Contains(dates.Column)).Fault is { } fault)
        {
            throw fault;
        }
    }

    public string Label(CsvRow row) => CellText.Quote(columns.TextOf(row));

    protected static string Minutes(Duration length) => FormattableString.Invariant($"{length.TotalMinutes:0.##} minutes");

    protected void Warn(CsvRow row, string remark) => Warnings.Add(table.Remark(row, remark));

    /// <summary>How to choose between two rows for one time, if a column of areas tells them apart.</summary>
    protected string? AreaAdvice(CsvRow first, CsvRow second)
    {
        var isDaily = columns is { Time: null, Date: [var date, ..] } && table.Rows.All(row => DateText.Split(row[date])?.IsPlain != false);
        return RowFilter.Advice(table, first, second, Enumerable.Range(0, table.Names.Count).Except(columns.All), isDaily);
    }
}
