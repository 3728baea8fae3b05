using System.Text.RegularExpressions;
using NodaTime;

namespace EdpPlatform.GridData;

/// <summary>Finds every way in which a table says when its rows apply.</summary>
internal sealed partial class TimeColumnSearch
{
    private const int FirstRowsSampled = 5;
    private const int SpreadRowsSampled = 100;

    /// <summary>Stamps step by a multiple of five minutes, which loads of 45,000 MW or so hardly ever seem to do.</summary>
    private const int ShortestStepSeconds = 5 * NodaConstants.SecondsPerMinute;

    /// <summary>Steps of this share of the file visit it evenly, and never fall in with the rows of a day.</summary>
    private const double GoldenShare = 0.6180339887;

    private readonly ProfileTable table;
    private readonly ZoneNames zones;
    private readonly int? stated;
    private readonly List<int> columns;
    private readonly List<int> wholeStamps;
    private readonly List<int[]> plainDates;

    /// <summary>The columns of times of day, hours and periods, the likeliest first.</summary>
    private readonly List<int> times;

    public TimeColumnSearch(ProfileTable table, ZoneNames zones, int? stated)
    {
        this.table = table;
        this.zones = zones;
        this.stated = stated;
        var spread = Enumerable.Range(1, SpreadRowsSampled).Select(k => table.Rows[(int)(k * GoldenShare % 1 * table.Rows.Count)]);
        Sample = [.. table.Rows.Take(FirstRowsSampled).Concat(spread).Distinct()];
        columns = [.. Enumerable.Range(0, table.Names.Count)];

        var allDates = columns.FindAll(HoldsDates);
        if (allDates.Count == 0 && table.Names.Count > 1 && Named(ColumnName.IsMonth) is null)
        {
            allDates = [.. columns.Take(ProfileTable.LeftColumns).Where(HoldsBareStamps)];
        }

        var dates = allDates.Prefer(column => column == stated || !ColumnName.IsBookkeeping(table.Names[column]));

        // Spreadsheets save a plain date with the time 00:00, which must not hide a column of hours beside it.
        wholeStamps = dates.FindAll(ClockMoves);
        plainDates = [.. dates.Except(wholeStamps).Select(column => new[] { column })];
        var parts = (Named(ColumnName.IsYear), Named(ColumnName.IsMonth), Named(ColumnName.IsDay));
        if (plainDates.Count == 0 && parts is (int year, int month, int day))
        {
            plainDates.Add([year, month, day]);
        }

        times = TimesAmong([.. columns.Except(allDates).Except(plainDates.SelectMany(parts => parts))]);
        if (stated is null && times.Count == 0 && wholeStamps.Count == 0 && plainDates is [var date, ..])
        {
            times = [.. columns.Take(ProfileTable.LeftColumns).Where(column => PeriodCount.RunsThroughDay(table, column, date)).Take(1)];
        }
    }

    /// <summary>The first rows, and some from all over the file.</summary>
    public List<CsvRow> Sample { get; }

    /// <summary>The column that says when a row applies in a table with no dates, if any does.</summary>
    public int? LikeliestTime => times.Count > 0 ? times[0] : null;

    public List<TimeColumns> Candidates()
    {
        var candidates = wholeStamps.ConvertAll(column => Complete(new TimeColumns([column], Time: null)));
        candidates.AddRange(plainDates.Select(date => Complete(new TimeColumns(date, TimeBeside(date)))));

        // With no plain date, hours can take the date of a stamp, unless that is in a zone of its own.
        var zoneless = wholeStamps.FindAll(column => zones.Find(table.Heading(column)) is null && !CarriesOffsets(column));
        if (plainDates.Count == 0 && LikeliestTime is int time && zoneless is [var stamps, ..])
        {
            candidates.Add(Complete(new TimeColumns([stamps], time)));
        }

        return candidates;
    }

    public bool HoldsWholeStamps(TimeColumns way) => wholeStamps.Contains(way.Date[0]);

    public bool CarriesOffsets(int column) =>
        Sample.TrueForAll(row => ClockOf(row[column]) is { Zone.Length: > 0 } clock && zones.Find(clock.Zone) is { IsExact: true });

    private static ClockText? ClockOf(string cell) => ClockText.Parse(DateText.Split(cell)?.Rest ?? cell, standsAlone: false);

    private static long? UnixSeconds(DateText? stamp) => stamp?.ToDate("ymd")?.AtMidnight().InUtc().ToInstant().ToUnixTimeSeconds()
        + ClockText.Parse(stamp?.Rest ?? "", standsAlone: false)?.Seconds;

    private static bool IsClock(string cell) =>
        cell.Contains(':', StringComparison.Ordinal) && ClockText.Parse(cell, standsAlone: true) is not null;

    private List<int> TimesAmong(List<int> others)
    {
        var clocks = others.FindAll(column => !ColumnName.IsZone(table.Names[column]) && Holds(column, IsClock));
        var starts = clocks.Where(column => ColumnName.MarkOf(table.Heading(column)) == StampMark.Start);

        // A name is not enough: a column headed H may hold the tags of the rows.
        bool HasDigits(int column) => Sample.Exists(row => !CellText.LacksValue(row[column]));
        var hours = others
            .Where(column => ColumnName.IsHour(table.Names[column]) && HasDigits(column))
            .OrderBy(column => table.Names[column] is "H" or "h");
        var periods = others.Where(column => ColumnName.IsPeriod(table.Names[column]) && HasDigits(column));
        return [.. others.Where(column => column == stated).Union(starts).Union(clocks).Union(hours).Union(periods)];
    }

    private bool ClockMoves(int column)
    {
        var afterDates = Sample.Select(row => DateText.Split(row[column])?.Rest).OfType<string>();
        var seconds = afterDates.Select(rest => rest.Length == 0 ? 0 : ClockText.Parse(rest, standsAlone: false)?.Seconds);
        return seconds.OfType<int>().Distinct().Count() > 1;
    }

    // A bare number is a date only under a name that says so: 45000 could as well be a load.
    private bool HoldsDates(int column) => column == stated || ColumnName.IsDate(table.Names[column])
        ? Holds(column, cell => DateText.Split(cell) is not null)
        : Holds(column, DateText.StartsAsDate);

    /// <summary>Under any name, numbers are stamps if they all spell dates, or count time evenly in steps of an hour or less.</summary>
    private bool HoldsBareStamps(int column)
    {
        if (Sample.TrueForAll(row => DateText.IsSpelled(row[column])))
        {
            return true;
        }

        var stamps = table.Rows.Select(row => row[column]).Distinct().Take(FirstRowsSampled).Select(DateText.Split);
        var moments = stamps.Select(UnixSeconds).ToList();
        var steps = moments.Zip(moments.Skip(1), (earlier, later) => later - earlier).Distinct().ToList();
        return steps is [long step] && Math.Abs(step) is > 0 and <= NodaConstants.SecondsPerHour && step % ShortestStepSeconds == 0;
    }

    private bool Holds(int column, Func<string, bool> test) =>
        Sample.Take(FirstRowsSampled).Any(row => test(row[column]))
        || (column < ProfileTable.LeftColumns && 2 * Sample.Count(row => test(row[column])) > Sample.Count);

    private int? Named(Func<string, bool> test) => First(column => test(table.Names[column]));

    private int? First(Func<int, bool> test) => columns.Where(test).Cast<int?>().FirstOrDefault();

    /// <summary>Times go with the nearest date on their left. A date with none borrows some, unless it has a zone of its own.</summary>
    private int? TimeBeside(int[] date)
    {
        var own = times.FindAll(time => (plainDates.FindLast(other => other[0] < time) ?? plainDates[0]) == date);
        if (own.Count == 0 && (date[0] == stated || zones.Find(table.Heading(date[0])) is null))
        {
            own = times.FindAll(time => time != stated);
        }

        return own.Count > 0 ? own[0] : null;
    }

    /// <summary>Adds the columns that refine a time: the parts of an hour, a zone, and the flag of a clock change.</summary>
    private TimeColumns Complete(TimeColumns way)
    {
        way = WithinHour.Refine(table, way, times);
        var last = way.All.Max();
        var zone = Named(ColumnName.IsZone) ?? First(column => HoldsZones(column, last));
        var isExact = way.NamedZone(table, zones) is { Label.IsExact: true };
        return way with { Zone = isExact ? null : zone, Flag = Named(ColumnName.IsClockChangeFlag) };
    }

    /// <summary>Under another name, a column counts as one of zones only when nothing else could be meant: EST may be Estonia.</summary>
    private bool HoldsZones(int column, int lastTimeColumn)
    {
        var name = table.Names[column];
        var isPlaced = ColumnName.Letters(name) is "zone" or "offset" || (column == lastTimeColumn + 1 && !ColumnName.IsArea(name));
        return isPlaced && Sample.TrueForAll(row => PlainZone().IsMatch(row[column]) && zones.Find(row[column]) is not null);
    }

    [GeneratedRegex(@"^((?!WEST$|NEM$)[A-Z]{3,4}(/[A-Z]{3,4})?|(UTC|GMT)?[+-]\d{1,2}:\d\d|(UTC|GMT)[+-]\d{1,2}|[A-Z][a-z]+/\S+)$")]
    private static partial Regex PlainZone();
}
