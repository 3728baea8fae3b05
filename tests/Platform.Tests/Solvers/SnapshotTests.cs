using System.Globalization;

namespace EdpPlatform.Platform.Tests;

/// <summary>Stored results of every solver. Last digits differ between processors, so the text is ours and its numbers compare by tolerance.</summary>
public class SnapshotTests
{
    public static IEnumerable<object[]> Runs =>
        from solver in Host.Solvers
        from lossy in new[] { false, true }
        where solver.IsDistributed || !lossy
        select new object[] { solver.Info.Name, lossy };

    [Theory]
    [MemberData(nameof(Runs))]
    public Task Ieee39Day(string solver, bool lossy)
    {
        var result = Run("ieee39-day", solver, lossy ? new() { Loss = 0.3, MaxDelay = 2 } : null);
        IEnumerable<string> lines =
        [
            $"status {result.Status}",
            Line("rounds", [result.Rounds]),
            Line("cost", [result.TotalCost.Value]),
            Line("prices", result.Prices),
            .. result.Units.Select(unit => Line(unit.Id, unit.Mw)),
        ];
        return Verify(string.Join('\n', lines))
            .UseDirectory("Snapshots").UseFileName($"{solver}.{(lossy ? "lossy" : "reliable")}").DisableDiff()
            .UseStringComparer((received, verified, _) => Task.FromResult(FirstDifference(received, verified) is { } difference ? CompareResult.NotEqual(difference) : CompareResult.Equal));
    }

    [Theory]
    [InlineData("G1 100.000 5.000", "G1 100.004 5.000", false)]
    [InlineData("G1 100.000 5.000", "G1 100.000 5.500", true)]
    [InlineData("rounds 100", "rounds 130", true)]
    [InlineData("status Converged", "status Approximate", true)]
    public void The_comparer_tells_change_from_rounding(string received, string verified, bool differs) => Assert.Equal(differs, FirstDifference(received, verified) is not null);

    private static string Line(string name, IEnumerable<double> values) => $"{name} {string.Join(' ', values.Select(value => (Math.Round(value, 3) + 0.0).ToString("0.###", CultureInfo.InvariantCulture)))}";

    private static string FirstDifference(string received, string verified)
    {
        string[] now = received.Split('\n'), before = verified.Split('\n');
        return now.Length != before.Length ? "The number of lines differs."
            : now.Zip(before).Where(pair => !Matches(pair.First.Split(' '), pair.Second.Split(' '))).Select(pair => $"{pair.Second}\nbecame\n{pair.First}").FirstOrDefault();
    }

    private static bool Matches(string[] now, string[] before) => now.Length == before.Length && now.Zip(before).All(pair =>
        double.TryParse(pair.First, CultureInfo.InvariantCulture, out var value) && double.TryParse(pair.Second, CultureInfo.InvariantCulture, out var stored)
            ? Math.Abs(value - stored) <= before[0] switch { "rounds" => 1 + 0.1 * stored, "cost" => 2e-6 * stored, "prices" => 0.005, _ => 0.05 }
            : pair.First == pair.Second);
}
