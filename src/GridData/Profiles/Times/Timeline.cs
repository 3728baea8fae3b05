using NodaTime;

namespace EdpPlatform.GridData;

/// <summary>The time for which each row of a table holds, once it is settled what its stamps mean.</summary>
internal sealed class Timeline
{
    /// <summary>A row's date may be a day off in another zone, and its whole day is needed to place it.</summary>
    private const int DaysOfMargin = 2;

    private readonly ZoneCheck check;

    public Timeline(ProfileTable table, TimeColumns columns, List<TimeColumns> others, TimeKeys keys, ProfileWindow window, ZoneNames zones)
    {
        Source = new TimeSource(table, columns, keys, window, zones);
        var rivals = new RivalTimes(Source, others, window, zones);
        var found = new ZoneSearch(Source, keys, window, zones, Warnings).Find(rivals, others.ConvertAll(other => table.Names[other.Main]));
        var markSearch = new MarkSearch(Source, keys, window, zones, Warnings);
        Mark = markSearch.Find(rivals, found.Zone);
        MarkIsAssumed = markSearch.IsAssumed;
        check = new ZoneCheck(Source, found, Mark.Value, window, Warnings);
        if (found.Label is null && Source.HasTimesOfDay)
        {
            WarnOfDisagreement(rivals);
        }

        WarnOfUnnamedPeriods(isStated: keys.TimeColumn is not null);
        var margin = Source.RowLength + Duration.FromDays(DaysOfMargin);
        var firstDay = ((window.Start ?? default) - margin).InUtc().Date;
        var lastDay = ((window.End ?? default) + margin).InUtc().Date;
        var near = Source.Stamps.FindAll(stamp => stamp.Date >= firstDay && stamp.Date <= lastDay);
        Fillers = near.FindAll(check.IsFiller);
        Spans = PlaceAll(near);
    }

    public TimeSource Source { get; }

    public Finding<DateTimeZone> Zone => check.Zone;

    public Finding<StampMark> Mark { get; }

    public bool MarkIsAssumed { get; }

    /// <summary>The rows around the horizon, in the order of their starts.</summary>
    public List<RowSpan> Spans { get; }

    /// <summary>The rows that only fill the place of an hour that the clocks skip.</summary>
    public List<Stamp> Fillers { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>Every row of the file, for a message about one that the horizon lacks.</summary>
    public List<RowSpan> WholeFile() => PlaceAll(Source.Stamps);

    /// <summary>Numbers under a name that is not known may be those of areas, and part of a day does not show how long each is.</summary>
    private void WarnOfUnnamedPeriods(bool isStated)
    {
        if (Source.Periods is not { } periods || ColumnName.IsHour(Source.Name) || ColumnName.IsPeriod(Source.Name))
        {
            return;
        }

        if (!isStated || Source.Stamps.Max(periods.PlaceOf) + 1 < periods.PerDay - 1)
        {
            var wayOut = isStated
                ? "If they have another length, write times such as 13:00."
                : "Name it in \"timeColumn\" to confirm that.";
            var remark = $"column {CellText.Quote(Source.Name)} is read as numbering {periods.PerDay} periods a day. {wayOut}";
            Warnings.Add(Source.Table.Remark(Source.Table.Header, remark));
        }
    }

    private void WarnOfDisagreement(RivalTimes rivals)
    {
        if (rivals.Disagreeing(Zone.Value, Source.Periods is null ? Mark.Value : StampMark.End) is var (rival, lead))
        {
            var side = lead > Duration.Zero ? "ahead of" : "behind";
            var distance = FormattableString.Invariant($"{Math.Abs(lead.TotalHours):0.##} h {side}");
            var remark = $"read in {Zone.Value.Id}, {CellText.Quote(Source.Name)} is {distance} {CellText.Quote(rival)}. "
                + "Set \"zone\" to its own, or name the other in \"timeColumn\".";
            Warnings.Add(Source.Table.Remark(Source.Table.Header, remark));
        }
    }

    private List<RowSpan> PlaceAll(List<Stamp> stamps) =>
        [.. PlaceIntervals(stamps.FindAll(stamp => !check.IsFiller(stamp))).OrderBy(span => span.Start)];

    /// <summary>Where a column counts the intervals within each hour, the hours are placed first, and then divided.</summary>
    private IEnumerable<RowSpan> PlaceIntervals(List<Stamp> stamps)
    {
        if (Source.Columns.Interval is not var (_, values))
        {
            return Place(stamps);
        }

        var length = Duration.FromHours(1) / values.Length;
        var hours = stamps.GroupBy(stamp => stamp.Interval).SelectMany(interval => Place([.. interval]));
        return hours.Select(hour => hour.Problem is null ? Part(hour) : hour);

        RowSpan Part(RowSpan hour)
        {
            var start = hour.Start + (length * hour.Stamp.Interval);
            return hour with { Start = start, End = start + length };
        }
    }

    private List<RowSpan> Place(List<Stamp> stamps)
    {
        if (Source.Periods is { } scheme)
        {
            var valueColumns = Enumerable.Range(0, Source.Table.Names.Count).Except(Source.Columns.All).ToList();
            bool HoldsValues(CsvRow row) => valueColumns.Exists(column => row[column].AsSpan().ContainsAnyInRange('1', '9'));
            return new PeriodTimeline(scheme, Zone.Value, HoldsValues).Place(stamps);
        }

        var marksEnd = Mark.Value == StampMark.End;
        return ClockTimeline.Place(stamps, Zone.Value, new RowLengths(stamps, marksEnd, Source.RowLength).Of, marksEnd);
    }
}
