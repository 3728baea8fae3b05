using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Feasibility;

/// <summary>
/// Finds the least demand that the first steps of a problem must miss. It is itself a dispatch problem, in which the real units
/// are free and made-up ones sell shortfall and buy surplus, so the reference solver solves it and the audit bounds it.
/// </summary>
internal sealed class ShortfallProbe(Phase phase, Allowance allowance, ReferenceSolver reference)
{
    /// <summary>Far under the default tolerance, so that the probe's own error does not hide a miss.</summary>
    public const double Tolerance = 1e-8;

    /// <summary>Dear enough that no miss at an earlier step pays for itself by easing the last.</summary>
    private const double EarlierStepWeight = 100;

    /// <summary>Breaks the tie between spilling output alone, and spilling half as much while shedding the other half.</summary>
    private const double SurplusWeight = 0.99;

    private readonly DispatchProblem _whole = phase.Problem;

    /// <summary>Makes a miss of the whole peak cost 1, so that the audit's tolerance is a share of the peak.</summary>
    private readonly double _price = 1 / (allowance.PeakDemandMw * phase.Problem.StepHours);

    public Answer? Ask(int steps, Relaxation relaxation = Relaxation.None)
    {
        var answer = Solve(steps, relaxation);
        if (answer is { IsSolved: true } || relaxation.HasFlag(Relaxation.NoLines))
        {
            return answer;
        }

        // A phase shift can overload a line with no load and no output at all.
        var hasShifts = phase.Lines is { } lines && lines.Grid.Case.Branches.Any(branch => branch.ShiftDegrees != 0);
        return hasShifts ? Solve(steps, relaxation | Relaxation.CounterShifts) : answer;
    }

    private static Generator Slack(SlackPlace place, Range openSteps, int steps, double price)
    {
        var minMw = new double[steps];
        var maxMw = new double[steps];
        minMw.AsSpan(openSteps).Fill(0 - place.MostOverMw);
        maxMw.AsSpan(openSteps).Fill(place.MostShortMw);
        return new Generator
        {
            Id = "slack",
            Balance = place.Balance,
            MinMw = [.. minMw],
            MaxMw = [.. maxMw],
            GivesReserve = false,
            Cost = CostCurve.Piecewise([(-1, SurplusWeight * price), (0, 0), (1, price)]),
        };
    }

    private Answer? Solve(int steps, Relaxation relaxation)
    {
        var units = _whole.Units.Select(unit => Relaxed(unit, relaxation).Cut(0, steps, _whole)).ToList();
        var window = Windows.Cut(phase, 0, steps, [.. units]);
        var lines = relaxation.HasFlag(Relaxation.NoLines) ? null : window.Lines;
        List<int> buses = [.. lines?.UnitBuses ?? []];
        var exactSteps = relaxation.HasFlag(Relaxation.LastStepOnly) ? steps - 1 : 0;
        foreach (var place in new SlackPlaces(window).All(lines, relaxation.HasFlag(Relaxation.CounterShifts)))
        {
            units.Add(Slack(place, exactSteps..steps, steps, _price));
            buses.Add(place.Bus);
            if (exactSteps > 0)
            {
                units.Add(Slack(place, ..exactSteps, steps, EarlierStepWeight * _price));
                buses.Add(place.Bus);
            }
        }

        var problem = window.Problem with
        {
            Units = units,
            ReserveMw = relaxation.HasFlag(Relaxation.NoReserve) ? [] : window.Problem.ReserveMw,

            // Only the bound matters, so any commitment will do.
            CommitmentGap = double.PositiveInfinity,
        };
        var probe = (phase with { Problem = problem }).WithRows(lines is null ? null : lines with { UnitBuses = [.. buses] }, furtherRows: []);
        return reference(probe, Tolerance) is { } audited ? Read(problem, audited) : null;
    }

    private Unit Relaxed(Unit unit, Relaxation relaxation)
    {
        var free = unit.WithoutCosts();
        return free is Generator generator && relaxation.HasFlag(Relaxation.NoRamps)
            ? generator with { RampUpMwPerHour = double.PositiveInfinity, RampDownMwPerHour = double.PositiveInfinity }
            : free.WithReachableLimits(_whole.StepHours);
    }

    private Answer Read(DispatchProblem problem, AuditedSolution audited)
    {
        var (solution, verdict) = audited;
        var lastStep = problem.Steps - 1;
        var misses = Misses(problem, solution);
        var tightestLine = solution.LinePrices
            .OrderByDescending(price => Math.Abs(price.Price) * (price.Step == lastStep ? EarlierStepWeight : 1))
            .Select(price => (int?)price.Line)
            .FirstOrDefault();
        return new Answer(
            IsInfeasible: verdict.LowerBound > allowance.Mw * _price * problem.StepHours,
            IsSolved: verdict.IsFeasible,
            FirstMissedStep: verdict.IsFeasible && misses.Count > 0 ? misses.Min(miss => miss.Step) : 0,
            Miss: misses.Find(miss => miss.Step == lastStep),
            TightestLine: tightestLine)
        {
            ProvenMw = Math.Sign(solution.Prices.MaxBy(Math.Abs)) * verdict.LowerBound / (_price * problem.StepHours),
        };
    }

    /// <summary>What the made-up units do in each row in which they do anything, the most first.</summary>
    private List<Miss> Misses(DispatchProblem problem, Solution solution)
    {
        var steps = problem.Steps;
        var rows = problem.DemandMw.Length;
        var shortMw = new double[rows];
        var overMw = new double[rows];
        for (var unit = _whole.Units.Count; unit < problem.Units.Count; unit++)
        {
            for (var step = 0; step < steps; step++)
            {
                var mw = solution.ScheduleMw[unit * steps + step];
                var row = problem.Units[unit].Balance * steps + step;
                shortMw[row] += Math.Max(0, mw);
                overMw[row] += Math.Max(0, -mw);
            }
        }

        return
        [
            .. Enumerable.Range(0, rows)
                .Where(row => shortMw[row] + overMw[row] > allowance.Mw / rows)
                .OrderByDescending(row => shortMw[row] + overMw[row])
                .Select(row => new Miss(row / steps, row % steps, shortMw[row] >= overMw[row] ? shortMw[row] : -overMw[row])),
        ];
    }

    /// <param name="IsInfeasible">Whether the audit's bound proves that some demand must be missed.</param>
    /// <param name="IsSolved">Whether the made-up units were enough for a schedule.</param>
    /// <param name="FirstMissedStep">The first step at which this answer misses any.</param>
    /// <param name="Miss">Its largest miss at the last step.</param>
    /// <param name="TightestLine">The line whose limit costs it most.</param>
    internal sealed record Answer(bool IsInfeasible, bool IsSolved, int FirstMissedStep, Miss? Miss, int? TightestLine)
    {
        /// <summary>What the bound proves to be missed over all its steps: short when positive, and over when negative.</summary>
        public double ProvenMw { get; init; }
    }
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

    NoReserve = 16,
}
