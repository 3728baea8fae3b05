using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Scheduling;

namespace EdpPlatform.Platform.Simulation;

/// <summary>Watches the agents through one phase, as no real agent could, and says when they are done or will never be.</summary>
internal sealed class Observer(DispatchProblem problem, AgentPlan plan, Presence presence, IAgentPool pool, double tolerance, int startRound)
{
    private const int LeastRoundsToStall = 20_000;
    private const double Improvement = 0.99;
    private const double DivergedPriceFactor = 1e12;

    private readonly Auditor _auditor = new(problem, tolerance);
    private readonly ScaleHints _hints = plan.Contexts[0].Hints;
    private readonly Solution _solution = new(new double[problem.Units.Count * problem.Steps], new double[problem.DemandMw.Length]);
    private double[]? _earlierMw;
    private bool _isAtRest;
    private int _nextAuditRound;
    private double _bestDistance = double.PositiveInfinity;
    private double _bestBound = double.NegativeInfinity;
    private int _roundsWhenImproved;

    public double ImbalanceMw { get; private set; }

    public double? Gap { get; private set; }

    /// <summary>Looks at the state after <paramref name="rounds"/> rounds. Null means carry on.</summary>
    public Ending? Look(int rounds)
    {
        ImbalanceMw = _auditor.MaxImbalanceMw(pool.Observation.ScheduleMw);
        var elapsed = rounds - startRound;
        if (!plan.Solver.Info.IsExact && elapsed % (20 + 4 * (int)_hints.MixingRounds) == 0)
        {
            NoteRest();
        }

        // A solver that meets demand long before it is optimal would otherwise pay for the costly half in every round.
        // The further it is from passing, the longer the next audit can wait.
        var distance = ImbalanceMw / _auditor.AllowedImbalanceMw;
        if (distance <= 1 && rounds >= _nextAuditRound)
        {
            var verdict = Judge().Verdict;
            if (Success(verdict) is { } ending)
            {
                return ending;
            }

            distance = 1 + verdict.Gap / tolerance;
            (Gap, _nextAuditRound) = (verdict.Gap, rounds + 1 + (int)(Math.Min(Math.Log2(distance), 10) * elapsed / 200));
        }

        if (distance > 1 && distance < Improvement * _bestDistance)
        {
            (_bestDistance, _roundsWhenImproved) = (distance, elapsed);
        }

        // Prices can be on their way for a long time before any output moves.
        if (elapsed % (LeastRoundsToStall / 4) == 0 && Judge().Verdict.LowerBound is var bound && bound - 1e-3 * tolerance * Math.Abs(bound) > _bestBound)
        {
            (_bestBound, _roundsWhenImproved) = (bound, elapsed);
        }

        return !Spans.AllBelow(pool.Observation.Prices, DivergedPriceFactor * _hints.TypicalPrice) ? Ending.Diverged
            : elapsed - _roundsWhenImproved > Math.Max(LeastRoundsToStall + 500 * _hints.MixingRounds, 0.75 * elapsed) ? Ending.Stalled
            : null;
    }

    public Ending? Success(Verdict verdict) => verdict.Passed ? Ending.Passed : verdict.IsFeasible && _isAtRest ? Ending.AtRest : null;

    public (Solution Solution, Verdict Verdict) Judge()
    {
        var solution = Snapshot();
        return (solution, _auditor.Judge(solution));
    }

    /// <summary>The units' schedules with the mean of the present agents' prices, in buffers that the next call reuses.</summary>
    public Solution Snapshot()
    {
        var (rows, count) = (_solution.Prices.Length, 0);
        pool.Observation.ScheduleMw.AsSpan(0, _solution.ScheduleMw.Length).CopyTo(_solution.ScheduleMw);
        Array.Clear(_solution.Prices);
        for (var agent = 0; agent < presence.Agents.Length; agent++)
        {
            if (presence.Agents[agent])
            {
                Spans.Subtract(_solution.Prices, pool.Observation.Prices.AsSpan(agent * rows, rows));
                count++;
            }
        }

        foreach (ref var price in _solution.Prices.AsSpan())
        {
            price = 0 - price / count;
        }

        return problem.Lines is null ? _solution : SolutionCheck.Checked(_solution with { LinePrices = pool.Report().LinePrices }, problem, startRound);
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
