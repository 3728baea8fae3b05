using System.Globalization;
using EdpPlatform.Platform;
using Xunit;

namespace MySolverPlugin.Tests;

/// <summary>Compares a run with the stored one. To accept a change, rename the .received.txt file to .verified.txt.</summary>
public class SnapshotTests
{
    [Fact]
    public Task Ieee39Day()
    {
        using var host = new EdpHost(new() { HomeFolder = (string)AppContext.GetData("EdpHome")!, WorkFolder = (string?)AppContext.GetData("PluginFolder") });
        var result = host.Run(host.LoadScenario("ieee39-day"), new() { Solver = "my-solver" });
        Assert.True(result.Status == RunStatus.Converged, result.Message);

        string[] lines =
        [
            Line("rounds", [result.Rounds]),
            Line("cost", [result.TotalCost ?? double.NaN]),
            Line("prices", result.Prices),
            .. result.Units.Select(unit => Line(unit.Id, unit.Mw)),
        ];
        return Verify(string.Join('\n', lines)).DisableDiff().UseStringComparer((received, verified, _) => Task.FromResult(Compare(received, verified)));
    }

    // Last digits differ between processors, so numbers compare by tolerance.
    private static double Tolerance(string lineName, double stored) => lineName switch
    {
        "rounds" => 1 + 0.1 * stored,
        "cost" => 2e-6 * Math.Abs(stored),
        "prices" => 0.005,
        _ => 0.05,
    };

    private static string Line(string name, IEnumerable<double> values) =>
        $"{name} {string.Join(' ', values.Select(value => (Math.Round(value, 3) + 0.0).ToString(CultureInfo.InvariantCulture)))}";

    private static CompareResult Compare(string received, string verified)
    {
        string[] now = received.Split('\n'), before = verified.TrimEnd().Split('\n');
        var changes = now.Zip(before).Where(pair => !Matches(pair.First.Split(' '), pair.Second.Split(' '))).Select(pair => $"{pair.Second}\nbecame\n{pair.First}");
        return now.Length != before.Length ? CompareResult.NotEqual("The number of lines differs.")
            : changes.FirstOrDefault() is { } change ? CompareResult.NotEqual(change)
            : CompareResult.Equal;
    }

    private static bool Matches(string[] now, string[] before) => now.Length == before.Length && now[0] == before[0]
        && Numbers(now).Zip(Numbers(before)).All(pair => Math.Abs(pair.First - pair.Second) <= Tolerance(before[0], pair.Second));

    private static IEnumerable<double> Numbers(string[] words) => words.Skip(1).Select(word => double.Parse(word, CultureInfo.InvariantCulture));
}
