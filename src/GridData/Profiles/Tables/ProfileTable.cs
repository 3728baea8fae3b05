using System.Text.RegularExpressions;

namespace EdpPlatform.GridData;

/// <summary>A file's header and data rows, without the comments, units and totals around them.</summary>
internal sealed partial class ProfileTable
{
    /// <summary>Times and areas stand on the left, so only these columns are searched in depth. A file may have thousands.</summary>
    public const int LeftColumns = 12;

    private readonly TableHeader header;
    private readonly int usualCellCount;

    public ProfileTable(Sheet sheet, string separator, TableHeader header, IReadOnlyList<CsvRow> rows)
    {
        Sheet = sheet;
        Separator = separator;
        this.header = header;
        Names = [.. Header.Cells];
        Rows = rows.Count > 0 ? rows : throw Fault(Header, "there are no rows of data below this header.");
        Marks = new DecimalMarks(this);
        usualCellCount = Math.Min(Header.Count, Tally.Commonest(rows.Select(row => row.Count)) ?? 0);
    }

    public Sheet Sheet { get; }

    public string Separator { get; }

    public CsvRow Header => header.Row;

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<CsvRow> Rows { get; }

    /// <summary>The row of units below the header, if any.</summary>
    public CsvRow? Units { get; init; }

    /// <summary>The titles and comments around the data.</summary>
    public IReadOnlyList<CsvRow> Notes { get; init; } = [];

    public DecimalMarks Marks { get; }

    /// <summary>The header of another table, at which this one ends.</summary>
    public CsvRow? NextHeader { get; init; }

    /// <summary>For a message about missing rows: where the table ends, with a space before it; or nothing.</summary>
    public string EndHint => NextHeader is null
        ? ""
        : $" The table ends at line {NextHeader.Line}, where another header begins. If the rows below belong to it, give both one header.";

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The table with only these of its rows.</summary>
    public ProfileTable With(IReadOnlyList<CsvRow> rows) =>
        new(Sheet, Separator, header, rows) { Units = Units, Notes = Notes, NextHeader = NextHeader };

    /// <summary>All that stands above a column: its name, and what the row of units adds.</summary>
    public string Heading(int column) => $"{header.FullName(column)} {Units?[column]}".Trim();

    /// <summary>Whether the search for these names would end at this table: it has them all, and no row above it has.</summary>
    public bool IsFirstWith(IReadOnlyList<string> names) => names.All(name => header.Find(name).Count > 0)
        && (names.Count == 0 || !Notes.Any(note => note.Line < header.FirstLine && HeaderSearch.Shows(note, names)));

    /// <summary>The place of a column of values. A merged name stands for the column that it is written in, with a warning.</summary>
    public int ValueColumnOf(string name, List<string> warnings)
    {
        var alike = header.Find(name);
        if (alike.Count < 2 || !header.IsMergedOver(name, alike))
        {
            return ColumnOf(name, "column");
        }

        warnings.Add(Remark(Header, $"{CellText.Quote(name)} is merged over {FullNames(alike)}, and only the first is read. "
            + "Name the one that is meant in \"column\", or list those to add up."));
        return alike[0];
    }

    /// <summary>The place of the column that the scenario's <paramref name="key"/> names.</summary>
    public int ColumnOf(string name, string key)
    {
        var alike = header.Find(name);
        var exact = alike.FindAll(column => Names[column] == name);
        return (exact.Count == 1 ? exact : alike) switch
        {
            [var column] => column,
            [] => throw Fault(
                Header,
                $"\"{key}\" is {CellText.Quote(name)}, but the header has no such column. {Spelling.Suggest(name, Names)}"),
            _ when CellText.Key(Names[alike[0]]) != CellText.Key(name) => throw Fault(
                Header,
                $"the header has two rows, as merged cells give, and {CellText.Quote(name)} fits {alike.Count} columns. "
                + $"Name one of them in \"{key}\": {FullNames(alike)}."),
            _ => throw Fault(
                Header,
                $"{alike.Count} columns are named {CellText.Quote(name)}. Rename all but the one that \"{key}\" means."),
        };
    }

    /// <summary>Refuses a row in which <paramref name="column"/> may not lie under its name.</summary>
    public void CheckAlignment(CsvRow row, int column)
    {
        // No separator can split a workbook's cell.
        if (Sheet.Tab is not null)
        {
            return;
        }

        var byCommas = Separator == ",";
        var overflows = row.Width > Header.Count || (byCommas && CellText.StartsAsFigure(row[Names.Count]));

        // An empty last column can take up the second half of a split number, so that nothing overflows.
        var mayBeSplit = byCommas && row.Count > usualCellCount && column < Names.Count - 1
            && Enumerable.Range(0, column + 1).Any(left => SplitNumber().IsMatch($"{row[left]},{row[left + 1]}"));
        if (overflows || mayBeSplit)
        {
            var cure = byCommas
                ? "A comma inside a number splits it: put such numbers in quotes, or save the file with semicolons."
                : "Give every column a name, or set \"separator\".";
            var (cells, expected) = overflows ? (row.Width, Names.Count) : (row.Count, usualCellCount);
            throw Fault(
                row,
                $"{CellText.Quote(string.Join(Separator, row.Cells))} has {cells} cells where {expected} are expected. {cure}");
        }
    }

    public InputException Fault(CsvRow row, string problem) => Sheet.Fault(row.Line, problem);

    public string Remark(CsvRow row, string remark) => Sheet.Remark(row.Line, remark);

    private string FullNames(List<int> columns) => Spelling.List(columns.ConvertAll(column => CellText.Quote(header.FullName(column))));

    [GeneratedRegex(@"^[+-]?[0-9][0-9. ']*,([0-9]+|[0-9]{3}\.[0-9]+)$")]
    private static partial Regex SplitNumber();
}
