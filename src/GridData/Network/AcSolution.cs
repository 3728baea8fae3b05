namespace EdpPlatform.GridData;

/// <summary>An AC power flow that converged. Buses and branches are in the case's order.</summary>
internal sealed class AcSolution
{
    public AcSolution(GridCase grid, BusType[] types, double[] voltagesPu, BranchFlow[] flows)
    {
        Types = types;
        VoltagesPu = voltagesPu;
        Flows = flows;
        for (var branch = 0; branch < flows.Length; branch++)
        {
            LossesMw += flows[branch].LossMw;
            HighestLoadingShare = Math.Max(HighestLoadingShare, flows[branch].Mva / grid.Branches[branch].LimitMw);
        }

        HighestVoltagePu = voltagesPu.Max();
        LowestVoltagePu = HighestVoltagePu;
        for (var bus = 0; bus < types.Length; bus++)
        {
            if (types[bus] != BusType.Dead)
            {
                LowestVoltagePu = Math.Min(LowestVoltagePu, voltagesPu[bus]);
            }
        }
    }

    public IReadOnlyList<BusType> Types { get; }

    /// <summary>0 at a dead bus.</summary>
    public double[] VoltagesPu { get; }

    /// <summary>Against the slack bus of each island, which has the case's own angle.</summary>
    public required double[] AnglesRadians { get; init; }

    public BranchFlow[] Flows { get; }

    /// <summary>In the branches.</summary>
    public double LossesMw { get; }

    /// <summary>Of the buses that are not dead; 0 when all are.</summary>
    public double LowestVoltagePu { get; }

    public double HighestVoltagePu { get; }

    /// <summary>The largest share of a branch's RATE_A that its MVA take; 0 when no branch is rated.</summary>
    public double HighestLoadingShare { get; }

    /// <summary>What the slack buses give beyond their units' stated outputs.</summary>
    public required double SlackMw { get; init; }

    public required int Iterations { get; init; }
}
