using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace EdpPlatform.GridData;

/// <summary>Finds the columns that look like dates but cannot be read as such. Rows beside them may be of any day.</summary>
internal sealed partial class UnreadDates(ProfileTable table, List<CsvRow> sample, LocalDate horizonDay)
{
    /// <summary>A short number, such as 260715 or 46218, could as well be a load or a code unless it falls this near the horizon.</summary>
    private const int NearYears = 2;

    /// <summary>Unix time has reached this since 2001, and no power in MW does.</summary>
    private const double LeastLongCount = 1e9;

    /// <summary>Hourly records of load hardly go further back.</summary>
    private const int EarliestYear = 1990;

    private const int MostDaysInMonth = 31;

    private const string Month =
        @"(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|(nov|dec)(ember)?)\b";

    /// <summary>Each such column, with its refusal.</summary>
    public List<(int Column, InputException Fault)> Find()
    {
        List<(int, InputException)> found = [];
        foreach (var (column, name) in table.Names.Index())
        {
            var isFarValue = column >= ProfileTable.LeftColumns && NumberOf(table.Rows[0][column]) is not null;
            if ((isFarValue && !ColumnName.SaysDate(name)) || ColumnName.IsBookkeeping(name))
            {
                continue;
            }

            // A date may be written once, above empty cells or times of day.
            var rows = sample.FindAll(row => row[column].Length > 0 && !IsTimeOfDay(row[column]));
            rows.Sort((one, other) => one.Line.CompareTo(other.Line));
            var isRemark = !rows.Contains(table.Rows[0]) && 2 * rows.Count <= sample.Count;
            if (!isRemark && LooksLikeDates(column, rows))
            {
                var cell = rows[0][column];
                var problem = CellText.SpreadsheetFault(cell)
                    ?? "looks like a date, but cannot be read as one, so the horizon's day cannot be found. Write it in full, as "
                    + "2026-02-01 or 2026-02-01 13:00. To take the rows in order, whatever their day, remove the column.";
                found.Add((column, table.Fault(rows[0], $"{CellText.Quote(cell)} in column {CellText.Quote(name)} {problem}")));
            }
        }

        return found;
    }

    /// <summary>"15 Jul" reads as an hour in some zone, and 0715 as a time, but neither is sure to be one.</summary>
    private static bool IsTimeOfDay(string cell) => !cell.All(char.IsAsciiDigit)
        && NumberOf(cell) is null && ClockText.Parse(cell, standsAlone: true) is { } clock && (clock.Zone.Length == 0 || clock.IsRange);

    private static double? NumberOf(string cell) => NumberText.Parse(cell, '.') ?? NumberText.Parse(cell, ',');

    private static bool IsWrittenAsDate(string cell, string name) => CellText.SpreadsheetFault(cell) is null
        ? DateShape().IsMatch(cell) || (ColumnName.SaysDate(name) && !CellText.LacksValue(cell))
        : ColumnName.IsDate(name);

    private bool LooksLikeDates(int column, List<CsvRow> rows)
    {
        var name = table.Names[column];
        var texts = rows.FindAll(row => NumberOf(row[column]) is null);
        if (2 * texts.Count > rows.Count)
        {
            return 2 * texts.Count(row => IsWrittenAsDate(row[column], name)) > rows.Count;
        }

        var numbers = rows.Select(row => NumberOf(row[column])).OfType<double>().ToList();
        var isNamed = ColumnName.SaysDate(name) && FourDigits().IsMatch(rows[0][column]);
        var isDay = (ColumnName.IsDay(name) || ColumnName.IsDayOfYear(name))
            && table.Names.Any(other => ColumnName.IsMonth(other) || ColumnName.IsYear(other));
        return isNamed || isDay || IsYearBesideMonthAndDay(column, numbers) || CountTime(numbers);
    }

    private bool IsYearBesideMonthAndDay(int column, List<double> numbers)
    {
        bool IsMonthOrDay(int other) => other >= 0
            && table.Rows.Take(2).Select(row => NumberOf(row[other])).Distinct().ToList() is [>= 1 and <= MostDaysInMonth];
        var isYear = numbers.TrueForAll(double.IsInteger) && numbers.Min() >= EarliestYear && numbers.Max() <= horizonDay.Year + NearYears;
        return isYear && ((IsMonthOrDay(column + 1) && IsMonthOrDay(column + 2)) || (IsMonthOrDay(column - 1) && IsMonthOrDay(column - 2)));
    }

    private bool CountTime(List<double> numbers)
    {
        if (numbers.TrueForAll(SpellsDate))
        {
            return true;
        }

        // Counts of seconds or days run one way, and those of days by no more than one in a row.
        var signs = numbers.Zip(numbers.Skip(1), (earlier, later) => Math.Sign(later - earlier));
        var directions = signs.Where(sign => sign != 0).Distinct().Count();
        var areLong = directions == 1 && numbers.Min() >= LeastLongCount;
        var areDays = directions <= 1 && numbers.Max() - numbers.Min() < table.Rows.Count
            && DateText.Split(numbers[0].ToString(CultureInfo.InvariantCulture))?.ToDate("ymd") is { } day && IsNear(day.Year);
        return areLong || areDays;
    }

    private bool SpellsDate(double number)
    {
        // A leading zero is lost in a number.
        var digits = number.ToString("F0", CultureInfo.InvariantCulture);
        string[] spellings = [digits, "0" + digits];
        bool IsShortDate(string text) => YearOfTwoDigits().Match(text) is { Success: true } match
            && IsNear(DateText.FullYear(int.Parse(match.Groups["year"].ValueSpan, CultureInfo.InvariantCulture)));
        return double.IsInteger(number) && Array.Exists(spellings, text => YearOfFourDigits().IsMatch(text) || IsShortDate(text));
    }

    private bool IsNear(double year) => Math.Abs(year - horizonDay.Year) <= NearYears;

    [GeneratedRegex("^[0-9]{4}")]
    private static partial Regex FourDigits();

    // The year stands first or last, and a time may follow. A spreadsheet rounds a long stamp to 2.02607E+13.
    [GeneratedRegex("^(20[0-9]{2}(0[1-9]|1[0-2])[0-3][0-9]|([0-3][0-9]){2}20[0-9]{2})([0-9]{2,})?$")]
    private static partial Regex YearOfFourDigits();

    [GeneratedRegex("^((?<year>[0-9]{2})(0[1-9]|1[0-2])[0-3][0-9]|[0-3][0-9](0[1-9]|1[0-2])(?<year>[0-9]{2}))([0-9]{2})*$")]
    private static partial Regex YearOfTwoDigits();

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
