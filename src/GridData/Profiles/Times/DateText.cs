using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace EdpPlatform.GridData;

/// <summary>The three numbers of a date as they are written, and the text that follows them.</summary>
/// <param name="First">The first number.</param>
/// <param name="Second">The second number.</param>
/// <param name="Third">The third number.</param>
/// <param name="Order">"dmy", "mdy" or "ymd" when the form of the date settles it.</param>
/// <param name="IsDotted">Whether dots part the numbers, as they do only where the day comes before the month.</param>
/// <param name="Rest">The time of day, if any.</param>
internal readonly partial record struct DateText(int First, int Second, int Third, string? Order, bool IsDotted, string Rest)
{
    private const int LongestStamp = 100;
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private static readonly LocalDateTime SpreadsheetDayZero = new(1899, 12, 30, 0, 0);

    /// <summary>Whether no time follows it but midnight, which spreadsheets add to a plain date.</summary>
    public bool IsPlain => Rest.Length == 0 || ClockText.Parse(Rest, standsAlone: false) is { Seconds: 0 };

    /// <summary>Whether the cell begins with a date that could not be a plain number.</summary>
    public static bool StartsAsDate(string cell) => !double.TryParse(cell, CultureInfo.InvariantCulture, out _) && Split(cell) is not null;

    /// <summary>Whether the cell is a number that spells a date as yyyyMMdd, with or without the hour, minute and second.</summary>
    public static bool IsSpelled(string cell) => Spelled().IsMatch(cell) && Split(cell)?.ToDate("ymd") is not null;

    public static DateText? Split(string cell)
    {
        if (cell.Length > LongestStamp)
        {
            return null;
        }

        var text = Weekday().Replace(cell, "");
        if (YearFirst().Match(text) is { Success: true } iso)
        {
            return From(iso, "ymd");
        }

        if (Numeric().Match(text) is { Success: true } numeric)
        {
            return From(numeric, null) with { IsDotted = numeric.Groups["mark"].Value == "." };
        }

        return MonthNamed().Match(text) is { Success: true } named ? From(named, "dmy") : FromCount(text);
    }

    /// <summary>The date, or null when there is no such day. <paramref name="order"/> counts only where the form leaves it open.</summary>
    public LocalDate? ToDate(string order)
    {
        var (year, month, day) = (Order ?? order) switch
        {
            "dmy" => (Third, Second, First),
            "mdy" => (Third, First, Second),
            _ => (First, Second, Third),
        };

        year = FullYear(year);
        return year is >= 1900 and <= 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new LocalDate(year, month, day)
            : null;
    }

    /// <summary>Two digits stand for a year from 1970 to 2069.</summary>
    public static int FullYear(int year) => year switch
    {
        < 70 => year + 2000,
        < 100 => year + 1900,
        _ => year,
    };

    public bool MayBeSameDayAs(DateText other) =>
        (ToDate("dmy") is { } dayFirst && dayFirst == other.ToDate("dmy")) || (ToDate("mdy") is { } day && day == other.ToDate("mdy"));

    /// <summary>The part of <paramref name="cell"/>, from which this was split, that gives the date.</summary>
    public string WithoutTime(string cell) =>
        cell.EndsWith(Rest, StringComparison.Ordinal) ? cell[..^Rest.Length].TrimEnd(' ', ',', 'T', 't', '_') : cell;

    private static DateText From(Match match, string? order)
    {
        int Number(string group) => int.TryParse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture, out var number)
            ? number
            : ("janfebmaraprmayjunjulaugsepoctnovdec".IndexOf(match.Groups[group].Value, StringComparison.OrdinalIgnoreCase) / 3) + 1;
        return new(Number("a"), Number("b"), Number("c"), order, false, match.Result("$'").TrimStart(' ', ',', 'T', 't', '_'));
    }

    /// <summary>A spreadsheet's count of days, or Unix time in seconds or milliseconds.</summary>
    private static DateText? FromCount(string text)
    {
        var count = NumberText.Parse(text.Replace(',', '.'), '.');
        (LocalDateTime Time, string Zone)? stamp = count switch
        {
            >= 30_000 and < 80_000 => (SpreadsheetDayZero.PlusMinutes((long)Math.Round(count.Value * NodaConstants.MinutesPerDay)), ""),
            >= 1e9 and < 4e9 => (Instant.FromUnixTimeSeconds((long)count).InUtc().LocalDateTime, "Z"),
            >= 1e12 and < 4e12 => (Instant.FromUnixTimeMilliseconds((long)count).InUtc().LocalDateTime, "Z"),
            _ => null,
        };
        return stamp is var (time, zone)
            ? new(time.Year, time.Month, time.Day, "ymd", false, time.ToString("HH:mm:ss", CultureInfo.InvariantCulture) + zone)
            : null;
    }

    [GeneratedRegex("^(19|20)[0-9]{6}([0-9]{2}){0,3}$")]
    private static partial Regex Spelled();

    [GeneratedRegex(@"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +", AnyCase)]
    private static partial Regex Weekday();

    [GeneratedRegex(@"^(?<a>[0-9]{4})[-/.年년] ?(?<b>[0-9]{1,2})[-/.月월] ?(?<c>[0-9]{1,2})(?![0-9])([日일]|\.(?= |$))?|^(?<a>(19|20)[0-9]{2})(?<b>0[1-9]|1[0-2])(?<c>[0-3][0-9])(?=([0-9]{2})*(?![0-9.,]))")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^(?<a>[0-9]{1,2})(?<mark>[-/.]) ?(?<b>[0-9]{1,2})\k<mark> ?(?<c>[0-9]{4}|[0-9]{2})(?![0-9])")]
    private static partial Regex Numeric();

    [GeneratedRegex(
        @"^(?:(?<a>[0-9]{1,2})(?:st|nd|rd|th|\.)?[-/ ]?)?(?<b>jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?(?(a)|[-/ ](?<a>[0-9]{1,2})(?:st|nd|rd|th)?(?![0-9])),?[-/ ]?(?<c>[0-9]{4}|[0-9]{2})(?![0-9])",
        AnyCase)]
    private static partial Regex MonthNamed();
}
