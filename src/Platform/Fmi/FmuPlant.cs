using System.Collections.Concurrent;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Fmi;

/// <summary>A running FMU, and the units that it does not model. Those follow their setpoints, and are netted off its load.</summary>
internal sealed class FmuPlant(FmuFile fmu, PlantSetup setup, Action<string> warn) : IPlant
{
    /// <summary>The slope from an imbalance of about 0.2% of a fleet's rating. It is well above the rounding of a Float32.</summary>
    private const double StillHzPerSecond = 0.01;

    /// <summary>By token, the running plants of FMUs that allow one instance in a process.</summary>
    private static readonly ConcurrentDictionary<string, FmuPlant> SoleInstances = new();

    private readonly FmuWiring _wiring = fmu.Wiring;
    private readonly int[] _unmapped = [.. Enumerable.Range(0, setup.Units.Count).Except(fmu.Wiring.Units.Select(unit => unit.Spec.Index))];
    private readonly double[] _frequencyHz = new double[1];
    private readonly double[] _outputMw = new double[setup.Units.Count];
    private FmuInstance? _instance;
    private long _steps;
    private bool _hasWarnedOfUnrest;

    /// <summary>Whether nothing disturbs the first step, so that a frequency that moves in it was not at rest.</summary>
    public required bool ShouldStartStill { get; init; }

    public ReadOnlySpan<double> FrequencyHz => _frequencyHz;

    public ReadOnlySpan<double> OutputMw => _outputMw;

    private FmuInstance Instance => _instance ?? throw new InvalidOperationException("The FMU is not running.");

    public static string CannotSwitch(FmuUnitSpec unit, string why) =>
        $"{unit.Id} {why}, and the FMU cannot be told so. Give it 'online', the name of an input that disconnects it.";

    public void Start(PlantInputs first)
    {
        if (fmu.Description.IsOncePerProcess && !SoleInstances.TryAdd(fmu.Description.Token, this))
        {
            throw new PlantException("it allows one instance in a process, and another is running. Simulate one at a time.");
        }

        _instance = fmu.Load();
        Instance.Instantiate();
        SetStartValues(first, ofInputs: false);
        Instance.EnterInitialization();
        SetStartValues(first, ofInputs: true);
        WriteInputs(first);
        Instance.ExitInitialization();
        ReadOutputs();
    }

    public void Advance(PlantInputs inputs)
    {
        var earlierHz = _frequencyHz[0];
        WriteInputs(inputs);
        Instance.DoStep(_steps * setup.StepSeconds, setup.StepSeconds);
        ReadOutputs();
        _steps++;

        // Electrical outputs can hide a turbine that starts elsewhere: a lone machine's is always the load.
        var hzPerSecond = (_frequencyHz[0] - earlierHz) / setup.StepSeconds;
        if (_steps == 1 && ShouldStartStill && Math.Abs(hzPerSecond) > StillHzPerSecond)
        {
            WarnOfUnrest($"the frequency moves by {hzPerSecond:G3} Hz/s");
        }
    }

    public void WarnOfUnrest(string sign)
    {
        if (!_hasWarnedOfUnrest)
        {
            warn($"does not start at rest: {sign}. The figures include that swing. "
                + "Give each unit a 'firstSetpoint', or give 'parameters'.");
        }

        _hasWarnedOfUnrest = true;
    }

    public void Dispose()
    {
        if (_instance?.FirstWarning is { } warning)
        {
            warn($"logged warnings. The first: {warning}");
        }

        _instance?.Dispose();
        _instance = null;
        SoleInstances.TryRemove(KeyValuePair.Create(fmu.Description.Token, this));
    }

    /// <summary>FMI 2 takes inputs only once initialization has begun, and guesses only before.</summary>
    private void SetStartValues(PlantInputs first, bool ofInputs)
    {
        foreach (var (variable, value) in _wiring.StartValues.Where(start => start.Variable.IsInput == ofInputs))
        {
            Instance.Set(variable, value);
        }

        foreach (var unit in _wiring.Units)
        {
            if (unit.FirstSetpoint is { } signal && signal.Variable.IsInput == ofInputs)
            {
                Instance.Set(signal, first.Units[unit.Spec.Index].SetpointMw);
            }
        }
    }

    private void WriteInputs(PlantInputs inputs)
    {
        var loadMw = inputs.Islands[0].LoadMw + inputs.Islands[0].LossesMw;
        foreach (var unit in _unmapped)
        {
            _outputMw[unit] = inputs.Units[unit].SetpointMw;
            loadMw -= _outputMw[unit];
        }

        Instance.Set(_wiring.Load, loadMw);
        foreach (var unit in _wiring.Units)
        {
            var command = inputs.Units[unit.Spec.Index];
            Instance.Set(unit.Setpoint, command.SetpointMw);
            if (unit.Online is { } online)
            {
                Instance.Set(online, command.IsOnline ? 1 : 0);
            }
            else if (!command.IsOnline)
            {
                throw new PlantException(CannotSwitch(unit.Spec, "is off"));
            }
        }
    }

    private void ReadOutputs()
    {
        _frequencyHz[0] = Instance.Get(_wiring.Frequency);
        foreach (var unit in _wiring.Units)
        {
            _outputMw[unit.Spec.Index] = Instance.Get(unit.Output);
        }
    }
}
