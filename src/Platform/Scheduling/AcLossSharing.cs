using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>
/// An AC power flow with a distributed slack: units share their island's losses in proportion to their output. A lossless schedule
/// leaves a large grid's losses to one bus, whose transformer may be unable to carry them.
/// </summary>
internal sealed class AcLossSharing(Scenario scenario, AcGrid grid)
{
    /// <summary>The losses of a typical transmission grid, as a share of its output.</summary>
    private const double FirstGuessShare = 0.025;

    /// <summary>Each pass cuts the losses' error about tenfold, and the slack bus takes what these leave.</summary>
    private const int Passes = 6;

    /// <summary>Null when this does not converge either.</summary>
    public AcState? Solve(double[] busLoadMw, double[] unitMw, bool[] isOnline)
    {
        int[] sharers = [.. Enumerable.Range(0, scenario.OwnUnitCount).Where(unit => isOnline[unit] && unitMw[unit] > 0)];
        var outputMw = new double[scenario.Balances.Count];
        foreach (var unit in sharers)
        {
            outputMw[BalanceOf(unit)] += unitMw[unit];
        }

        var lossesMw = Array.ConvertAll(outputMw, mw => FirstGuessShare * mw);
        double[] raisedMw = [.. unitMw];
        AcState? state = null;
        for (var pass = 0; pass < Passes; pass++)
        {
            foreach (var unit in sharers)
            {
                var balance = BalanceOf(unit);
                raisedMw[unit] = unitMw[unit] * (1 + lossesMw[balance] / outputMw[balance]);
            }

            state = grid.Solve(busLoadMw, raisedMw, isOnline);
            if (state is null)
            {
                return null;
            }

            lossesMw = state.LossesMwByBalance;
        }

        return state;
    }

    private int BalanceOf(int unit) => scenario.Problem.Units[unit].Balance;
}
