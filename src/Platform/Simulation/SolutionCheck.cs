namespace EdpPlatform.Platform.Simulation;

/// <summary>Makes sure that what a plugin hands over has the right shape before the audit reads it.</summary>
internal static class SolutionCheck
{
    /// <summary>A copy that the plugin cannot change after the audit.</summary>
    public static Solution Checked(Solution? solution, DispatchProblem problem, int round)
    {
        if (solution is not { ScheduleMw: not null, Prices: not null, LinePrices: not null })
        {
            throw new SolverFailure(null, round, "returned null");
        }

        var copy = new Solution([.. solution.ScheduleMw], [.. solution.Prices]) { LinePrices = [.. solution.LinePrices] };
        var (outputs, rows) = (problem.Units.Count * problem.Steps, problem.DemandMw.Length);
        var fault = copy.ScheduleMw.Length != outputs || copy.Prices.Length != rows
            ? $"returned {copy.ScheduleMw.Length} outputs and {copy.Prices.Length} prices instead of {outputs} and {rows}"
            : !Spans.AllFinite(copy.ScheduleMw) ? $"returned a non-finite output (NaN or infinity) for {problem.Units[Array.FindIndex(copy.ScheduleMw, mw => !double.IsFinite(mw)) / problem.Steps].Id}"
            : !Spans.AllFinite(copy.Prices) ? "returned a non-finite price (NaN or infinity)"
            : copy.LinePrices.Count > 0 && !copy.LinePrices.All(IsSound) ? "returned a line price that is non-finite or names no line and step"
            : null;
        return fault is null ? copy : throw new SolverFailure(null, round, fault);

        bool IsSound(LinePrice price) => double.IsFinite(price.Price) && (uint)price.Step < problem.Steps && (uint)price.Line < (problem.Lines?.LimitsMw.Length ?? 0);
    }
}
