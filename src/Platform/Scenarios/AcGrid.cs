namespace EdpPlatform.Platform.Scenarios;

/// <summary>A scenario's grid under the AC power flow. Each solve starts from the last answer, so an instance serves one thread.</summary>
internal sealed class AcGrid
{
    private readonly PowerGrid _grid;
    private readonly int _balanceCount;
    private readonly Connection?[] _connections;
    private readonly ReactiveLoad _loads;
    private readonly AcInjections _injections;
    private readonly AcPowerFlow _flow;

    /// <exception cref="InputException">The scenario has no grid, or a value of its case that the flow needs is bad.</exception>
    public AcGrid(Scenario scenario)
    {
        _grid = scenario.Grid
            ?? throw new InputException("An AC power flow needs a scenario with a 'grid'. Add one, or leave the AC power flow out.");
        Network = new AcNetwork(_grid.Case, _grid.Network);
        _balanceCount = scenario.Balances.Count;
        _connections = [.. scenario.Problem.Units.Select((_, unit) => ConnectionOf(scenario, unit))];
        _loads = new ReactiveLoad(Network);
        _injections = new AcInjections(Network);
        _flow = new AcPowerFlow(Network);
    }

    public AcNetwork Network { get; }

    /// <summary>Null when it does not converge. Each island's slack bus gives whatever its units leave over, losses included.</summary>
    /// <param name="busLoadMw">By the case's buses, as <see cref="BusDemand.At"/> gives it: with GS at 1 per unit.</param>
    /// <param name="unitMw">By the scenario's units.</param>
    /// <param name="isOnline">By the same. A unit that is not gives no power, and holds no voltage.</param>
    public AcState? Solve(ReadOnlySpan<double> busLoadMw, ReadOnlySpan<double> unitMw, ReadOnlySpan<bool> isOnline)
    {
        _injections.Clear();
        _loads.AddLoads(busLoadMw, _injections);
        for (var unit = 0; unit < _connections.Length; unit++)
        {
            if (isOnline[unit])
            {
                _connections[unit]?.Inject(unitMw[unit], _injections);
            }
        }

        return _flow.Solve(_injections) is { } solution ? new AcState(_grid, _balanceCount, solution) : null;
    }

    /// <summary>Null for a unit in a pool.</summary>
    private Connection? ConnectionOf(Scenario scenario, int index)
    {
        var unit = scenario.Problem.Units[index];
        if (scenario.Balances[unit.Balance].IsPool)
        {
            return null;
        }

        var bus = scenario.UnitBuses[index] >= 0
            ? scenario.UnitBuses[index]
            : _grid.Network.ReferenceOf(Array.IndexOf(_grid.BalanceOfIsland, unit.Balance));

        // The case's generators come first. One that the scenario has moved leaves its setpoint behind.
        var generators = _grid.Case.Generators;
        if (index < generators.Count && generators[index].Bus == _grid.Case.Buses[bus].Number)
        {
            var data = Network.Data.Generators[index];
            var isDispatchableLoad = generators[index] is { MinMw: < 0, MaxMw: <= 0 };
            return isDispatchableLoad && data.SetpointPu is null
                ? new Connection(bus, CanBeSlack: false) { MvarPerMw = data.Mw == 0 ? 0 : data.Mvar / data.Mw }
                : new Connection(bus, CanBeSlack: true) { Mvar = data.Mvar, SetpointPu = data.SetpointPu };
        }

        var isUnserved = index >= scenario.OwnUnitCount;
        var canGenerate = scenario.Phases.Any(phase => phase.Problem.Units[index].RangeMw.Max > 0);
        return new Connection(bus, CanBeSlack: canGenerate && !isUnserved);
    }

    /// <summary>Where a unit is, and what it does there besides giving active power.</summary>
    private sealed record Connection(int Bus, bool CanBeSlack)
    {
        public double Mvar { get; init; }

        public double MvarPerMw { get; init; }

        public double? SetpointPu { get; init; }

        public void Inject(double mw, AcInjections injections)
        {
            if (CanBeSlack)
            {
                injections.AddUnit(Bus, mw, Mvar, SetpointPu);
            }
            else
            {
                injections.AddLoad(Bus, -mw, -mw * MvarPerMw);
            }
        }
    }
}
