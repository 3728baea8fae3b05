namespace EdpPlatform.Plugins.Frequency;

/// <summary>Machines that turn together, and the units beside them that have no dynamics. It is integrated by the midpoint rule.</summary>
internal sealed class Island
{
    /// <summary>A step of this share of the shortest time constant leaves an error of about its square over six.</summary>
    private const double StepShare = 0.1;

    /// <summary>Time constants that need more steps than this, within one of the host's, are no machine's.</summary>
    private const int MostSteps = 10_000;

    private readonly PlantSetup _setup;
    private readonly int _index;
    private readonly Machine[] _machines;
    private readonly int[] _staticUnits;
    private readonly double _fastestGovernorRate;
    private readonly double _responseRate;

    private double _deviationHz;
    private double _kineticEnergyMws;
    private double _staticMw;
    private IslandLoad _load;

    public Island(PlantSetup setup, int index, PlantInputs first)
    {
        List<Machine> machines = [];
        List<int> staticUnits = [];
        foreach (var (place, unit) in setup.Units.Index().Where(unit => unit.Item.Island == index))
        {
            if (unit.Dynamics is { } dynamics)
            {
                machines.Add(new Machine(place, dynamics, setup.NominalHz, first.Units[place].SetpointMw));
            }
            else
            {
                staticUnits.Add(place);
            }
        }

        _setup = setup;
        _index = index;
        _machines = [.. machines];
        _staticUnits = [.. staticUnits];
        _fastestGovernorRate = machines.Select(machine => machine.FastestRate).DefaultIfEmpty().Max();
        _responseRate = machines.Sum(machine => machine.ResponseRate);
    }

    /// <summary>Δf′ for each MW of surplus.</summary>
    private double HzPerMws => _setup.NominalHz / (2 * _kineticEnergyMws);

    /// <summary>Writes its units' electrical outputs, and returns its frequency.</summary>
    public double Advance(PlantInputs inputs, Span<double> outputMw)
    {
        Take(inputs, outputMw);
        if (_kineticEnergyMws == 0)
        {
            foreach (ref var machine in _machines.AsSpan())
            {
                outputMw[machine.Unit] = 0;
            }

            return 0;
        }

        var steps = StepsNeeded();
        for (var step = 0; step < steps; step++)
        {
            Integrate(_setup.StepSeconds / steps);
        }

        // What the turbines lack comes out of the rotors, in proportion to their energy.
        var surplusMwPerMws = SurplusMw(_deviationHz) / _kineticEnergyMws;
        foreach (ref var machine in _machines.AsSpan())
        {
            outputMw[machine.Unit] = machine.TurbineMw - surplusMwPerMws * machine.KineticEnergyMws;
        }

        return _setup.NominalHz + _deviationHz;
    }

    private void Take(PlantInputs inputs, Span<double> outputMw)
    {
        var commands = inputs.Units;
        _load = inputs.Islands[_index];
        _kineticEnergyMws = 0;
        foreach (ref var machine in _machines.AsSpan())
        {
            machine.Take(commands[machine.Unit]);
            _kineticEnergyMws += machine.KineticEnergyMws;
        }

        _staticMw = 0;
        foreach (var unit in _staticUnits)
        {
            outputMw[unit] = commands[unit].SetpointMw;
            _staticMw += commands[unit].SetpointMw;
        }
    }

    private int StepsNeeded()
    {
        var dampingRate = HzPerMws * Math.Abs(_load.LoadMw) * _setup.LoadDamping / _setup.NominalHz;
        var swingRate = Math.Sqrt(HzPerMws * _responseRate);
        var steps = Math.Ceiling(_setup.StepSeconds * Math.Max(_fastestGovernorRate, Math.Max(dampingRate, swingRate)) / StepShare);
        return steps <= MostSteps
            ? (int)Math.Max(1, steps)
            : throw new PlantException("its dynamics are too fast to follow. Check 'inertiaSeconds', 'ratedMw', 'droop' and 'valveSeconds'.");
    }

    private void Integrate(double seconds)
    {
        var halfwayHz = _deviationHz + seconds / 2 * HzPerMws * SurplusMw(_deviationHz);
        foreach (ref var machine in _machines.AsSpan())
        {
            machine.BeginStep();
            machine.Move(seconds / 2, _deviationHz);
        }

        _deviationHz += seconds * HzPerMws * SurplusMw(halfwayHz);
        foreach (ref var machine in _machines.AsSpan())
        {
            machine.Move(seconds, halfwayHz);
        }
    }

    /// <summary>What the turbines and the static units give, less what is drawn.</summary>
    private double SurplusMw(double deviationHz)
    {
        var givenMw = _staticMw;
        foreach (ref var machine in _machines.AsSpan())
        {
            givenMw += machine.TurbineMw;
        }

        var drawnMw = _load.LoadMw * (1 + _setup.LoadDamping * deviationHz / _setup.NominalHz) + _load.LossesMw;
        return givenMw - drawnMw;
    }
}
