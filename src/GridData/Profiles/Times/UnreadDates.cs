using System.Text.RegularExpressions;

namespace EdpPlatform.GridData;

/// <summary>Keeps rows from being taken by position while a column looks like dates, since they may be of another day.</summary>
internal static partial class UnreadDates
{
    private const string Month =
        @"(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|(nov|dec)(ember)?)\b";

    public static void Refuse(ProfileTable table, List<CsvRow> sample)
    {
        var hasMonths = table.Names.Any(ColumnName.IsMonth);
        foreach (var (column, name) in table.Names.Index())
        {
            var isDayOfMonth = hasMonths && ColumnName.IsDay(name);
            var written = sample.FindAll(row => row[column].Length > 0);
            var dates = written.FindAll(row => isDayOfMonth || LooksLikeDate(row[column], name));
            if (2 * dates.Count > written.Count && !ColumnName.IsBookkeeping(name))
            {
                var cell = dates[0][column];
                var problem = CellText.SpreadsheetFault(cell)
                    ?? "looks like a date, but cannot be read as one, so the horizon's day cannot be found. Write it in full, as "
                    + "2026-02-01 or 2026-02-01 13:00. To take the rows in order, whatever their day, remove the column.";
                throw table.Fault(dates[0], $"{CellText.Quote(cell)} in column {CellText.Quote(name)} {problem}");
            }
        }
    }

    private static bool LooksLikeDate(string cell, string name)
    {
        if (NumberText.Parse(cell, '.') is not null || NumberText.Parse(cell, ',') is not null)
        {
            return LongCount().IsMatch(cell) || (DateCount().IsMatch(cell) && ColumnName.SaysDate(name));
        }

        if (CellText.SpreadsheetFault(cell) is not null)
        {
            return ColumnName.IsDate(name);
        }

        // 13.00.00 is a time of day, but the 15 of "15 Jul" is no hour.
        var isClock = ClockText.Parse(cell, standsAlone: true) is { } clock && (clock.Zone.Length == 0 || clock.IsRange);
        return !isClock && (DateShape().IsMatch(cell) || (ColumnName.SaysDate(name) && !CellText.LacksValue(cell)));
    }

    // Ten digits or more with a year in them are no power.
    [GeneratedRegex("^(?=[0-9]{10,}$)([0-9]{4})?20[0-9]{2}")]
    private static partial Regex LongCount();

    // Such as 0715, 260715 and 2026196.
    [GeneratedRegex("^[0-9]{4,}")]
    private static partial Regex DateCount();

    [GeneratedRegex(
        $$"""
        [0-9][-/._][0-9]{1,2}[-/._][0-9]                                  # three numbers
        | ^[0-9]{1,2}/[0-9]{1,2}\b | ^[0-9]{1,2}\.[0-9]{1,2}\.            # a day and a month
        | ^[0-9]{1,8}[-./]?[0-9]{0,2}[ T_]+[0-9]{1,2}:[0-9]{2}            # a number before a time
        | [0-9][月월] | [0-9][-/. ]*{{Month}} | \b{{Month}}[-/. ]+[0-9]   # a month by its name
        | ^(\p{L}+\W+)?[0-9]{1,2}\W*\p{L}[^0-9]{2,}[0-9]{2}([0-9]{2})?\b  # words between a day and a year
        | ^(19|20)[0-9]{2}[^0-9:]+[0-9]                                   # a year, and a week or a day
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex DateShape();
}
