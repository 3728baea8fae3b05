using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Scheduling;

namespace EdpPlatform.Platform.Feasibility;

/// <summary>
/// Finds the least demand that the first steps of a problem must miss. It is itself a dispatch problem, in which the real units
/// are free and made-up ones sell shortfall and buy surplus, so the reference solver solves it and the audit bounds it.
/// </summary>
internal sealed class ShortfallProbe(Job job, Phase phase, double allowedMw)
{
    private const double Tolerance = 1e-8;

    /// <summary>Dear enough that no miss at an earlier step pays for itself by easing the last.</summary>
    private const double EarlierStepWeight = 100;

    /// <summary>Breaks the tie between spilling output alone, and spilling half as much while shedding the other half.</summary>
    private const double SurplusWeight = 0.99;

    private readonly DispatchProblem _whole = phase.Problem;

    /// <summary>Makes a miss of the whole peak cost 1, so that the audit's tolerance is a share of the peak.</summary>
    private readonly double _price = 1 / (Auditor.PeakDemandMw(phase.Problem) * phase.Problem.StepHours);

    public Answer? Ask(int steps, Relaxation relaxation = Relaxation.None)
    {
        var answer = Solve(steps, relaxation);

        // A phase shift can overload a line with no load and no output at all.
        return answer is not { IsSolved: true } && !relaxation.HasFlag(Relaxation.NoLines) && _whole.Lines is GridLines lines && lines.Grid.Case.Branches.Any(branch => branch.ShiftDegrees != 0)
            ? Solve(steps, relaxation | Relaxation.CounterShifts)
            : answer;
    }

    private Answer? Solve(int steps, Relaxation relaxation)
    {
        var units = _whole.Units.Select(unit => Windows.Cut(Relaxed(unit, relaxation), 0, steps, _whole)).ToList();
        var problem = Windows.Cut(phase, 0, steps, [.. units]).Problem;
        var lines = relaxation.HasFlag(Relaxation.NoLines) ? null : problem.Lines as GridLines;
        List<int> buses = [.. lines?.UnitBuses ?? []];
        var exactSteps = relaxation.HasFlag(Relaxation.LastStepOnly) ? steps - 1 : 0;
        foreach (var place in Places(problem, lines, relaxation.HasFlag(Relaxation.CounterShifts)))
        {
            AddSlack(place, exactSteps, steps, _price);
            if (exactSteps > 0)
            {
                AddSlack(place, 0, exactSteps, EarlierStepWeight * _price);
            }
        }

        problem = problem with { Units = units, Lines = lines is null ? null : lines with { UnitBuses = [.. buses] } };
        return job.AskReference(phase with { Problem = problem }, Tolerance) is { Solution: { } solution, Verdict: { } verdict } ? Read(problem, solution, verdict) : null;

        void AddSlack(Place place, int from, int to, double price)
        {
            var open = Enumerable.Range(0, steps).Select(t => t >= from && t < to ? 1.0 : 0).ToList();
            buses.Add(place.Bus);
            units.Add(new Generator
            {
                Id = "slack",
                Balance = place.Balance,
                MinMw = [.. open.Select(share => 0 - share * place.MostOverMw)],
                MaxMw = [.. open.Select(share => share * place.MostShortMw)],
                Cost = CostCurve.Piecewise([(-1, SurplusWeight * price), (0, 0), (1, price)]),
            });
        }
    }

    // Under line limits it matters where demand is missed: load can go unserved at its bus, and output be spilt at its own.
    private static List<Place> Places(DispatchProblem problem, GridLines? lines, bool counterShifts)
    {
        var balances = problem.DemandMw.Length / problem.Steps;
        var reachMw = 2 * Auditor.PeakDemandMw(problem) + problem.Units.Sum(ForcedMw);
        var offGrid = Enumerable.Range(0, balances).Except(lines?.Grid.BalanceOfIsland ?? []).Select(balance => new Place(balance, -1, reachMw, reachMw));
        if (lines is null)
        {
            return [.. offGrid];
        }

        var counteringMw = counterShifts ? new PhaseShifts(lines).CounteringMw() : new double[lines.Grid.Case.Buses.Count];
        var mostCounteringMw = 2 * counteringMw.Max(Math.Abs);
        var hasUnit = lines.UnitBuses.ToHashSet();
        return [.. offGrid, .. Enumerable.Range(0, lines.Grid.Case.Buses.Count).Select(AtBus).Where(place => place.MostShortMw + place.MostOverMw > 0)];

        Place AtBus(int bus)
        {
            var loadsMw = Enumerable.Range(lines.FirstStep, problem.Steps).Select(t => lines.Demand.At(bus, t)).Append(0).ToList();
            var atBus = hasUnit.Contains(bus) ? problem.Units.Where((_, u) => lines.UnitBuses[u] == bus).ToList() : [];
            var shiftMw = counteringMw[bus] == 0 ? 0 : mostCounteringMw;
            return new(lines.Grid.BalanceOfBus(bus), bus, shiftMw + loadsMw.Max() + atBus.Sum(unit => Math.Max(0, -unit.RangeMw.Min)), shiftMw + atBus.Sum(ForcedMw) - loadsMw.Min());
        }
    }

    /// <summary>No less than the power that a unit can be forced to give or take.</summary>
    private static double ForcedMw(Unit unit) => unit is Generator generator
        ? Math.Max(Math.Max(Math.Abs(generator.InitialMw ?? 0), generator.MinMw.Max()), -generator.MaxMw.Min())
        : -unit.RangeMw.Min;

    private Unit Relaxed(Unit unit, Relaxation relaxation) => unit is Generator generator && relaxation.HasFlag(Relaxation.NoRamps)
        ? generator with { Cost = CostCurve.Zero, RampUpMwPerHour = double.PositiveInfinity, RampDownMwPerHour = double.PositiveInfinity }
        : Windows.WithReachableLimits(unit, _whole.StepHours) with { Cost = CostCurve.Zero };

    private Answer Read(DispatchProblem problem, Solution solution, Verdict verdict)
    {
        var steps = problem.Steps;
        double[] shortMw = new double[problem.DemandMw.Length], overMw = new double[shortMw.Length];
        for (var k = _whole.Units.Count * steps; k < solution.ScheduleMw.Length; k++)
        {
            (solution.ScheduleMw[k] > 0 ? shortMw : overMw)[problem.Units[k / steps].Balance * steps + k % steps] += Math.Abs(solution.ScheduleMw[k]);
        }

        var missed = Enumerable.Range(0, shortMw.Length).Where(row => shortMw[row] + overMw[row] > allowedMw / shortMw.Length).ToList();
        var worst = missed.Where(row => row % steps == steps - 1).OrderByDescending(row => shortMw[row] + overMw[row])
            .Select(row => new Miss(row / steps, steps - 1, shortMw[row] >= overMw[row] ? shortMw[row] : -overMw[row])).FirstOrDefault();
        var tightest = solution.LinePrices.OrderByDescending(price => Math.Abs(price.Price) * (price.Step == steps - 1 ? EarlierStepWeight : 1)).Select(price => (int?)price.Line).FirstOrDefault();
        return new(verdict.LowerBound > allowedMw * _price * problem.StepHours, verdict.IsFeasible, verdict.IsFeasible ? missed.Select(row => row % steps).DefaultIfEmpty(0).Min() : 0, worst, tightest);
    }

    /// <param name="IsInfeasible">Whether the audit's bound proves that some demand must be missed.</param>
    /// <param name="IsSolved">Whether the made-up units were enough for a schedule.</param>
    /// <param name="FirstMissedStep">The first step at which this answer misses any.</param>
    /// <param name="Miss">Its largest miss at the last step.</param>
    /// <param name="TightestLine">The line whose limit costs it most.</param>
    internal sealed record Answer(bool IsInfeasible, bool IsSolved, int FirstMissedStep, Miss? Miss, int? TightestLine);

    private sealed record Place(int Balance, int Bus, double MostShortMw, double MostOverMw);
}

[Flags]
internal enum Relaxation
{
    None = 0,

    /// <summary>All steps but the last must meet their demand.</summary>
    LastStepOnly = 1,
    NoLines = 2,
    NoRamps = 4,

    /// <summary>Power may also be given or taken wherever that counters a phase shift.</summary>
    CounterShifts = 8,
}
