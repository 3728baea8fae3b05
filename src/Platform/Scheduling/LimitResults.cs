using EdpPlatform.Platform.Pricing;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>The value and the price of each of a problem's further constraints, in the user's own figures.</summary>
internal static class LimitResults
{
    /// <summary>One that is broken at its price adds a warning.</summary>
    public static List<LimitResult> Of(Phase phase, Solution solution, double allowedMw, List<string> warnings)
    {
        var steps = phase.Problem.Steps;
        var stepHours = phase.Problem.StepHours;
        List<LimitResult> results = [];
        foreach (var rows in phase.FurtherRows)
        {
            var activityMw = rows.ActivityMw(solution.ScheduleMw);
            var violationsMw = rows.ViolationsMw(solution.ScheduleMw);
            var multipliers = BindingRows.Multipliers(rows, solution, allowedMw);
            for (var constraint = 0; constraint < rows.Count; constraint++)
            {
                var own = (constraint * steps)..((constraint + 1) * steps);
                var scale = rows.ScaleOf(constraint);
                var values = Array.ConvertAll(activityMw[own], mw => mw * scale);
                var prices = Array.ConvertAll(multipliers[own], price => price / scale);
                var penalty = Figures.Finite(rows.PenaltyPrice(constraint)) ?? 0;
                var penaltyCost = penalty * stepHours * violationsMw[own].Sum(Math.Abs);
                results.Add(rows.SpansHorizon(constraint)
                    ? new LimitResult(rows.IdOf(constraint), SpansHorizon: true, [stepHours * values.Sum()], [prices.Average()], penaltyCost)
                    : new LimitResult(rows.IdOf(constraint), SpansHorizon: false, values, prices, penaltyCost));
                if (penalty > 0 && violationsMw[own].Any(mw => Math.Abs(mw) > allowedMw))
                {
                    warnings.Add(
                        $"The {rows.Describe(constraint)} is broken at its price, which adds {Figures.Worth(penaltyCost)} to the cost.");
                }
            }
        }

        return results;
    }
}
