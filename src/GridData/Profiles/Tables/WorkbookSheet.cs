using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace EdpPlatform.GridData;

/// <summary>One sheet of an Excel workbook, with its cells as a CSV file would have them.</summary>
internal sealed class WorkbookSheet : Sheet
{
    private const string WayOut = "Save it as .xlsx without a password, or as CSV.";

    private readonly string path;
    private readonly List<string> tabs = [];
    private readonly List<CsvRow> rows = [];
    private readonly HashSet<string> hiddenTabs = [];
    private readonly HashSet<int> hiddenRows = [];
    private string tab = "";

    public WorkbookSheet(InputFile file, string? wantedTab)
    {
        path = file.Path;

        // The library asks for a legacy code page whatever the file.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var archive = file.StartsWith(ZipSignature) ? OpenArchive(file) : null;
            using var reader = ExcelReaderFactory.CreateReader(file.Open());
            Choose(reader, wantedTab);
            ReadRows(reader, archive is null ? null : SheetSurvey.Of(archive, tab));
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook brings out every kind of exception from the library.
            throw new InputException($"{path}: this workbook cannot be read: {error.Message.TrimEnd('.')}. {WayOut}", error);
        }
    }

    public override string Name => $"{path}, sheet {CellText.Quote(tab)}";

    public override string Tab => tab;

    public override string NameHint => tabs.Count > 1
        ? $" \"sheet\" chooses from: {Spelling.List(tabs.ConvertAll(name => hiddenTabs.Contains(name) ? $"{name} (hidden)" : name))}."
        : "";

    /// <summary>A workbook's numbers have a decimal point, as those of a comma-separated file do.</summary>
    public override IReadOnlyList<string> Separators => [","];

    private static ReadOnlySpan<byte> ZipSignature => "PK\x03\x04"u8;

    /// <summary>That of the older .xls, and of a workbook with a password.</summary>
    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>The content tells, since operators publish text files named .xls.</summary>
    public static bool IsWorkbook(InputFile file) => file.StartsWith(ZipSignature) || file.StartsWith(CompoundFileSignature);

    public override IEnumerable<CsvRow> Rows(string separator) => rows;

    public override bool IsHidden(int line) => hiddenRows.Contains(line);

    private ZipArchive OpenArchive(InputFile file)
    {
        // No entry gives more than the length that it declares, so the sum is a true bound.
        var archive = new ZipArchive(file.Open());
        if (archive.Entries.Sum(entry => (double)entry.Length) > InputFile.MaxBytes)
        {
            throw TooLargeUnpacked();
        }

        if (!archive.Entries.Any(entry => entry.Name.StartsWith("workbook.", StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException($"{path}: this is a zip archive, but no Excel workbook. Unpack it, or save it as .xlsx or CSV.");
        }

        return archive;
    }

    private void Choose(IExcelDataReader reader, string? wanted)
    {
        do
        {
            tabs.Add(reader.Name ?? throw new FormatException("it has no sheet"));
            if (reader.VisibleState is "hidden" or "veryhidden")
            {
                hiddenTabs.Add(tabs[^1]);
            }
        }
        while (reader.NextResult());

        var index = wanted is null
            ? Math.Max(0, tabs.FindIndex(name => !hiddenTabs.Contains(name)))
            : tabs.FindIndex(name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            throw new InputException(
                $"{path}: \"sheet\" is {CellText.Quote(wanted ?? "")}, but the workbook has no such sheet. "
                + Spelling.Suggest(wanted ?? "", tabs));
        }

        tab = tabs[index];
        reader.Reset();
        for (var passed = 0; passed < index; passed++)
        {
            reader.NextResult();
        }
    }

    private void ReadRows(IExcelDataReader reader, SheetSurvey? survey)
    {
        var height = Math.Min(reader.RowCount, survey?.Rows ?? int.MaxValue);
        var width = Math.Min(reader.FieldCount, survey?.Columns ?? int.MaxValue);
        if (height > MaxRows || width > MaxColumns)
        {
            throw new InputException($"{Name}: {TooLarge}");
        }

        // As CSV, each cell would take a separator, and each use of a shared text its whole length.
        var characters = (long)height * width;
        var merged = new MergedCells(reader.MergeCells ?? [], width);
        var cells = new string[width];
        for (var line = 1; line <= height && characters <= InputFile.MaxBytes && reader.Read(); line++)
        {
            for (var column = 0; column < width; column++)
            {
                cells[column] = survey?.Faults.GetValueOrDefault((line, column)) ?? WorkbookCell.Text(reader, column);
            }

            var isFilledIn = merged.Fill(line, cells);
            var length = cells.Sum(cell => (long)cell.Length);
            if (length > MaxLineLength)
            {
                throw Fault(line, $"this row passes the limit of {MaxLineLength} characters. A profile has one row for each time.");
            }

            characters += length;
            if (CsvRow.Of(line, cells, isFilledIn) is { } row)
            {
                rows.Add(row);
            }

            if (reader.RowHeight == 0)
            {
                hiddenRows.Add(line);
            }
        }

        if (characters > InputFile.MaxBytes)
        {
            throw TooLargeUnpacked();
        }

        // Formulas that were dragged past the data leave rows of errors.
        var end = rows.FindLastIndex(row => row.Cells.Any(cell => cell is not ("" or ['#', ..]))) + 1;
        rows.RemoveRange(end, rows.Count - end);
    }

    private InputException TooLargeUnpacked() => new(string.Create(
        CultureInfo.InvariantCulture,
        $"{path}: unpacked, this workbook is larger than the limit of {InputFile.MaxBytes >> 20} MB. Cut it down to the part you need."));
}
