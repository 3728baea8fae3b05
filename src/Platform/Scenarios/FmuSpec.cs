namespace EdpPlatform.Platform.Scenarios;

/// <summary>A plant that is an FMU, as the scenario maps it. Names keep their place in the file, for complaints.</summary>
/// <param name="Keys">The whole of <c>simulation.plant</c>.</param>
/// <param name="Source">Where its file is looked for.</param>
internal sealed record FmuSpec(JsonInput Keys, ScenarioSource Source)
{
    public JsonInput File { get; } = Named(Keys.Required("fmu"));

    public JsonInput Frequency { get; } = Named(Keys.Required("frequency"));

    public JsonInput Load { get; } = Named(Keys.Required("load"));

    /// <summary>Null for the default.</summary>
    public double? StepSeconds { get; } = Keys["stepSeconds"]?.Positive();

    /// <summary>Start values, each under its variable's name.</summary>
    public IReadOnlyList<JsonInput> Parameters { get; } = Keys["parameters"]?.Members() ?? [];

    public required IReadOnlyList<FmuUnitSpec> Units { get; init; }

    /// <summary>Its name in messages and results.</summary>
    public string Name => Path.GetFileName(File.RawText.Replace('\\', '/'));

    public static FmuSpec Read(JsonInput keys, AgentNames agents, ScenarioSource source)
    {
        keys.WithKeys("fmu", "frequency", "load", "units", "parameters", "stepSeconds");
        var units = keys.Required("units");
        List<string> ids = [.. agents.Ids.Take(agents.UnitCount)];
        return units.Members().Count > 0
            ? new FmuSpec(keys, source) { Units = units.Members().ConvertAll(unit => ReadUnit(unit, ids)) }
            : throw units.Error("no unit is mapped, so nothing would drive the FMU. Give each machine a 'setpoint' and an 'output'.");
    }

    /// <summary>Only a simulation reads the file, so that other commands work before it is built.</summary>
    public InputFile Open() => Source.OpenFmu(File);

    private static FmuUnitSpec ReadUnit(JsonInput keys, List<string> ids)
    {
        var id = keys.Key ?? "";
        if (!ids.Contains(id))
        {
            throw keys.Error($"there is no unit '{id}'. {Spelling.Suggest(id, ids)}");
        }

        keys.WithKeys("setpoint", "output", "online", "firstSetpoint");
        keys.Members().ForEach(name => Named(name));
        return new FmuUnitSpec(ids.IndexOf(id), keys, keys.Required("setpoint"), keys.Required("output"));
    }

    private static JsonInput Named(JsonInput name)
    {
        _ = name.Name();
        return name;
    }
}

/// <summary>The names of one unit's variables in an FMU.</summary>
/// <param name="Index">Its place among the scenario's units.</param>
/// <param name="Keys">Its whole mapping.</param>
/// <param name="Setpoint">An input.</param>
/// <param name="Output">Its electrical output.</param>
internal sealed record FmuUnitSpec(int Index, JsonInput Keys, JsonInput Setpoint, JsonInput Output)
{
    public string Id => Keys.Key ?? "";

    /// <summary>The input that says whether it is connected.</summary>
    public JsonInput? Online => Keys["online"];

    /// <summary>The parameter that takes its first setpoint, so that it starts at rest.</summary>
    public JsonInput? FirstSetpoint => Keys["firstSetpoint"];
}
