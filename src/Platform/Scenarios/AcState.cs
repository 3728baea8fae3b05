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
            AddLoss(grid.BalanceOfBus(grid.Network.EndsOf(branch).From), solution.Flows[branch].LossMw);
        }

        for (var bus = 0; bus < solution.VoltagesPu.Length; bus++)
        {
            var voltagePu = solution.VoltagesPu[bus];
            if (solution.Types[bus] != BusType.Dead)
            {
                AddLoss(grid.BalanceOfBus(bus), grid.Case.Buses[bus].ShuntMw * (voltagePu * voltagePu - 1));
            }
        }
    }

    public AcSolution Solution { get; }

    /// <summary>
    /// What the units of each of <see cref="Scenario.Balances"/> must give beyond the loads: the losses in its branches, and what
    /// its shunts draw above their GS at 1 per unit. It is 0 for a pool, and for an island with no unit online.
    /// </summary>
    public double[] LossesMwByBalance { get; }

    /// <summary>Of the islands that have a unit online; 0 when none has.</summary>
    public double LowestVoltagePu => Solution.LowestVoltagePu;

    public double HighestVoltagePu => Solution.HighestVoltagePu;

    /// <summary>The largest share of a branch's RATE_A that its MVA take; 0 when no branch is rated.</summary>
    public double HighestLoadingShare => Solution.HighestLoadingShare;

    private void AddLoss(int balance, double mw)
    {
        if (balance >= 0)
        {
            LossesMwByBalance[balance] += mw;
        }
    }
}
