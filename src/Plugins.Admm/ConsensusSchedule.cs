namespace EdpPlatform.Plugins.Admm;

/// <summary>
/// When each iteration falls due. The paper averages until all agents agree, which no agent can tell; here all count the same
/// rounds. Averages carry over, so a few rounds usually suffice. A run that drags on gets more, up to what makes them exact.
/// </summary>
internal sealed class ConsensusSchedule
{
    /// <summary>Most runs are done within this many iterations.</summary>
    private const double BriskIterations = 120;

    private readonly double _firstRounds;
    private readonly double _mostRounds;
    private int _roundsLeft;
    private int _iterationsSinceChange;

    public ConsensusSchedule(AgentContext context)
    {
        var hints = context.Hints;
        var given = context.Parameters.NumberOrAuto("consensusRounds");

        // Over reliable two-way links a disagreement only fades. Elsewhere it also circles, and ADMM would feed it.
        _firstRounds = given ?? (!hints.LinksAreTwoWay ? 1 + 1.3 * hints.MixingRounds
            : !hints.LinksAreReliable ? 1 + 0.8 * hints.MixingRounds
            : 0.8 * Math.Sqrt(1 + hints.MixingRounds));
        _mostRounds = given ?? 2 + 8 * hints.MixingRounds;
        _roundsLeft = (int)Math.Ceiling(_firstRounds) + 1;
    }

    public void Restart() => _iterationsSinceChange = 0;

    /// <summary>Counts a round, and says whether an iteration falls due in it.</summary>
    public bool Tick()
    {
        if (--_roundsLeft > 0)
        {
            return false;
        }

        _roundsLeft = (int)Math.Ceiling(Math.Min(_mostRounds, _firstRounds * Math.Max(1, ++_iterationsSinceChange / BriskIterations)));
        return true;
    }
}
