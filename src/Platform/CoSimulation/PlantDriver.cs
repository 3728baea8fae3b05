using EdpPlatform.Platform.Plugins;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>One plant. Every call into its plugin goes through here, so that any fault gets a name and a time.</summary>
internal sealed class PlantDriver(InstalledPlant model, PlantSetup setup, int islands, Watchdog.Lane lane) : IDisposable
{
    private IPlant? _plant;

    public double[] FrequencyHz { get; } = [.. Enumerable.Repeat(setup.NominalHz, islands)];

    public double[] OutputMw { get; } = new double[setup.Units.Count];

    /// <summary>Whether a call into the plugin is under way, and so is the one that hangs.</summary>
    public bool IsBusy { get; private set; }

    /// <exception cref="PlantException">It cannot model this system, or its plugin failed.</exception>
    public void Start(PlantInputs first)
    {
        Enter();
        try
        {
            _plant = model.Model.Start(setup, first);
            Read(_plant);
        }
        catch (Exception error) when (error is not (PlantException or InputException))
        {
            throw Wrapped(error);
        }
        finally
        {
            Leave();
        }
    }

    /// <exception cref="PlantException">It cannot go on, or its plugin failed.</exception>
    public void Advance(PlantInputs inputs)
    {
        var plant = _plant ?? throw new InvalidOperationException("The plant has not started.");
        Enter();
        try
        {
            plant.Advance(inputs);
            Read(plant);
        }
        catch (Exception error) when (error is not PlantException)
        {
            throw Wrapped(error);
        }
        finally
        {
            Leave();
        }
    }

    public void Dispose()
    {
        Enter();
        try
        {
            _plant?.Dispose();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A plant that fails to tidy up must not cost the result.
        }
        finally
        {
            Leave();
        }
    }

    private static PlantException Wrapped(Exception error) => new($"it threw {error.GetType().Name}: {error.Message}");

    private static void Keep(ReadOnlySpan<double> values, Span<double> target, string what)
    {
        if (values.Length != target.Length)
        {
            throw new PlantException($"it had {values.Length} values in its {what} instead of {target.Length}.");
        }

        if (!Spans.AllBelow(values, JsonInput.LargestNumber))
        {
            throw new PlantException($"it had a number that is not finite, or beyond all bounds, in its {what}.");
        }

        values.CopyTo(target);
    }

    private void Read(IPlant plant)
    {
        Keep(plant.FrequencyHz, FrequencyHz, "frequencies");
        Keep(plant.OutputMw, OutputMw, "outputs");
    }

    private void Enter()
    {
        IsBusy = true;
        lane.Enter(agentId: null, round: 0);
    }

    private void Leave()
    {
        lane.Leave();
        IsBusy = false;
    }
}
