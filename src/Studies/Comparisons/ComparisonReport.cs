using EdpPlatform.Platform.Output;
using EdpPlatform.Platform.Output.Charts;
using EdpPlatform.Platform.Output.Reports;
using static EdpPlatform.Platform.Basics.Figures;

namespace EdpPlatform.Studies.Comparisons;

/// <summary>The report of several solvers on one scenario: a table, and their curves overlaid.</summary>
internal static class ComparisonReport
{
    public static ReportPage Page(Comparison comparison)
    {
        List<(string Name, RunResult Result)> runs =
            [.. comparison.Entries.SelectMany(entry => entry.Result is { } result ? new[] { (entry.Label, result) } : [])];
        var failures = runs
            .Where(run => !run.Result.Status.IsSuccess())
            .Select(run => $"{run.Name}: {run.Result.Message}");
        var warnings = runs
            .SelectMany(run => run.Result.Warnings.Select(text => (run.Name, Text: text)))
            .GroupBy(warning => warning.Text, warning => warning.Name)
            .Select(solvers => $"{string.Join(", ", solvers)}: {solvers.Key}");
        var isSimulated = comparison.Options.Simulation is not null;
        var page = new ReportPage(comparison.Scenario.Name, "Solvers compared under the same conditions")
            .Heading("Results")
            .Table([.. ComparisonTable.Titles(comparison), "Time (s)"], [.. comparison.Entries.Select(Row)], textColumns: 2)
            .List(isSimulated ? "Runs that did not hold" : "Runs that did not converge", [.. failures])
            .List("Warnings", [.. warnings]);

        if (isSimulated)
        {
            AddSimulations(page, runs);
        }
        else
        {
            AddSchedules(page, comparison, runs);
        }

        if (runs.Find(run => run.Result.Graph is not null).Result is { } first)
        {
            NetworkChart.AddTo(page, first.Graph, first.Scenario.Problem.Units.Count);
        }

        var solvers = comparison.Entries.Select(entry => $"{entry.Label}: {Conditions.DescribeSolver(entry.Origin, entry.Parameters)}");
        return page.Provenance(comparison.Conditions, solvers, comparison.Command);
    }

    private static void AddSimulations(ReportPage page, List<(string Name, RunResult Result)> runs)
    {
        List<(string Name, SimulationResult Simulation)> drawn =
            [.. runs.SelectMany(run => run.Result.Simulation is { Moments.Count: > 1 } own ? new[] { (run.Name, own) } : [])];
        if (drawn.Count == 0)
        {
            return;
        }

        var longest = drawn.MaxBy(run => run.Simulation.Seconds).Simulation;
        var time = SimulationCharts.TimeAxis(longest);
        var curves = drawn.ConvertAll(run => SimulationCharts.FrequencyCurve(run.Name, run.Simulation, WorstIsland(run.Simulation)));
        page.Figure(
            new LineChart(ChartFiles.Frequency, "Frequency", time, SimulationCharts.FrequencyAxis(longest)).Draw(curves),
            longest.Islands.Count > 0 ? "Each solver's worst island." : "");
        page.Figure(SimulationCharts.DrawRegret(time, drawn), "The cost above the cheapest way to give the same total.");
    }

    private static int WorstIsland(SimulationResult simulation) =>
        simulation.Islands.Values.Index().OrderBy(island => island.Item.MinHz - island.Item.MaxHz).FirstOrDefault().Index;

    private static void AddSchedules(ReportPage page, Comparison comparison, List<(string Name, RunResult Result)> runs)
    {
        // A central solver's iterations are no rounds of messages, and its tiny errors would stretch the axis.
        var ofAgents = runs.FindAll(run => run.Result.Graph is not null);

        // Solvers' rounds differ by orders of magnitude, but events would crowd at the end of a logarithmic axis.
        var rounds = runs.Select(run => ConvergenceCharts.Rounds(run.Result))
            .Where(axis => axis.Marks.Count > 0)
            .MaxBy(axis => axis.Marks.Count);
        ConvergenceCharts.AddErrors(page, rounds ?? new("Round", "round") { IsLogarithmic = true }, ofAgents.Count > 0 ? ofAgents : runs);
        var steps = new StepAxis(comparison.Scenario.Horizon);
        var prices = ofAgents.Union(runs).ToList().ConvertAll(run => steps.Stairs(run.Name, run.Result.Prices));
        var caption = comparison.Scenario.Horizon.Steps > 1 ? "Where solvers agree, the later one's curve covers the earlier one's." : "";
        page.Figure(steps.Draw(ChartFiles.Prices, "Prices", ScheduleCharts.Price, prices), caption);
    }

    private static string[] Row(ComparisonEntry entry) => entry.Result is { } result
        ? [entry.Label, entry.Status, .. ComparisonTable.Cells(result, Money(result.TotalCost)), Number(result.SolveSeconds, "N2")]
        : [entry.Label, entry.Status, entry.Refusal ?? ""];
}
