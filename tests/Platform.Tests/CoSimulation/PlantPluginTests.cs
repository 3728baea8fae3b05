namespace EdpPlatform.Platform.Tests.CoSimulation;

public class PlantPluginTests
{
    [Fact]
    public void The_host_judges_the_frequency_that_a_plant_gives()
    {
        var result = SimulateWith(seconds => 60 - (seconds is > 2 and < 3.01 ? 0.5 : 0));
        Assert.Equal(RunStatus.Held, result.Status);
        Assert.Equal(59.5, result.Simulation.Frequency.MinHz);
        Assert.Equal(3, result.Simulation.Frequency.SettledAfterSeconds.Value, 0.051);
    }

    [Theory]
    [InlineData(1.5, 0, "left its limit of 1 Hz")]
    [InlineData(0, 0.03, "ends at 59.970 Hz")]
    public void Beyond_the_limit_once_or_the_band_at_the_end_is_lost(double dipHz, double lastErrorHz, string reason)
    {
        var result = SimulateWith(seconds => 60 - (seconds is > 2 and < 3 ? dipHz : lastErrorHz));
        Assert.Equal(RunStatus.Lost, result.Status);
        AssertMentions(result.Message, reason);
    }

    [Theory]
    [InlineData(true, "it threw InvalidOperationException: broken")]
    [InlineData(false, "not finite")]
    public void A_plant_that_fails_is_named_and_what_came_before_is_kept(bool throws, string cause)
    {
        var result = SimulateWith(seconds => seconds < 2.01 ? 60 : throws ? throw new InvalidOperationException("broken") : double.NaN);
        Assert.Equal(RunStatus.SolverFailed, result.Status);
        AssertMentions(result.Message, "Plant drawn failed at 2 s", cause);
        Assert.Equal(2, result.Simulation.Seconds);
    }

    [Fact]
    public void An_interruption_keeps_what_was_simulated()
    {
        using var interrupt = new CancellationTokenSource();
        var result = SimulateWith(Interrupting, interrupt.Token);
        Assert.Equal(RunStatus.NotConverged, result.Status);
        Assert.Equal(4, result.Simulation.Seconds, 0.051);
        Assert.Equal(59.9, result.Simulation.Frequency.MinHz);

        double Interrupting(double seconds)
        {
            if (seconds >= 4)
            {
                interrupt.Cancel();
            }

            return 59.9;
        }
    }

    [Fact]
    public void Outputs_that_do_not_add_up_to_the_load_get_a_warning()
    {
        using var host = new EdpHost(new() { Plants = [new DrawnModel(_ => 60)] });
        var scenario = SimulatedPair("""  "seconds": 5, "plant": "drawn", "disturbances": [{"atSeconds": 1, "addMw": 10}]""");
        AssertMentions(Assert.Single(host.Simulate(Read(scenario)).Warnings), "add up to 100 MW, for a load of 110 MW");
    }

    [Fact]
    public void An_unknown_plant_is_refused_at_its_key() =>
        AssertRefused(() => Simulate(SimulatedPair("""  "plant": "frequncy" """)), "simulation.plant", "Did you mean 'frequency'?");

    private static RunResult SimulateWith(Func<double, double> frequencyAt, CancellationToken cancellation = default)
    {
        using var host = new EdpHost(new() { Plants = [new DrawnModel(frequencyAt)] });
        return host.Simulate(Read(SimulatedPair("""  "seconds": 10, "plant": "drawn" """)), new() { Solver = "none" }, cancellation);
    }

    /// <summary>Its frequency is a given function of time.</summary>
    private sealed class DrawnModel(Func<double, double> frequencyAt) : IPlantModel
    {
        public PlantInfo Info { get; } = new("drawn", "", LongestStepSeconds: 0.05);

        public IPlant Start(PlantSetup setup, PlantInputs first) =>
            new DrawnPlant(frequencyAt, setup.StepSeconds, [.. first.Units.ToArray().Select(unit => unit.SetpointMw)]);
    }

    private sealed class DrawnPlant(Func<double, double> frequencyAt, double stepSeconds, double[] outputMw) : IPlant
    {
        private readonly double[] _frequencyHz = [60];
        private int _steps;

        public ReadOnlySpan<double> FrequencyHz => _frequencyHz;

        public ReadOnlySpan<double> OutputMw => outputMw;

        public void Advance(PlantInputs inputs) => _frequencyHz[0] = frequencyAt(++_steps * stepSeconds);

        public void Dispose()
        {
        }
    }
}
