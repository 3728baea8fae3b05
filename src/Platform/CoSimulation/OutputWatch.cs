using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>Notes what would make a held frequency mean less than it seems: outputs that do not add up, and load that is shed.</summary>
internal sealed class OutputWatch(Scenario scenario, SimulationSpec spec, SystemState state, PlantDriver plant)
{
    /// <summary>Another simulator may have losses of its own, of about this share of the load.</summary>
    private const double OwnLossShare = 0.03;

    /// <summary>And it may damp its load by this much more than the scenario says, in per cent for each per cent of frequency.</summary>
    private const double OwnDamping = 3;

    /// <summary>Less than this share of the load is what a solver leaves of rounding.</summary>
    private const double LeastShedShare = 1e-4;

    private readonly double[] _givenMw = new double[state.IslandCount];
    private string? _mismatch;
    private (double Mw, double Seconds) _mostShed;

    /// <summary>Null stands for one that does not apply.</summary>
    public IEnumerable<string?> Warnings =>
    [
        _mismatch,
        _mostShed.Mw > 0
            ? $"Load is shed at its 'unservedPrice': up to {Figures.Mw(_mostShed.Mw)} MW, at {Figures.Seconds(_mostShed.Seconds)} s."
            : null,
    ];

    public void Look(double seconds)
    {
        Array.Clear(_givenMw);
        double shedMw = 0;
        for (var unit = 0; unit < plant.OutputMw.Length; unit++)
        {
            _givenMw[state.PlantUnits[unit].Island] += plant.OutputMw[unit];
            shedMw += unit >= scenario.OwnUnitCount ? plant.OutputMw[unit] : 0;
        }

        if (shedMw > _mostShed.Mw && shedMw > LeastShedShare * _givenMw.Sum())
        {
            _mostShed = (shedMw, seconds);
        }

        // At the start the outputs are the setpoints, whatever the load.
        for (var island = 0; island < _givenMw.Length && seconds > 0; island++)
        {
            _mismatch ??= Mismatch(island, seconds);
        }
    }

    private string? Mismatch(int island, double seconds)
    {
        var (loadMw, lossesMw) = state.Inputs.Loads[island];
        var deviation = Math.Abs(plant.FrequencyHz[island] / spec.NominalHz - 1);
        var allowedShare = OwnLossShare + (spec.LoadDamping + OwnDamping) * deviation;
        var sizeMw = Math.Max(Math.Abs(loadMw), OwnLossShare * state.RangeMw(island).Max);
        return Math.Abs(_givenMw[island] - loadMw - lossesMw) <= allowedShare * sizeMw
            ? null
            : $"At {Figures.Seconds(seconds)} s the plant's outputs add up to {Figures.Mw(_givenMw[island])} MW, for a load of "
                + $"{Figures.Mw(loadMw + lossesMw)} MW. The agents and the cost rely on them: they must be electrical outputs, in MW.";
    }
}
