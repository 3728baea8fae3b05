using System.Text.RegularExpressions;

namespace EdpPlatform.GridData;

/// <summary>What the name of a column says about the times in it, however its words are joined.</summary>
internal static partial class ColumnName
{
    private const string Qualifiers = "(opr|oper|operating|delivery|trading|settlement|market|local|utc|gmt|[ecmp][sdp]t"
        + "|end|ended|ending|begin|beginning|start|starting|number|num|no|nr|id|index|of|the|day)*";

    public static bool IsAboutTime(string name) => StampName().IsMatch(Letters(name)) || IsHour(name) || IsPeriod(name);

    /// <summary>Whether a bare number under this name is a date.</summary>
    public static bool IsDate(string name) => DateName().IsMatch(Letters(name)) || DateName().IsMatch(Core(name));

    /// <summary>Whether it can only be about dates, as "time" and "day" need not be.</summary>
    public static bool SaysDate(string name) => DateWord().IsMatch(Letters(name));

    public static bool IsHour(string name) => HourName().IsMatch(Core(name));

    public static bool IsPeriod(string name) => PeriodName().IsMatch(Core(name));

    public static bool IsYear(string name) => Core(name) is "year" or "yr" or "jahr" or "año" or "ano" or "année" or "年" or "년" or "연도";

    public static bool IsMonth(string name) => Core(name) is "month" or "mo" or "monat" or "mes" or "mês" or "mois" or "月" or "월";

    public static bool IsDay(string name) => Core(name) is "day" or "dy" or "tag" or "día" or "dia" or "jour" or "日" or "일";

    public static bool IsDayOfYear(string name) => Core(name) is "doy" or "dayofyear" or "yday" or "julianday";

    public static bool IsMinute(string name) => Core(name) is "minute" or "minutes" or "分" or "분";

    public static bool IsZone(string name) => ZoneName().IsMatch(Letters(name));

    public static bool IsArea(string name) => AreaName().IsMatch(Letters(name));

    /// <summary>Whether numbers under it stand for places or things, and so are no periods.</summary>
    public static bool IsPlace(string name) => PlaceName().IsMatch(Letters(name)) && !IsAboutTime(name);

    public static bool IsClockChangeFlag(string name) => FlagName().IsMatch(Letters(name));

    public static bool IsLocal(string name) => LocalName().IsMatch(Letters(name));

    /// <summary>Whether it says when the row was written, and not when it applies.</summary>
    public static bool IsBookkeeping(string name) => BookkeepingName().IsMatch(Letters(name));

    /// <summary>The end of its row that a stamp under this name marks; null when the name says neither, or both.</summary>
    public static StampMark? MarkOf(string name)
    {
        var words = Words(name).ConvertAll(word => word.ToLowerInvariant());
        var saysStart = words.Exists(StartWord().IsMatch) || JoinedStart().IsMatch(Letters(name));
        var saysEnd = words.Exists(EndWord().IsMatch) || JoinedEnd().IsMatch(Letters(name));
        return (saysStart, saysEnd) switch
        {
            (true, false) => StampMark.Start,
            (false, true) => StampMark.End,
            _ => null,
        };
    }

    /// <summary>The words of a name: GMT, Interval and End of "GMTIntervalEnd".</summary>
    public static List<string> Words(string name) => [.. Word().Matches(name).Select(match => match.Value)];

    public static string Letters(string name) => string.Concat(CellText.Key(name).Where(char.IsLetter));

    /// <summary>The letters of a name without its zone, or what it has in brackets: "hour" of "Hour (CET/CEST)".</summary>
    private static string Core(string name) =>
        Letters(string.Concat(Words(Brackets().Replace(name, "")).Where(word => !ZoneNames.IsAbbreviation(word))));

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<=\w.*)[(\[][^)\]]*[)\]]")]
    private static partial Regex Brackets();

    [GeneratedRegex("date|time|datum|zeit|fecha")]
    private static partial Regex StampName();

    [GeneratedRegex("^(date|day|time|datetime|timestamp|datum|zeit|epoch|unixtime)(utc|gmt|local)?$"
        + "|(date|timestamp|fecha|дата|日付|日期|月日|日時|날짜|일자|일시)$")]
    private static partial Regex DateName();

    [GeneratedRegex($"^{Qualifiers}(h|hr|he|hb|hour|time|stunde|heures?|hora|ora|[時时시][刻間间간각]?|小时){Qualifiers}$")]
    private static partial Regex HourName();

    [GeneratedRegex($"^{Qualifiers}(period|interval|step|slot|timeslot|timeblock|quarterhour|halfhour|isp|ptu|mtu|sp){Qualifiers}$")]
    private static partial Regex PeriodName();

    [GeneratedRegex("^(local)?timezone(name|code|id|offset)?$|^tz(name|offset|id)?$|(utc|gmt)offset|offset(from|to)?(utc|gmt)|zeitzone|fuseau")]
    private static partial Regex ZoneName();

    [GeneratedRegex("country|area|region|name|code|market|node")]
    private static partial Regex AreaName();

    [GeneratedRegex("country|area|region|zone|node|bus(?!iness)|unit|^gen|plant|station|feeder|site|meter|customer|scenario|member|^id$")]
    private static partial Regex PlaceName();

    [GeneratedRegex("^date|date$|datum|fecha|дата|日付|日期|月日|日時|날짜|일자|일시")]
    private static partial Regex DateWord();

    [GeneratedRegex("^(is)?dst|repeat|duplicate|summertime|daylightsaving")]
    private static partial Regex FlagName();

    [GeneratedRegex("local|lokal|ortszeit")]
    private static partial Regex LocalName();

    [GeneratedRegex("creat|update|publish|issued|evaluated|changed|modified|retrieved|posted|generatedat|^run(date|time)|^asof")]
    private static partial Regex BookkeepingName();

    [GeneratedRegex("^(hb|from|von|ab|d[eé]but|inicio|anfang)$")]
    private static partial Regex StartWord();

    [GeneratedRegex("start|begin|(time|date|valid)from|datumvon")]
    private static partial Regex JoinedStart();

    [GeneratedRegex("^(he|to|ends?|ending|ended|ende|until|till|stop|finish|bis|fin|eoh)$")]
    private static partial Regex EndWord();

    [GeneratedRegex("(hour|hr|time|stamp|date|interval|period|utc|gmt|local)end|^end(time|date|of|hour|ing|interval|period)|validto$|datumbis")]
    private static partial Regex JoinedEnd();
}

/// <summary>Which end of its row a stamp marks.</summary>
internal enum StampMark
{
    Start,
    End,
}
