using static EdpPlatform.Platform.Basics.Figures;

namespace EdpPlatform.Cli.Terminal;

/// <summary>A simulation's part of the summary.</summary>
internal static class SimulationSummary
{
    public static void AddFacts(Table facts, RunResult result, SimulationResult simulation)
    {
        facts.Add("Frequency", Describe(simulation.Frequency));
        foreach (var (island, frequency) in simulation.Islands)
        {
            facts.Add("", $"{island}: {Describe(frequency)}");
        }

        facts.Add("Cost", $"{Money(result.TotalCost)} over {Seconds(simulation.Seconds)} s")
            .Add("Regret", $"{Worth(simulation.Regret)}, and a gap of {Small(simulation.FinalGap)} at the end");
        if (simulation.Ac is { } ac)
        {
            var loading = ac.HighestLoadingShare > 0 ? $", branches up to {100 * ac.HighestLoadingShare:0}% of their limit" : "";
            facts.Add("AC flow", $"{Mw(ac.LossesMwh)} MWh lost, voltages {ac.LowestVoltagePu:0.000} to {ac.HighestVoltagePu:0.000} pu{loading}");
        }
    }

    public static Table Units(SimulationResult simulation)
    {
        var table = new Table(leftColumns: 1).Add("Unit", "Final MW");
        foreach (var (id, mw) in simulation.FinalMw)
        {
            table.Add(id, Number(Math.Round(mw, 3), "N3"));
        }

        return table;
    }

    private static string Describe(FrequencyResult frequency) =>
        $"{Hz(frequency.MinHz)} to {Hz(frequency.MaxHz)} Hz, ending at {Hz(frequency.FinalHz)}; "
        + $"at most {Hz(frequency.SteepestHzPerSecond)} Hz/s";
}
