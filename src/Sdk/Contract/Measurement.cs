using System.Collections.Immutable;

namespace EdpPlatform.Sdk;

/// <summary>What an agent sees at its own unit in one round of a simulation.</summary>
public sealed class Measurement
{
    internal Measurement(Unit unit) => Unit = unit;

    /// <summary>The time since the clock started.</summary>
    public double Seconds { get; internal set; }

    /// <summary>The frequency of its island.</summary>
    public double FrequencyHz { get; internal set; }

    /// <summary>The frequency at rest.</summary>
    public double NominalHz { get; internal set; }

    /// <summary>Its unit's electrical output.</summary>
    public double OutputMw { get; internal set; }

    /// <summary>Its unit for one step, with the limits of this instant. It is the same instance for as long as they stay the same.</summary>
    public Unit Unit { get; internal set; }

    /// <summary>
    /// That output in its own row, less 2% of it for each 1% that the frequency is high, and zero in any other row. At rest, the shares
    /// of all agents add up to the load and the losses.
    /// </summary>
    public ImmutableArray<double> DemandShareMw { get; internal set; }
}
