using System.Globalization;

namespace EdpPlatform.Platform;

/// <summary>Numbers on their way into files and messages.</summary>
internal static class Figures
{
    public static double Rounded(double value, int significantDigits) =>
        double.Parse(value.ToString($"G{significantDigits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Text that reads back as the same number. Adding zero turns -0 into 0.</summary>
    public static string Exact(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    /// <summary>Null for what JSON cannot hold.</summary>
    public static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
