using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace EdpPlatform.Platform.Fmi;

/// <summary>
/// Fills in a printf format, which is how FMI 2 logs. .NET cannot be called with variable arguments, so its callback declares a fixed
/// number of words and of doubles, and this finds each argument where the platform's calling convention has put it.
/// </summary>
internal static partial class PrintfText
{
    /// <summary>Of Arm's eight registers for words, the logger's five fixed arguments leave these.</summary>
    private const int SpareArmRegisters = 3;

    private static readonly bool IsAppleArm = OperatingSystem.IsMacOS() && RuntimeInformation.ProcessArchitecture == Architecture.Arm64;

    /// <summary>Elsewhere a variable argument travels as a fixed one does, and doubles have registers of their own.</summary>
    private static readonly bool DoublesAreWords = OperatingSystem.IsWindows() || IsAppleArm;

    /// <summary>Widths and precisions are ignored. From a conversion that cannot be followed, the rest is left as it is.</summary>
    public static string Fill(string format, nint[] words, double[] doubles)
    {
        // Apple passes every variable argument on the stack.
        var nextWord = IsAppleArm ? SpareArmRegisters : 0;
        var nextDouble = 0;
        var isLost = false;
        return Conversion().Replace(format, conversion =>
        {
            var kind = conversion.Value[^1];
            var isReal = "aefg".Contains(char.ToLowerInvariant(kind), StringComparison.Ordinal);
            var isKnown = isReal || "%scdiuxXp".Contains(kind, StringComparison.Ordinal);
            var takesDouble = isReal && !DoublesAreWords;
            isLost |= !isKnown || (takesDouble ? nextDouble == doubles.Length : nextWord == words.Length);
            return isLost ? conversion.Value
                : kind == '%' ? "%"
                : takesDouble ? Real(doubles[nextDouble++])
                : isReal ? Real(BitConverter.Int64BitsToDouble(words[nextWord++]))
                : Word(words[nextWord++], kind, conversion.Groups["size"].Value);
        });
    }

    private static string Real(double value) => value.ToString("G9", CultureInfo.InvariantCulture);

    private static string Word(nint word, char kind, string size)
    {
        // The upper half of a word that holds an int is undefined, and on Windows a long is an int.
        var isWide = kind == 'p' || size is "ll" or "z" or "j" or "t" || (size == "l" && !OperatingSystem.IsWindows());
        var signed = isWide ? (long)word : (int)word;
        var unsigned = isWide ? (ulong)word : (uint)word;
        return kind switch
        {
            's' => Marshal.PtrToStringUTF8(word) ?? "",
            'c' => $"{(char)(byte)word}",
            'd' or 'i' => signed.ToString(CultureInfo.InvariantCulture),
            _ => unsigned.ToString(kind == 'u' ? "D" : "x", CultureInfo.InvariantCulture),
        };
    }

    [GeneratedRegex(@"%[-+#0-9.]*(?<size>hh|h|ll|l|z|j|t)?.")]
    private static partial Regex Conversion();
}
