using System.Text;
using NodaTime;

namespace EdpPlatform.GridData;

/// <summary>
/// Reads the series that one scenario takes from files. Each file is parsed once, however many units take a column of it.
/// </summary>
internal sealed class ProfileReader
{
    private readonly Dictionary<(string Path, string? Separator, string? Sheet, bool HasDayPerRow, Encoding?), ProfileTable> tables = [];
    private readonly Dictionary<string, CodePageSearch> codePages = [];
    private readonly Dictionary<ProfileTable, RowFilter> filters = [];
    private readonly Dictionary<(ProfileTable, string? Group, TimeKeys, ProfileWindow), (RowSelection Rows, DayRows? Days)> selections = [];

    /// <summary>One value for each step of <paramref name="window"/>, and how the rows of each value of "where" were read.</summary>
    /// <exception cref="InputException">The file or the request is faulty or ambiguous.</exception>
    public (double[] Values, List<ProfileReading> Readings) Read(
        InputFile file, ProfileRequest request, ProfileWindow window, ICollection<string> warnings)
    {
        CheckKeys(file.Path, request);
        var table = TableOf(file, request);
        List<string> remarks = [.. table.Warnings];
        var columns = request.Columns.Select(name => table.ValueColumnOf(name, remarks)).ToList();
        if (columns.Distinct().Count() < columns.Count)
        {
            throw new InputException($"{file.Path}: \"column\" names one column twice, which would count it twice.");
        }

        var values = new double[window.Steps];
        var numbers = new Numbers(table, request.DecimalMark?[0], values);
        List<ProfileReading> readings = [];
        foreach (var (group, rows) in GroupsOf(table, request))
        {
            var (selection, days) = Select(table, group, rows, request, window);
            remarks.AddRange(selection.Warnings);
            var valueColumns = days is null ? columns : [days.ValueColumn];
            selection.CheckUnreadDates(valueColumns);
            foreach (var column in valueColumns)
            {
                foreach (var (step, row, weight) in selection.Shares(column, remarks))
                {
                    numbers.Add(step, days?.OriginOf(row) ?? (row, column), weight);
                }
            }

            readings.Add(ProfileReading.Of(file.Path, columns.ConvertAll(column => table.Names[column]), selection) with { Where = group });
        }

        foreach (var warning in remarks.Where(warning => !warnings.Contains(warning)))
        {
            warnings.Add(warning);
        }

        return (values, readings);
    }

    private ProfileTable TableOf(InputFile file, ProfileRequest request)
    {
        // The header is found by the names asked for, so a table that lacks them may have been cut at another row.
        var encoding = EncodingOf(file, request);
        var key = (file.Path, request.Separator, request.Sheet, request.HasDayPerRow, encoding);
        if (!tables.TryGetValue(key, out var table) || !table.IsFirstWith(request.Columns))
        {
            var separator = request.Separator is "tab" or "\\t" ? "\t" : request.Separator;
            table = HeaderSearch.ReadTable(Sheet.Open(file, separator, request.Sheet, encoding), request.Columns);
            tables[key] = table;
        }

        return table;
    }

    private Encoding? EncodingOf(InputFile file, ProfileRequest request)
    {
        if (request.Encoding is { } name)
        {
            return CodePageSearch.Named(name) ?? throw new InputException(
                $"{file.Path}: \"encoding\" is {CellText.Quote(name)}, which is not known. "
                + "Use a name such as \"shift_jis\", \"gbk\", \"euc-kr\", \"big5\" or \"windows-1251\".");
        }

        if (!codePages.TryGetValue(file.Path, out var search))
        {
            search = new CodePageSearch(file);
            codePages[file.Path] = search;
        }

        var conditions = request.Where.SelectMany(condition => condition.Values.Append(condition.Column));
        return search.Find([.. request.Columns, .. conditions, request.TimeColumn ?? ""]);
    }

    private IEnumerable<(string? Name, IReadOnlyList<CsvRow> Rows)> GroupsOf(ProfileTable table, ProfileRequest request)
    {
        if (request.Where.Count == 0)
        {
            return [(null, table.Rows)];
        }

        filters.TryAdd(table, new RowFilter(table));
        return filters[table].Groups(request.Where).Select(group => ((string?)group.Name, (IReadOnlyList<CsvRow>)group.Rows));
    }

    private (RowSelection Rows, DayRows? Days) Select(
        ProfileTable table, string? group, IReadOnlyList<CsvRow> rows, ProfileRequest request, ProfileWindow window)
    {
        var keys = new TimeKeys(request.TimeColumn, request.DateFormat, ZoneOf(table.Sheet.Name, request.Zone), request.Mark);
        if (selections.TryGetValue((table, group, keys, window), out var selection))
        {
            return selection;
        }

        var own = group is null ? table : table.With(rows);
        var days = request.HasDayPerRow ? new DayRows(own) : null;
        var timed = days?.Table ?? own;
        var timeColumn = keys.TimeColumn is { } name ? timed.ColumnOf(name, "timeColumn") : days?.PeriodColumn;
        try
        {
            selection = (RowSelection.Of(timed, timeColumn, keys, window), days);
        }
        catch (InputException error) when (group is not null)
        {
            throw new InputException($"{error.Message} This is among the rows of {group}.", error);
        }

        CheckWhere(table, request, selection.Rows);
        selections[(table, group, keys, window)] = selection;
        return selection;
    }

    /// <summary>Refuses to hold one period's row over its whole day, after "where" has skipped the others.</summary>
    private static void CheckWhere(ProfileTable table, ProfileRequest request, RowSelection selection)
    {
        var isDaily = !request.HasDayPerRow && selection.Timeline?.Source.RowLength >= Duration.FromDays(1);
        var isConfirmed = request.TimeColumn is not null && selection.Columns.Time is null;
        foreach (var condition in isDaily && !isConfirmed ? request.Where : [])
        {
            var column = table.ColumnOf(condition.Column, "where");
            var dividesDay = column == selection.Columns.Time || PeriodCount.HoldsRanges(table, column)
                || PeriodCount.RunsThroughDay(table, column, selection.Columns.Date);
            if (dividesDay && table.Rows.Any(row => row[column] != table.Rows[0][column]))
            {
                var problem = $"column {CellText.Quote(condition.Column)} counts the periods of a day, so \"where\" would hold one of them "
                    + "all day. Remove it from \"where\". If it counts something else, name the column of dates in \"timeColumn\".";
                throw table.Fault(table.Header, problem);
            }
        }
    }

    private static DateTimeZone? ZoneOf(string path, string? name) => name is null
        ? null
        : DateTimeZoneProviders.Tzdb.GetZoneOrNull(name)
            ?? throw new InputException(
                $"{path}: \"zone\" is {CellText.Quote(name)}, which is no IANA time zone. "
                + $"{Spelling.Suggest(name, DateTimeZoneProviders.Tzdb.Ids)}");

    private static void CheckKeys(string path, ProfileRequest request)
    {
        var problem = request switch
        {
            { HasDayPerRow: true, Columns.Count: > 0 } => "\"day-per-row\" takes every period's column. Remove \"column\".",
            { HasDayPerRow: false } when request.Columns.Count == 0 || request.Columns.Any(string.IsNullOrWhiteSpace) =>
                "\"column\" must be a column's name or a list of names.",
            { DateFormat: not (null or "dmy" or "mdy" or "ymd") } =>
                $"\"dateFormat\" is {CellText.Quote(request.DateFormat)}. Use \"dmy\", \"mdy\" or \"ymd\".",
            { DecimalMark: not (null or "." or ",") } => $"\"decimal\" is {CellText.Quote(request.DecimalMark)}. Use \".\" or \",\".",
            { Separator: not (null or "tab" or "\\t" or [not ('"' or '\n' or '\r' or '\0')]) } =>
                $"\"separator\" is {CellText.Quote(request.Separator)}. Use one character, such as \";\" or \"\\t\".",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException($"{path}: {problem}");
        }
    }

    /// <summary>Adds the cells of a table into the steps of a series.</summary>
    private sealed class Numbers(ProfileTable table, char? decimalMark, double[] values)
    {
        private readonly Dictionary<int, NumberColumn> columns = [];

        public void Add(int step, (CsvRow Row, int Column) cell, double weight)
        {
            if (!columns.TryGetValue(cell.Column, out var column))
            {
                column = new NumberColumn(table, cell.Column, decimalMark);
                columns[cell.Column] = column;
            }

            values[step] += weight * column.Read(cell.Row);
            if (!double.IsFinite(values[step]))
            {
                throw table.Fault(cell.Row, $"{CellText.Quote(cell.Row[cell.Column])} is too large to add up.");
            }
        }
    }
}
