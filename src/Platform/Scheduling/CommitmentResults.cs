using EdpPlatform.Platform.Pricing;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>What a day with commitment or reserve adds to its result.</summary>
internal static class CommitmentResults
{
    public static RunResult AddTo(RunResult result, Outcome outcome, Solution solution, double allowedMw)
    {
        var problem = outcome.Phase.Problem;
        var decided = problem.HasCommitment ? problem.WithCommitmentFixed(solution.On) : problem;
        var switching = decided.Units.OfType<Generator>().Where(unit => !unit.FixedOn.IsEmpty).ToList();
        if (switching.Count == 0 && problem.ReserveMw.IsEmpty)
        {
            return result;
        }

        var hull = outcome.HullSolution;
        return result with
        {
            Units = [.. result.Units.Zip(decided.Units, (schedule, unit) => Completed(schedule, unit, problem.StepHours))],
            StartCost = switching.Count > 0 ? switching.Sum(unit => unit.SwitchingCosts.Sum()) : null,
            ReservePrices = WhereReserveBinds(decided, solution, allowedMw),
            HullPrices = hull is null ? null : new PriceResults(result.Scenario, outcome.Phase, hull, PriceCorrections.None).Steps,
            HullReservePrices = hull is null ? null : ReservePricesOf(hull, problem),
        };
    }

    private static UnitSchedule Completed(UnitSchedule schedule, Unit unit, double stepHours)
    {
        if (unit is not Generator generator)
        {
            return schedule;
        }

        double[] mw = [.. schedule.Mw];
        return schedule with
        {
            On = generator.FixedOn.IsEmpty ? null : [.. generator.FixedOn],
            ReserveMw = [.. mw.Select((_, step) => Math.Max(0, generator.ReserveMw(mw, step, stepHours)))],
        };
    }

    private static double[] ReservePricesOf(Solution solution, DispatchProblem problem) =>
        problem.ReserveMw.IsEmpty || solution.ReservePrices.Length == 0
            ? new double[problem.Steps]
            : Array.ConvertAll(solution.ReservePrices, price => Math.Max(0, price));

    private static double[] WhereReserveBinds(DispatchProblem problem, Solution solution, double allowedMw) => problem.ReserveMw.IsEmpty
        ? new double[problem.Steps]
        : Array.ConvertAll(BindingRows.Multipliers(new ReserveRows(problem), solution, allowedMw), multiplier => Math.Max(0, -multiplier));
}
