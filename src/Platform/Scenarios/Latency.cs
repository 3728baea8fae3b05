using System.Globalization;
using System.Text.Json;

namespace EdpPlatform.Platform;

/// <summary>How long a message is under way. Each one's time is drawn evenly from this range.</summary>
/// <param name="LeastMs">The shortest.</param>
/// <param name="MostMs">The longest.</param>
public readonly record struct Latency(double LeastMs, double MostMs)
{
    private const double MsPerSecond = 1_000;

    /// <summary>The same time for every message.</summary>
    public Latency(double ms)
        : this(ms, ms)
    {
    }

    internal bool IsValid => LeastMs >= 0 && LeastMs <= MostMs && MostMs <= JsonInput.LargestNumber;

    /// <summary>As <c>--latency-ms</c> takes it: 200, or 100:300.</summary>
    public override string ToString() => LeastMs == MostMs ? Figures.Typed(LeastMs) : $"{Figures.Typed(LeastMs)}:{Figures.Typed(MostMs)}";

    internal static Latency Parse(string text)
    {
        var parts = Array.ConvertAll(text.Split(':'), Number);
        var latency = parts.Length <= 2 ? new Latency(parts[0], parts[^1]) : new Latency(double.NaN);
        return latency.IsValid
            ? latency
            : throw new InputException($"--latency-ms: '{text}' is no latency. Give milliseconds, such as 200, or LEAST:MOST, such as 100:300.");

        static double Number(string part) =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var ms) ? ms : double.NaN;
    }

    internal static Latency Read(JsonInput value) => value switch
    {
        { Kind: JsonValueKind.Number } => new Latency(value.NotNegative()),
        { Kind: JsonValueKind.Array, Children: [var least, var most] } => least.NotNegative() <= most.NotNegative()
            ? new Latency(least.RawNumber, most.RawNumber)
            : throw value.Error($"{least.RawNumber} is above {most.RawNumber}. Write it as [least, most]."),
        _ => throw value.Mismatch("a number, or [least, most]"),
    };

    /// <summary>The time that lies a share of the way from the least to the most.</summary>
    internal double SecondsAt(double share) => double.Lerp(LeastMs, MostMs, share) / MsPerSecond;
}
