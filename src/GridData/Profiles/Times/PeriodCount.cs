using NodaTime;

namespace EdpPlatform.GridData;

/// <summary>Knows a column of periods by its cells, whatever its name: it runs through each day anew.</summary>
internal static class PeriodCount
{
    public static bool RunsThroughDay(ProfileTable table, int column, int[] date)
    {
        // There may as well be 24 buses.
        if (ColumnName.IsPlace(table.Names[column]))
        {
            return false;
        }

        var cells = table.Rows.Select(row => row[column]).Where(cell => !CellText.LacksValue(cell));
        var distinct = cells.Distinct().Take(PeriodText.MostPeriods + 1).ToList();
        if (PeriodScheme.UsualPeriodsPerDay(distinct.Count) is not int perDay || !(AreNumbered(distinct, perDay) || AreClocks(distinct)))
        {
            return false;
        }

        // A number for each row of the file does not fill any one day.
        var days = table.Rows.GroupBy(row => string.Join('-', date.Select(part => row[part])));
        return days.Any(day => PeriodScheme.UsualPeriodsPerDay(day.DistinctBy(row => row[column]).Count()) == perDay);
    }

    /// <summary>Whether each cell is a part of a day, such as 00-04.</summary>
    public static bool HoldsRanges(ProfileTable table, int column) =>
        table.Rows.All(row => ClockText.Parse(row[column], standsAlone: true) is { RangeSeconds: > 0 });

    private static bool AreNumbered(List<string> cells, int perDay)
    {
        var parse = PeriodText.ParserFor(cells);
        var longestDay = perDay + (perDay / NodaConstants.HoursPerDay);
        return cells.TrueForAll(cell => parse(cell)?.Number <= longestDay);
    }

    /// <summary>Loads of 101 to 124 read as times too, but do not reach the last hour of a day.</summary>
    private static bool AreClocks(List<string> cells)
    {
        const int LastHour = NodaConstants.SecondsPerDay - NodaConstants.SecondsPerHour;
        var seconds = cells.ConvertAll(cell => ClockText.Parse(cell, standsAlone: true)?.Seconds);
        return !seconds.Contains(null) && seconds.Min() <= NodaConstants.SecondsPerHour && seconds.Max() >= LastHour;
    }
}
