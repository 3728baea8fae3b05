using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>
/// What the day and its disturbances ask of the plant just now: each unit's limits and setpoint, and each island's load. Each step's
/// values hold at its start, and run straight to the next one's.
/// </summary>
internal sealed class SystemState
{
    private readonly Scenario _scenario;
    private readonly SimulationSpec _spec;
    private readonly Generator[] _day;
    private readonly double[] _setpointMwPerSecond;
    private readonly LoadNoise[] _noise;
    private readonly double[] _noiseFactors;
    private readonly double[] _addedMw;
    private readonly bool[] _isOut;
    private readonly bool[] _mayBeOnOutage;
    private readonly Generator[] _units;
    private readonly double _stepSeconds;

    /// <summary>The steps between which it is, and its share of the way.</summary>
    private int _step;
    private int _nextStep;
    private double _share;

    /// <param name="scenario">The scenario.</param>
    /// <param name="spec">Its simulation.</param>
    /// <param name="day">Its units, as <see cref="DayPlan"/> leaves them.</param>
    /// <param name="seed">That of the load's noise.</param>
    public SystemState(Scenario scenario, SimulationSpec spec, Generator[] day, long seed)
    {
        var islands = scenario.Balances.Count(balance => !balance.IsPool);
        var dynamics = Enumerable.Range(0, day.Length).Select(unit => DynamicsOf(scenario, unit)).ToList();
        _scenario = scenario;
        _spec = spec;
        _day = day;
        _setpointMwPerSecond = [.. dynamics.Select(own => own.SetpointMwPerSecond)];
        _noise = [.. Enumerable.Range(0, islands).Select(island => new LoadNoise(spec.LoadNoise, seed, island))];
        _noiseFactors = new double[islands];
        _addedMw = new double[islands];
        _mayBeOnOutage = [.. day.Zip(dynamics, (unit, own) => own.Machine is not null && unit.RangeMw.Max > 0)];
        _isOut = new bool[day.Length];
        _units = Array.ConvertAll(day, unit => Units.Idle(unit.Id, unit.Balance, steps: 1) with { Cost = unit.Cost });
        _stepSeconds = SimulationSpec.StepSeconds(scenario.Horizon);
        PlantUnits = [.. day.Zip(dynamics, (unit, own) => new PlantUnit(unit.Id, unit.Balance, own.Machine))];
        Inputs = new PlantInputs(day.Length, islands);
        MoveTo(seconds: 0);
    }

    public IReadOnlyList<PlantUnit> PlantUnits { get; }

    public PlantInputs Inputs { get; }

    public UnitCommand[] Commands => Inputs.Commands;

    /// <summary>Whether some unit's setpoint can move only so fast.</summary>
    public bool HasRateLimits => Array.Exists(_setpointMwPerSecond, double.IsFinite);

    public int IslandCount => Inputs.Loads.Length;

    /// <summary>What the starts and stops of the plan have cost so far.</summary>
    public double SwitchingCost
    {
        get
        {
            var passed = (_spec.StartStep + 1)..(_step + 1);
            return _day.Where(unit => !unit.SwitchingCosts.IsEmpty).Sum(unit => unit.SwitchingCosts[passed].Sum());
        }
    }

    /// <summary>The state as a problem of one step. Its demand is the load and the losses, as far as the units can meet them.</summary>
    public Phase Instant()
    {
        var demandMw = Inputs.Loads.Select(load => load.LoadMw + load.LossesMw);
        return new Phase(ProblemFor([.. demandMw]), _scenario.Phases[0].BusDemand) { FirstStep = _step };
    }

    /// <summary>The units of this instant, and each island's demand cut to what they can give.</summary>
    public DispatchProblem ProblemFor(double[] demandMw) => new()
    {
        Steps = 1,
        StepHours = 1,
        Units = [.. Enumerable.Range(0, _units.Length).Select(UnitNow)],
        DemandMw = [.. demandMw.Select((mw, island) => Math.Clamp(mw, RangeMw(island).Min, RangeMw(island).Max))],
    };

    /// <summary>A unit for one step, with the limits of this instant and no ramps.</summary>
    public Generator UnitNow(int unit) => _units[unit] = Units.Within(_units[unit], Commands[unit].MinMw, Commands[unit].MaxMw);

    public CostCurve CostOf(int unit) => _day[unit].Cost;

    /// <summary>What an island's units can give together.</summary>
    public (double Min, double Max) RangeMw(int island)
    {
        double minMw = 0;
        double maxMw = 0;
        for (var unit = 0; unit < _day.Length; unit++)
        {
            if (_day[unit].Balance == island)
            {
                minMw += Commands[unit].MinMw;
                maxMw += Commands[unit].MaxMw;
            }
        }

        return (minMw, maxMw);
    }

    /// <summary>The part of a unit's cost at no output that it is spared, because it is only on its way in or out.</summary>
    public double SparedCostPerHour(int unit)
    {
        var own = _day[unit];
        if (own.IsOnAt(_step) == own.IsOnAt(_nextStep))
        {
            return 0;
        }

        var offShare = own.IsOnAt(_step) ? _share : 1 - _share;
        return offShare * own.Cost.At(0);
    }

    /// <summary>A bus's share of the demand, with its noise.</summary>
    public double DemandAtBusMw(BusDemand demand, int bus, int island) =>
        Between(demand.At(bus, _step), demand.At(bus, _nextStep)) * _noiseFactors[island];

    public void Strike(Disturbance disturbance)
    {
        var (absent, _) = disturbance.Membership;
        _addedMw[disturbance.Island] += disturbance.AddMw;
        for (var unit = 0; unit < _day.Length; unit++)
        {
            _isOut[unit] = absent.Contains(_day[unit].Id) || disturbance.Membership.Tripped.Contains(_day[unit].Id);
        }
    }

    /// <summary>Takes the limits and the load of a time, which must not fall from call to call.</summary>
    public void MoveTo(double seconds)
    {
        var problem = _scenario.Problem;
        var place = Math.Min(_spec.StartStep + seconds / _stepSeconds, problem.Steps - 1);
        _step = (int)place;
        _nextStep = Math.Min(_step + 1, problem.Steps - 1);
        _share = place - _step;
        for (var unit = 0; unit < _day.Length; unit++)
        {
            Commands[unit] = Limited(unit, Commands[unit].SetpointMw);
        }

        for (var island = 0; island < IslandCount; island++)
        {
            var firstRow = island * problem.Steps;
            var demandMw = Between(problem.DemandMw[firstRow + _step], problem.DemandMw[firstRow + _nextStep]);
            _noiseFactors[island] = _spec.LoadNoise > 0 ? 1 + _noise[island].At(seconds) : 1;
            Inputs.Loads[island] = Inputs.Loads[island] with { LoadMw = demandMw * _noiseFactors[island] + _addedMw[island] };
        }
    }

    /// <summary>Moves each setpoint toward what is wanted, as far as its limits and its rate allow in some time.</summary>
    public void Steer(ReadOnlySpan<double> wantedMw, double seconds)
    {
        for (var unit = 0; unit < _day.Length; unit++)
        {
            ref var command = ref Commands[unit];
            var mostMoveMw = _setpointMwPerSecond[unit] * seconds;
            var reachedMw = double.ClampNative(wantedMw[unit], command.SetpointMw - mostMoveMw, command.SetpointMw + mostMoveMw);
            command = command with { SetpointMw = double.ClampNative(reachedMw, command.MinMw, command.MaxMw) };
        }
    }

    private static UnitDynamics DynamicsOf(Scenario scenario, int index)
    {
        var unit = scenario.Problem.Units[index];
        var isMachine = index < scenario.OwnUnitCount && !scenario.Balances[unit.Balance].IsPool;
        return isMachine ? scenario.Dynamics.GetValueOrDefault(unit.Id) ?? UnitDynamics.DefaultFor(unit) : UnitDynamics.None;
    }

    private UnitCommand Limited(int index, double setpointMw)
    {
        var unit = _day[index];
        if (_isOut[index] || !(IsInService(index, _step) || IsInService(index, _nextStep)))
        {
            return default;
        }

        var maxMw = Between(unit.MaxMw[_step], unit.MaxMw[_nextStep]);
        var minMw = double.MinNative(maxMw, Between(unit.MinMw[_step], unit.MinMw[_nextStep]));
        return new UnitCommand(IsOnline: true, double.ClampNative(setpointMw, minMw, maxMw), minMw, maxMw);
    }

    /// <summary>A machine whose limits are zero for a time is on outage, and so has no inertia. A condenser's always are.</summary>
    private bool IsInService(int unit, int step) =>
        _day[unit].IsOnAt(step) && !(_mayBeOnOutage[unit] && _day[unit].LimitsMw(step) is (0, 0));

    // In this form, a value that does not change stays exactly the same.
    private double Between(double first, double second) => first + _share * (second - first);
}
