using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation;

/// <summary>For agents that each have one unit and a price for every row. The audit takes the mean of their prices.</summary>
internal sealed class UnitGatherer(Phase phase, Presence presence, IAgentPool pool, int[] balancesOfAgents) : IGatherer
{
    private readonly DispatchProblem _problem = phase.Problem;
    private readonly Solution _solution =
        new(new double[phase.Problem.Units.Count * phase.Problem.Steps], new double[phase.Problem.DemandMw.Length]);

    public ReadOnlySpan<double> ScheduleMw() => pool.Observation.ScheduleMw;

    public Solution Solution()
    {
        ScheduleMw()[.._solution.ScheduleMw.Length].CopyTo(_solution.ScheduleMw);
        FindMeanPrices(_solution.Prices);
        var solution = CommitmentReports.AddTo(_solution, _problem, pool, agent => agent < _problem.Units.Count ? [agent] : []);
        return _problem.Lines is null
            ? solution
            : SolutionCheck.Checked(solution with { LinePrices = pool.Report().LinePrices }, _problem, phase.StartRound);
    }

    public double PriceOf(int agent, int row) => pool.Observation.Prices[agent * _problem.DemandMw.Length + row];

    public (double Price, double Mw) StateOf(int agent, int step) =>
        (PriceOf(agent, balancesOfAgents[agent] * _problem.Steps + step), ScheduleMw()[agent * _problem.Steps + step]);

    private void FindMeanPrices(double[] prices)
    {
        Array.Clear(prices);
        var agents = 0;
        for (var agent = 0; agent < presence.Agents.Length; agent++)
        {
            if (presence.Agents[agent])
            {
                Spans.Add(prices, pool.Observation.Prices.AsSpan(agent * prices.Length, prices.Length));
                agents++;
            }
        }

        foreach (ref var price in prices.AsSpan())
        {
            price /= agents;
        }
    }
}
