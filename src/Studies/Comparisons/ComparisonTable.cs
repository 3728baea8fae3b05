using static EdpPlatform.Platform.Basics.Figures;

namespace EdpPlatform.Studies.Comparisons;

/// <summary>The columns that judge a run, in the terminal's table and the report's.</summary>
internal static class ComparisonTable
{
    public static string[] Titles(Comparison comparison) => comparison.Options.Simulation is null
        ? ["Solver", "Status", "Cost", "Gap", "Rounds", "Messages", "Bytes"]
        : ["Solver", "Status", .. SimulationFigures.Titles, "Messages", "Bytes"];

    /// <summary>Those after the solver and its status.</summary>
    public static string[] Cells(RunResult result, string cost) =>
    [
        .. SimulationFigures.Of(result)?.Cells() ?? [cost, Small(result.Gap), Number(result.Rounds)],
        Number(result.Messages.Sent),
        Bytes(result.Messages.Bytes),
    ];
}
