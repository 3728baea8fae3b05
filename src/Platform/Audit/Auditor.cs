namespace EdpPlatform.Platform.Audit;

/// <summary>Judges schedules against one problem. It takes nothing from a solver but the schedule, who is on, and the prices.</summary>
internal sealed class Auditor(DispatchProblem problem, double tolerance)
{
    private readonly DualBound _bound = new(problem);

    /// <summary>Each row's demand less its supply, in the schedule last seen.</summary>
    private readonly double[] _mismatchMw = new double[problem.DemandMw.Length];

    private readonly bool _hasCommitment = problem.HasCommitment;

    public double AllowedImbalanceMw { get; } = tolerance * PeakDemandMw(problem);

    /// <summary>
    /// The largest total demand of any step, with what loads must consume. With none at all it is 1 MW, so that a tolerance remains.
    /// </summary>
    public static double PeakDemandMw(DispatchProblem problem)
    {
        double[] rowsMw = [.. problem.DemandMw];
        foreach (var unit in problem.Units)
        {
            unit.AddLeastConsumption(rowsMw.AsSpan(unit.Balance * problem.Steps, problem.Steps));
        }

        // The demand of a pool of loads is negative, and holds what they consume already.
        for (var row = 0; row < rowsMw.Length; row++)
        {
            rowsMw[row] = Math.MaxMagnitude(rowsMw[row], problem.DemandMw[row]);
        }

        return PeakMw(rowsMw, problem.Steps);
    }

    /// <summary>The same for given rows alone.</summary>
    public static double PeakMw(ReadOnlySpan<double> rowsMw, int steps) => LargestStepTotal(rowsMw, steps) is > 0 and var peakMw ? peakMw : 1;

    public static double AllowedGap(DispatchProblem problem, double tolerance) => problem.HasCommitment ? problem.CommitmentGap : tolerance;

    public Verdict Judge(Solution solution)
    {
        var imbalanceMw = MaxImbalanceMw(solution.ScheduleMw);
        var decided = _hasCommitment ? problem.WithCommitmentFixed(solution.On) : problem;
        var (violation, penaltyCost) = CheckRows(decided, solution.ScheduleMw);
        return new Verdict
        {
            Breach = FirstSwitchingBreach(solution) ?? FirstBreach(decided, solution.ScheduleMw),
            MaxImbalanceMw = imbalanceMw,
            ImbalanceWorth = MismatchWorth(solution.Prices),
            Violation = violation,
            TotalCost = TotalCost(decided, solution.ScheduleMw) + penaltyCost,
            LowerBound = _bound.At(solution),
            Tolerance = tolerance,
            CommitmentGap = _hasCommitment ? problem.CommitmentGap : null,
            AllowedImbalanceMw = AllowedImbalanceMw,
        };
    }

    /// <summary>The cheap half of the audit: the worst step's mismatch, added over the balances.</summary>
    public double MaxImbalanceMw(ReadOnlySpan<double> scheduleMw)
    {
        var steps = problem.Steps;
        problem.DemandMw.CopyTo(_mismatchMw);
        for (var unit = 0; unit < problem.Units.Count; unit++)
        {
            Spans.Subtract(_mismatchMw.AsSpan(problem.Units[unit].Balance * steps, steps), scheduleMw.Slice(unit * steps, steps));
        }

        return LargestStepTotal(_mismatchMw, steps);
    }

    /// <summary>A row's supply less its demand, in the schedule last seen.</summary>
    public double SurplusMw(int row) => -_mismatchMw[row];

    private static double LargestStepTotal(ReadOnlySpan<double> rowsMw, int steps)
    {
        double largestMw = 0;
        for (var step = 0; step < steps; step++)
        {
            double totalMw = 0;
            for (var row = step; row < rowsMw.Length; row += steps)
            {
                totalMw += Math.Abs(rowsMw[row]);
            }

            largestMw = Math.Max(largestMw, totalMw);
        }

        return largestMw;
    }

    private static Breach? FirstBreach(DispatchProblem problem, ReadOnlySpan<double> scheduleMw)
    {
        Breach? breach = null;
        for (var unit = 0; unit < problem.Units.Count && breach is null; unit++)
        {
            breach = UnitCheck.FirstBreach(problem.Units[unit], scheduleMw.Slice(unit * problem.Steps, problem.Steps), problem.StepHours);
        }

        return breach;
    }

    private static double TotalCost(DispatchProblem problem, ReadOnlySpan<double> scheduleMw)
    {
        double cost = 0;
        for (var unit = 0; unit < problem.Units.Count; unit++)
        {
            cost += problem.Units[unit].CostOf(scheduleMw.Slice(unit * problem.Steps, problem.Steps), problem.StepHours);
        }

        return cost;
    }

    /// <summary>The worst violation of a row that must hold, and what those that have a price cost. Balances have a test of their own.</summary>
    private static (Violation Worst, double PenaltyCost) CheckRows(DispatchProblem problem, ReadOnlySpan<double> scheduleMw)
    {
        var worst = default(Violation);
        double penaltyPerHour = 0;
        foreach (var family in problem.RowFamilies().Where(family => family is not BalanceRows))
        {
            var violationsMw = family.ViolationsMw(scheduleMw);
            for (var constraint = 0; constraint < family.Count; constraint++)
            {
                var price = family.PenaltyPrice(constraint);
                foreach (var signedMw in violationsMw.AsSpan(constraint * problem.Steps, problem.Steps))
                {
                    var mw = Math.Abs(signedMw);
                    if (double.IsFinite(price))
                    {
                        penaltyPerHour += price * mw;
                    }
                    else if (mw > worst.Mw || double.IsNaN(mw))
                    {
                        worst = new Violation(family, constraint, mw);
                    }
                }
            }
        }

        return (worst, penaltyPerHour * problem.StepHours);
    }

    private Breach? FirstSwitchingBreach(Solution solution)
    {
        Breach? breach = null;
        for (var index = 0; index < problem.Units.Count && breach is null; index++)
        {
            if (problem.Units[index] is Generator { Commitment: { } terms } unit)
            {
                var on = solution.On.AsSpan(index * problem.Steps, problem.Steps);
                var mw = solution.ScheduleMw.AsSpan(index * problem.Steps, problem.Steps);
                breach = SwitchingCheck.FirstBreach(unit, terms, on, problem.StepHours)
                    ?? SwitchingCheck.FirstOutputBreach(unit, terms, on, mw, problem.StepHours);
            }
        }

        return breach;
    }

    private double MismatchWorth(double[] prices)
    {
        double worthPerHour = 0;
        for (var row = 0; row < prices.Length; row++)
        {
            worthPerHour += Math.Abs(prices[row] * _mismatchMw[row]);
        }

        return worthPerHour * problem.StepHours;
    }
}
