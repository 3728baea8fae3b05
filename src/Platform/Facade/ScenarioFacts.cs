using System.Text.Json;
using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Output;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Facade;

/// <summary>The command line's facade over what was read from a scenario.</summary>
internal sealed class ScenarioFacts(Scenario scenario)
{
    private const int FormatVersion = 1;

    public int Steps => scenario.Horizon.Steps;

    public double StepMinutes => scenario.Horizon.StepMinutes;

    public string? ZoneId => scenario.Horizon.Zone?.Id;

    public GridCase? Grid => scenario.Grid?.Case;

    public bool EnforcesLineLimits => scenario.LineLimits;

    public int GeneratorsInService => scenario.GeneratorCount;

    public int Events => scenario.Phases.Count - 1;

    /// <summary>Each step's demand over all balances.</summary>
    public double[] DemandMw => Scenario.TotalDemandMw(scenario.Problem);

    /// <summary>The same as it comes about, when the scenario has forecasts.</summary>
    public double[]? ActualDemandMw => scenario.Actual is { } actual ? Scenario.TotalDemandMw(actual.Problem) : null;

    public List<string> BalanceIds => [.. scenario.Balances.Select(balance => balance.Id)];

    public List<string> LimitIds => [.. scenario.SharedLimits.Select(limit => limit.Id)];

    /// <summary>The communication network, in a few words.</summary>
    public string Network
    {
        get
        {
            var network = scenario.Network;
            var shape = network.Links is { } links ? Figures.Count(links.Count, "link") : network.Topology;
            var faults = network.Impairments;
            string[] parts =
            [
                $"{shape}, loss {network.Loss}, delay up to {network.MaxDelay}",
                faults.Activation < 1 ? $"activation {faults.Activation}" : "",
                faults.Noise > 0 ? $"noise {faults.Noise}" : "",
                faults.Bits < Impairments.FullBits ? $"{faults.Bits} bits" : "",
                .. faults.FaultyAgents.Select(agent => $"faulty {agent}"),
            ];
            return string.Join(", ", parts.Where(part => part.Length > 0));
        }
    }

    /// <summary>How each profile was read, with a line for each fact.</summary>
    public IEnumerable<List<(string Name, string Text)>> Profiles => new ProfileFacts(scenario).Descriptions();

    /// <summary>A scenario as it is read under some settings.</summary>
    public static Scenario AsRead(Scenario scenario, RunOptions options) => Preparation.AsRead(scenario, options);

    /// <summary>The local start of a step, such as 2026-11-01T01:00-05:00; null with no date.</summary>
    public string? LocalTime(int step) => scenario.Horizon.LocalTime(step);

    /// <summary>The number of a unit's bus; null when it has none.</summary>
    public int? BusOf(int unit) => scenario.UnitBuses[unit] >= 0 ? Grid?.Buses[scenario.UnitBuses[unit]].Number : null;

    /// <summary>The document that <c>edp inspect --json</c> prints.</summary>
    public string ToJson() => JsonOutput.Text(json =>
    {
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("name", scenario.Name);
        json.WriteNumber("generatorsInService", GeneratorsInService);
        json.WriteNumber("buses", Grid?.Buses.Count ?? 0);
        json.WriteNumber("branches", Grid?.Branches.Count ?? 0);
        json.WriteBoolean("lineLimits", EnforcesLineLimits);
        json.WriteNumber("events", Events);
        json.Texts("balances", BalanceIds);
        json.Texts("limits", LimitIds);
        json.Texts("warnings", scenario.Warnings);
        ResultJson.WriteHorizon(json, scenario);
        json.Series("demandMw", DemandMw);
        json.Series("actualDemandMw", ActualDemandMw);
        json.Series("reserveMw", scenario.Problem.ReserveMw is { IsEmpty: false } reserveMw ? reserveMw : null);
        new ProfileFacts(scenario).WriteTo(json);
        json.Objects("units", scenario.Problem.Units.Index(), unit => WriteUnit(json, unit.Index, unit.Item));
    });

    private void WriteUnit(Utf8JsonWriter json, int index, Unit unit)
    {
        json.WriteString("id", unit.Id);
        json.WriteString("kind", unit is Storage ? "storage" : "generator");
        json.Number("bus", BusOf(index));
        json.WriteString("balance", scenario.Balances[unit.Balance].Id);
        json.Number("minMw", unit.RangeMw.Min);
        json.Number("maxMw", unit.RangeMw.Max);
        json.Number("rampUpMwPerHour", (unit as Generator)?.RampUpMwPerHour);
        json.Number("rampDownMwPerHour", (unit as Generator)?.RampDownMwPerHour);
        json.Number("capacityMwh", (unit as Storage)?.CapacityMwh);
        json.Number("costAtMin", unit.Cost.At(unit.RangeMw.Min));
        json.Number("costAtMax", unit.Cost.At(unit.RangeMw.Max));
        json.WriteBoolean("givesReserve", unit.HoldsReserve);
        if (unit is Generator { Commitment: { } terms })
        {
            WriteCommitment(json, terms);
        }
    }

    private static void WriteCommitment(Utf8JsonWriter json, Commitment terms)
    {
        json.WriteStartObject("commitment");
        json.Number("minUpHours", terms.MinUpHours);
        json.Number("minDownHours", terms.MinDownHours);
        json.WriteBoolean("mustRun", terms.MustRun);
        json.Objects("startCosts", terms.StartCosts, start =>
        {
            json.Number("hoursOff", start.HoursOff);
            json.Number("cost", start.Cost);
        });
        json.Number("stopCost", terms.StopCost);
        json.Number("startMw", terms.StartMw);
        json.Number("stopMw", terms.StopMw);
        json.WritePropertyName("initiallyOn");
        json.WriteRawValue(terms.InitiallyOn switch { true => "true", false => "false", null => "null" });
        json.Number("initialHours", terms.InitialHours);
        json.WriteEndObject();
    }
}
