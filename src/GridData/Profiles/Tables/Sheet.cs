using System.Text;

namespace EdpPlatform.GridData;

/// <summary>The rows of a CSV file, or of one sheet of a workbook, before anything is made of them.</summary>
internal abstract class Sheet
{
    public const int MaxRows = 2_000_000;
    public const int MaxColumns = 20_000;
    public const int MaxLineLength = 1_000_000;

    protected static readonly string TooLarge =
        $"the file passes the limit of {MaxRows} rows or {MaxColumns} columns. Cut it down to the part you need.";

    /// <summary>The file, and the sheet if it has several, as messages name them.</summary>
    public abstract string Name { get; }

    /// <summary>The name of the sheet in its workbook; null for a CSV file.</summary>
    public virtual string? Tab => null;

    /// <summary>Why else a name may not be found, such as another sheet or encoding, with a space before it; or nothing.</summary>
    public virtual string NameHint => "";

    /// <summary>The separators that its rows may have.</summary>
    public abstract IReadOnlyList<string> Separators { get; }

    public static Sheet Open(InputFile file, string? separator, string? tab, Encoding? encoding)
    {
        if (WorkbookSheet.IsWorkbook(file))
        {
            return new WorkbookSheet(file, tab);
        }

        return tab is null
            ? new CsvSheet(file, separator, encoding)
            : throw new InputException($"{file.Path}: \"sheet\" is for a workbook, and this is a text file. Remove the key.");
    }

    public abstract IEnumerable<CsvRow> Rows(string separator);

    /// <summary>The first rows, as far as they can be read with a separator that may be the wrong one.</summary>
    public virtual List<CsvRow> Opening(string separator, int count) => [.. Rows(separator).Take(count)];

    /// <summary>Refuses a quote that would swallow the rows below it.</summary>
    public virtual void CheckQuotes(string separator)
    {
    }

    public virtual bool IsHidden(int line) => false;

    public string Remark(int line, string remark) =>
        $"{Name}, {(IsHidden(line) ? "hidden " : "")}{(Tab is null ? "line" : "row")} {line}: {remark}";

    public virtual InputException Fault(int line, string problem) => new(Remark(line, problem));
}
