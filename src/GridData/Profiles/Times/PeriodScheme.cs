using NodaTime;

namespace EdpPlatform.GridData;

/// <summary>How a file numbers the hours or periods of its days.</summary>
/// <param name="FirstNumber">The number of the period that starts at midnight: 0 or 1.</param>
/// <param name="PerDay">The periods in a day of 24 hours.</param>
/// <param name="IsSure">Whether the file shows that first number, and does not merely allow it.</param>
internal sealed record PeriodScheme(int FirstNumber, int PerDay, bool IsSure)
{
    private const int HoursPerDay = NodaConstants.HoursPerDay;

    private static readonly int[] UsualPeriodsPerHour = [1, 2, 4, 6, 12, 60];

    public Duration Length => Duration.FromMinutes(NodaConstants.MinutesPerDay / PerDay);

    public static PeriodScheme Of(ProfileTable table, TimeColumns columns, List<Stamp> stamps, StampMark? mark)
    {
        var name = table.Names[columns.Main];
        var lowest = stamps.Min(Number);
        var highestOfDays = stamps.GroupBy(stamp => stamp.Date).Select(day => day.Max(Number)).Order().ToList();
        var usualHighest = highestOfDays[highestOfDays.Count / 2];
        var isHours = (!ColumnName.IsPeriod(name) || columns.Interval is not null) && usualHighest <= HoursPerDay + 1;
        var reachesLastHour = highestOfDays[^1] >= HoursPerDay;
        if (isHours && lowest > 1 && !reachesLastHour && mark is null)
        {
            var problem = $"hour {Number(stamps[0])} is ambiguous: nothing shows whether hours count from 0 or from 1. "
                + "Write times such as 13:00, or set \"stamp\" to \"end\".";
            throw table.Fault(stamps[0].Row, problem);
        }

        var namesStart = isHours && !reachesLastHour && mark == StampMark.Start && (lowest > 1 || columns.NamedMark(table) == mark);
        var countsFromZero = namesStart || (lowest == 0 && mark != StampMark.End);
        if ((isHours ? HoursPerDay : PeriodsPerDay(usualHighest + (lowest == 0 ? 1 : 0), highestOfDays.Count)) is not int perDay)
        {
            var problem = $"column {CellText.Quote(name)} counts up to {usualHighest}, which does not show how long a period is. "
                + "Give whole days, or times such as 13:00.";
            throw table.Fault(table.Header, problem);
        }

        return new PeriodScheme(countsFromZero ? 0 : 1, perDay, IsSure: lowest == 0 || highestOfDays[^1] >= perDay || mark is not null);
    }

    public static int Number(Stamp stamp) => stamp.Period.GetValueOrDefault();

    /// <summary>The stamp with the time at which its period ends, on a clock that does not change.</summary>
    public Stamp WithEndTime(Stamp stamp) =>
        stamp with { Clock = new ClockText((PlaceOf(stamp) + 1) * (int)Length.TotalSeconds, Zone: "") };

    /// <summary>The periods of its day that come before it.</summary>
    public int PlaceOf(Stamp stamp) => Number(stamp) - FirstNumber;

    /// <summary>The periods in 24 hours, if this many make a day of hours, half-hours or another usual length.</summary>
    public static int? UsualPeriodsPerDay(int periods)
    {
        // A day with a clock change has an hour's periods more or fewer.
        var perHour = Array.Find(UsualPeriodsPerHour, count => Math.Abs(periods - (HoursPerDay * count)) <= count);
        return perHour > 0 ? HoursPerDay * perHour : null;
    }

    private static int? PeriodsPerDay(int periods, int days)
    {
        if (UsualPeriodsPerDay(periods) is int usual)
        {
            return usual;
        }

        return days > 1 && periods > 0 && NodaConstants.MinutesPerDay % periods == 0 ? periods : null;
    }
}
