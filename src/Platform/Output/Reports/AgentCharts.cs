using EdpPlatform.Platform.Output.Charts;

namespace EdpPlatform.Platform.Output.Reports;

/// <summary>What each agent made of one step, round by round.</summary>
internal static class AgentCharts
{
    public static void AddTo(ReportPage page, RunResult result)
    {
        if (result is not { Traced: { Points.Count: > 1 } trace, Graph: { } graph })
        {
            return;
        }

        var rounds = ConvergenceCharts.Rounds(result);
        var mismatch = new ChartAxis("Supply less demand (MW)", "mismatchMw") { Marks = [new Mark(0, "")] };
        page.Figure(
            Chart(ChartFiles.Agreement, "Each agent's price", ScheduleCharts.Price).Draw([.. Curves(trace.Prices), .. Optimum(result, trace)]),
            Selection(trace.Prices.Count, graph.AgentIds.Count, "agents"));
        page.Figure(
            Chart(ChartFiles.Outputs, "Each unit's output", DispatchChart.Power).Draw([.. Curves(trace.Outputs)]),
            Selection(trace.Outputs.Count, result.Scenario.Problem.Units.Count, "units"));
        page.Figure(Chart(ChartFiles.Mismatch, "Mismatch", mismatch).Draw([.. Curves([trace.Mismatch])]));

        LineChart Chart(string name, string title, ChartAxis values) =>
            new(name, title, rounds, values) { Remarks = [$"For {trace.Subject}."] };
    }

    private static IEnumerable<Curve> Curves(IReadOnlyList<TraceCurve> traced) => traced.Select(curve =>
        new Curve(curve.Name, curve.Rounds, curve.Values) { Style = traced.Count > Canvas.Colours ? CurveStyle.OneOfMany : CurveStyle.Plain });

    /// <summary>A level for each phase that was reached.</summary>
    private static List<Curve> Optimum(RunResult result, RunTrace trace)
    {
        var starts = result.Scenario.Phases.Select(phase => (double)phase.StartRound).Where(round => round < result.Rounds).ToList();
        var levels = starts.Zip([.. starts.Skip(1), result.Rounds], trace.OptimalPrices).ToList();
        double[] rounds = [.. levels.SelectMany(level => new[] { level.First, level.Second })];
        double[] prices = [.. levels.SelectMany(level => new[] { level.Third, level.Third })];
        return prices.Any(double.IsFinite) ? [new Curve("Optimum", rounds, prices) { Style = CurveStyle.Reference }] : [];
    }

    private static string Selection(int shown, int all, string noun)
    {
        var count = shown < all ? $"{shown} of {Figures.Number(all)} {noun}, evenly spread" : $"All {all} {noun}";
        return shown > Canvas.Colours ? $"{count}, each in its own colour. The chart's CSV names them." : "";
    }
}
