using System.Text;
using EdpPlatform.Platform.Basics;
using EdpPlatform.Platform.Facade;

namespace EdpPlatform.Cli.Terminal;

/// <summary>A result as an operator wants it: the verdict first, then each step.</summary>
internal static class RunSummary
{
    public static string Of(RunResult result)
    {
        var text = new StringBuilder()
            .AppendLine(Text.Plain($"{result.Scenario.Name}, by {SolverListing.AuthorOf(result)}"))
            .AppendLine()
            .Append(Facts(result));
        if (result.Simulation is { } simulation)
        {
            text.AppendLine().Append(SimulationSummary.Units(simulation).Shortened());
        }

        if (result.Phases.Count > 0)
        {
            text.AppendLine().Append(Phases(result));
        }

        if (result.Units.Count > 0)
        {
            text.AppendLine().Append(StepTable.Of(result).Shortened());
        }

        if (result.Lines.Any(line => line.Prices is not null))
        {
            text.AppendLine().Append(BindingLines(result).Shortened());
        }

        if (result.Limits.Count > 0)
        {
            text.AppendLine().Append(Limits(result).Shortened());
        }

        return text.ToString();
    }

    /// <summary>The head of a table of facts: a status, and its message with a line for each sentence.</summary>
    public static Table StatusFacts(RunStatus status, string message)
    {
        var facts = new Table(leftColumns: 2).Add("Status", status.Name());
        foreach (var sentence in message.Replace(". ", ".\n", StringComparison.Ordinal).Split('\n'))
        {
            facts.Add("", sentence);
        }

        return facts;
    }

    private static Table Facts(RunResult result)
    {
        var facts = StatusFacts(result.Status, result.Message);
        if (result.Simulation is { } simulation)
        {
            SimulationSummary.AddFacts(facts, result, simulation);
        }
        else if (result.TotalCost is { } cost)
        {
            var bound = $"meeting demand exactly, no schedule costs less than {Figures.Money(result.LowerBound)}";
            var starts = result.StartCost is { } part ? $", of which {Figures.PartOfMoney(part, cost)} is starts and stops" : "";
            facts.Add("Cost", Figures.Money(cost) + starts)
                .Add("Proven gap", $"{Figures.Small(result.Gap)} ({bound})")
                .Add("Imbalance", $"at most {Figures.Small(result.MaxImbalanceMw)} MW");
        }

        if (result.CommittedCost is { } costSoFar)
        {
            facts.Add("Cost so far", Figures.Money(costSoFar));
        }

        if (result.Ac is { } ac)
        {
            facts.Add("AC flow", AcSummary.LineOf(ac, result.Scenario.Problem.StepHours));
        }

        facts.Add("Rounds", $"{result.Rounds:N0} in {result.SolveSeconds:0.00} s{Traffic(result.Messages)}");
        if (result.NetworkSeconds is { } networkSeconds)
        {
            facts.Add("On the network", $"{Figures.Seconds(networkSeconds)} s");
        }

        if (result.Readings.Count > 0 && result.Phases.Count == 0)
        {
            facts.Add("Agents report", Readings(result.Readings));
        }

        return facts;
    }

    private static string Traffic(MessageCounts messages) => messages.Sent > 0
        ? $"; {Figures.Count(messages.Sent, "message")} ({Figures.Bytes(messages.Bytes)}), {messages.Dropped:N0} lost"
        : "";

    private static string Readings(IReadOnlyList<AgentReading> readings) => string.Join("; ", readings.Select(Reading));

    private static string Reading(AgentReading reading)
    {
        var least = $"{reading.Min:#,0.###}";
        var most = $"{reading.Max:#,0.###}";
        return least == most ? $"{reading.Name} {reading.Mean:#,0.###}" : $"{reading.Name} {least} to {most}";
    }

    private static string Phases(RunResult result)
    {
        var table = new Table(leftColumns: 2).Add("Phase", "Status", "From round", "Settled after", "Cost", "Gap");
        var notes = new Table(leftColumns: 2);
        foreach (var phase in result.Phases)
        {
            table.Add(
                phase.Name,
                phase.Status.Name(),
                $"{phase.StartRound:N0}",
                $"{phase.SettledAfterRounds:N0}",
                $"{phase.TotalCost:N2}",
                Figures.Small(phase.Gap));
            if (phase is { Infeasibility: not null, Readings.Count: > 0 })
            {
                notes.Add($"In '{phase.Name}' the agents report:", Readings(phase.Readings));
            }
        }

        return $"{table.Shortened()}{notes.Shortened()}";
    }

    private static Table Limits(RunResult result)
    {
        var table = new Table(leftColumns: 2).Add(LimitTable.Titles);
        foreach (var limit in result.Limits)
        {
            table.Add(LimitTable.Cells(limit));
        }

        return table;
    }

    private static Table BindingLines(RunResult result)
    {
        var table = new Table(leftColumns: 1).Add("Binding line", "Limit MW", "Steps", "Highest price");
        foreach (var (branch, _, prices) in result.Lines)
        {
            if (prices is not null)
            {
                table.Add(
                    $"{branch.FromBus}-{branch.ToBus} (branch {branch.Row})",
                    $"{branch.LimitMw:#,0.#}",
                    $"{prices.Count(price => price > 0)}",
                    $"{prices.Max():N3}");
            }
        }

        return table;
    }
}
