namespace EdpPlatform.GridData;

/// <summary>An AC power flow that converged. Buses and branches are in the case's order.</summary>
internal sealed class AcSolution
{
    public required IReadOnlyList<BusType> Types { get; init; }

    /// <summary>0 at a dead bus.</summary>
    public required double[] VoltagesPu { get; init; }

    /// <summary>Against the slack bus of each island, which has the case's own angle.</summary>
    public required double[] AnglesRadians { get; init; }

    public required BranchFlow[] Flows { get; init; }

    /// <summary>What the slack buses give beyond their units' stated outputs.</summary>
    public required double SlackMw { get; init; }

    public required int Iterations { get; init; }
}
