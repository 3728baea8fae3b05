namespace EdpPlatform.Platform;

/// <summary>How to simulate a scenario. A setting left alone comes from its <c>simulation</c>.</summary>
public sealed record SimulationOptions
{
    /// <summary>The name under which a simulation runs with no solver, on the governors alone.</summary>
    public const string NoSolver = "none";

    /// <summary>The solver of a simulation that names none.</summary>
    internal const string DefaultSolver = "primal-dual";

    /// <summary>The time to simulate.</summary>
    public double? Seconds { get; init; }

    /// <summary>Adds the losses of an AC power flow to the load, even when the scenario does not.</summary>
    public bool AcFlow { get; init; }

    /// <summary>The schedule that stores and commitment follow; by default, the one that <c>central</c> finds.</summary>
    public GivenPlan? Plan { get; init; }
}
