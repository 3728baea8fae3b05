using EdpPlatform.Platform.Audit;

namespace EdpPlatform.Platform.Feasibility;

/// <summary>
/// Proves that a problem's further rows cannot hold, by elastic programming: the units cost nothing, and each row may be violated at
/// a price. A lower bound above zero is the proof, and the rows that have multipliers are those in conflict.
/// </summary>
internal sealed class ElasticCheck(Scenario scenario, Phase phase, Allowance allowance, ReferenceSolver reference)
{
    /// <summary>A multiplier under this share of the price of a violation is rounding.</summary>
    private const double LeastPriceShare = 1e-3;

    private readonly int _steps = phase.Problem.Steps;

    /// <summary>Makes a violation by the whole peak cost 1, so that the audit's tolerance is a share of the peak.</summary>
    private readonly double _price = 1 / (allowance.PeakDemandMw * phase.Problem.StepHours);

    public Infeasibility? Run()
    {
        var families = phase.FurtherRows.Select(rows => rows.Elastic(_price)).OfType<IPhaseRows>().ToList();
        if (families.Count == 0)
        {
            return null;
        }

        // Only the bound matters, so any commitment will do.
        var units = phase.Problem.Units.Select(unit => unit.WithoutCosts());
        var free = phase.Problem with { Units = [.. units], CommitmentGap = double.PositiveInfinity };
        var answer = reference((phase with { Problem = free }).WithRows(phase.Lines, families), ShortfallProbe.Tolerance);
        var provenMwh = answer?.Verdict.LowerBound / _price;
        if (answer is null || !(provenMwh > allowance.Mw * free.StepHours))
        {
            return null;
        }

        var conflicts = families.SelectMany(rows => Conflicts(rows, answer)).OrderBy(row => (!row.IsViolated, row.Step)).ToList();
        return conflicts.Count == 0 ? null : Explain(conflicts, provenMwh.Value);
    }

    /// <summary>For each constraint that has a multiplier, its first row that is violated, or else its first that has one.</summary>
    private IEnumerable<Conflict> Conflicts(IPhaseRows rows, AuditedSolution answer)
    {
        var violationsMw = rows.ViolationsMw(answer.Solution.ScheduleMw);
        return answer.Solution.PricesOf(rows)
            .Where(price => Math.Abs(price.Price) > LeastPriceShare * _price)
            .Select(price =>
            {
                var violationMw = answer.Verdict.IsFeasible ? Math.Abs(violationsMw[price.Constraint * _steps + price.Step]) : 0;
                var step = rows.SpansHorizon(price.Constraint) ? _steps - 1 : price.Step;
                return new Conflict(rows, price.Constraint, step, IsOver: price.Price > 0, violationMw, violationMw > allowance.Mw / _steps);
            })
            .OrderBy(row => (!row.IsViolated, row.Step))
            .DistinctBy(row => row.Constraint);
    }

    private Infeasibility Explain(List<Conflict> conflicts, double provenMwh)
    {
        var (rows, constraint, step, isOver, violationMw, _) = conflicts[0];
        var scale = rows.ScaleOf(constraint);
        var others = conflicts[1..].ConvertAll(other => other.Rows.Describe(other.Constraint));
        var bound = isOver ? "over its 'max'" : "under its 'min'";
        var summed = rows.SpansHorizon(constraint) ? "" : ", added up over the hours";
        var why = others.Count == 0
            ? $"{rows.Describe(constraint)} cannot be met: whatever the units do, it is at least "
                + $"{Figures.Amount(provenMwh * scale)} {bound}{summed}. Ease it, or give it a 'price'."
            : $"{rows.Describe(constraint)} is {bound}, and cannot be met together with {Spelling.List(others)}. "
                + "Ease them, or give them a 'price'.";
        var shortMw = (isOver ? -1 : 1) * violationMw * scale;
        return new Explanations(scenario, phase).At(step, balance: 0, rows.Name, shortMw, why) with { LimitId = rows.IdOf(constraint) };
    }

    private sealed record Conflict(IPhaseRows Rows, int Constraint, int Step, bool IsOver, double ViolationMw, bool IsViolated);
}
