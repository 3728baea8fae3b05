using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Feasibility;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>Time-sliced dispatch: solve a window, commit its first step, carry outputs and energy forward, and move on.</summary>
internal sealed class SlicedRun(IPhaseSolver solver, Scenario scenario, RollingView view, Diagnosis diagnosis, RunMonitor monitor)
{
    /// <summary>
    /// A slice that misses by under this many times the allowed imbalance may owe that to the tolerance of the one before.
    /// </summary>
    private const double HairAllowances = 10;

    /// <summary>That one is then solved again, until what it leaves is this share of what its successor is allowed.</summary>
    private const double LeftoverShare = 0.02;

    /// <summary>Rounding keeps a solver from anything tighter.</summary>
    private const double TightestTolerance = 1e-12;

    private readonly Phase _whole = scenario.Phases[0];
    private readonly DispatchProblem _problem = scenario.Problem;
    private readonly RolledSchedule _committed = new(scenario.Problem, view);
    private readonly double _peakDemandMw = Auditor.PeakDemandMw(scenario.Problem);
    private readonly List<Outcome> _slices = [];

    public required double Tolerance { get; init; }

    private ForecastReview? Review =>
        view.Forecast is { } forecast ? new ForecastReview(scenario, forecast, RollWithoutError) : null;

    public RunHistory Solve() => EndingIn(SolveSlices());

    /// <summary>The run as it stands. One that ends without a schedule keeps the steps that it has committed.</summary>
    public RunHistory EndingIn(Outcome final)
    {
        var history = new RunHistory(final, [.. _slices], Phases: []);
        if (final.Solution is not null || _committed.Steps == 0)
        {
            return history;
        }

        var opening = Windows.Opening(_whole, _committed.Steps);
        var solution = _committed.SolutionOf(opening.Problem);
        var kept = $" The schedule holds the {_committed.Steps:N0} of {_problem.Steps:N0} steps that were committed.";
        return history with
        {
            Final = final with { Message = final.Message + kept },
            Committed = new Outcome(opening, final.Status, final.Message)
            {
                Solution = solution,
                PriceCorrections = _committed.PriceCorrections,
                Verdict = new Auditor(opening.Problem, Tolerance).Judge(solution),
            },
        };
    }

    private Outcome SolveSlices()
    {
        if (diagnosis.Of(_whole, Tolerance, thorough: false) is { } plain)
        {
            return Outcome.Of(_whole, plain);
        }

        var slice = Pose(0, view.FirstUnits, before: null);
        while (true)
        {
            // A window with no demand is allowed a share of 1 MW, which may be more than the whole horizon is.
            var outcome = SolveAndCommit(slice, Tolerance * Math.Min(1, _peakDemandMw / slice.PeakDemandMw));
            _slices.Add(slice.Summary(outcome));
            if (!outcome.IsSuccess)
            {
                return Failed(outcome, slice);
            }

            if (IsFinal(slice))
            {
                var day = Conclude();
                return day.IsSuccess ? Review?.Priced(day, view.Lookahead) ?? day : day;
            }

            if (monitor.IsInterrupted)
            {
                return new Outcome(_whole, RunStatus.NotConverged, $"Interrupted before {scenario.Horizon.Describe(slice.FirstStep + 1)}.");
            }

            slice = Pose(slice.FirstStep + 1, UnitsAfter(slice), slice);
        }
    }

    private Unit[] UnitsAfter(Slice slice) => _committed.UnitsAfter(slice, Tolerance * slice.PeakDemandMw / 2);

    private Outcome RollWithoutError()
    {
        var reference = new ReferenceRun(diagnosis, scenario.Horizon);
        var known = new RollingView(_whole, forecast: null, view.Lookahead);
        return new SlicedRun(reference, scenario, known, diagnosis, monitor.Aside()) { Tolerance = Tolerance }.SolveSlices();
    }

    private Slice Pose(int firstStep, Unit[] units, Slice? before) => new(firstStep, units, Window(firstStep, units), before);

    private Phase Window(int firstStep, Unit[] units) => _committed.WithBudgetsShared(view.Window(firstStep, units));

    /// <summary>A window that reaches the end has nothing more to learn, so all of it stands, unless the rest is a forecast.</summary>
    private bool IsFinal(Slice slice) => slice.FirstStep + (view.Forecast is null ? slice.Window.Problem.Steps : 1) == _problem.Steps;

    private Outcome SolveAndCommit(Slice slice, double tolerance)
    {
        var outcome = Attempt(slice, tolerance);
        if (!outcome.IsSuccess && MissesByAHair(slice, outcome, tolerance) && TightenTheOneBefore(slice, tolerance))
        {
            outcome = Attempt(slice, tolerance);
        }

        if (outcome is { IsSuccess: true, Solution: { } solution })
        {
            var steps = IsFinal(slice) ? slice.Window.Problem.Steps : 1;
            _committed.Commit(solution, outcome.PriceCorrections, slice.Window, steps);
            slice.Passed = outcome;
        }

        return outcome;
    }

    private Outcome Attempt(Slice slice, double tolerance)
    {
        monitor.Stage = $"step {slice.FirstStep + 1} of {_problem.Steps}";
        var outcome = solver.Solve([slice.Window], tolerance, slice.Before?.Passed)[0];
        slice.Count(outcome);
        return outcome;
    }

    // A miss under the allowed imbalance is not called infeasible, but can keep a solver from passing all the same.
    private bool MissesByAHair(Slice slice, Outcome outcome, double tolerance)
    {
        if (slice.Before is null || monitor.IsInterrupted)
        {
            return false;
        }

        var found = outcome.Infeasibility ?? diagnosis.Of(slice.Window, LeftoverShare * tolerance, thorough: true);
        return found is not null && found.ShortMw + found.OverMw <= HairAllowances * Tolerance * _peakDemandMw;
    }

    private bool TightenTheOneBefore(Slice slice, double tolerance)
    {
        if (slice.Before is not { } before)
        {
            return false;
        }

        var tighter = LeftoverShare * tolerance * Math.Min(1, slice.PeakDemandMw / before.PeakDemandMw);
        if (tighter < TightestTolerance)
        {
            return false;
        }

        var isTighter = SolveAndCommit(before, tighter).IsSuccess;
        if (before.Passed is { } standing)
        {
            _slices[before.FirstStep] = before.Summary(standing);
        }

        if (isTighter)
        {
            slice.Units = UnitsAfter(before);
            slice.Window = Window(slice.FirstStep, slice.Units);
        }

        return isTighter;
    }

    private Outcome Failed(Outcome outcome, Slice slice)
    {
        var where = $"The slice from {scenario.Horizon.Describe(slice.FirstStep)}";
        if (outcome.Infeasibility is not { } found)
        {
            return new Outcome(_whole, outcome.Status, $"{where} did not pass. {outcome.Message}");
        }

        if (diagnosis.Of(_whole, Tolerance, thorough: true) is { } ofWholeDay)
        {
            return Outcome.Of(_whole, ofWholeDay);
        }

        var explanation = Review?.Blame(found, slice.FirstStep, slice.Window.Problem.Steps, FailsOnActual(slice))
            ?? $"{where} was made infeasible by what earlier slices committed. {found.Explanation} "
            + $"Try a longer window, such as --lookahead {Math.Min(_problem.Steps, 2 * view.Lookahead)}.";
        return Outcome.Of(_whole, found with { Explanation = explanation });
    }

    private bool FailsOnActual(Slice slice)
    {
        var units = slice.Units.Zip(
            _problem.Units,
            (planned, real) => planned is Generator state
                ? (Generator)real with { InitialMw = state.InitialMw, Commitment = state.Commitment }
                : planned);
        var window = view.KnownWindow(slice.FirstStep, slice.Window.Problem.Steps, [.. units]);
        return diagnosis.Of(_committed.WithBudgetsShared(window), Tolerance, thorough: true) is not null;
    }

    private Outcome Conclude()
    {
        var solution = _committed.SolutionOf(_problem);
        var verdict = new Auditor(_problem, Tolerance).Judge(solution);
        if (!verdict.IsFeasible)
        {
            return Outcome.Of(_whole, Ending.Returned, new AuditedSolution(solution, verdict), monitor.RoundsBefore, scenario.Horizon);
        }

        // The slices' own prices give a true but loose bound; those of the whole horizon give the tight one.
        var own = new AuditedSolution(solution, verdict);
        var hindsight = verdict.Passed ? own : diagnosis.Reference(_whole, Tolerance);
        var proof = hindsight?.Verdict.LowerBound > verdict.LowerBound ? hindsight : own;
        verdict = verdict with { LowerBound = proof.Verdict.LowerBound };
        var isExact = _slices.TrueForAll(slice => slice.Status == RunStatus.Converged);
        var loss = Math.Max(0, verdict.TotalCost - verdict.LowerBound);
        var cause = view.Forecast is null ? $"Looking {Figures.Count(view.Lookahead, "step")} ahead" : "Planning on the forecast";
        var message = $"Each of the {_slices.Count} slices {(isExact ? "passed its audit" : "met demand and every limit")}. "
            + $"{cause} cost {(hindsight is { Verdict: { Passed: true, CommitmentGap: null } } ? "" : "at most ")}"
            + $"{loss:N2} ({verdict.Gap * 100:0.####}%) over the whole horizon's bound."
            + EndingText.UnderTheBound(verdict);
        return new Outcome(_whole, isExact ? RunStatus.Converged : RunStatus.Approximate, message)
        {
            Solution = solution,
            HullSolution = _problem.HasCommitment ? proof.Solution : null,
            PriceCorrections = _committed.PriceCorrections,
            Verdict = verdict,
        };
    }
}
