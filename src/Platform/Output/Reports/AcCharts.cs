using EdpPlatform.Platform.Output.Charts;

namespace EdpPlatform.Platform.Output.Reports;

/// <summary>What the AC power flow found, step by step: losses, voltages and loading, and what is out of range.</summary>
internal static class AcCharts
{
    /// <summary>Of buses, and as many of lines.</summary>
    private const int MostViolations = 10;

    public static void AddTo(ReportPage page, RunResult result)
    {
        if (result.Ac is not { } ac)
        {
            return;
        }

        var failures = ac.NotConvergedSteps.Count;
        page.Heading("AC power flow")
            .Note("The losses come on top of the schedule, and are not in its cost. Units have no reactive limits.")
            .Note(failures > 0 ? $"It does not converge at {Figures.Count(failures, "step")}, where there are no figures." : "");
        if (ac.LossesMw.Count == 1)
        {
            AddFacts(page, ac);
        }
        else
        {
            AddCharts(page, ac, new StepAxis(result.Scenario.Horizon));
        }

        AddViolations(page, ac);
    }

    private static void AddFacts(ReportPage page, AcCheckResult ac) => page.Facts(
        ("Losses (MW)", Figures.Mw(ac.LossesMw[0])),
        ("Lowest voltage (pu)", Figures.Number(ac.LowestVoltagePu[0], "N4")),
        ("Highest voltage (pu)", Figures.Number(ac.HighestVoltagePu[0], "N4")),
        ("Highest loading (%)", ac.HighestLoadingShare[0] > 0 ? Figures.Number(100 * ac.HighestLoadingShare[0], "N1") : ""));

    private static void AddCharts(ReportPage page, AcCheckResult ac, StepAxis steps)
    {
        var losses = new ChartAxis("Losses (MW)", "lossesMw") { Marks = [new Mark(0, "")] };
        page.Figure(steps.Draw(ChartFiles.AcLosses, "Losses in the branches", losses, [steps.Stairs("Losses", ac.LossesMw)]));

        // Limits are drawn where all buses share them.
        double[][] limitsPu = [[.. ac.Buses.Select(bus => bus.MinPu).Distinct()], [.. ac.Buses.Select(bus => bus.MaxPu).Distinct()]];
        var marks = limitsPu.Where(limits => limits is [> 0 and < double.PositiveInfinity]).Select(limits => new Mark(limits[0], ""));
        var voltage = new ChartAxis("Voltage (per unit)", "voltagePu") { Marks = [.. marks] };
        Curve[] extremes = [steps.Stairs("Highest bus", ac.HighestVoltagePu), steps.Stairs("Lowest bus", ac.LowestVoltagePu)];
        page.Figure(steps.Draw(ChartFiles.AcVoltages, "Voltages", voltage, extremes));

        if (ac.HighestLoadingShare.Any(share => share > 0))
        {
            var loading = new ChartAxis("MVA (% of limit)", "loadingPercent") { Marks = [new Mark(100, "")] };
            var highest = steps.Stairs("Most loaded line", [.. ac.HighestLoadingShare.Select(share => 100 * share)]);
            page.Figure(steps.Draw(ChartFiles.AcLoading, "Line loading in MVA", loading, [highest]));
        }
    }

    private static void AddViolations(ReportPage page, AcCheckResult ac)
    {
        var buses = ac.Buses.Where(bus => bus.Violation is not null).OrderByDescending(bus => bus.Violation?.Excess).ToList();
        var lines = ac.Lines.Where(line => line.Violation is not null).OrderByDescending(line => line.Violation?.Excess).ToList();
        List<string[]> rows = [.. buses.Take(MostViolations).Select(BusRow), .. lines.Take(MostViolations).Select(LineRow)];
        var found = buses.Count + lines.Count;
        if (found > 0)
        {
            page.Table(["Out of range", "Limit", "Worst", "At step"], rows)
                .Note(rows.Count < found ? $"The worst {rows.Count} of {Figures.Number(found)} are shown; result.json has all." : "");
        }
    }

    private static string[] BusRow(AcBusResult bus) =>
    [
        $"Bus {bus.Bus}",
        $"{Figures.Number(bus.Violation?.Value < bus.MinPu ? bus.MinPu : bus.MaxPu, "N4")} pu",
        $"{Figures.Number(bus.Violation?.Value, "N4")} pu",
        Figures.Number(bus.Violation?.Step + 1),
    ];

    private static string[] LineRow(AcLineResult line) =>
    [
        $"Line {line.Branch.FromBus}-{line.Branch.ToBus} (branch {line.Branch.Row})",
        $"{Figures.Number(line.Branch.LimitMw, "N1")} MVA",
        $"{Figures.Number(line.Violation?.Value, "N1")} MVA",
        Figures.Number(line.Violation?.Step + 1),
    ];
}
