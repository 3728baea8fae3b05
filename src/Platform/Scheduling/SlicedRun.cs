using EdpPlatform.Platform.Audit;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>Time-sliced dispatch: solve a window, commit its first step, carry outputs and energy forward, and move on.</summary>
internal sealed class SlicedRun(Job job, Phase whole, int lookahead)
{
    private readonly DispatchProblem _problem = whole.Problem;
    private readonly Solution _committed = new(new double[whole.Problem.Units.Count * whole.Problem.Steps], new double[whole.Problem.DemandMw.Length]);
    private readonly List<LinePrice> _linePrices = [];

    public List<Outcome> Slices { get; } = [];

    public Outcome Solve()
    {
        if (job.FindInfeasibility(whole, thorough: false) is { } plain)
        {
            return Outcome.Of(whole, plain);
        }

        var units = _problem.Units.Select(unit => Windows.WithReachableLimits(unit, _problem.StepHours)).ToArray();
        Outcome? slice = null;
        for (var first = 0; first < _problem.Steps;)
        {
            var steps = Math.Min(lookahead, _problem.Steps - first);
            job.Gauge.Stage = $"step {first + 1} of {_problem.Steps}";
            slice = job.Solve([Windows.Cut(whole, first, steps, [.. units.Select(unit => Windows.Cut(unit, first, steps, _problem))])], slice)[0];
            Slices.Add(slice with { Solution = null, Agents = null });
            if (!slice.IsSuccess || slice.Solution is null)
            {
                return Failed(slice, first);
            }

            // A window that reaches the end has nothing more to learn, so all of it stands.
            var commit = first + steps == _problem.Steps ? steps : 1;
            Commit(slice.Solution, units, first, steps, commit);
            first += commit;
            if (job.Cancellation.IsCancellationRequested && first < _problem.Steps)
            {
                return new(whole, RunStatus.NotConverged, $"Interrupted after committing {first} of {_problem.Steps} steps.");
            }
        }

        return Conclude();
    }

    private void Commit(Solution window, Unit[] units, int first, int steps, int commit)
    {
        for (var u = 0; u < units.Length; u++)
        {
            var mw = window.ScheduleMw.AsSpan(u * steps, steps);
            mw[..commit].CopyTo(_committed.ScheduleMw.AsSpan(u * _problem.Steps + first));
            var (minMw, maxMw) = units[u].LimitsMw(first);
            units[u] = units[u] is Storage store
                ? store with { InitialMwh = StoragePath.Of(store, mw[..1], _problem.StepHours).EnergyMwh[0] }
                : (Generator)units[u] with { InitialMw = Math.Clamp(mw[0], minMw, maxMw) };
        }

        for (var balance = 0; balance < window.Prices.Length / steps; balance++)
        {
            window.Prices.AsSpan(balance * steps, commit).CopyTo(_committed.Prices.AsSpan(balance * _problem.Steps + first));
        }

        _linePrices.AddRange(window.LinePrices.Where(price => price.Step < commit).Select(price => price with { Step = first + price.Step }));
    }

    private Outcome Failed(Outcome slice, int first)
    {
        var where = $"The slice from {job.Scenario.Horizon.Describe(first)}";
        if (slice.Infeasibility is not { } found)
        {
            return new(whole, slice.Status, $"{where} did not pass. {slice.Message}");
        }

        return Outcome.Of(whole, job.FindInfeasibility(whole, thorough: true) ?? found with
        {
            Explanation = $"{where} was made infeasible by what earlier slices committed. {found.Explanation} "
                + $"Try a longer window, such as --lookahead {Math.Min(_problem.Steps, 2 * lookahead)}.",
        });
    }

    private Outcome Conclude()
    {
        var solution = _committed with { LinePrices = _linePrices };
        var verdict = new Auditor(_problem, job.Options.Tolerance).Judge(solution);
        if (!verdict.IsFeasible)
        {
            return Outcome.Of(whole, Ending.Returned, solution, verdict, job.Gauge.RoundsBefore, job.Scenario.Horizon);
        }

        // The slices' own prices give a true but loose bound; those of the whole horizon give the tight one.
        var hindsight = verdict.Passed ? verdict : job.AskReference(whole, job.Options.Tolerance)?.Verdict;
        verdict = verdict with { LowerBound = Math.Max(verdict.LowerBound, hindsight?.LowerBound ?? double.NegativeInfinity) };
        var isExact = Slices.TrueForAll(slice => slice.Status == RunStatus.Converged);
        var message = $"Each of the {Slices.Count} slices {(isExact ? "passed its audit" : "met demand and every limit")}. Looking {lookahead} step{(lookahead == 1 ? "" : "s")} ahead cost "
            + $"{(hindsight?.Passed == true ? "" : "at most ")}{Math.Max(0, verdict.TotalCost - verdict.LowerBound):N2} ({verdict.Gap * 100:0.####}%) over the whole horizon's bound.";
        return new(whole, isExact ? RunStatus.Converged : RunStatus.Approximate, message) { Solution = solution, Verdict = verdict };
    }
}
