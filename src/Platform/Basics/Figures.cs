using System.Globalization;

namespace EdpPlatform.Platform.Basics;

/// <summary>The one set of number formats, for files, messages, the terminal and reports. They are the same in every culture.</summary>
internal static class Figures
{
    /// <summary>A double has no whole digits to show beyond this.</summary>
    private const double LargestInFull = 1e15;

    /// <summary>Below this, the default tolerance reaches past the cents.</summary>
    private const double LargestFineMoney = 1e6;

    /// <summary>Below this, two or three decimals would show an amount as nothing.</summary>
    private const double LeastInDecimals = 0.01;

    /// <summary>Text that reads back as the same number. Adding zero turns -0 into 0.</summary>
    public static string Exact(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The same as people write it: 1e-6, and not 1E-06.</summary>
    public static string Typed(double value) =>
        Exact(value).Replace("E-0", "e-", StringComparison.Ordinal).Replace('E', 'e');

    /// <summary>By default a count, such as 1,234. It is empty where there is no number.</summary>
    public static string Number(double? value, string format = "N0") => Finite(value) is { } number
        ? (number + 0.0).ToString(Math.Abs(number) < LargestInFull ? format : "0.0e0", CultureInfo.InvariantCulture)
        : "";

    /// <summary>A count with its noun, such as "1 step" or "24 steps".</summary>
    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A total cost, such as 2,786.5696 or 3,652,679.03.</summary>
    public static string Money(double? amount) => PartOfMoney(amount, amount);

    /// <summary>A part of a cost, to as many digits as the whole.</summary>
    public static string PartOfMoney(double? part, double? whole) => Number(part, Math.Abs(whole ?? 0) < LargestFineMoney ? "N4" : "N2");

    /// <summary>A power or an energy, such as 1,040 or 33.036.</summary>
    public static string Mw(double? value) => Number(value, "#,0.###");

    /// <summary>A frequency, to the millihertz.</summary>
    public static string Hz(double? value) => Number(value, "0.000");

    /// <summary>A simulated time, such as 12.34 or 86,400.</summary>
    public static string Seconds(double? value) => Number(value, "#,0.##");

    /// <summary>A gap or an imbalance, such as 3.4e-8.</summary>
    public static string Small(double? value) => value == 0 ? "0" : Number(value, "0.0e0");

    /// <summary>A power in a sentence, never rounded to nothing: 12.5, or 0.00069.</summary>
    public static string Amount(double value) => Number(value, Math.Abs(value) < LeastInDecimals ? "G2" : "0.###");

    /// <summary>Money in a sentence, never rounded to nothing: 1,204.5, or 2.1e-9.</summary>
    public static string Worth(double amount) => Number(amount, amount is > 0 and < LeastInDecimals ? "0.#e0" : "#,0.##");

    public static string Bytes(double bytes) => bytes switch
    {
        < 1e3 => $"{Number(bytes)} B",
        < 1e6 => $"{Number(bytes / 1e3, "0.#")} kB",
        < 1e9 => $"{Number(bytes / 1e6, "0.#")} MB",
        _ => $"{Number(bytes / 1e9, "0.#")} GB",
    };

    public static double Rounded(double value, int significantDigits) =>
        double.Parse(value.ToString($"G{significantDigits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Null for what JSON cannot hold.</summary>
    public static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
