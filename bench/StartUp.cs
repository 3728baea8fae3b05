using static EdpPlatform.Bench.Workbench;

namespace EdpPlatform.Bench;

/// <summary>Whole commands of the installed tool, against a .NET process that returns at once.</summary>
internal static class StartUp
{
    private const int Runs = 15;

    public static void Print(Workbench bench)
    {
        var empty = Median(Runs, () => Execute(Self, "--empty").Seconds);
        Header("Command", "Time", "Times the empty process");
        Row("empty .NET process", Time(empty), "1");
        foreach (var command in new[] { "run ieee118-day --solver primal-dual", "run ieee118-day" })
        {
            var seconds = Median(Runs, () => Execute(bench.Edp, command.Split(' ')).Seconds);
            Row($"`edp {command}`", Time(seconds), $"{seconds / empty:0.0}");
        }
    }
}
