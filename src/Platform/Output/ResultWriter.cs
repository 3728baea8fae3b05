using EdpPlatform.Platform.Output.Reports;

namespace EdpPlatform.Platform.Output;

/// <summary>A run's JSON and files.</summary>
internal sealed class ResultWriter : IResultWriter
{
    public static ResultWriter Instance { get; } = new();

    public string ToJson(RunResult result) => result.Simulation is { } simulation
        ? JsonOutput.Text(json => SimulationOutput.Write(json, result, simulation))
        : JsonOutput.Text(json => ResultJson.Write(json, result));

    public void WriteTo(RunResult result, string folder)
    {
        using var files = new OutputFolder(folder);
        files.Add("result.json", ToJson(result));
        if (result.Simulation is not { } simulation)
        {
            AddTables(files, result);
            RunReport.Page(result).CommitWith(files);
            return;
        }

        if (simulation.ForEachRow is not null)
        {
            files.AddCsv("simulation.csv", csv => SimulationOutput.WriteCsv(csv, result, simulation));
        }

        SimulationReport.Page(result, simulation).CommitWith(files);
    }

    private static void AddTables(OutputFolder files, RunResult result)
    {
        files.AddCsv("schedule.csv", csv => WriteSchedule(csv, result));
        if (result.ReservePrices is not null)
        {
            files.AddCsv("commitment.csv", csv => WriteCommitment(csv, result));
        }

        files.AddCsv("trace.csv", csv => WriteTrace(csv, result));
        if (result.AgentTrace is { } agents)
        {
            files.AddCsv("agents.csv", csv => WriteAgents(csv, agents));
        }
    }

    private static void WriteSchedule(CsvOutput csv, RunResult result)
    {
        var stores = result.Units.Where(unit => unit.EnergyMwh is not null).ToList();
        csv.Text("step", "time", "demandMw", "price")
            .Text(result.Units.Select(unit => unit.Id))
            .Text(stores.Select(store => $"{store.Id} energyMwh"))
            .EndRow();
        for (var step = 0; step < result.Prices.Count; step++)
        {
            csv.Numbers(step + 1)
                .Text(result.Scenario.Horizon.LocalTime(step))
                .Numbers(result.DemandMw[step], result.Prices[step])
                .Numbers(result.Units.Select(unit => (double?)unit.Mw[step]))
                .Numbers(stores.Select(store => store.EnergyMwh?[step]))
                .EndRow();
        }
    }

    private static void WriteCommitment(CsvOutput csv, RunResult result)
    {
        var switching = result.Units.Where(unit => unit.On is not null).ToList();
        var neededMw = result.Scenario.Problem.ReserveMw;
        csv.Text("step", "time", "reserveNeededMw", "reserveGivenMw", "reservePrice", "hullPrice")
            .Text(switching.Select(unit => $"{unit.Id} on"))
            .EndRow();
        for (var step = 0; step < result.Prices.Count; step++)
        {
            csv.Numbers(step + 1)
                .Text(result.Scenario.Horizon.LocalTime(step))
                .Numbers(neededMw.IsEmpty ? 0 : neededMw[step], result.GivenReserveMw(step))
                .Numbers(result.ReservePrices?[step], result.HullPrices?[step])
                .Numbers(switching.Select(unit => (double?)(unit.On?[step] == true ? 1 : 0)))
                .EndRow();
        }
    }

    private static void WriteTrace(CsvOutput csv, RunResult result)
    {
        csv.Text("round", "imbalanceMw", "cost", "lowerBound", "gap", "lowestPrice", "highestPrice")
            .Text(result.TracedAgents.Select(id => $"{id} price"))
            .Text("mismatchMw", "messages", "bytes")
            .EndRow();
        foreach (var point in result.Trace)
        {
            csv.Numbers(point.Round, point.ImbalanceMw, point.Cost, point.LowerBound, point.Gap, point.LowestPrice, point.HighestPrice)
                .Numbers(point.AgentPrices.Select(price => (double?)price))
                .Numbers(point.MismatchMw, point.Messages.Sent, point.Messages.Bytes)
                .EndRow();
        }
    }

    private static void WriteAgents(CsvOutput csv, IAgentTrace agents)
    {
        string[] columns = ["round", "agent", "step", "price", "mw"];
        csv.Text(columns).Text(agents.ReadingNames.Select(name => columns.Contains(name) ? $"reading.{name}" : name)).EndRow();
        agents.ForEachRow(row => csv.Numbers(row.Round).Text(row.Agent).Numbers(row.Step, row.Price, row.Mw).Numbers(row.Readings).EndRow());
    }
}
