using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace EdpPlatform.GridData;

/// <summary>A text file of rows. Its limits are checked by a quick scan, before any row is built.</summary>
internal sealed partial class CsvSheet : Sheet
{
    /// <summary>Stands for the separator of a single-column file, whose lines are not split.</summary>
    private const string NoSeparator = "\u001F";

    private readonly string text;
    private readonly bool isGuessed;

    public CsvSheet(InputFile file, string? separator, Encoding? encoding)
    {
        Name = file.Path;
        text = TextFile.TextOf(file, "profile", out isGuessed, encoding);
        CheckLines();
        if (SeparatorLine().Match(text) is { Success: true } declaration)
        {
            separator ??= declaration.Groups[1].Value;
            text = text[declaration.Length..];
        }

        Separators = separator is null ? [NoSeparator, ",", ";", "\t", "|"] : [separator];
    }

    public override string Name { get; }

    public override IReadOnlyList<string> Separators { get; }

    public override string NameHint => isGuessed
        ? " The file is not Unicode, and was read as Windows-1252. If that garbles it, save it as UTF-8, "
            + "or set \"encoding\", such as \"shift_jis\", \"gbk\", \"euc-kr\" or \"big5\"."
        : "";

    /// <summary>A message that quotes letters of a guessed code page says so.</summary>
    public override InputException Fault(int line, string problem) =>
        base.Fault(line, Ascii.IsValid(problem) || problem.EndsWith(NameHint, StringComparison.Ordinal) ? problem : problem + NameHint);

    public override IEnumerable<CsvRow> Rows(string separator) => Parse(separator, mayBeWrong: false);

    public override List<CsvRow> Opening(string separator, int count) => [.. Parse(separator, mayBeWrong: true).Take(count)];

    public override void CheckQuotes(string separator)
    {
        for (var open = text.IndexOf('"'); open >= 0;)
        {
            var before = text.AsSpan(0, open);
            before = separator == " " ? before : before.TrimEnd(' ');
            var startsCell = before.IsEmpty || before[^1] == '\n' || before[^1] == separator[0];
            var close = startsCell ? ClosingQuote(open) : open;
            var swallowsRows = close == text.Length && text.AsSpan(open).TrimEnd().Contains('\n');
            if (swallowsRows || close - open > MaxLineLength)
            {
                var line = before.Count('\n') + 1;
                throw Fault(line, "a quote opens here and is not closed, which hides the rows below. Close it, or remove it.");
            }

            open = close < text.Length ? text.IndexOf('"', close + 1) : -1;
        }
    }

    /// <summary>The place of the quote that ends a cell, or the end of the text. A doubled quote is part of the cell.</summary>
    private int ClosingQuote(int open)
    {
        var close = text.IndexOf('"', open + 1);
        while (close >= 0 && close + 1 < text.Length && text[close + 1] == '"')
        {
            close = text.IndexOf('"', close + 2);
        }

        return close >= 0 ? close : text.Length;
    }

    private void CheckLines()
    {
        var line = 0;
        var rows = 0;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            line++;
            var content = text.AsSpan(range);
            if (content.Length > MaxLineLength)
            {
                throw Fault(line, $"this line passes the limit of {MaxLineLength} characters. A profile has one row for each time.");
            }

            if (!content.TrimStart(",; \t").IsEmpty && ++rows > MaxRows)
            {
                throw Fault(line, TooLarge);
            }
        }
    }

    private IEnumerable<CsvRow> Parse(string separator, bool mayBeWrong)
    {
        string? misquoted = null;
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            IgnoreBlankLines = false,
            TrimOptions = separator == " " ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = separator == " " ? [] : [' '],
            MaxFieldSize = MaxLineLength,

            // Stray quotes stay in the cell, so that "1"2 cannot pass as 12.
            BadDataFound = bad => misquoted = bad.Field,
        };
        using var parser = new CsvParser(new StringReader(text), settings);
        for (var line = 1; Advance(parser, line, mayBeWrong); line += parser.RawRecord.AsSpan().Count('\n'))
        {
            var cells = new string[parser.Count <= MaxColumns ? parser.Count : throw Fault(line, TooLarge)];
            for (var column = 0; column < cells.Length; column++)
            {
                misquoted = null;
                var cell = parser[column];
                cells[column] = CellText.Plain(misquoted ?? cell);
            }

            if (CsvRow.Of(line, cells) is { } row)
            {
                yield return row;
            }
        }
    }

    private bool Advance(CsvParser parser, int line, bool mayBeWrong)
    {
        try
        {
            return parser.Read();
        }
        catch (MaxFieldSizeException)
        {
            return mayBeWrong ? false : throw Fault(line, $"a cell passes the limit of {MaxLineLength} characters. Check its quotes.");
        }
    }

    [GeneratedRegex("""\A"?sep=([^"\n])"?[,;\t]*(?=\n)""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SeparatorLine();
}
