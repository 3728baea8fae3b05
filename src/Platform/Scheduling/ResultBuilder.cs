using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Pricing;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>Puts the outcome of a run into its result.</summary>
internal sealed class ResultBuilder(Scenario scenario, RunHistory history, double tolerance, OverloadAdvice advice)
{
    /// <summary>For each way in which phases end. Further ones are counted.</summary>
    private const int MostPhasesNamed = 3;

    private readonly Outcome _final = history.Final;

    /// <summary>What the schedule comes from.</summary>
    private readonly Outcome _scheduled = history.Committed ?? history.Final;
    private readonly DispatchProblem _problem = (history.Committed ?? history.Final).Phase.Problem;
    private readonly List<string> _warnings = [];

    /// <param name="result">A result that so far holds only who ran, and for how long.</param>
    public RunResult Complete(RunResult result)
    {
        _warnings.AddRange(result.Warnings);
        WarnOfFailedPhases();
        var stages = history.Slices.Concat(history.Phases).DefaultIfEmpty(_final);
        result = result with
        {
            Status = _final.Status,
            Message = _final.Message,
            HasHung = _final.Failure is SolverHang,
            Warnings = _warnings,
            TotalCost = _final.Verdict?.TotalCost,
            LowerBound = _final.Verdict?.LowerBound,
            Gap = _final.Verdict?.Gap,
            MaxImbalanceMw = _final.Verdict?.MaxImbalanceMw,
            Messages = stages.Aggregate(MessageCounts.None, (sum, stage) => sum.Plus(stage.Messages)),
            DemandMw = Scenario.TotalDemandMw(_final.Phase.Problem),
            CommittedSteps = history.Committed?.Phase.Problem.Steps,
            CommittedCost = history.Committed?.Verdict?.TotalCost,
            Infeasibility = _final.Infeasibility,
            Slices = Stages(history.Slices, slice => scenario.Horizon.Describe(slice.Phase.FirstStep)),
            Phases = Stages(history.Phases, phase => phase.Phase.Name),
            Readings = _final.Readings,
            Forecast = _final.Forecast,
            SettledAfterRounds = _final.Phase.StartRound + _final.SettledAfterRounds,
        };
        return _scheduled.Solution is { } solution ? WithSchedule(result, solution) : result;
    }

    private static List<StageResult> Stages(IReadOnlyList<Outcome> outcomes, Func<Outcome, string> name)
    {
        List<StageResult> stages = [];
        var roundsBefore = 0;
        foreach (var outcome in outcomes)
        {
            stages.Add(new StageResult
            {
                Name = name(outcome),
                FirstStep = outcome.Phase.FirstStep + 1,
                StartRound = roundsBefore,
                Rounds = outcome.Rounds,
                SettledAfterRounds = outcome.SettledAfterRounds ?? (outcome.IsSuccess ? outcome.Rounds : null),
                Status = outcome.Status,
                Message = outcome.Message,
                TotalCost = outcome.Verdict?.TotalCost,
                Gap = outcome.Verdict?.Gap,
                MaxImbalanceMw = outcome.Verdict?.MaxImbalanceMw,
                Infeasibility = outcome.Infeasibility,
                Readings = outcome.Readings,
            });
            roundsBefore += outcome.Rounds;
        }

        return stages;
    }

    private void WarnOfFailedPhases()
    {
        foreach (var alike in history.Phases.SkipLast(1).Where(phase => !phase.IsSuccess).GroupBy(phase => phase.Status.Name()))
        {
            _warnings.AddRange(alike
                .Take(MostPhasesNamed)
                .Select(failed => $"The phase '{failed.Phase.Name}' from round {failed.Phase.StartRound} ended {alike.Key}. {failed.Message}"));
            if (alike.Count() > MostPhasesNamed)
            {
                _warnings.Add($"In all, {alike.Count():N0} of the {history.Phases.Count:N0} phases ended {alike.Key}, "
                    + "before the next event. The result's 'phases' lists each.");
            }
        }
    }

    private RunResult WithSchedule(RunResult result, Solution solution)
    {
        var allowedMw = tolerance * Auditor.PeakDemandMw(_problem);
        var flows = new LineResults(scenario, _scheduled.Phase, allowedMw, advice);
        var lines = flows.Of(solution, _scheduled.PriceCorrections);
        _warnings.AddRange(flows.Warnings);

        var corrections = _scheduled.PriceCorrections;
        var prices = new PriceResults(scenario, _scheduled.Phase, solution, corrections);
        var uncorrected = corrections.Places.Count > 0
            ? new PriceResults(scenario, _scheduled.Phase, solution, PriceCorrections.None)
            : null;
        var scheduled = result with
        {
            Units = [.. Enumerable.Range(0, _problem.Units.Count).Select(unit => ScheduleOf(unit, solution, allowedMw))],
            UnservedMw = UnservedMw(solution, allowedMw),
            Lines = lines,
            Limits = LimitResults.Of(_scheduled.Phase, solution, allowedMw, _warnings),
            Buses = prices.Buses,
            Balances = prices.Balances,
            Prices = prices.Steps,
            BoundPrices = uncorrected?.Steps,
        };
        return CommitmentResults.AddTo(scheduled, _scheduled, solution, allowedMw);
    }

    private UnitSchedule ScheduleOf(int unit, Solution solution, double allowedMw)
    {
        var mw = solution.ScheduleMw[(unit * _problem.Steps)..((unit + 1) * _problem.Steps)];
        var schedule = new UnitSchedule(_problem.Units[unit].Id, mw);

        // A store that has left is an idle generator in the last phase.
        if ((_problem.Units[unit] as Storage ?? scenario.Problem.Units[unit] as Storage) is not { } store)
        {
            return schedule;
        }

        var path = StoragePath.Of(store, mw, _problem.StepHours);
        WarnOfOverlap(store, path, allowedMw);
        return schedule with { ChargeMw = path.ChargeMw, DischargeMw = path.DischargeMw, EnergyMwh = path.EnergyMwh };
    }

    private double[] UnservedMw(Solution solution, double allowedMw)
    {
        var unservedMw = new double[_problem.Units.Count > scenario.OwnUnitCount ? _problem.Steps : 0];
        for (var unit = scenario.OwnUnitCount; unit < _problem.Units.Count; unit++)
        {
            Spans.Add(unservedMw, solution.ScheduleMw.AsSpan(unit * _problem.Steps, _problem.Steps));
        }

        var firstStep = Array.FindIndex(unservedMw, mw => mw > allowedMw);
        if (firstStep >= 0)
        {
            _warnings.Add($"{unservedMw.Sum() * _problem.StepHours:0.###} MWh of demand goes unserved, "
                + $"first {unservedMw[firstStep]:0.###} MW at {scenario.Horizon.Describe(firstStep)}.");
        }

        return unservedMw;
    }

    private void WarnOfOverlap(Storage store, StoragePath path, double allowedMw)
    {
        for (var step = 0; step < _problem.Steps; step++)
        {
            var overlapMw = Math.Min(path.ChargeMw[step], path.DischargeMw[step]);
            if (overlapMw > allowedMw)
            {
                _warnings.Add($"{store.Id} charges and discharges at once, "
                    + $"first at {scenario.Horizon.Describe(step)} by {overlapMw:G4} MW, "
                    + "to burn off energy. A real store may not be able to.");
                return;
            }
        }
    }
}
