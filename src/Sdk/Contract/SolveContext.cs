namespace EdpPlatform.Sdk;

/// <summary>The settings of one run of a central solver.</summary>
public sealed class SolveContext
{
    private readonly Action<int, Solution?> _report;

    internal SolveContext(ParameterValues parameters, Action<int, Solution?> report)
    {
        Parameters = parameters;
        _report = report;
    }

    /// <summary>The values of the solver's parameters.</summary>
    public ParameterValues Parameters { get; }

    /// <summary>The relative tolerance of the audit.</summary>
    public double Tolerance { get; internal init; }

    /// <summary>The gap that the audit allows: <see cref="Tolerance"/>, or <c>--gap</c> when there is a commitment to choose.</summary>
    public double Gap { get; internal init; }

    /// <summary>The most iterations that it may take.</summary>
    public int MaxRounds { get; internal init; }

    /// <summary>The most threads that it should keep busy: <c>--threads</c>, or else one for each core.</summary>
    public int Threads { get; internal init; } = Environment.ProcessorCount;

    /// <summary>The run's seed.</summary>
    public long Seed { get; internal init; }

    /// <summary>The previous time slice's prices and whole schedule, moved on by a step; null in a first or only slice.</summary>
    public WarmStart? WarmStart { get; internal init; }

    /// <summary>Set when the user stops the run. The solver then returns what it has.</summary>
    public CancellationToken Cancellation { get; internal init; }

    /// <summary>Whether the host keeps a convergence trace, and so has use for the iterates.</summary>
    public bool WantsIterates { get; internal init; }

    internal Action<double>? OnGap { get; init; }

    /// <summary>Tells the host that an iteration ended. A solver that stays silent for too long counts as hung.</summary>
    public void ReportRound(int round, Solution? iterate = null) => _report(round, iterate);

    /// <summary>Tells the user, through the progress line, the gap of the best schedule so far. It has no part in the verdict.</summary>
    public void ReportGap(double gap) => OnGap?.Invoke(gap);
}
