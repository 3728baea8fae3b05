using System.Runtime.InteropServices;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation;

/// <summary>Turns the figures that are measured at one agent into what its plugin is given.</summary>
internal sealed class Sensor(AgentContext context)
{
    /// <summary>
    /// The per cent by which a share falls for each per cent that the frequency is high: about a load's own damping. Outputs alone add up
    /// to what the load draws at any frequency, so with every governor at a limit, nothing would bring the frequency back.
    /// </summary>
    private const double FrequencyBias = 2;

    private readonly Measurement _measurement = new(context.Unit);

    /// <summary>The share of demand that a unit's electrical output stands for.</summary>
    public static double ShareMw(double outputMw, double frequencyHz, double nominalHz) =>
        outputMw - FrequencyBias * (frequencyHz / nominalHz - 1) * Math.Abs(outputMw);

    /// <summary>Follows a change that the agent has been told of.</summary>
    public void Take(Unit unit) => _measurement.Unit = unit;

    public Measurement Read(Measurements measured)
    {
        var (frequencyHz, outputMw, minMw, maxMw) = measured.Agents[context.Index];
        _measurement.Unit = Units.Within((Generator)_measurement.Unit, minMw, maxMw);

        // An agent may keep the share that it is given, and compare the next with it.
        var shareMw = new double[context.Rows];
        shareMw[context.FirstOwnRow] = ShareMw(outputMw, frequencyHz, measured.NominalHz);
        _measurement.DemandShareMw = ImmutableCollectionsMarshal.AsImmutableArray(shareMw);
        _measurement.Seconds = measured.Seconds;
        _measurement.NominalHz = measured.NominalHz;
        _measurement.FrequencyHz = frequencyHz;
        _measurement.OutputMw = outputMw;
        return _measurement;
    }
}
