using System.Globalization;
using System.Text.RegularExpressions;

namespace EdpPlatform.GridData;

/// <summary>The number of an hour or a period as it is written: 7, 07, HE07 or Hour 7.</summary>
/// <param name="Number">The number.</param>
/// <param name="IsRepeat">Whether it is marked as the second of two with that number, as 02X, 2* and 2B are.</param>
/// <param name="MarksEnd">Whether it says HE, for "hour ending".</param>
internal readonly partial record struct PeriodText(int Number, bool IsRepeat, bool MarksEnd)
{
    /// <summary>The minutes of a day of 25 hours.</summary>
    public const int MostPeriods = 1500;

    /// <summary>A word around fewer numbers than this, as in "Top 3" or "CO2", does not name periods.</summary>
    private const int LeastLabelled = 4;

    public static PeriodText? Parse(string cell)
    {
        var match = Form().Match(cell);
        if (!match.Success)
        {
            return null;
        }

        var number = int.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture);
        return number <= MostPeriods ? new PeriodText(number, match.Groups["repeat"].Success, match.Groups["end"].Success) : null;
    }

    /// <summary>Also reads a number with a word that is not known, such as "Block 7", if several of these cells have that word.</summary>
    public static Func<string, PeriodText?> ParserFor(IEnumerable<string> cells)
    {
        static string LabelOf(Match match) => match.Success ? match.Result("${before}#${after}") : "";
        var labels = cells.Select(cell => LabelOf(Labelled().Match(cell))).Where(label => label.Length > 0);
        var (usual, count) = labels.CountBy(label => label).OrderByDescending(tally => tally.Value).FirstOrDefault();
        return count < LeastLabelled ? Parse : cell => Parse(cell) ?? WithoutLabel(Labelled().Match(cell));

        PeriodText? WithoutLabel(Match match) => LabelOf(match) == usual ? Parse(match.Groups["number"].Value) : null;
    }

    [GeneratedRegex(@"^(?<before>(\p{L}[\p{L}\p{M} ._#-]*)?)(?<number>[0-9]{1,4})(?<after>([ ._º°]*\p{L}[\p{L}\p{M} .()]*)?)$")]
    private static partial Regex Labelled();

    // 1.0 is a script's number, but 1.00 is a time of day. "DST" stands on either of the two hours, so it is left to their order.
    [GeneratedRegex(
        @"^((?<end>he|hour[ _]?ending)|hb|hr?|hours?|p|sp|period|interval|q|t|stunde|heure)?[ _.]?(?<number>[0-9]{1,4})(\.0)?"
        + @" ?((?<repeat>[x*bdr])|a|h|[時时点點시]|\(?dst\)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Form();
}
