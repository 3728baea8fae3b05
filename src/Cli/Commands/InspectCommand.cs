using System.CommandLine;
using System.Text;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Platform.Basics;
using EdpPlatform.Platform.Facade;

namespace EdpPlatform.Cli.Commands;

internal static class InspectCommand
{
    /// <summary>The slope at a limit is that beyond it, so the highest price is read this share of the range below.</summary>
    private const double JustBelow = 1e-9;

    private const int MostProfiles = 12;

    public static Command Create()
    {
        var help = Help.WithExample("Show what was read from a scenario, without solving it.", "edp inspect ieee118-day");
        var command = new Command("inspect", help) { Shared.Scenario, RunSettings.Commit, Shared.Json };
        command.SetAction(parsed =>
        {
            using var session = new Session(parsed);
            var path = parsed.GetRequiredValue(Shared.Scenario);
            var scenario = session.Read(() => ScenarioFacts.AsRead(session.Host.LoadScenario(path), RunSettings.Read(parsed)));
            var facts = new ScenarioFacts(scenario);
            session.Warn(scenario.Warnings);
            session.Output.Write(parsed.GetValue(Shared.Json) ? facts.ToJson() : Describe(scenario, facts));
        });
        return command;
    }

    private static string Describe(Scenario scenario, ScenarioFacts facts)
    {
        var text = new StringBuilder().AppendLine(Text.Plain(scenario.Name)).AppendLine().Append(Overview(scenario.Problem, facts));
        var profiles = facts.Profiles.ToList();
        foreach (var profile in profiles.Take(MostProfiles))
        {
            var table = new Table(leftColumns: 2);
            profile.ForEach(fact => table.Add(fact.Name, fact.Text));
            text.AppendLine().Append(table);
        }

        if (profiles.Count > MostProfiles)
        {
            text.AppendLine().Append(Figures.Count(profiles.Count - MostProfiles, "more profile")).AppendLine(": --json shows them all.");
        }

        text.AppendLine().Append(UnitTable(scenario.Problem.Units, facts).Shortened());
        if (scenario.Problem.HasCommitment)
        {
            text.AppendLine().Append(CommitmentTable(scenario.Problem.Units).Shortened());
        }

        return text.ToString();
    }

    private static Table Overview(DispatchProblem problem, ScenarioFacts facts)
    {
        var start = facts.LocalTime(0) is { } time ? $" from {time} ({facts.ZoneId})" : "";
        var lineLimits = facts.EnforcesLineLimits ? "enforced" : "checked only";
        var stores = Figures.Count(problem.Units.Count(unit => unit is Storage), "store");
        var demand = facts.ActualDemandMw is { } actualMw
            ? $"{Extent(facts.DemandMw)} forecast; {Extent(actualMw)} actual"
            : Extent(facts.DemandMw);
        var table = new Table(leftColumns: 2)
            .Add("Horizon", $"{Figures.Count(facts.Steps, "step")} of {facts.StepMinutes} min{start}")
            .Add(
                "Grid",
                facts.Grid is { } grid
                    ? $"{grid.Buses.Count:N0} buses, {grid.Branches.Count:N0} branches; line limits {lineLimits}"
                    : "none")
            .Add("Units", $"{Figures.Count(facts.GeneratorsInService, "generator")} in service, {stores}, {problem.Units.Count:N0} in all")
            .Add("Demand", demand)
            .Add("Balances", Spelling.List(facts.BalanceIds))
            .Add("Limits", facts.LimitIds.Count > 0 ? Spelling.List(facts.LimitIds) : "none")
            .Add("Network", facts.Network)
            .Add("Events", $"{facts.Events}");
        return problem.ReserveMw.IsEmpty
            ? table
            : table.Add("Reserve", $"{Figures.Mw(problem.ReserveMw.Min())} to {Figures.Mw(problem.ReserveMw.Max())} MW");

        string Extent(double[] mw) =>
            $"{Figures.Mw(mw.Min())} to {Figures.Mw(mw.Max())} MW, {Figures.Mw(mw.Sum() * problem.StepHours)} MWh";
    }

    private static Table UnitTable(IReadOnlyList<Unit> units, ScenarioFacts facts)
    {
        var table = new Table(leftColumns: 1)
            .Add("Unit", "Bus", "Min MW", "Max MW", "Ramp MW/h", "Store MWh", "Price at min", "Price at max");
        foreach (var (index, unit) in units.Index())
        {
            var (minMw, maxMw) = unit.RangeMw;
            table.Add(
                unit.Id,
                $"{facts.BusOf(index)}",
                Figures.Mw(minMw),
                Figures.Mw(maxMw),
                Figures.Mw((unit as Generator)?.RampUpMwPerHour),
                Figures.Mw((unit as Storage)?.CapacityMwh),
                Figures.Number(unit.Cost.SlopeAt(minMw), "N2"),
                Figures.Number(unit.Cost.SlopeAt(maxMw - JustBelow * (maxMw - minMw)), "N2"));
        }

        return table;
    }

    private static Table CommitmentTable(IReadOnlyList<Unit> units)
    {
        var table = new Table(leftColumns: 2)
            .Add("May be off", "Before", "Min up h", "Min down h", "Start cost", "Stop cost", "Start MW", "Stop MW");
        foreach (var unit in units)
        {
            if (unit is Generator { Commitment: { } terms })
            {
                var (hot, cold) = (terms.StartCostAfter(0), terms.StartCostAfter(double.PositiveInfinity));
                table.Add(
                    terms.MustRun ? $"{unit.Id} (must run)" : unit.Id,
                    StateBefore(terms),
                    $"{terms.MinUpHours:0.##}",
                    $"{terms.MinDownHours:0.##}",
                    hot == cold ? $"{hot:#,0.##}" : $"{hot:#,0.##} to {cold:#,0.##}",
                    $"{terms.StopCost:#,0.##}",
                    Figures.Mw(terms.StartMw),
                    Figures.Mw(terms.StopMw));
            }
        }

        return table;
    }

    private static string StateBefore(Commitment terms)
    {
        var hours = double.IsFinite(terms.InitialHours) ? $" for {terms.InitialHours:0.##} h" : "";
        return terms.InitiallyOn switch { true => $"on{hours}", false => $"off{hours}", null => "free" };
    }
}
