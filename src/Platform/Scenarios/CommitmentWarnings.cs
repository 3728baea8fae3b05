namespace EdpPlatform.Platform.Scenarios;

/// <summary>Terms of a commitment that are valid, but whose effect is seldom what was meant.</summary>
internal static class CommitmentWarnings
{
    /// <summary>Each takes the ids of the units that it applies to.</summary>
    private static readonly (Func<Generator, Commitment, bool> Applies, Func<string, string> Text)[] Rules =
    [
        (StartsUnderMinimum, ids => $"The start limit (startMw) of {ids} is under the minimum output, which bars a start. "
            + "Raise it to minMw or more."),
        (StopsUnderMinimum, ids => $"The stop limit (stopMw) of {ids} is under the minimum output, which bars a stop. "
            + "Raise it to minMw or more."),
        (RunsUnderMinimum, ids => $"The output before the first step (initialMw) of {ids} is under the minimum. A unit that is on, and "
            + "cannot ramp to its minimum in one step, has to stop. Raise initialMw, or set it to 0 with initiallyOn false."),
        (IsNeverAvailable, ids => $"The maxMw of {ids} is 0 or under minMw at every step, which means off throughout."),
        (MustRunButIsOut, ids => $"The mustRun of {ids} does not hold where maxMw is 0 or under minMw, which means off."),
        (NeverPaysToSwitch, ids => $"No start or stop cost of {ids} is charged: there is one step, and the state before it is free. "
            + "To charge them, give each a 'commitment' with 'initiallyOn'."),
    ];

    public static IEnumerable<string> Of(DispatchProblem problem)
    {
        foreach (var (applies, text) in Rules)
        {
            var ids = problem.Units.OfType<Generator>()
                .Where(unit => unit.Commitment is { } terms && applies(unit, terms))
                .Select(unit => unit.Id)
                .ToList();
            if (ids.Count > 0)
            {
                yield return text(Spelling.List(ids));
            }
        }
    }

    private static bool StartsUnderMinimum(Generator unit, Commitment terms) => terms.StartMw < unit.MinMw.Max() - Generator.RoundingMw;

    private static bool StopsUnderMinimum(Generator unit, Commitment terms) => terms.StopMw < unit.MinMw.Max() - Generator.RoundingMw;

    private static bool RunsUnderMinimum(Generator unit, Commitment terms) => unit.InitialMw < unit.MinMw[0] - Generator.RoundingMw;

    // A condenser, whose limits are both zero, is meant to give nothing.
    private static bool IsNeverAvailable(Generator unit, Commitment terms) => terms.MinMwBefore > 0 && unit.RangeMw == (0, 0);

    private static bool MustRunButIsOut(Generator unit, Commitment terms) =>
        terms.MustRun && !Enumerable.Range(0, unit.MinMw.Length).All(unit.IsAvailableAt);

    private static bool NeverPaysToSwitch(Generator unit, Commitment terms) =>
        unit.MinMw.Length == 1 && terms.InitiallyOn is null && (terms.StopCost > 0 || terms.StartCosts.Any(start => start.Cost > 0));
}
