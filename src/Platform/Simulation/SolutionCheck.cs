using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation;

/// <summary>Makes sure that what a plugin hands over has the right shape before the audit reads it.</summary>
internal static class SolutionCheck
{
    /// <summary>A copy that the plugin cannot change after the audit.</summary>
    public static Solution Checked(Solution? solution, DispatchProblem problem, int round)
    {
        if (solution is not { ScheduleMw: not null, Prices: not null, LinePrices: not null, On: not null, ReservePrices: not null })
        {
            throw new SolverFailure(null, round, "returned null");
        }

        var copy = solution with
        {
            ScheduleMw = [.. solution.ScheduleMw],
            Prices = [.. solution.Prices],
            LinePrices = [.. solution.LinePrices],
            On = [.. solution.On],
            ReservePrices = [.. solution.ReservePrices],
        };
        if (FindFault(copy, problem) is { } fault)
        {
            throw new SolverFailure(null, round, fault);
        }

        return copy.FixedDispatch is { } dispatch && problem.HasCommitment
            ? copy with { FixedDispatch = Checked(dispatch, problem.WithCommitmentFixed(copy.On), round) }
            : copy;
    }

    private static string? FindFault(Solution solution, DispatchProblem problem)
    {
        var outputs = problem.Units.Count * problem.Steps;
        var rows = problem.DemandMw.Length;
        if (solution.ScheduleMw.Length != outputs || solution.Prices.Length != rows)
        {
            return $"returned {solution.ScheduleMw.Length} outputs and {solution.Prices.Length} prices instead of {outputs} and {rows}";
        }

        if (!Spans.AllFinite(solution.ScheduleMw))
        {
            var unit = Array.FindIndex(solution.ScheduleMw, mw => !double.IsFinite(mw)) / problem.Steps;
            return $"returned a non-finite output (NaN or infinity) for {problem.Units[unit].Id}";
        }

        if (solution.On.Length != outputs && problem.HasCommitment)
        {
            return $"returned {solution.On.Length} states in On instead of {outputs}";
        }

        if (solution.ReservePrices.Length is > 0 and var count && count != problem.Steps)
        {
            return $"returned {count} reserve prices instead of {problem.Steps}";
        }

        if (!Spans.AllFinite(solution.Prices) || !Spans.AllFinite(solution.ReservePrices))
        {
            return "returned a non-finite price (NaN or infinity)";
        }

        if (problem.Lines is null && solution.LinePrices.Count > 0)
        {
            return "returned a line price, though no line limits are enforced";
        }

        var unsound = problem.RowFamilies()
            .Skip(1)
            .FirstOrDefault(family => !Array.TrueForAll(solution.PricesOf(family), price => IsSound(price, family)));
        return unsound is null ? null : $"returned a {unsound.Name} price that is non-finite or names no {unsound.Name} and step";

        bool IsSound(RowPrice price, IRowFamily family) =>
            double.IsFinite(price.Price) && (uint)price.Step < problem.Steps && (uint)price.Constraint < family.Count;
    }
}
