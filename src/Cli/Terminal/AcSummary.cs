using System.Text;
using EdpPlatform.Platform.Basics;
using EdpPlatform.Platform.Facade;

namespace EdpPlatform.Cli.Terminal;

/// <summary>AC power flows for the terminal: a case's in full, and a schedule's in one line.</summary>
internal static class AcSummary
{
    public static string Of(CaseFlow flow)
    {
        var text = new StringBuilder().AppendLine(Text.Plain($"{flow.Name}, AC power flow")).AppendLine().Append(Facts(flow));
        if (flow.HasConverged)
        {
            text.AppendLine().Append(Buses(flow).Shortened()).AppendLine().Append(Lines(flow).Shortened());
        }

        return text.ToString();
    }

    public static string LineOf(AcCheckResult ac, double stepHours)
    {
        var steps = ac.LossesMw.Count;
        var solved = Enumerable.Range(0, steps).Where(step => double.IsFinite(ac.LossesMw[step])).ToList();
        if (solved.Count == 0)
        {
            return "does not converge";
        }

        var scope = solved.Count < steps ? $"converges at only {solved.Count:N0} of {steps:N0} steps, with " : "";
        var lossesMwh = solved.Sum(step => ac.LossesMw[step]) * stepHours;
        var lowestPu = solved.Min(step => ac.LowestVoltagePu[step]);
        var highestPu = solved.Max(step => ac.HighestVoltagePu[step]);
        var loadingShare = solved.Max(step => ac.HighestLoadingShare[step]);
        var loading = loadingShare > 0 ? $"; loading up to {Percent(loadingShare)}" : "";
        return $"{scope}{Figures.Mw(lossesMwh)} MWh lost; voltages {lowestPu:N3} to {highestPu:N3} pu{loading}";
    }

    private static Table Facts(CaseFlow flow)
    {
        var status = flow.HasConverged ? RunStatus.Converged : RunStatus.NotConverged;
        var facts = RunSummary.StatusFacts(status, flow.Message);
        if (!flow.HasConverged)
        {
            return facts;
        }

        var ac = flow.Result;
        var slackBuses = $"{(flow.SlackBuses.Count == 1 ? "bus" : "buses")} {Spelling.List([.. flow.SlackBuses.Select(bus => $"{bus}")])}";
        var outOfRange = flow.Buses.Count(bus => bus.Violation is not null);
        var overloaded = flow.Lines.Count(line => line.Violation is not null);
        var hasRatings = flow.Lines.Any(line => line.LoadingShare is not null);
        return facts
            .Add("Losses", $"{Figures.Mw(ac.LossesMw[0])} MW")
            .Add("Slack", $"{Figures.Mw(Math.Abs(flow.SlackMw))} MW {(flow.SlackMw < 0 ? "less" : "more")} than PG, at {slackBuses}")
            .Add("Voltages", $"{ac.LowestVoltagePu[0]:N4} to {ac.HighestVoltagePu[0]:N4} pu; {outOfRange:N0} out of range")
            .Add("Loading", hasRatings ? $"up to {Percent(ac.HighestLoadingShare[0])}; {overloaded:N0} overloaded" : "no line is rated");
    }

    private static Table Buses(CaseFlow flow)
    {
        var table = new Table(leftColumns: 1).Add("Bus", "Voltage pu", "Angle deg", "");
        foreach (var bus in flow.Buses)
        {
            var voltagePu = bus.VoltagePu?[0];
            var side = voltagePu < bus.MinPu ? "too low" : "too high";
            table.Add($"{bus.Bus}", Fixed(voltagePu, decimals: 4), Fixed(bus.AngleDegrees?[0]), bus.Violation is null ? "" : side);
        }

        return table;
    }

    private static Table Lines(CaseFlow flow)
    {
        var table = new Table(leftColumns: 1).Add("Line", "MW", "Mvar", "Loss MW", "Loading", "");
        foreach (var line in flow.Lines)
        {
            table.Add(
                $"{line.Branch.FromBus}-{line.Branch.ToBus} (branch {line.Branch.Row})",
                Fixed(line.FlowMw?[0]),
                Fixed(line.FlowMvar?[0]),
                Fixed(line.LossesMw?[0]),
                line.LoadingShare is [var share] ? Percent(share) : "",
                line.Violation is null ? "" : "overloaded");
        }

        return table;
    }

    /// <summary>Rounded first, so that rounding noise below zero does not show as -0.000.</summary>
    private static string Fixed(double? value, int decimals = 3) =>
        Figures.Number(Math.Round(value ?? double.NaN, decimals), $"N{decimals}");

    private static string Percent(double share) => $"{100 * share:N1}%";
}
