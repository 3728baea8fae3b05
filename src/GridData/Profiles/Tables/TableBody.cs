using System.Text.RegularExpressions;

namespace EdpPlatform.GridData;

/// <summary>Parts the rows of data under a header from the comments, units, totals and other tables around them.</summary>
internal sealed partial class TableBody
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>Tags are such as H, D and HDR.</summary>
    private const int LongestTag = 3;

    private readonly Sheet sheet;
    private readonly TableHeader header;
    private readonly List<CsvRow> notes = [];
    private readonly List<CsvRow> rows = [];
    private readonly List<string> warnings = [];
    private CsvRow? units;
    private CsvRow? nextHeader;

    private TableBody(Sheet sheet, TableHeader header)
    {
        this.sheet = sheet;
        this.header = header;
    }

    public static ProfileTable Read(Sheet sheet, string separator, TableHeader header) => new TableBody(sheet, header).Read(separator);

    public static bool HoldsUnits(CsvRow row) =>
        (row.Cells.Any(Unit().IsMatch) && !row.Cells.Any(CellText.StartsAsFigure))
            || (row.Width > 1 && row.Cells.All(cell => cell is "" or "-"));

    private static bool IsFooter(CsvRow row) => Total().IsMatch(row[0])
        || (row[0].Count(char.IsLetter) > 6 && !CellText.StartsAsFigure(row[0]) && row[0].Contains(' ', StringComparison.Ordinal)
            && !DateText.StartsAsDate(row[0]) && !row.Cells.Skip(1).Any(CellText.StartsAsFigure));

    private static bool IsName(string cell) => cell.Any(char.IsLetter) && !CellText.IsFigure(cell) && !NoValue().IsMatch(cell);

    private static bool IsTag(string cell) => cell.Length is > 0 and <= LongestTag && cell.All(char.IsAsciiLetterUpper);

    private bool HasHeadersTag(CsvRow row) => IsTag(row[0]) && row[0] == header.Row[0] && !row.Cells.Any(CellText.IsFigure);

    private ProfileTable Read(string separator)
    {
        List<CsvRow> below = [];
        foreach (var row in sheet.Rows(separator).Where(row => row.Line < header.FirstLine || row.Line > header.Row.Line))
        {
            (row.Line < header.FirstLine || Comment().IsMatch(row[0]) ? notes : below).Add(row);
        }

        TakeOwnRows(below);
        DropTaggedNotes();
        DropFooter();
        var titles = notes.FindAll(note => note.Line < header.FirstLine);
        var (datedHeader, datedRows) = DateHeadings.Spread(header, titles, rows);
        return new ProfileTable(sheet, separator, datedHeader, FillDown.Apply(datedHeader.Row, datedRows))
        {
            Units = datedHeader == header ? units : units?.After(""),
            Notes = notes,
            NextHeader = nextHeader,
            Warnings = warnings,
        };
    }

    /// <summary>The table ends where another header begins, and goes on where its own is repeated.</summary>
    private void TakeOwnRows(List<CsvRow> below)
    {
        var isOwn = true;
        foreach (var (index, row) in below.Index())
        {
            if (header.IsRepeatedBy(row))
            {
                isOwn = true;
            }
            else if (rows.Count == 0 && units is null && (HoldsUnits(row) || HasHeadersTag(row)))
            {
                units = row;
                Warn(row, "skipped as a row of units. Values are taken as they are, without conversion.");
            }
            else if (isOwn && (units is null || !row.IsLike(units)))
            {
                isOwn = rows.Count == 0 || index + 1 == below.Count || !IsAnotherHeader(row, below[index - 1], below[index + 1]);
                if (isOwn)
                {
                    rows.Add(row);
                }
                else
                {
                    EndAt(row);
                }
            }
        }
    }

    /// <summary>A header has names where the data has figures, and names all the columns below it.</summary>
    private bool IsAnotherHeader(CsvRow row, CsvRow previous, CsvRow next)
    {
        if (CellText.IsFigure(row[0]) || next.Width > row.Width)
        {
            return false;
        }

        var data = rows[0];
        var sharesNames = row[0] == header.Row[0] || (row.Width > 2 && row.Cells.Skip(1).SequenceEqual(header.Row.Cells.Skip(1)));
        if (row[0].Length > 0 && sharesNames && CellText.IsFigure(data[0]))
        {
            return !row.Cells.Any(DateText.StartsAsDate);
        }

        var columns = Enumerable.Range(0, row.Width);
        if (columns.Any(column => CellText.IsFigure(row[column]) && !CellText.IsFigure(header.Row[column])))
        {
            return false;
        }

        // One word among figures is more likely a faulty value, unless an empty line sets its row apart.
        var overFigures = columns.Where(column => CellText.IsFigure(data[column]) || CellText.IsFigure(previous[column]));
        var names = overFigures.Select(column => row[column]).Where(IsName).Distinct().Count();
        var standsApart = row.Line > previous.Line + 1 && row.Cells.Count(IsName) >= Math.Min(2, header.Row.Width);
        return names > 1 || (names == 1 && standsApart);
    }

    private void EndAt(CsvRow otherHeader)
    {
        // The other table may have a title.
        while (header.Row.Width > 1 && rows.Count > 1 && rows[^1].Width == 1 && !CellText.IsFigure(rows[^1][0]))
        {
            rows.RemoveAt(rows.Count - 1);
        }

        if (nextHeader is null)
        {
            nextHeader = otherHeader;
            Warn(otherHeader, $"{CellText.Quote(string.Join(", ", otherHeader.Cells))} heads another table, whose rows are skipped.");
        }
    }

    /// <summary>Where each row of data starts with one tag, such as D, a shorter row with another tag is a note.</summary>
    private void DropTaggedNotes()
    {
        if (!IsTag(header.Row[0]) || rows.Find(row => row.Width >= header.Row.Width) is not { } data || !IsTag(data[0]))
        {
            return;
        }

        var others = rows.FindAll(row => row[0] != data[0]);
        if (others.TrueForAll(row => IsTag(row[0]) && row.Width < header.Row.Width))
        {
            notes.AddRange(others);
            rows.RemoveAll(row => row[0] != data[0]);
        }
    }

    private void DropFooter()
    {
        var end = rows.FindLastIndex(row => !IsFooter(row)) + 1;
        if (end < rows.Count)
        {
            Warn(rows[end], $"{CellText.Quote(rows[end][0])} and any lines below it are skipped as totals or notes.");
            notes.AddRange(rows[end..]);
            rows.RemoveRange(end, rows.Count - end);
        }
    }

    private void Warn(CsvRow row, string remark) => warnings.Add(sheet.Remark(row.Line, remark));

    // A spreadsheet's #N/A or #### is a faulty value, not a comment.
    [GeneratedRegex(@"^(//|```|#(?!#*$|N/A|NV$|[A-Z/0]+[!?]))")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^([kmg]wh?|p\.?u\.?|\[[^0-9]+\]|\([^0-9]+\))$", AnyCase)]
    private static partial Regex Unit();

    [GeneratedRegex(@"^((grand |sub)?totals?|sum|summe|gesamt|average|mean|min|max|minimum|maximum):?$", AnyCase)]
    private static partial Regex Total();

    [GeneratedRegex(@"^([#=].*|n[/.]?[ade]\.?|na[nt]|null|none|missing|no data|-?inf(inity)?)$", AnyCase)]
    private static partial Regex NoValue();
}
