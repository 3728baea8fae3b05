using System.Text;
using System.Text.RegularExpressions;

namespace EdpPlatform.GridData;

/// <summary>Irons out the typography of cells, and words them for messages.</summary>
internal static partial class CellText
{
    /// <summary>Stands in a workbook's cell whose formula was never computed.</summary>
    public const string UnsavedFormula = "=...";

    private const int LongestQuote = 60;

    /// <summary>The T and Z of a stamp, or the PM of a time. With more letters, as in "5-min load", a cell is a name.</summary>
    private const int MostLettersInFigure = 2;

    /// <summary>The cell with plain spaces, minus signs and apostrophes, and without invisible marks or padding.</summary>
    public static string Plain(string cell)
    {
        if (Ascii.IsValid(cell))
        {
            return cell.Trim();
        }

        var visible = cell.Where(letter => letter is not ('\uFEFF' or '\u200B' or '\u200E' or '\u200F'));
        return string.Concat(visible.Select(PlainLetter)).Trim();
    }

    /// <summary>What is left of a column's name when case, spacing and a comment mark do not count.</summary>
    public static string Key(string name)
    {
        // Composing makes "é" one name however it was typed, but throws on broken text.
        var plain = Plain(name);
        var composed = plain.Any(letter => char.IsSurrogate(letter) || letter >= '\uFDD0') ? plain : plain.Normalize();
        return Spacing().Replace(composed.Length > 1 ? composed.TrimStart('#') : composed, "").ToLowerInvariant();
    }

    /// <summary>Whether the cell begins as a number, date or time does.</summary>
    public static bool StartsAsFigure(string cell) => cell.AsSpan().TrimStart("+-.,") is [>= '0' and <= '9', ..];

    /// <summary>Whether the cell is a number, a date or a time, and not a name.</summary>
    public static bool IsFigure(string cell) =>
        (StartsAsFigure(cell) && cell.Count(char.IsLetter) <= MostLettersInFigure) || DateText.StartsAsDate(cell);

    /// <summary>Whether the cell is empty, or a publisher's word for that, such as "-", "N/A" or "ND".</summary>
    public static bool LacksValue(string cell) => !cell.AsSpan().ContainsAnyInRange('0', '9') && cell != UnsavedFormula;

    /// <summary>What is wrong with a cell that a spreadsheet failed to compute, and the way out; null for any other.</summary>
    public static string? SpreadsheetFault(string cell) => cell switch
    {
        ['=', ..] => "is a formula whose value was never saved. Open the file in a spreadsheet program, and save it from there.",
        ['#', ..] => "is a spreadsheet's error. Mend the formula that gives it, or write the value in.",
        _ => null,
    };

    public static string Quote(string cell) => $"'{(cell.Length > LongestQuote ? cell[..LongestQuote] + "..." : cell).Replace('\n', ' ')}'";

    private static char PlainLetter(char letter) => letter switch
    {
        '\u2212' or (>= '\u2010' and <= '\u2013') => '-',
        '\u301C' => '~',
        '\u2019' or '\u02BC' => '\'',
        >= '\uFF01' and <= '\uFF5E' => (char)(letter - '\uFF01' + '!'),
        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
    };

    [GeneratedRegex(@"[\s_]+")]
    private static partial Regex Spacing();
}
