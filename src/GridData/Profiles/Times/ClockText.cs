using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace EdpPlatform.GridData;

/// <summary>A time of day as it is written.</summary>
/// <param name="Seconds">What the clock shows, from midnight; a whole day for 24:00.</param>
/// <param name="Zone">The offset or the name of a zone that follows it, or the range that it starts; empty for none.</param>
internal readonly partial record struct ClockText(int Seconds, string Zone)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int LongestText = 100;

    /// <summary>Whether it is the start of a range such as 00:00 - 01:00.</summary>
    public bool IsRange { get; init; }

    /// <summary>How far the clock moves over that range; 0 where the end cannot be read.</summary>
    public int RangeSeconds { get; init; }

    /// <summary>Whether it is marked as the second of two that the clock shows alike.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>Whether it says HE, for "hour ending".</summary>
    public bool MarksEnd { get; init; }

    /// <summary>
    /// Reads a time. After a date, 00:00-01:00 is a time with an offset; <paramref name="standsAlone"/> makes it a range.
    /// </summary>
    public static ClockText? Parse(string text, bool standsAlone)
    {
        if (text.Length > LongestText)
        {
            return null;
        }

        var dash = (standsAlone ? TightRange() : SpacedRange()).Match(text);
        if (!dash.Success)
        {
            return ParseOne(text);
        }

        var endText = text[(dash.Index + dash.Length)..];
        var end = ParseOne(DateText.StartsAsDate(endText) ? DateText.Split(endText)?.Rest ?? "" : endText);
        if (ParseOne(text[..dash.Index]) is not { } start)
        {
            return null;
        }

        var rangeSeconds = (end?.Seconds - start.Seconds + NodaConstants.SecondsPerDay) % NodaConstants.SecondsPerDay;
        return start with { Zone = start.Zone.Length > 0 ? start.Zone : end?.Zone ?? "", IsRange = true, RangeSeconds = rangeSeconds ?? 0 };
    }

    private static ClockText? ParseOne(string text)
    {
        var match = Clock().Match(text);
        var hour = Number(match, "hour");
        var half = match.Groups["half"];
        if (!match.Success || (half.Success && hour is 0 or > 12))
        {
            return null;
        }

        if (half.Success)
        {
            hour = (hour % 12) + (half.Value is "p" or "P" ? 12 : 0);
        }

        // Spreadsheets keep times as fractions of a day, and so can write 00:59:59.999 for 01:00.
        var seconds = (hour * 3600) + (Number(match, "minute") * 60) + Number(match, "second") + (Number(match, "tenths") >= 5 ? 1 : 0);
        if (seconds > NodaConstants.SecondsPerDay)
        {
            return null;
        }

        var zone = match.Groups["zone"].Value;
        return new ClockText(seconds, zone) { IsRepeat = match.Groups["repeat"].Success, MarksEnd = match.Groups["end"].Success };
    }

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    // "DST" stands on either of the two hours that the clock shows alike, so it is left to their order.
    [GeneratedRegex(
        """
        ^((?<end>he)\ ?)?
        (?<hour>[0-9]{1,2}) ((a|(?<repeat>b))(?=:))?
        (([:.h]|[時时点點시]\ ?)?(?<minute>[0-5][0-9])[分분]? ([:.]?(?<second>[0-5][0-9]) ([.,](?<tenths>[0-9])[0-9]*)? )? )?
        (\ ?(?<half>[ap])\.?\ ?m\.?(?![a-z]))?
        (\ ?((?<repeat>[x*b])|(?<end>he)|\(?dst\)?|a|h|hrs|uhr|[時时点點시]|\(?local(\ time)?\)?)(?![a-z]))?
        \ ?( (?<zone>(z|utc|gmt)?\ ?[+-](0?[0-9]|1[0-4])(:?[0-5][0-9])?) (\ ?[(\[]?[a-z_/]+[)\]]?)?
           | [(\[]?(?<zone>[a-z][a-z_/\ ]*([+-][0-9:]+)?)[)\]]?
           )?$
        """,
        AnyCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Clock();

    [GeneratedRegex(" (-|to|bis) (?=[0-9])|/(?=[0-9]{4}-)", AnyCase)]
    private static partial Regex SpacedRange();

    [GeneratedRegex("(?<=^[0-9]{1,2}(:[0-9]{2})?[時时点點시]?) ?[-~] ?(?=[0-9])| (-|to|bis) (?=[0-9])", AnyCase)]
    private static partial Regex TightRange();
}
