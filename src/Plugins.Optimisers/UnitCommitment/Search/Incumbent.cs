namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// The best plan that any part of a search has found. Threads reach it in no fixed order, so it is read only when the user stops the run.
/// </summary>
internal sealed class Incumbent
{
    private readonly Lock _noting = new();

    public Plan? Plan { get; private set; }

    public void Note(Plan plan)
    {
        lock (_noting)
        {
            if (Plan is null || plan.Cost < Plan.Cost)
            {
                Plan = plan;
            }
        }
    }
}
