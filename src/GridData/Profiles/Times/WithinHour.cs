using NodaTime;

namespace EdpPlatform.GridData;

/// <summary>Finds the column that divides each hour: its minutes, or the number of an interval within it.</summary>
internal static class WithinHour
{
    /// <summary>Intervals of five minutes. A higher number counts the periods of the whole day.</summary>
    private const int MostIntervals = 12;

    private const int HoursPerDay = 24;

    public static TimeColumns Refine(ProfileTable table, TimeColumns way, List<int> timeColumns)
    {
        if (way.Time is not int time)
        {
            return way;
        }

        // The key "timeColumn" may name either of the two.
        var isBesideOthers = timeColumns.Count > 1 && !ColumnName.IsHour(table.Names[time]);
        var dividesHours = isBesideOthers && Intervals(Values(table, time)) is not null;
        bool CountsParts(int column) => ColumnName.IsPeriod(table.Names[column]) || (column == time && dividesHours);
        var hour = CountsParts(time) ? timeColumns.FindIndex(column => ColumnName.IsHour(table.Names[column])) : -1;
        var hourColumn = hour >= 0 ? timeColumns[hour] : time;
        var hours = Values(table, hourColumn);
        var minute = Enumerable.Range(0, table.Names.Count).Where(column => ColumnName.IsMinute(table.Names[column])).ToList();
        if (minute is [var minutes, ..] && hours is not null && hour < 0)
        {
            // Where hours count from 1 to 24, minutes cannot be those of a clock.
            var endsHours = !hours.Contains(0) && (hours.Contains(HoursPerDay) || ColumnName.MarkOf(table.Heading(time)) == StampMark.End);
            var parts = endsHours ? Intervals(Values(table, minutes)) : null;
            return parts is null ? way with { Minute = minutes } : way with { Interval = (minutes, parts) };
        }

        var interval = timeColumns.FindAll(column => column != hourColumn && CountsParts(column));
        if (interval is not [var intervals, ..] || !Repeats(table, way with { Time = hourColumn }))
        {
            return way;
        }

        var values = Values(table, intervals);
        if (Intervals(values) is { } counted)
        {
            return way with { Time = hourColumn, Interval = (intervals, counted) };
        }

        return values?.Length > MostIntervals ? way with { Time = intervals } : way;
    }

    /// <summary>Whether most hours have several rows.</summary>
    private static bool Repeats(ProfileTable table, TimeColumns way) =>
        2 * table.Rows.DistinctBy(way.TextOf).Count() <= table.Rows.Count + 1;

    /// <summary>The values if they divide an hour evenly, as 1 to 4, 0 to 11, or 15, 30, 45 and 60 do.</summary>
    private static int[]? Intervals(int[]? values)
    {
        if (values is not [var first, var second, ..] || NodaConstants.MinutesPerHour % values.Length != 0)
        {
            return null;
        }

        var stride = second - first;
        var isEven = values.Index().All(value => value.Item == first + (value.Index * stride)) && (first == 0 || first == stride);
        var countsIntervals = stride == 1 && values.Length is 2 or 4 or 6 or MostIntervals;
        var fillsHour = countsIntervals || stride * values.Length == NodaConstants.MinutesPerHour;
        return isEven && fillsHour ? values : null;
    }

    /// <summary>The different whole numbers of a column, rising; null when it has none.</summary>
    private static int[]? Values(ProfileTable table, int column)
    {
        var cells = table.Rows.Select(row => row[column]).Distinct();
        int[] values = [.. cells.Select(cell => PeriodText.Parse(cell)?.Number).OfType<int>().Distinct().Order()];
        return values.Length > 0 ? values : null;
    }
}
