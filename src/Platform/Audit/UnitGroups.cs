namespace EdpPlatform.Platform.Audit;

/// <summary>Spreads work on a large fleet's units over the cores. Each unit's figure is kept apart, so sums keep their order.</summary>
internal static class UnitGroups
{
    private const int UnitStepsPerGroup = 4_000;

    /// <summary>Calls <paramref name="work"/> with the first unit of each group, and the first of the next.</summary>
    public static void ForEach(DispatchProblem problem, Action<int, int> work)
    {
        long units = problem.Units.Count, groups = Math.Min(units, units * problem.Steps / UnitStepsPerGroup);
        if (groups < 2)
        {
            work(0, (int)units);
            return;
        }

        Parallel.For(0, (int)groups, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, group => work((int)(group * units / groups), (int)((group + 1) * units / groups)));
    }
}
