using System.Text.Json;

namespace EdpPlatform.Platform.Output;

/// <summary>A simulation's JSON and CSV. Scripts rely on their keys: add to them, and never rename or remove one.</summary>
internal static class SimulationOutput
{
    public static void Write(Utf8JsonWriter json, RunResult result, SimulationResult simulation)
    {
        ResultJson.WriteHead(json, result);
        json.Objects("units", simulation.FinalMw, unit =>
        {
            json.WriteString("id", unit.Key);
            json.Number("finalMw", unit.Value);
        });
        json.Objects("islands", simulation.Islands, island =>
        {
            json.WriteString("id", island.Key);
            WriteFrequency(json, island.Value);
        });
    }

    /// <summary>The members that judge it.</summary>
    public static void WriteFigures(Utf8JsonWriter json, SimulationResult simulation)
    {
        json.Number("seconds", simulation.Seconds);
        WriteFrequency(json, simulation.Frequency);
        json.Number("regret", simulation.Regret);
        json.Number("finalGap", simulation.FinalGap);
        json.WriteNumber("settlingRounds", simulation.SettlingRounds);
        if (simulation.Ac is { } ac)
        {
            json.WriteStartObject("ac");
            json.Number("lossesMwh", ac.LossesMwh);
            json.Number("finalLossesMw", ac.FinalLossesMw);
            json.Number("lowestVoltagePu", ac.LowestVoltagePu);
            json.Number("highestVoltagePu", ac.HighestVoltagePu);
            json.Number("highestLoadingShare", ac.HighestLoadingShare);
            json.WriteEndObject();
        }
    }

    public static void WriteFrequency(Utf8JsonWriter json, FrequencyResult frequency)
    {
        json.WriteStartObject("frequency");
        json.Number("minHz", frequency.MinHz);
        json.Number("maxHz", frequency.MaxHz);
        json.Number("finalHz", frequency.FinalHz);
        json.Number("steepestHzPerSecond", frequency.SteepestHzPerSecond);
        json.Number("settledAfterSeconds", frequency.SettledAfterSeconds);
        json.WriteEndObject();
    }

    /// <summary>The first columns are of the whole system: the frequency is the worst island's, and the price the first's.</summary>
    public static void WriteCsv(CsvOutput csv, RunResult result, SimulationResult simulation)
    {
        var units = result.Scenario.Problem.Units.Index().Where(unit => simulation.FinalMw.ContainsKey(unit.Item.Id)).ToList();
        string[] ofIsland = ["frequencyHz", "loadMw", "optimalPrice"];
        string[] ofFlow = simulation.Spec.AcFlow ? ["lossesMw", "lowestVoltagePu", "highestVoltagePu", "highestLoadingShare"] : [];
        string[] ofUnit = ["setpointMw", "outputMw", "price"];
        csv.Text(["seconds", .. ofIsland, "costPerHour", "regret", .. ofFlow])
            .Text(simulation.Islands.Keys.SelectMany(id => ofIsland.Select(column => $"{id} {column}")))
            .Text(units.SelectMany(unit => ofUnit.Select(column => $"{unit.Item.Id} {column}")))
            .EndRow();
        simulation.ForEachRow?.Invoke(moment =>
        {
            var worstHz = moment.Islands.MaxBy(island => Math.Abs(island.FrequencyHz - simulation.Spec.NominalHz)).FrequencyHz;
            csv.Numbers(moment.Seconds, worstHz, moment.Islands.Sum(island => island.LoadMw), moment.Islands[0].OptimalPrice)
                .Numbers(moment.CostPerHour, moment.Regret);
            if (simulation.Spec.AcFlow)
            {
                var flow = moment.Flow;
                csv.Numbers(flow?.LossesMw, flow?.LowestVoltagePu, flow?.HighestVoltagePu, flow?.HighestLoadingShare);
            }

            foreach (var island in moment.Islands.Take(simulation.Islands.Count))
            {
                csv.Numbers(island.FrequencyHz, island.LoadMw, island.OptimalPrice);
            }

            foreach (var (setpointMw, outputMw, price) in units.Select(unit => moment.Units[unit.Index]))
            {
                csv.Numbers(setpointMw, outputMw, price);
            }

            csv.EndRow();
        });
    }
}
