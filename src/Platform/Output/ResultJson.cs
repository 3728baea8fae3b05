using System.Text.Json;

namespace EdpPlatform.Platform.Output;

/// <summary>The result's JSON form. Scripts rely on its keys: add to them, and never rename or remove one.</summary>
internal static class ResultJson
{
    public const int FormatVersion = GivenCommitment.ResultFormatVersion;

    public static void Write(Utf8JsonWriter json, RunResult result)
    {
        WriteHead(json, result);
        WriteInfeasibility(json, result.Infeasibility);
        WriteForecast(json, result.Forecast);
        WriteHorizon(json, result.Scenario);
        json.Series("demandMw", result.DemandMw);
        json.Series("prices", result.Prices);
        json.Series("boundPrices", result.BoundPrices);
        json.Series("reserveMw", result.Scenario.Problem.ReserveMw is { IsEmpty: false } reserveMw ? reserveMw : null);
        json.Series("reservePrices", result.ReservePrices);
        json.Series("hullPrices", result.HullPrices);
        json.Series("hullReservePrices", result.HullReservePrices);
        json.Series("unservedMw", result.UnservedMw);
        json.Objects("units", result.Units, unit =>
        {
            json.WriteString("id", unit.Id);
            json.Series("mw", unit.Mw);
            json.Flags("on", unit.On);
            json.Series("reserveMw", unit.ReserveMw);
            json.Series("chargeMw", unit.ChargeMw);
            json.Series("dischargeMw", unit.DischargeMw);
            json.Series("energyMwh", unit.EnergyMwh);
        });
        json.Objects("balances", result.Balances, balance =>
        {
            json.WriteString("id", balance.Id);
            json.Series("demandMw", balance.DemandMw);
            json.Series("prices", balance.Prices);
        });
        WriteGrid(json, result);
        WriteLimits(json, result.Limits);
        AcJson.Write(json, result.Ac);
        json.Objects("slices", result.Slices, slice => WriteStage(json, slice));
        json.Objects("phases", result.Phases, phase => WriteStage(json, phase));
        WriteReadings(json, result.Readings);
    }

    /// <summary>What was run, how it ended, and how to repeat it.</summary>
    public static void WriteHead(Utf8JsonWriter json, RunResult result)
    {
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("scenario", result.Scenario.Name);
        json.WriteString("solver", result.Solver);
        WriteVerdict(json, result);
        SettingsJson.Write(
            json,
            result.Options with { Parameters = result.Parameters, LineLimits = result.Scenario.Problem.Lines is not null });
        Conditions.Of(result).Write(json, CommandText.Of(result), () =>
        {
            Conditions.WriteSolver(json, result.Origin, result.Parameters);
            if (result.Simulation?.Plant is { } plant)
            {
                json.WriteString("plantFile", plant.File);
                json.WriteString("plantBuild", plant.BuildId());
            }
        });
    }

    public static void WriteVerdict(Utf8JsonWriter json, RunResult result)
    {
        json.WriteString("status", result.Status.Name());
        json.WriteString("message", result.Message);
        json.Texts("warnings", result.Warnings);
        json.Number("totalCost", result.TotalCost);
        if (result.Simulation is { } simulation)
        {
            SimulationOutput.WriteFigures(json, simulation);
            json.WriteNumber("rounds", result.Rounds);
        }
        else
        {
            WriteAudit(json, result);
        }

        json.WriteStartObject("messages");
        json.WriteNumber("sent", result.Messages.Sent);
        json.WriteNumber("dropped", result.Messages.Dropped);
        json.WriteNumber("bytes", result.Messages.Bytes);
        json.WriteEndObject();
        json.Number("solveSeconds", result.SolveSeconds);
    }

    public static void WriteHorizon(Utf8JsonWriter json, Scenario scenario)
    {
        var horizon = scenario.Horizon;
        json.WriteNumber("steps", horizon.Steps);
        json.WriteNumber("stepMinutes", horizon.StepMinutes);
        json.Texts("times", Enumerable.Range(0, horizon.Start is null ? 0 : horizon.Steps).Select(horizon.LocalTime));
    }

    private static void WriteAudit(Utf8JsonWriter json, RunResult result)
    {
        if (result.StartCost is not null)
        {
            json.Number("startCost", result.StartCost);
        }

        if (result.CommittedSteps is not null)
        {
            json.Number("committedSteps", result.CommittedSteps);
            json.Number("committedCost", result.CommittedCost);
        }

        json.Number("lowerBound", result.LowerBound);
        json.Number("gap", result.Gap);
        json.Number("maxImbalanceMw", result.MaxImbalanceMw);
        json.WriteNumber("rounds", result.Rounds);
        json.Number("settledAfterRounds", result.SettledAfterRounds);
        if (result.NetworkSeconds is not null)
        {
            json.Number("networkSeconds", result.NetworkSeconds);
        }
    }

    private static void WriteForecast(Utf8JsonWriter json, ForecastResult? forecast)
    {
        if (forecast is null)
        {
            return;
        }

        json.WriteStartObject("forecast");
        json.Number("errorCost", forecast.ErrorCost);
        json.Number("shortSightCost", forecast.ShortSightCost);
        json.Number("perfectForecastCost", forecast.PerfectForecastCost);
        json.Series("demandMw", forecast.DemandMw);
        json.WriteEndObject();
    }

    private static void WriteGrid(Utf8JsonWriter json, RunResult result)
    {
        json.Objects("lines", result.Lines, line =>
        {
            json.WriteNumber("branch", line.Branch.Row);
            json.WriteNumber("from", line.Branch.FromBus);
            json.WriteNumber("to", line.Branch.ToBus);
            json.Number("limitMw", line.Branch.LimitMw);
            json.WriteBoolean("binding", line.Prices is not null);
            json.Series("flowMw", line.FlowMw);
            json.Series("prices", line.Prices);
        });
        json.Objects("buses", result.Buses, bus =>
        {
            json.WriteNumber("bus", bus.Bus);
            json.Series("prices", bus.Prices);
        });
    }

    private static void WriteLimits(Utf8JsonWriter json, IReadOnlyList<LimitResult> limits) => json.Objects("limits", limits, limit =>
    {
        json.WriteString("id", limit.Id);
        json.WriteString("over", limit.SpansHorizon ? "horizon" : "step");
        json.Series("values", limit.Values);
        json.Series("prices", limit.Prices);
        json.Number("penaltyCost", limit.PenaltyCost);
    });

    private static void WriteStage(Utf8JsonWriter json, StageResult stage)
    {
        json.WriteString("name", stage.Name);
        json.WriteString("status", stage.Status.Name());
        json.WriteString("message", stage.Message);
        json.WriteNumber("firstStep", stage.FirstStep);
        json.WriteNumber("startRound", stage.StartRound);
        json.WriteNumber("rounds", stage.Rounds);
        json.Number("settledAfterRounds", stage.SettledAfterRounds);
        json.Number("totalCost", stage.TotalCost);
        json.Number("gap", stage.Gap);
        json.Number("maxImbalanceMw", stage.MaxImbalanceMw);
        WriteInfeasibility(json, stage.Infeasibility);
        WriteReadings(json, stage.Readings);
    }

    private static void WriteInfeasibility(Utf8JsonWriter json, Infeasibility? found)
    {
        if (found is null)
        {
            return;
        }

        json.WriteStartObject("infeasibility");
        WriteFailure(json, found);
        json.Objects("others", found.Others, other => WriteFailure(json, other));
        json.WriteEndObject();
    }

    private static void WriteFailure(Utf8JsonWriter json, Infeasibility found)
    {
        json.WriteNumber("step", found.Step);
        json.WriteString("time", found.Time);
        json.WriteString("limit", found.Limit);
        json.Number("shortMw", found.ShortMw);
        json.Number("overMw", found.OverMw);
        json.WriteString("balance", found.BalanceId);
        json.WriteString("unit", found.UnitId);
        json.WriteString("line", found.Line);
        json.WriteString("limitId", found.LimitId);
    }

    public static void WriteReadings(Utf8JsonWriter json, IReadOnlyList<AgentReading> readings) =>
        json.Objects("readings", readings, reading =>
        {
            json.WriteString("name", reading.Name);
            json.Number("min", reading.Min);
            json.Number("mean", reading.Mean);
            json.Number("max", reading.Max);
        });
}
