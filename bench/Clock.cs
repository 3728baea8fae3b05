using System.Diagnostics;
using System.Globalization;
using static EdpPlatform.Bench.Workbench;

namespace EdpPlatform.Bench;

/// <summary>How fast a simulation runs against real time, and whether its memory grows with its length.</summary>
internal static class Clock
{
    private const int SecondsPerDay = 86_400;

    public static void Print()
    {
        (string Scenario, int Seconds)[] runs =
        [
            ("ieee39-day", SecondsPerDay / 4),
            ("ieee39-day", SecondsPerDay),
            ("ieee39-day", 4 * SecondsPerDay),
            ("ieee118-simulated-day", SecondsPerDay),
        ];
        Header("Scenario", "Simulated", "Rounds", "Status", "Time", "Times real time", "Peak memory");
        foreach (var (scenario, seconds) in runs)
        {
            var figures = Execute(Self, "--simulate", scenario, $"{seconds}").Output.Trim().Split('|');
            Row([scenario, $"{seconds / 3_600} h", .. figures]);
        }
    }

    /// <summary>In a process of its own, whose peak memory is then this run's. It keeps what the report and the CSV need.</summary>
    public static void Measure(string scenario, string secondsText)
    {
        var seconds = double.Parse(secondsText, CultureInfo.InvariantCulture);
        using var host = new EdpHost();
        var options = new RunOptions { Simulation = new() { Seconds = seconds }, KeepTrace = true, AgentTrace = new() };
        var result = host.Simulate(host.LoadScenario(scenario), options);
        var peakMb = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;
        Console.WriteLine(
            $"{result.Rounds:N0}|{result.Status.Name()}|{Time(result.SolveSeconds)}|{seconds / result.SolveSeconds:N0}|{peakMb:0} MB");
    }
}
