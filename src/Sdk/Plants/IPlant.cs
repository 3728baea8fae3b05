namespace EdpPlatform.Sdk;

/// <summary>
/// A model of the machines and the frequency, which a plugin exports with <c>[Export(typeof(IPlantModel))]</c>. One instance serves
/// many simulations at once, so it keeps no state.
/// </summary>
public interface IPlantModel
{
    /// <summary>Its name, and the step that it needs.</summary>
    PlantInfo Info { get; }

    /// <summary>Makes a plant at rest: at the nominal frequency, with each unit giving its first setpoint.</summary>
    /// <exception cref="PlantException">It cannot model this system.</exception>
    IPlant Start(PlantSetup setup, PlantInputs first);
}

/// <summary>The physical side of one simulation. The host owns the clock, and reads the plant after each step.</summary>
public interface IPlant : IDisposable
{
    /// <summary>Each island's frequency. It is zero on one that has gone dark.</summary>
    ReadOnlySpan<double> FrequencyHz { get; }

    /// <summary>Each unit's electrical output. An island's add up to what its load and losses draw.</summary>
    ReadOnlySpan<double> OutputMw { get; }

    /// <summary>Moves on by <see cref="PlantSetup.StepSeconds"/>, during which the inputs hold.</summary>
    /// <exception cref="PlantException">It cannot go on.</exception>
    void Advance(PlantInputs inputs);
}

/// <summary>What a plant model says of itself.</summary>
/// <param name="Name">Its name in a scenario: lower-case letters, digits and hyphens.</param>
/// <param name="Description">One line for <c>edp plugins list</c>.</param>
/// <param name="LongestStepSeconds">The host cuts each round into equal steps that are no longer than this.</param>
public sealed record PlantInfo(string Name, string Description, double LongestStepSeconds);

/// <summary>Thrown by a plant that cannot take its input, or cannot go on. The message gives the cause and the way out.</summary>
public sealed class PlantException(string message) : Exception(message);
