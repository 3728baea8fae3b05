using System.Globalization;
using System.Text;

namespace EdpPlatform.Platform.Reports;

/// <summary>Numbers and users' names as a report shows them, the same in every culture.</summary>
internal static class ReportText
{
    public static string Number(double? value, string format = "N0") => value is { } number && double.IsFinite(number)
        ? (number + 0.0).ToString(Math.Abs(number) < 1e15 ? format : "0.0e0", CultureInfo.InvariantCulture)
        : "";

    public static string Money(double? amount) => Number(amount, Math.Abs(amount ?? 0) < 1e3 ? "N4" : "N2");

    public static string Small(double? value) => value == 0 ? "0" : Number(value, "0.0e0");

    public static string Bytes(double bytes) => bytes switch
    {
        < 1e3 => $"{Number(bytes)} B",
        < 1e6 => $"{Number(bytes / 1e3, "0.#")} kB",
        < 1e9 => $"{Number(bytes / 1e6, "0.#")} MB",
        _ => $"{Number(bytes / 1e9, "0.#")} GB",
    };

    /// <summary>Text that XML can hold and that cannot reorder its neighbours, cut in the middle because names tend to differ at their ends.</summary>
    public static string Plain(string text, int mostLetters)
    {
        var letters = text.EnumerateRunes().Select(letter => IsUnprintable(letter) ? " " : letter.ToString()).ToArray();
        var tail = mostLetters / 3;
        return letters.Length <= mostLetters ? string.Concat(letters) : $"{string.Concat(letters[..(mostLetters - tail - 1)])}…{string.Concat(letters[^tail..])}";
    }

    private static bool IsUnprintable(Rune letter) => Rune.IsControl(letter) || letter.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF;
}
