using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation;

/// <summary>Adds who is on, and the mean price of reserve, to what was gathered from the agents.</summary>
internal static class CommitmentReports
{
    /// <param name="solution">Their schedules and prices.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="pool">The agents.</param>
    /// <param name="unitsOf">The units whose schedules an agent holds, in its order.</param>
    public static Solution AddTo(Solution solution, DispatchProblem problem, IAgentPool pool, Func<int, int[]> unitsOf)
    {
        if (problem.ReserveMw.IsEmpty && !problem.HasCommitment)
        {
            return solution;
        }

        var steps = problem.Steps;
        var on = new bool[solution.ScheduleMw.Length];
        var priceSums = new double[steps];
        var pricers = 0;
        foreach (var (agent, ownOn, reservePrices) in pool.Report().CommitmentReports)
        {
            var units = unitsOf(agent);
            for (var place = 0; place < units.Length && ownOn.Length == units.Length * steps; place++)
            {
                ownOn.AsSpan(place * steps, steps).CopyTo(on.AsSpan(units[place] * steps));
            }

            if (reservePrices.Length == steps)
            {
                Spans.Add(priceSums, reservePrices);
                pricers++;
            }
        }

        return solution with { On = on, ReservePrices = Array.ConvertAll(priceSums, sum => sum / Math.Max(1, pricers)) };
    }
}
