using System.Text.Json;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>Reads a scenario's <c>simulation</c>.</summary>
internal sealed class SimulationReader(Horizon horizon, AgentNames agents, PowerGrid? grid, IReadOnlyList<Balance> balances)
{
    /// <summary>Noise beyond this would take the load through zero, and is more likely a percentage.</summary>
    private const double MostLoadNoise = 0.25;

    public SimulationSpec Read(JsonInput keys, ScenarioSource source)
    {
        keys.WithKeys("seconds", "startStep", "plant", "nominalHz", "loadDamping", "acFlow", "loadNoise", "disturbances", "bandHz", "limitHz");
        if (grid is null && keys["acFlow"] is { } acFlow && acFlow.Flag())
        {
            throw acFlow.Error("an AC power flow needs a 'grid'. Add one, or remove this key.");
        }

        var usual = WithPlant(new SimulationSpec(), keys["plant"], source);
        if (usual.Fmu is not null && keys["loadDamping"] is { } damping && damping.Number() != 0)
        {
            throw damping.Error("an FMU models its load's damping itself. Remove this key, and set the FMU's own under 'parameters'.");
        }

        var read = usual with
        {
            Seconds = keys["seconds"]?.Positive(),
            StartStep = (keys["startStep"]?.Whole(1, horizon.Steps) ?? 1) - 1,
            NominalHz = keys["nominalHz"]?.Positive() ?? usual.NominalHz,
            LoadDamping = keys["loadDamping"]?.NotNegative() ?? usual.LoadDamping,
            AcFlow = keys["acFlow"]?.Flag() ?? false,
            LoadNoise = keys["loadNoise"] is { } noise ? ReadLoadNoise(noise) : 0,
            Disturbances = ReadDisturbances(keys["disturbances"]?.Items() ?? []),
            BandHz = keys["bandHz"]?.Positive() ?? usual.BandHz,
            LimitHz = keys["limitHz"]?.Positive() ?? usual.LimitHz,
        };
        return read.LimitHz < read.NominalHz
            ? read
            : throw keys.Error($"'limitHz' is a distance from the nominal {read.NominalHz} Hz, and {read.LimitHz} is more. Give one such as 1.");
    }

    private SimulationSpec WithPlant(SimulationSpec spec, JsonInput? plant, ScenarioSource source) => plant?.Kind switch
    {
        null => spec,
        JsonValueKind.String => spec with { PlantName = plant.Name(), PlantError = plant.Error },
        JsonValueKind.Object when FmuSpec.Read(plant, agents, source) is var fmu =>
            spec with { PlantName = fmu.Name, PlantError = plant.Error, Fmu = fmu, LoadDamping = 0 },
        _ => throw plant.Mismatch("a plant's name, or an FMU in { }"),
    };

    private static double ReadLoadNoise(JsonInput noise) => noise.NotNegative() <= MostLoadNoise
        ? noise.RawNumber
        : throw noise.Error($"{noise.RawNumber} is above {MostLoadNoise}. Give a share of the demand, such as 0.01 for 1%.");

    private static string Describe(JsonInput change)
    {
        IEnumerable<string> Names(string key) => change[key]?.Items().Select(name => name.RawText) ?? [];
        IEnumerable<string> Pairs(string key) => change[key]?.Items().Select(link => $"{link["from"]?.RawText}–{link["to"]?.RawText}") ?? [];
        List<string> parts =
        [
            .. Names("leave").Select(id => $"{id} leaves"),
            .. Names("return").Select(id => $"{id} returns"),
            .. Pairs("linksDown").Select(pair => $"link {pair} down"),
            .. Pairs("linksUp").Select(pair => $"link {pair} up"),
        ];
        return Spelling.List(parts);
    }

    private List<Disturbance> ReadDisturbances(List<JsonInput> entries)
    {
        if (entries.Count > Limits.Disturbances)
        {
            throw entries[0].Error($"the scenario is beyond the limit of {Limits.Disturbances:N0} disturbances. Use 'loadNoise' for many.");
        }

        entries.ForEach(entry => entry.WithKeys(["atSeconds", "name", "addMw", "bus", "trip", .. Membership.Keys]));
        List<Disturbance> read = [];
        foreach (var entry in entries.OrderBy(entry => entry.Required("atSeconds").NotNegative()))
        {
            var disturbance = ReadDisturbance(entry, read.Count > 0 ? read[^1].Membership : Membership.Whole);
            read.Add(disturbance with { Name = entry["name"]?.Name() ?? disturbance.Name });
        }

        return read;
    }

    private Disturbance ReadDisturbance(JsonInput entry, Membership before)
    {
        var atSeconds = entry.Required("atSeconds").RawNumber;
        if (entry["addMw"] is null && entry["bus"] is { } bus)
        {
            throw bus.Error("only 'addMw' has a bus. Add that, or remove this key.");
        }

        return (entry["addMw"], entry["trip"], Membership.Keys.Any(key => entry[key] is not null)) switch
        {
            ({ } mw, null, false) => ReadLoadStep(entry, new Disturbance(atSeconds, "", before) { AddMw = mw.Number() }),
            (null, { } unit, false) => new Disturbance(atSeconds, $"{unit.Name()} trips", WithTrip(before, unit)),
            (null, null, true) => new Disturbance(atSeconds, Describe(entry), before.After(entry, agents)) { ChangesNetwork = true },
            _ => throw entry.Error("give it one of 'addMw', 'trip', or 'leave', 'return', 'linksDown' and 'linksUp'. Two may share a time."),
        };
    }

    private Membership WithTrip(Membership before, JsonInput name)
    {
        var id = agents.Ids[agents.UnitIndex(name)];
        return before.Tripped.Contains(id) || before.Absent.Contains(id)
            ? throw name.Error($"{id} is out already. Check the earlier disturbances.")
            : before with { Tripped = before.Tripped.Add(id) };
    }

    private Disturbance ReadLoadStep(JsonInput entry, Disturbance step)
    {
        var name = $"{Figures.Mw(Math.Abs(step.AddMw))} MW {(step.AddMw < 0 ? "less" : "more")} load";
        if (entry["bus"] is not { } number)
        {
            return balances.Count(balance => !balance.IsPool) <= 1
                ? step with { Name = name }
                : throw entry.Error("the grid has islands, so 'addMw' needs a 'bus'. Add one.");
        }

        if (grid is null)
        {
            throw number.Error("there is no 'grid', so there are no buses. Remove this key.");
        }

        return grid.Network.IndexOf(number.Whole(0, int.MaxValue)) is { } bus && grid.BalanceOfBus(bus) >= 0
            ? step with { Name = $"{name} at bus {number.RawNumber}", Bus = bus, Island = grid.BalanceOfBus(bus) }
            : throw number.Error($"the grid has no bus {number.RawNumber} in service. Name one that is.");
    }
}
