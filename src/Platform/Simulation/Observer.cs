using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation;

/// <summary>Watches the agents through one phase, as no real agent could, and says when they are done or will never be.</summary>
internal sealed class Observer(
    DispatchProblem problem, ScaleHints hints, IGatherer agents, IAgentPool pool, double tolerance, int startRound)
{
    /// <summary>No problem has prices this many times its typical one.</summary>
    private const double DivergedPriceFactor = 1e12;

    /// <summary>
    /// A run that is to go on regardless does so to this many, beyond which the squares of its numbers would soon overflow.
    /// </summary>
    private const double OverflowingPriceFactor = 1e100;

    /// <summary>
    /// Outputs are at rest when they stay put for this many rounds and mixing times, in which any news would have reached them.
    /// </summary>
    private const int LeastRestRounds = 20;
    private const int RestMixingTimes = 4;

    /// <summary>
    /// After a failed audit, the next waits one part in this many of the rounds so far for each halving that the gap still needs.
    /// </summary>
    private const int PartsPerHalving = 200;
    private const int MostHalvingsAwaited = 10;

    private readonly Auditor _auditor = new(problem, tolerance);
    private readonly StallWatch _stall = new(hints, pool.Observation.Prices.Length / hints.AgentCount);
    private double[]? _earlierMw;
    private bool _isAtRest;
    private int _nextAuditRound;
    private bool _hasSettled;

    public IGatherer Agents => agents;

    public double ImbalanceMw { get; private set; }

    public double? Gap { get; private set; }

    /// <summary>False for a solver that may end by coming to rest.</summary>
    public required bool SolverIsExact { get; init; }

    /// <summary>False for a run that is to use all its rounds, however it fares.</summary>
    public required bool WatchesForStall { get; init; }

    /// <summary>True when the agents or a count of rounds end the run. It then only notes when the audit first passed.</summary>
    public required bool IsBystander { get; init; }

    /// <summary>
    /// True for a run of a fixed length, and for one with an overload or a partition that an event ends, in which prices must run off.
    /// </summary>
    public required bool RunsOnWhenDiverging { get; init; }

    /// <summary>The rounds in which any news reaches every agent.</summary>
    private static int RestRounds(ScaleHints hints) => LeastRestRounds + RestMixingTimes * (int)hints.MixingRounds;

    /// <summary>Puts off the first audit, for agents that have just been given news which their schedule does not show yet.</summary>
    public void AwaitNews() => _nextAuditRound = startRound + RestRounds(hints);

    /// <summary>Looks at the state after <paramref name="rounds"/> rounds. Null means carry on.</summary>
    public Ending? Look(int rounds)
    {
        var elapsedRounds = rounds - startRound;
        ImbalanceMw = _auditor.MaxImbalanceMw(agents.ScheduleMw());
        if (!SolverIsExact && elapsedRounds % RestRounds(hints) == 0)
        {
            NoteRest();
        }

        var isAuditDue = ImbalanceMw <= _auditor.AllowedImbalanceMw && rounds >= _nextAuditRound;
        if (isAuditDue && !(IsBystander && _hasSettled) && Audit(rounds) is { } success)
        {
            _hasSettled = true;
            return success;
        }

        var priceFactor = RunsOnWhenDiverging ? OverflowingPriceFactor : DivergedPriceFactor;
        if (!Spans.AllBelow(pool.Observation.Prices, priceFactor * hints.TypicalPrice))
        {
            return Ending.Diverged;
        }

        var isSampleDue = WatchesForStall && _stall.WantsSample(elapsedRounds);
        return isSampleDue && HasStalled(elapsedRounds) ? Ending.Stalled : null;
    }

    public Ending? Success(Verdict verdict)
    {
        if (verdict.Passed)
        {
            return Ending.Passed;
        }

        return verdict.IsFeasible && _isAtRest ? Ending.AtRest : null;
    }

    public AuditedSolution Judge()
    {
        var solution = agents.Solution();
        return new AuditedSolution(solution, _auditor.Judge(solution));
    }

    // Agents whose schedule passes are not stuck: they only have yet to find that out.
    private bool HasStalled(int elapsedRounds) => Judge().Verdict is { Passed: false } verdict && _stall.HasStalled(elapsedRounds, verdict);

    // A solver that meets demand long before it is optimal would otherwise pay for the costly half of the audit in every round.
    private Ending? Audit(int rounds)
    {
        var verdict = Judge().Verdict;
        var halvingsToGo = Math.Min(Math.Log2(1 + verdict.Gap / (verdict.CommitmentGap ?? tolerance)), MostHalvingsAwaited);
        Gap = verdict.Gap;
        _nextAuditRound = rounds + 1 + (int)(halvingsToGo * (rounds - startRound) / PartsPerHalving);
        return Success(verdict);
    }

    private void NoteRest()
    {
        var scheduleMw = pool.Observation.ScheduleMw;
        _earlierMw ??= [.. scheduleMw.Select(_ => double.PositiveInfinity)];
        Spans.Subtract(_earlierMw, scheduleMw);
        _isAtRest = Spans.AllBelow(_earlierMw, _auditor.AllowedImbalanceMw);
        scheduleMw.CopyTo(_earlierMw, 0);
    }
}
