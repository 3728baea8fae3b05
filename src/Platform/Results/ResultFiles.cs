using EdpPlatform.Platform.Reports;

namespace EdpPlatform.Platform.Results;

/// <summary>The files of a run. Each is written or removed every time, so that none is left over from an earlier run in the same folder.</summary>
internal static class ResultFiles
{
    public static void Write(RunResult result, string folder)
    {
        using var files = new OutputFolder(folder);
        files.AddCsv("schedule.csv", csv => WriteSchedule(csv, result));
        files.AddCsv("trace.csv", csv => WriteTrace(csv, result));
        files.Add("result.json", result.ToJson());
        RunReport.Page(result).CommitWith(files);
    }

    private static void WriteSchedule(CsvOutput csv, RunResult result)
    {
        var stores = result.Units.Where(unit => unit.EnergyMwh is not null).ToList();
        csv.Text("step", "time", "demandMw", "price").Text(result.Units.Select(unit => unit.Id)).Text(stores.Select(store => $"{store.Id} energyMwh")).EndRow();
        for (var t = 0; t < result.Prices.Count; t++)
        {
            csv.Numbers(t + 1).Text(result.Scenario.Horizon.LocalTime(t)).Numbers(result.DemandMw[t], result.Prices[t])
                .Numbers(result.Units.Select(unit => (double?)unit.Mw[t])).Numbers(stores.Select(store => store.EnergyMwh?[t])).EndRow();
        }
    }

    private static void WriteTrace(CsvOutput csv, RunResult result)
    {
        csv.Text("round", "imbalanceMw", "cost", "lowerBound", "gap", "lowestPrice", "highestPrice").Text(result.TracedAgents.Select(id => $"{id} price")).EndRow();
        foreach (var point in result.Trace)
        {
            csv.Numbers(point.Round, point.ImbalanceMw, point.Cost, point.LowerBound, point.Gap, point.LowestPrice, point.HighestPrice)
                .Numbers(point.AgentPrices.Select(price => (double?)price)).EndRow();
        }
    }
}
