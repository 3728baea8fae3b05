using System.Composition;

namespace EdpPlatform.Plugins.Frequency;

/// <summary>The swing equation at each island's centre of inertia, with the turbine governor TGOV1.</summary>
[Export(typeof(IPlantModel))]
internal sealed class FrequencyModel : IPlantModel
{
    /// <summary>About a cycle, over which the first slope of the frequency is as good as straight.</summary>
    private const double StepSeconds = 0.02;

    public PlantInfo Info { get; } = new("frequency", "One frequency for each island, with inertia and TGOV1 governors.", StepSeconds);

    public IPlant Start(PlantSetup setup, PlantInputs first)
    {
        if (!setup.Units.Any(unit => unit.Dynamics is { InertiaSeconds: > 0 }))
        {
            throw new PlantException(
                "no unit has inertia, so there is no frequency. Remove \"dynamics\": false from a generator, or give it 'inertiaSeconds'.");
        }

        return new Plant(setup, first);
    }

    private sealed class Plant : IPlant
    {
        private readonly Island[] _islands;
        private readonly double[] _frequencyHz;
        private readonly double[] _outputMw;

        public Plant(PlantSetup setup, PlantInputs first)
        {
            _islands = [.. Enumerable.Range(0, first.Islands.Length).Select(index => new Island(setup, index, first))];
            _frequencyHz = Array.ConvertAll(_islands, _ => setup.NominalHz);
            _outputMw = Array.ConvertAll(first.Units.ToArray(), command => command.SetpointMw);
        }

        public ReadOnlySpan<double> FrequencyHz => _frequencyHz;

        public ReadOnlySpan<double> OutputMw => _outputMw;

        public void Advance(PlantInputs inputs)
        {
            for (var index = 0; index < _islands.Length; index++)
            {
                _frequencyHz[index] = _islands[index].Advance(inputs, _outputMw);
            }
        }

        public void Dispose()
        {
        }
    }
}
