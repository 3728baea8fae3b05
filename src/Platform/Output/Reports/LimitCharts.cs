using EdpPlatform.Platform.Output.Charts;

namespace EdpPlatform.Platform.Output.Reports;

/// <summary>A table of a scenario's limits, and by step the values and prices of the dearest.</summary>
internal static class LimitCharts
{
    private const int MostCurves = 6;
    private const int MostRows = 48;

    public static void AddTo(ReportPage page, RunResult result)
    {
        var dearestFirst = result.Limits.OrderByDescending(limit => limit.Prices.Max(Math.Abs)).ToList();
        if (dearestFirst.Count == 0)
        {
            return;
        }

        var selection = dearestFirst.Count > MostRows ? $" The {MostRows} dearest of {dearestFirst.Count:N0} are shown." : "";
        page.Heading("Limits")
            .Note($"A price is what raising the bounds by one would save, and so is negative where the least binds.{selection}")
            .Table(LimitTable.Titles, [.. dearestFirst.Take(MostRows).Select(LimitTable.Cells)], textColumns: 2);

        var steps = new StepAxis(result.Scenario.Horizon);
        var drawn = dearestFirst.Where(limit => limit.Values.Count > 1).Take(MostCurves).ToList();
        var values = drawn.ConvertAll(limit => steps.Stairs(limit.Id, limit.Values));
        var prices = drawn.ConvertAll(limit => steps.Stairs(limit.Id, limit.Prices));
        page.Figure(steps.Draw(ChartFiles.Limits, "Limits' values", new ChartAxis("Weighted sum of MW", "value"), values));
        page.Figure(steps.Draw(ChartFiles.LimitPrices, "Limits' prices", ScheduleCharts.Price, prices));
    }
}
