namespace EdpPlatform.Platform.CoSimulation;

/// <summary>Adds up what the units' outputs cost, and how much of that a better dispatch of the same total would have saved.</summary>
internal sealed class CostAccount
{
    private readonly SystemState _state;
    private readonly int[][] _members;
    private readonly CheapestDispatch[] _cheapest;
    private double _regretPerHour;
    private double _lastSeconds;

    public CostAccount(SystemState state)
    {
        var units = Enumerable.Range(0, state.PlantUnits.Count).ToLookup(unit => state.PlantUnits[unit].Island);
        _state = state;
        _members = [.. Enumerable.Range(0, state.IslandCount).Select(island => units[island].ToArray())];
        _cheapest = Array.ConvertAll(_members, members => new CheapestDispatch(state, members));
    }

    /// <summary>Without starts and stops.</summary>
    public double RunningCost { get; private set; }

    public double Regret { get; private set; }

    /// <summary>At the last look.</summary>
    public double CostPerHour { get; private set; }

    /// <summary>The share of that which is regret.</summary>
    public double Gap => _regretPerHour / Math.Max(1, Math.Abs(CostPerHour));

    public double OptimalPrice(int island) => _cheapest[island].Price;

    /// <summary>Takes the outputs at a time, and adds the span since the last by the trapezoidal rule.</summary>
    public void Look(double seconds, ReadOnlySpan<double> outputMw)
    {
        double costPerHour = 0;
        double regretPerHour = 0;
        for (var island = 0; island < _members.Length; island++)
        {
            var (givenMw, givenCost, sparedCost) = Given(_members[island], outputMw);
            costPerHour += givenCost - sparedCost;
            regretPerHour += Math.Max(0, givenCost - _cheapest[island].CostPerHour(givenMw));
        }

        var hours = (seconds - _lastSeconds) / TimeSpan.SecondsPerHour;
        RunningCost += hours * (CostPerHour + costPerHour) / 2;
        Regret += hours * (_regretPerHour + regretPerHour) / 2;
        CostPerHour = costPerHour;
        _regretPerHour = regretPerHour;
        _lastSeconds = seconds;
    }

    private (double Mw, double CostPerHour, double SparedCostPerHour) Given(int[] members, ReadOnlySpan<double> outputMw)
    {
        double totalMw = 0;
        double costPerHour = 0;
        double sparedCostPerHour = 0;
        foreach (var unit in members)
        {
            ref readonly var command = ref _state.Commands[unit];
            if (command.IsOnline)
            {
                // What a machine gives beyond its limits comes out of its rotor, and burns no fuel.
                var mw = double.ClampNative(outputMw[unit], command.MinMw, command.MaxMw);
                totalMw += mw;
                costPerHour += _state.CostOf(unit).At(mw);
                sparedCostPerHour += _state.SparedCostPerHour(unit);
            }
        }

        return (totalMw, costPerHour, sparedCostPerHour);
    }
}
