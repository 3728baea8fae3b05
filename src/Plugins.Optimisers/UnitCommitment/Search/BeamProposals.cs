namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>Runs ever wider beams, and lets the relaxation dispatch and judge the commitments that they propose.</summary>
internal sealed class BeamProposals(Goal goal, Relaxation relaxation, Budget budget) : Tree(goal, relaxation, budget, best: null)
{
    /// <summary>In about nanoseconds: a small part of what the improvers get, and as much as they do.</summary>
    public const long BriefWork = 1_500_000_000;
    public const long LongWork = 20_000_000_000;

    /// <summary>Once a plan serves the day, wider beams seldom find what the improvers would not.</summary>
    private const long WorkToImprove = 500_000_000;

    /// <summary>A narrow beam mostly does. Each is so much wider than the last that all before it cost a third as much.</summary>
    private const int FirstWidth = 32;
    private const int Widening = 4;

    /// <summary>A beam's width times its units times its steps. Beyond this its partial plans could take a gigabyte.</summary>
    private const long MostUnitStates = 25_000_000;

    /// <summary>A beam recurses through the units that may be off. More than this have choices enough not to need it.</summary>
    private const int MostChoosers = 500;

    /// <summary>One for each balance with units that may be off; null until they are needed.</summary>
    private BeamSearch[]? _beams;
    private int _width = FirstWidth;

    private bool HasServingPlan => Best is { ServesTheDay: true };

    /// <summary>Goes on from its last width, until the beams leave nothing out or have done their work. Returns the best plan.</summary>
    /// <param name="known">The best from elsewhere.</param>
    /// <param name="workToFind">The work that they may do in all, while no plan serves the day.</param>
    public Plan? Search(Plan? known, long workToFind)
    {
        var problem = Goal.Problem;
        var mostWidth = Math.Max(FirstWidth, MostUnitStates / problem.Dispatch.Units.Count / problem.Dispatch.Steps);
        Keep(known);
        while (!IsOver && _width <= mostWidth && TryWidth(HasServingPlan ? WorkToImprove : workToFind))
        {
            _width *= Widening;
        }

        return Best;
    }

    /// <summary>False when the problem is too large for the work, or no wider beam would find more.</summary>
    private bool TryWidth(long mostWork)
    {
        if (Goal.Problem.Choosers.Length > MostChoosers || Histories.LikelyWork(Goal.Problem) > mostWork)
        {
            return false;
        }

        _beams ??= [.. Fleet.AllOf(Goal.Problem).Select(fleet => new BeamSearch(Goal.Problem, fleet, Goal.Root.Prices))];
        var mostRegret = HasServingPlan ? Best?.Cost - Goal.Root.Bound : null;
        var open = Array.FindAll(_beams, beam => !beam.HasSeenAll);
        foreach (var beam in open)
        {
            var workOfOthers = _beams.Sum(other => other.Work) - beam.Work;
            if (!beam.TryRun(_width, mostRegret ?? double.PositiveInfinity, mostWork - workOfOthers))
            {
                return false;
            }
        }

        if (open.Length > 0 && Array.TrueForAll(_beams, beam => beam.Proposals.Count > 0))
        {
            TryProposals(_beams);
        }

        return open.Length > 0;
    }

    /// <summary>Solves the first proposals of all balances together, then the second, and so on.</summary>
    private void TryProposals(BeamSearch[] beams)
    {
        var count = beams.Max(beam => beam.Proposals.Count);
        for (var rank = 0; rank < count && !IsOver; rank++)
        {
            Try([.. beams.SelectMany(beam => beam.Proposals[rank % beam.Proposals.Count])], Goal.Root.Prices);
        }
    }
}
