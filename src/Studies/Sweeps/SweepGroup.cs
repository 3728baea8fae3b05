namespace EdpPlatform.Studies.Sweeps;

/// <summary>The repeats of one experiment.</summary>
internal sealed record SweepGroup(string[] Settings, List<SweepRecord> Records)
{
    public int Runs => Records.Count;

    /// <summary>Of the runs that succeeded.</summary>
    public Sample Rounds { get; } = new(Records.Where(record => record.IsSuccess).Select(record => (double?)record.Rounds));

    /// <summary>Of all runs that ended with a schedule, as is the next.</summary>
    public Sample Gaps { get; } = new(Records.Select(record => record.Gap));

    public Sample ImbalancesMw { get; } = new(Records.Select(record => record.MaxImbalanceMw));

    public double SuccessRate => (double)Rounds.Count / Runs;

    /// <summary>Of all runs that were simulated, as are the next two.</summary>
    public Sample LowestHz { get; } = new(Records.Select(record => record.Simulation?.Frequency.MinHz));

    public Sample HighestHz { get; } = new(Records.Select(record => record.Simulation?.Frequency.MaxHz));

    public Sample Regrets { get; } = new(Records.Select(record => record.Simulation?.Regret));

    /// <summary>Of those that ended within the band.</summary>
    public Sample SettledAfterSeconds { get; } = new(Records.Select(record => record.Simulation?.Frequency.SettledAfterSeconds));

    /// <summary>For each reading, the runs' means over their agents.</summary>
    public IEnumerable<(string Name, Sample Means)> Readings => Records
        .SelectMany(record => record.Readings)
        .GroupBy(reading => reading.Name, reading => (double?)reading.Mean)
        .Select(means => (means.Key, new Sample(means)));
}

/// <summary>One figure over several runs, without those that have none.</summary>
internal sealed class Sample(IEnumerable<double?> values)
{
    private readonly double[] _sorted = [.. values.OfType<double>().Where(double.IsFinite).Order()];

    public int Count => _sorted.Length;

    public double Median => Quantile(0.5);

    /// <summary>Interpolated between neighbouring runs; NaN when there are none.</summary>
    public double Quantile(double share)
    {
        if (Count == 0)
        {
            return double.NaN;
        }

        var place = share * (Count - 1);
        return double.Lerp(_sorted[(int)place], _sorted[(int)Math.Ceiling(place)], place % 1);
    }
}
