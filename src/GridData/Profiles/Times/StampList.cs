using System.Globalization;

namespace EdpPlatform.GridData;

/// <summary>The stamps of a table's rows, turned round if the file runs from the newest to the oldest.</summary>
internal sealed class StampList
{
    private const int RowsSampled = 50;

    private readonly ProfileTable table;
    private readonly TimeColumns columns;

    /// <summary>Null unless the times are the numbers of periods.</summary>
    private readonly Func<string, PeriodText?>? parsePeriod;
    private readonly bool readsRanges;

    /// <summary>The same times come back every day.</summary>
    private readonly Dictionary<string, ClockText?> clocks = [];

    /// <summary>The first stamp under the date that the file gave last.</summary>
    private Stamp? dayOpening;

    public StampList(ProfileTable table, TimeColumns columns, string? dateFormat)
    {
        this.table = table;
        this.columns = columns;
        var dates = table.Rows.Select(row => DateText.Split(DateCell(row))).ToList();
        DateOrder = dateFormat ?? DetectOrder(dates);
        if (columns is { Time: int time, Minute: null } && HoldsNumbers(time))
        {
            parsePeriod = PeriodText.ParserFor(table.Rows.Select(row => row[time]).Distinct());
        }

        readsRanges = columns.Time is not null || HoldsTightRanges(dates);
        foreach (var (row, date) in table.Rows.Zip(dates))
        {
            Add(row, date);
        }

        if (Stamps.Count == 0)
        {
            throw table.Fault(OddRows[0].Row, OddRows[0].Problem);
        }

        if (Stamps.Zip(Stamps.Skip(1), Stamp.Compare).Sum() > 0)
        {
            Reverse();
        }

        ApplyFlags();
    }

    public List<Stamp> Stamps { get; private set; } = [];

    public List<OddRow> OddRows { get; } = [];

    /// <summary>"dmy", "mdy" or "ymd": how dates were read whose form leaves it open.</summary>
    public string DateOrder { get; }

    /// <summary>Whether the cells say HE, for "hour ending".</summary>
    public bool CellsMarkEnd { get; private set; }

    private static bool IsSet(string flag) => flag.ToUpperInvariant() is "Y" or "YES" or "TRUE" or "T" or "1" or "X" or "*";

    /// <summary>00:00-01:00 is a time with an offset, unless what follows the dash keeps pace with the clock.</summary>
    private static bool HoldsTightRanges(List<DateText?> dates)
    {
        var times = dates.Select(date => date?.Rest ?? "").Distinct().Take(RowsSampled);
        var lengths = times.Select(time => ClockText.Parse(time, standsAlone: true)?.RangeSeconds ?? 0).ToList();
        var usual = Tally.Commonest(lengths);
        return usual > 0 && lengths.Count(length => length == usual) > Math.Max(1, lengths.Count / 2);
    }

    /// <summary>In a column that mixes 1 with 2:00, the bare numbers are times too, and so are 0100 and 0200.</summary>
    private bool HoldsNumbers(int column)
    {
        static bool IsNumber(string cell) => PeriodText.Parse(cell) is not null && !IsFourDigits(cell);
        static bool IsFourDigits(string cell) => cell is [_, _, _, _] && cell.All(char.IsAsciiDigit);
        var cells = table.Rows.Select(row => row[column]).Distinct();
        return cells.All(cell => IsNumber(cell) || ClockText.Parse(cell, standsAlone: true) is null);
    }

    private void Add(CsvRow row, DateText? text)
    {
        var (stamp, problem) = Read(row, text);
        if (stamp is null)
        {
            OddRows.Add(new OddRow(row, problem, Stamps.Count > 0 ? Stamps[^1].Row : null));
            return;
        }

        for (var odd = OddRows.Count - 1; odd >= 0 && OddRows[odd].After is null; odd--)
        {
            OddRows[odd].After = row;
            stamp = stamp with { FollowsOddRow = true };
        }

        Stamps.Add(PastMidnight(stamp));
    }

    /// <summary>A date that is written once does not hold for times that have run on past midnight, as in 23:00, 00:00.</summary>
    private Stamp PastMidnight(Stamp stamp)
    {
        if (dayOpening is null || dayOpening.Date != stamp.Date)
        {
            dayOpening = stamp;
        }

        var hasWrapped = stamp.Row.IsFilledIn && Stamp.Compare(stamp, dayOpening) < 0 && Stamp.Compare(Stamps[^1], dayOpening) > 0;
        return hasWrapped ? stamp with { Date = stamp.Date.PlusDays(1) } : stamp;
    }

    private (Stamp? Stamp, string Problem) Read(CsvRow row, DateText? text)
    {
        if (text is null && CellText.SpreadsheetFault(DateCell(row)) is { } dateFault)
        {
            return (null, $"{CellText.Quote(DateCell(row))} {dateFault}");
        }

        if (text is not { } written)
        {
            return (null, $"{CellText.Quote(DateCell(row))} is not a date. "
                + "Write it as 2026-02-01 13:00, or name another column in \"timeColumn\".");
        }

        if (written.ToDate(DateOrder) is not { } date)
        {
            return (null, $"{CellText.Quote(DateCell(row))} is not a date in the order {written.Order ?? DateOrder}. "
                + "Correct it, or set \"dateFormat\".");
        }

        var time = columns.Time is int column ? row[column] : written.Rest;
        if (columns.Minute is int minute)
        {
            time = $"{time}:{row[minute].PadLeft(2, '0')}";
        }

        var stamp = new Stamp(row, date) { ZoneText = columns.Zone is int zone ? row[zone] : "" };
        if (WithInterval(WithTime(stamp, time)) is { } whole)
        {
            return (whole, "");
        }

        var shown = columns.Interval is null ? time : columns.TextOf(row);
        var fault = CellText.SpreadsheetFault(time)
            ?? "is not a time of day or the number of a period. "
                + "Write it as 13:00 or 13:00+01:00, or name another column in \"timeColumn\".";
        return (null, $"{CellText.Quote(shown)} {fault}");
    }

    private Stamp? WithTime(Stamp stamp, string time)
    {
        if (parsePeriod is not null)
        {
            var period = parsePeriod(time);
            CellsMarkEnd |= period?.MarksEnd == true;
            return period is { } read ? stamp with { Period = read.Number, IsRepeat = read.IsRepeat } : null;
        }

        if (time.Length == 0 && columns.Time is null)
        {
            return stamp;
        }

        if (!clocks.TryGetValue(time, out var known))
        {
            known = ClockText.Parse(time, readsRanges);
            clocks[time] = known;
        }

        if (known is not { } clock)
        {
            return null;
        }

        CellsMarkEnd |= clock.MarksEnd;
        return stamp with { Clock = clock, IsRepeat = clock.IsRepeat, ZoneText = clock.Zone.Length > 0 ? clock.Zone : stamp.ZoneText };
    }

    private Stamp? WithInterval(Stamp? stamp)
    {
        if (stamp is null || columns.Interval is not var (column, values))
        {
            return stamp;
        }

        var interval = Array.IndexOf(values, PeriodText.Parse(stamp.Row[column])?.Number ?? -1);
        return interval >= 0 ? stamp with { Interval = interval } : null;
    }

    private void Reverse()
    {
        // The row that followed an odd one in the file now comes before it.
        var beforeOddRows = OddRows.Select(odd => odd.Before).ToHashSet();
        Stamps.Reverse();
        Stamps = Stamps.ConvertAll(stamp => stamp with { FollowsOddRow = beforeOddRows.Contains(stamp.Row) });
    }

    /// <summary>
    /// A flag that stands only on times that occur twice marks the second. One that stands on others too marks summer time.
    /// </summary>
    private void ApplyFlags()
    {
        if (columns.Flag is not int flag)
        {
            return;
        }

        var alike = Stamps.ToLookup(stamp => (stamp.Local, stamp.Period, stamp.Interval));
        bool OccursTwice(Stamp stamp) => alike[(stamp.Local, stamp.Period, stamp.Interval)].Count() > 1;
        var marksRepeats = Stamps.Where(stamp => IsSet(stamp.Row[flag])).All(OccursTwice);
        Stamps = Stamps.ConvertAll(stamp => OccursTwice(stamp) ? stamp with { IsRepeat = IsSet(stamp.Row[flag]) == marksRepeats } : stamp);
    }

    private string DateCell(CsvRow row)
    {
        if (columns.Date is [var only])
        {
            return row[only];
        }

        var cells = columns.Date.Select(column => row[column]);
        var parts = cells.Select(cell => NumberText.Parse(cell, '.')?.ToString(CultureInfo.InvariantCulture) ?? cell);
        return string.Join('-', parts);
    }

    /// <summary>The order that reads the most dates is the file's, so that a faulty date is reported and not the sound ones.</summary>
    private string DetectOrder(List<DateText?> written)
    {
        var dates = written.FindAll(date => date is { Order: null });
        int RowsRead(string order) => dates.Count(date => date?.ToDate(order) is not null);
        var dayFirst = RowsRead("dmy");
        var monthFirst = dates.Exists(date => date?.IsDotted == true) ? -1 : RowsRead("mdy");
        var ambiguous = dates.Find(date => date?.ToDate("dmy") is { } one && date.Value.ToDate("mdy") is { } other && one != other);
        if (dayFirst == monthFirst && ambiguous is not null)
        {
            var row = table.Rows[written.IndexOf(ambiguous)];
            var problem = $"{CellText.Quote(DateCell(row))} is ambiguous: "
                + "no date in the column shows whether the day or the month comes first. "
                + "Set \"dateFormat\" to \"dmy\" or \"mdy\".";
            throw table.Fault(row, problem);
        }

        return monthFirst > dayFirst ? "mdy" : "dmy";
    }
}
