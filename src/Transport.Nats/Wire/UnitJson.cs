using System.Text.Json.Nodes;
using EdpPlatform.Platform.Basics;
using static EdpPlatform.Transport.Nats.JsonParts;

namespace EdpPlatform.Transport.Nats;

/// <summary>A unit on the wire. Every number keeps all its bits; JSON has no infinity, so null stands for it.</summary>
internal static class UnitJson
{
    public static JsonObject Write(Unit unit)
    {
        JsonObject json = unit switch
        {
            Generator generator => new()
            {
                ["kind"] = "generator",
                ["minMw"] = List(generator.MinMw),
                ["maxMw"] = List(generator.MaxMw),
                ["rampUpMwPerHour"] = Figures.Finite(generator.RampUpMwPerHour),
                ["rampDownMwPerHour"] = Figures.Finite(generator.RampDownMwPerHour),
                ["initialMw"] = generator.InitialMw,
                ["givesReserve"] = generator.GivesReserve,
                ["commitment"] = generator.Commitment is { } terms ? Write(terms) : null,
                ["on"] = List(generator.FixedOn, isOn => isOn),
                ["switchingCosts"] = List(generator.SwitchingCosts),
                ["reachesMw"] = List(generator.ReachesMw),
                ["startLimitsMw"] = List(generator.StartLimitsMw),
            },
            Storage store => new()
            {
                ["kind"] = "storage",
                ["chargeMw"] = store.ChargeMw,
                ["dischargeMw"] = store.DischargeMw,
                ["capacityMwh"] = store.CapacityMwh,
                ["minMwh"] = store.MinMwh,
                ["initialMwh"] = store.InitialMwh,
                ["finalMwh"] = store.FinalMwh,
                ["chargeEfficiency"] = store.ChargeEfficiency,
                ["dischargeEfficiency"] = store.DischargeEfficiency,
            },
            _ => [],
        };
        json["id"] = unit.Id;
        json["balance"] = unit.Balance;
        json["cost"] = new JsonObject
        {
            ["coefficients"] = List(unit.Cost.Coefficients),
            ["exponentials"] = List(unit.Cost.Exponentials, term => new JsonObject { ["scale"] = term.Scale, ["rate"] = term.Rate }),
            ["segments"] = List(unit.Cost.Segments, segment => new JsonObject
            {
                ["fromMw"] = Figures.Finite(segment.FromMw),
                ["toMw"] = Figures.Finite(segment.ToMw),
                ["slope"] = segment.Slope,
                ["intercept"] = segment.Intercept,
            }),
        };
        return json;
    }

    public static Unit Read(JsonNode json)
    {
        Unit unit = json.Text("kind") == "generator"
            ? new Generator
            {
                Id = json.Text("id"),
                MinMw = [.. json.Values<double>("minMw")],
                MaxMw = [.. json.Values<double>("maxMw")],
                RampUpMwPerHour = OrInfinity(json["rampUpMwPerHour"]),
                RampDownMwPerHour = OrInfinity(json["rampDownMwPerHour"]),
                InitialMw = json["initialMw"]?.GetValue<double>(),
                GivesReserve = json["givesReserve"]?.GetValue<bool>() ?? true,
                Commitment = json["commitment"] is { } terms ? ReadCommitment(terms) : null,
                FixedOn = [.. json.ValuesIfAny<bool>("on")],
                SwitchingCosts = [.. json.ValuesIfAny<double>("switchingCosts")],
                ReachesMw = [.. json.ValuesIfAny<double>("reachesMw")],
                StartLimitsMw = [.. json.ValuesIfAny<double>("startLimitsMw")],
            }
            : new Storage
            {
                Id = json.Text("id"),
                ChargeMw = json.Number("chargeMw"),
                DischargeMw = json.Number("dischargeMw"),
                CapacityMwh = json.Number("capacityMwh"),
                MinMwh = json.Number("minMwh"),
                InitialMwh = json.Number("initialMwh"),
                FinalMwh = json.Number("finalMwh"),
                ChargeEfficiency = json.Number("chargeEfficiency"),
                DischargeEfficiency = json.Number("dischargeEfficiency"),
            };
        var cost = json.Part("cost");
        return unit with
        {
            Balance = json.Whole("balance"),
            Cost = new(
                [.. cost.Values<double>("coefficients")],
                [.. cost.Items("exponentials").Select(term => new ExponentialTerm(term.Number("scale"), term.Number("rate")))],
                [.. cost.Items("segments").Select(segment => new CostSegment(
                    segment["fromMw"]?.GetValue<double>()
                        ?? double.NegativeInfinity, OrInfinity(segment["toMw"]), segment.Number("slope"), segment.Number("intercept")))]),
        };
    }

    private static JsonObject Write(Commitment terms) => new()
    {
        ["minUpHours"] = terms.MinUpHours,
        ["minDownHours"] = terms.MinDownHours,
        ["mustRun"] = terms.MustRun,
        ["startCosts"] = List(terms.StartCosts, start => new JsonObject { ["hoursOff"] = start.HoursOff, ["cost"] = start.Cost }),
        ["stopCost"] = terms.StopCost,
        ["startMw"] = Figures.Finite(terms.StartMw),
        ["stopMw"] = Figures.Finite(terms.StopMw),
        ["initiallyOn"] = terms.InitiallyOn,
        ["initialHours"] = Figures.Finite(terms.InitialHours),
        ["staysOnForFirstStep"] = terms.StaysOnForFirstStep,
        ["minMwBefore"] = terms.MinMwBefore,
    };

    private static Commitment ReadCommitment(JsonNode json) => new()
    {
        MinUpHours = json.Number("minUpHours"),
        MinDownHours = json.Number("minDownHours"),
        MustRun = json.Flag("mustRun"),
        StartCosts = [.. json.Items("startCosts").Select(start => new StartCost(start.Number("hoursOff"), start.Number("cost")))],
        StopCost = json.Number("stopCost"),
        StartMw = OrInfinity(json["startMw"]),
        StopMw = OrInfinity(json["stopMw"]),
        InitiallyOn = json["initiallyOn"]?.GetValue<bool>(),
        InitialHours = OrInfinity(json["initialHours"]),
        StaysOnForFirstStep = json.Flag("staysOnForFirstStep"),
        MinMwBefore = json["minMwBefore"]?.GetValue<double>(),
    };

    private static double OrInfinity(JsonNode? value) => value?.GetValue<double>() ?? double.PositiveInfinity;
}
