using System.CommandLine;
using System.Text;
using System.Text.Json;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Platform.Results;

namespace EdpPlatform.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create()
    {
        var command = new Command("inspect", Help.WithExample("Show what was read from a scenario, without solving it.", "edp inspect ieee118-day")) { Shared.Scenario, Shared.Json };
        command.SetAction(parsed =>
        {
            using var session = new Session(parsed);
            var scenario = session.Host.LoadScenario(parsed.GetRequiredValue(Shared.Scenario));
            session.Warn(scenario.Warnings);
            session.Output.Write(parsed.GetValue(Shared.Json) ? JsonOutput.Text(json => Write(json, scenario)) : Describe(scenario));
        });
        return command;
    }

    private static void Write(Utf8JsonWriter json, Scenario scenario)
    {
        json.WriteNumber("formatVersion", 1);
        json.WriteString("name", scenario.Name);
        json.WriteNumber("generatorsInService", scenario.GeneratorCount);
        json.WriteNumber("buses", scenario.Grid?.Case.Buses.Count ?? 0);
        json.WriteNumber("branches", scenario.Grid?.Case.Branches.Count ?? 0);
        json.WriteBoolean("lineLimits", scenario.LineLimits);
        json.WriteNumber("events", scenario.Phases.Count - 1);
        json.Texts("balances", scenario.Balances.Select(balance => balance.Id));
        json.Texts("warnings", scenario.Warnings);
        ResultJson.WriteHorizon(json, scenario);
        json.Series("demandMw", Scenario.TotalDemandMw(scenario.Problem));
        json.Objects("units", scenario.Problem.Units.Index(), item =>
        {
            var (u, unit) = item;
            json.WriteString("id", unit.Id);
            json.WriteString("kind", unit is Storage ? "storage" : "generator");
            json.Number("bus", BusOf(scenario, u));
            json.WriteString("balance", scenario.Balances[unit.Balance].Id);
            json.Number("minMw", unit.RangeMw.Min);
            json.Number("maxMw", unit.RangeMw.Max);
            json.Number("rampUpMwPerHour", (unit as Generator)?.RampUpMwPerHour);
            json.Number("rampDownMwPerHour", (unit as Generator)?.RampDownMwPerHour);
            json.Number("capacityMwh", (unit as Storage)?.CapacityMwh);
            json.Number("costAtMin", unit.Cost.At(unit.RangeMw.Min));
            json.Number("costAtMax", unit.Cost.At(unit.RangeMw.Max));
        });
    }

    private static int? BusOf(Scenario scenario, int unit) => scenario.UnitBuses[unit] >= 0 ? scenario.Grid?.Case.Buses[scenario.UnitBuses[unit]].Number : null;

    private static string Describe(Scenario scenario)
    {
        var (horizon, units, network, demandMw) = (scenario.Horizon, scenario.Problem.Units, scenario.Network, Scenario.TotalDemandMw(scenario.Problem));
        var facts = new Table(leftColumns: 2)
            .Add("Horizon", $"{Text.Count(horizon.Steps, "step")} of {horizon.StepMinutes} min{(horizon.LocalTime(0) is { } start ? $" from {start} ({horizon.Zone?.Id})" : "")}")
            .Add("Grid", scenario.Grid is { Case: var grid } ? $"{grid.Buses.Count:N0} buses, {grid.Branches.Count:N0} branches; line limits {(scenario.LineLimits ? "enforced" : "checked only")}" : "none")
            .Add("Units", $"{Text.Count(scenario.GeneratorCount, "generator")} in service, {Text.Count(units.Count(unit => unit is Storage), "store")}, {units.Count:N0} in all")
            .Add("Demand", $"{demandMw.Min():#,0.###} to {demandMw.Max():#,0.###} MW, {demandMw.Sum() * horizon.StepHours:#,0.###} MWh")
            .Add("Balances", Spelling.List([.. scenario.Balances.Select(balance => balance.Id)]))
            .Add("Network", $"{(network.Links is { } links ? Text.Count(links.Count, "link") : network.Topology)}, loss {network.Loss}, delay up to {network.MaxDelay}")
            .Add("Events", $"{scenario.Phases.Count - 1}");
        var table = new Table(leftColumns: 1).Add("Unit", "Bus", "Min MW", "Max MW", "Ramp MW/h", "Store MWh", "Price at min", "Price at max");
        foreach (var (u, unit) in units.Index())
        {
            var (minMw, maxMw) = unit.RangeMw;
            var ramp = unit is Generator { RampUpMwPerHour: < double.PositiveInfinity and var up } ? $"{up:#,0.###}" : "";
            table.Add(unit.Id, $"{BusOf(scenario, u)}", $"{minMw:#,0.###}", $"{maxMw:#,0.###}", ramp, $"{(unit as Storage)?.CapacityMwh:#,0.###}", $"{unit.Cost.SlopeAt(minMw):N2}", $"{unit.Cost.SlopeAt(maxMw - 1e-9 * (maxMw - minMw)):N2}");
        }

        return new StringBuilder().AppendLine(Text.Plain(scenario.Name)).AppendLine().Append(facts).AppendLine().Append(table.Shortened()).ToString();
    }
}
