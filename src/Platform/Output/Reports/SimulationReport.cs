using static EdpPlatform.Platform.Basics.Figures;

namespace EdpPlatform.Platform.Output.Reports;

/// <summary>The report of one simulation: the verdict, then the frequency, then what the solver did about it and at what cost.</summary>
internal static class SimulationReport
{
    public static ReportPage Page(RunResult result, SimulationResult simulation)
    {
        var frequency = simulation.Frequency;
        var page = new ReportPage(result.Scenario.Name, $"A simulation of {result.Author}, against the plant {simulation.Plant?.Name}");
        page.Verdict(result.Status, result.Message).Facts(
            ("Lowest (Hz)", Hz(frequency.MinHz)),
            ("Highest (Hz)", Hz(frequency.MaxHz)),
            ("Final (Hz)", Hz(frequency.FinalHz)),
            ("Steepest (Hz/s)", Hz(frequency.SteepestHzPerSecond)),
            ("Settled after (s)", Seconds(frequency.SettledAfterSeconds)),
            ("Cost", Money(result.TotalCost)),
            ("Regret", Worth(simulation.Regret)),
            ("Final gap", Small(simulation.FinalGap)),
            ("Losses (MWh)", Mw(simulation.Ac?.LossesMwh)),
            ("Simulated (s)", Seconds(simulation.Seconds)),
            ("Rounds", Number(result.Rounds)),
            ("Messages", result.Messages.Sent > 0 ? $"{Number(result.Messages.Sent)} ({Bytes(result.Messages.Bytes)})" : ""),
            ("Lost", result.Messages.Dropped > 0 ? Number(result.Messages.Dropped) : ""),
            ("Time (s)", Number(result.SolveSeconds, "N2")));
        page.List("Warnings", result.Warnings);
        if (simulation.Moments.Count > 1)
        {
            new SimulationCharts(result.Scenario, simulation).AddTo(page);
        }

        NetworkChart.AddTo(page, result.Graph, result.Scenario.Problem.Units.Count);
        var solver = $"{result.Solver}: {Conditions.DescribeSolver(result.Origin, result.Parameters)}";
        return page.Provenance(Conditions.Of(result), [solver], CommandText.Of(result));
    }
}
