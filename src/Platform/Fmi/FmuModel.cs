using System.Collections.Concurrent;
using EdpPlatform.Platform.Plugins;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Fmi;

/// <summary>An FMU as the plant of one simulation. It refuses, or warns of, whatever the FMU would silently get wrong.</summary>
internal sealed class FmuModel : IPlantModel
{
    /// <summary>Many FMUs take one Euler step for each call. At this step, that puts a typical dip some 0.003 Hz out.</summary>
    private const double DefaultStepSeconds = 0.01;

    /// <summary>A step that is this near to a whole number of the FMU's own is one.</summary>
    private const double RoundingSteps = 1e-6;

    /// <summary>An output that starts this near its setpoint, as a share of all the setpoints, is at rest.</summary>
    private const double RestShare = 1e-3;

    private readonly SimulationSpec _simulation;
    private readonly FmuFile _fmu;

    /// <summary>The run may read it while a plant that was abandoned as hung still adds to it.</summary>
    private readonly ConcurrentQueue<string> _warnings = new();

    private FmuModel(Scenario scenario, SimulationSpec simulation, FmuSpec spec)
    {
        RequireOneFrequency(scenario, spec);
        RequireOnlineInputs(scenario, simulation, spec);
        _simulation = simulation;
        _fmu = new FmuFile(spec);
        Info = new PlantInfo(spec.Name, "An FMU.", StepSecondsOf(spec, _fmu.Description));
    }

    public PlantInfo Info { get; }

    /// <exception cref="InputException">The FMU cannot be used, or cannot model this scenario.</exception>
    public static InstalledPlant Install(Scenario scenario, SimulationSpec simulation, FmuSpec spec)
    {
        var model = new FmuModel(scenario, simulation, spec);
        return new InstalledPlant(model, spec.Name) { BuildId = model._fmu.Sha256, Warnings = model._warnings };
    }

    public IPlant Start(PlantSetup setup, PlantInputs first)
    {
        WarnOfWhatIsLeftOut(setup);
        var isUndisturbed = _simulation.LoadNoise == 0 && _simulation.Disturbances.All(disturbance => disturbance.AtSeconds > 0);
        var plant = new FmuPlant(_fmu, setup, Warn) { ShouldStartStill = isUndisturbed };
        try
        {
            plant.Start(first);
            CheckRest(plant, setup, first);
            return plant;
        }
        catch
        {
            plant.Dispose();
            throw;
        }
    }

    private static void RequireOneFrequency(Scenario scenario, FmuSpec spec)
    {
        if (scenario.Balances.Count(balance => !balance.IsPool) is > 1 and var islands)
        {
            throw spec.Keys.Error($"the grid has {islands} islands, and an FMU has one 'frequency' and one 'load'. Simulate each alone.");
        }

        if (spec.Units.FirstOrDefault(unit => scenario.Balances[scenario.Problem.Units[unit.Index].Balance].IsPool) is { } pooled)
        {
            throw pooled.Keys.Error($"{pooled.Id} is in a pool, which has no frequency. Remove it from the mapping.");
        }
    }

    /// <summary>A setpoint of zero is no trip: the machine would keep its inertia, and its governor would go on answering.</summary>
    private static void RequireOnlineInputs(Scenario scenario, SimulationSpec simulation, FmuSpec spec)
    {
        var states = simulation.Disturbances.Where(one => one.AtSeconds < simulation.Seconds).Select(one => one.Membership);
        var takenOut = states.SelectMany(state => state.Tripped.Concat(state.Absent)).ToHashSet();
        foreach (var unit in spec.Units.Where(unit => unit.Online is null))
        {
            var own = scenario.Problem.Units[unit.Index];
            var hasOutage = own.RangeMw.Max > 0 && Enumerable.Range(0, scenario.Problem.Steps).Any(step => own.LimitsMw(step) is (0, 0));
            var mayBeOff = hasOutage || own.MayBeOff;
            if (mayBeOff || takenOut.Contains(unit.Id))
            {
                throw unit.Keys.Error(FmuPlant.CannotSwitch(unit, mayBeOff ? "may be switched off" : "trips or leaves"));
            }
        }
    }

    private static double StepSecondsOf(FmuSpec spec, ModelDescription description)
    {
        var seconds = spec.StepSeconds
            ?? description.FixedStepSeconds
            ?? Math.Min(DefaultStepSeconds, description.DefaultStepSeconds ?? DefaultStepSeconds);
        return seconds >= InstalledPlant.LeastStepSeconds
            ? seconds
            : throw spec.Keys.Error(
                $"a step of {seconds} s is too short. Give a 'stepSeconds' of {InstalledPlant.LeastStepSeconds:0e0} or more.");
    }

    private void Warn(string warning) => _warnings.Enqueue($"{Info.Name} {warning}");

    private void WarnOfWhatIsLeftOut(PlantSetup setup)
    {
        var mapped = _fmu.Wiring.Units.Select(unit => unit.Spec.Id);
        if (setup.Units.Where(unit => unit.Dynamics is not null).Select(unit => unit.Id).Except(mapped).ToList() is [_, ..] machines)
        {
            Warn($"does not model {Spelling.List(machines)}, and such a unit follows its setpoint with no inertia or governor. "
                + "Map it under 'units', or give it \"dynamics\": false.");
        }

        if (_fmu.Wiring.LooseInputs is [_, ..] inputs)
        {
            Warn($"has inputs that nothing drives, which keep their start values: {Spelling.List(inputs)}. "
                + "Map them, or give them values under 'parameters'.");
        }

        if (setup.StepSeconds / _fmu.Description.FixedStepSeconds is { } steps && Math.Abs(steps - Math.Round(steps)) > RoundingSteps)
        {
            Warn($"has a fixed step of {_fmu.Description.FixedStepSeconds} s and is advanced by {setup.StepSeconds:G6} s, "
                + "so its outputs may lag. Make 'stepSeconds' a multiple of its step, and 'roundSeconds' a multiple of that.");
        }
    }

    private void CheckRest(FmuPlant plant, PlantSetup setup, PlantInputs first)
    {
        var hz = plant.FrequencyHz[0];
        var deviationHz = Math.Abs(hz - setup.NominalHz);
        if (deviationHz > _simulation.LimitHz)
        {
            throw new PlantException($"its frequency starts at {hz:G6} Hz, and 'nominalHz' is {setup.NominalHz}. "
                + "Correct that, or name an output that is the frequency itself, and no deviation or per-unit value.");
        }

        var units = _fmu.Wiring.Units
            .Select(unit => (unit.Spec.Id, OutputMw: plant.OutputMw[unit.Spec.Index], first.Units[unit.Spec.Index].SetpointMw))
            .ToList();
        var toleranceMw = RestShare * units.Sum(unit => Math.Abs(unit.SetpointMw));
        var signs = units
            .Where(unit => Math.Abs(unit.OutputMw - unit.SetpointMw) > toleranceMw)
            .Select(unit => $"{unit.Id} gives {Figures.Mw(unit.OutputMw)} MW for a setpoint of {Figures.Mw(unit.SetpointMw)}")
            .ToList();
        if (deviationHz > _simulation.BandHz)
        {
            signs.Add($"the frequency is {Figures.Hz(hz)} Hz");
        }

        if (signs.Count > 0)
        {
            plant.WarnOfUnrest(Spelling.List(signs));
        }
    }
}
