using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Fmi;

/// <summary>The scenario's names, resolved to an FMU's variables. One that does not fit its use is refused at its key.</summary>
internal sealed class FmuWiring
{
    private static readonly Dictionary<string, double> MwPerUnit = new() { ["MW"] = 1, ["W"] = 1e-6, ["kW"] = 1e-3, ["GW"] = 1e3 };
    private static readonly Dictionary<string, double> HzPerUnit = new() { ["Hz"] = 1, ["1/s"] = 1, ["rad/s"] = 1 / Math.Tau };

    private readonly ModelDescription _description;

    /// <summary>The key that uses each variable. Aliases share a type and a reference.</summary>
    private readonly Dictionary<(string Type, uint Reference), JsonInput> _users = [];

    public FmuWiring(FmuSpec spec, ModelDescription description)
    {
        _description = description;
        Frequency = Measured(spec.Frequency, Find(spec.Frequency, "output"), HzPerUnit);
        Load = Power(spec.Load, "input");
        Units = [.. spec.Units.Select(WireUnit)];
        StartValues = [.. spec.Parameters.Select(ReadStartValue)];
    }

    public Signal Frequency { get; }

    public Signal Load { get; }

    public WiredUnit[] Units { get; }

    public (FmuVariable Variable, double Value)[] StartValues { get; }

    /// <summary>The inputs that the scenario neither drives nor gives a value.</summary>
    public List<string> LooseInputs =>
    [
        .. _description.Variables.Values
            .Where(variable => variable.IsInput && !_users.ContainsKey((variable.Type, variable.Reference)))
            .Select(variable => variable.Name)
            .Distinct(),
    ];

    private static Signal Measured(JsonInput key, FmuVariable variable, Dictionary<string, double> scales)
    {
        if (!variable.IsReal)
        {
            throw key.Error($"'{variable.Name}' is of type {variable.Type}. Name a Real, Float64 or Float32.");
        }

        return variable.Unit.Length == 0 || scales.ContainsKey(variable.Unit)
            ? new Signal(variable, scales.GetValueOrDefault(variable.Unit, 1))
            : throw key.Error($"'{variable.Name}' has the unit '{variable.Unit}'. Name a variable in one of {Spelling.List(scales.Keys)}.");
    }

    private WiredUnit WireUnit(FmuUnitSpec unit) => new(unit, Power(unit.Setpoint, "input"), Power(unit.Output, "output"))
    {
        Online = unit.Online is { } online ? Find(online, "input") : null,
        FirstSetpoint = unit.FirstSetpoint is { } first ? Measured(first, FindStartValue(first, first.RawText), MwPerUnit) : null,
    };

    private Signal Power(JsonInput key, string causality) => Measured(key, Find(key, causality), MwPerUnit);

    private (FmuVariable, double) ReadStartValue(JsonInput key) => FindStartValue(key, key.Key ?? "") switch
    {
        { IsBoolean: true } variable => (variable, key.Flag() ? 1 : 0),
        { IsWhole: true } variable => (variable, key.Whole(int.MinValue, int.MaxValue)),
        var variable => (variable, key.Number()),
    };

    private FmuVariable Find(JsonInput key, string causality) =>
        Find(key, key.RawText, $"an {causality}", variable => variable.Causality == causality);

    private FmuVariable FindStartValue(JsonInput key, string name) =>
        Find(key, name, "one with a start value that can be set", variable => variable.TakesStartValue);

    private FmuVariable Find(JsonInput key, string name, string wanted, Func<FmuVariable, bool> fits)
    {
        var fitting = _description.Variables.Where(named => fits(named.Value)).Select(named => named.Key);
        if (!_description.Variables.TryGetValue(name, out var variable))
        {
            throw key.Error($"the FMU has no variable '{name}'. {Spelling.Suggest(name, fitting)}");
        }

        if (!fits(variable))
        {
            throw key.Error(
                $"'{name}' has the causality '{variable.Causality}', and this needs {wanted}. {Spelling.Suggest(name, fitting)}");
        }

        if (variable.IsArray || !(variable.IsReal || variable.IsWhole || variable.IsBoolean))
        {
            throw key.Error($"'{name}' is {(variable.IsArray ? "an array" : $"of type {variable.Type}")}. "
                + "Name a single Real, Float64, Float32, Integer, Int32 or Boolean.");
        }

        // An exporter may merge two outputs that are always equal, so only the same name twice is a slip there.
        var earlier = _users.GetValueOrDefault((variable.Type, variable.Reference));
        if (earlier is not null && (variable.Causality != "output" || earlier.RawText == name))
        {
            throw key.Error($"'{name}' is the variable that {earlier.Path} uses. Give each a variable of its own.");
        }

        _users[(variable.Type, variable.Reference)] = key;
        return variable;
    }
}

/// <summary>A power or a frequency in an FMU.</summary>
/// <param name="Variable">A real one.</param>
/// <param name="Scale">The MW or Hz in one of its own units.</param>
internal sealed record Signal(FmuVariable Variable, double Scale);

/// <summary>A unit that the FMU models.</summary>
internal sealed record WiredUnit(FmuUnitSpec Spec, Signal Setpoint, Signal Output)
{
    public required FmuVariable? Online { get; init; }

    public required Signal? FirstSetpoint { get; init; }
}
