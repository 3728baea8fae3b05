namespace EdpPlatform.Platform.Scenarios;

/// <summary>A scenario's grid at one instant, by an AC power flow that converged.</summary>
internal sealed class AcState
{
    public AcState(PowerGrid grid, int balanceCount, AcSolution solution)
    {
        Solution = solution;
        LossesMwByBalance = new double[balanceCount];
        for (var branch = 0; branch < solution.Flows.Length; branch++)
        {
            var flow = solution.Flows[branch];
            AddLoss(grid.BalanceOfBus(grid.Network.EndsOf(branch).From), flow.LossMw);
            HighestLoadingShare = Math.Max(HighestLoadingShare, flow.Mva / grid.Case.Branches[branch].LimitMw);
        }

        var lowestPu = double.PositiveInfinity;
        for (var bus = 0; bus < solution.VoltagesPu.Length; bus++)
        {
            var voltagePu = solution.VoltagesPu[bus];
            if (solution.Types[bus] != BusType.Dead)
            {
                AddLoss(grid.BalanceOfBus(bus), grid.Case.Buses[bus].ShuntMw * (voltagePu * voltagePu - 1));
                lowestPu = Math.Min(lowestPu, voltagePu);
                HighestVoltagePu = Math.Max(HighestVoltagePu, voltagePu);
            }
        }

        LowestVoltagePu = Math.Min(lowestPu, HighestVoltagePu);
    }

    public AcSolution Solution { get; }

    /// <summary>
    /// What the units of each of <see cref="Scenario.Balances"/> must give beyond the loads: the losses in its branches, and what
    /// its shunts draw above their GS at 1 per unit. It is 0 for a pool, and for an island with no unit online.
    /// </summary>
    public double[] LossesMwByBalance { get; }

    /// <summary>Of the islands that have a unit online; 0 when none has.</summary>
    public double LowestVoltagePu { get; }

    public double HighestVoltagePu { get; }

    /// <summary>The largest share of a branch's RATE_A that its MVA take; 0 when no branch is rated.</summary>
    public double HighestLoadingShare { get; }

    private void AddLoss(int balance, double mw)
    {
        if (balance >= 0)
        {
            LossesMwByBalance[balance] += mw;
        }
    }
}
