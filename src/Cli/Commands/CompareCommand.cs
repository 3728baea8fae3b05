using System.CommandLine;
using System.CommandLine.Parsing;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Platform.Basics;
using EdpPlatform.Studies.Comparisons;

namespace EdpPlatform.Cli.Commands;

internal static class CompareCommand
{
    private static readonly Option<string[]> Set = new("--set")
    {
        HelpName = "KEY=VALUES",
        Description = "A parameter, with a run for each value. After a --solver that is named twice or has a --label, it is that one's alone.",
    };

    private static readonly Option<string[]> Label = new("--label")
    {
        HelpName = "TEXT",
        Description = "A name for the --solver before it, in tables and legends.",
    };

    public static Command Create()
    {
        var command = new Command(
            "compare",
            Help.WithExample("Run all solvers, or those named, side by side.", "edp compare ieee39-day --loss 0.3 --out out"))
        {
            Shared.Scenario, RunSettings.Solvers, Set, Label,
        };
        Array.ForEach(
            [.. RunSettings.Conditions, .. SimulationSettings.OfStudy, Shared.Plugins, Shared.Out, Shared.Json, Shared.Verbose],
            command.Add);
        command.SetAction(Execute);
        return command;
    }

    private static int Execute(ParseResult parsed)
    {
        var options = RunSettings.Read(parsed);
        var outFolder = parsed.GetValue(Shared.Out);
        using var session = new Session(parsed, outFolder);
        var scenario = session.Load(parsed.GetRequiredValue(Shared.Scenario));
        options = Comparison.OptionsFor(scenario, options);
        var contenders = new Contenders(session.Host, [.. Choices(parsed)], isOfSimulation: options.Simulation is not null);
        session.Warn(contenders.Warnings);
        Comparison comparison;
        using (var progress = new ProgressLine())
        {
            options = options with { KeepTrace = outFolder is not null, LogsAgents = parsed.GetValue(Shared.Verbose), Progress = progress };
            comparison = Comparison.Run(session.Host, scenario, contenders, options, session.Interrupt);
        }

        session.Warn(scenario.Warnings);
        session.Output.Write(parsed.GetValue(Shared.Json) ? comparison.ToJson() : Describe(comparison));
        if (outFolder is not null)
        {
            comparison.WriteTo(outFolder);
            Console.Error.WriteLine($"Results are in {outFolder}.");
        }

        session.ThrowIfLogFailed();
        if (session.Interrupt.IsCancellationRequested)
        {
            return ExitCode.NotPassed;
        }

        // The best that any solver did: one that falls short is a finding, not a failure of the command.
        var results = comparison.Entries.Select(entry => entry.Result).OfType<RunResult>();
        return results.Select(result => ExitCode.Of(result.Status)).DefaultIfEmpty(ExitCode.BadInput).Min();
    }

    /// <summary>The options in the order given, since a parameter or a label may belong to the solver before it.</summary>
    private static IEnumerable<Choice> Choices(ParseResult parsed)
    {
        foreach (var (option, value) in parsed.Tokens.Zip(parsed.Tokens.Skip(1)).Where(pair => pair.First.Type == TokenType.Option))
        {
            if (option.Value == Set.Name)
            {
                var (key, values) = RunSettings.Assignment(value.Value);
                yield return new Choice(ChoiceKind.Set, values, key);
            }
            else if (option.Value == Label.Name || option.Value == RunSettings.Solvers.Name)
            {
                yield return new Choice(option.Value == Label.Name ? ChoiceKind.Label : ChoiceKind.Solver, value.Value);
            }
        }
    }

    private static string Describe(Comparison comparison)
    {
        var table = new Table(leftColumns: 2).Add([.. ComparisonTable.Titles(comparison), "Seconds"]);
        var notes = new List<string>();
        foreach (var entry in comparison.Entries)
        {
            table.Add([entry.Label, entry.Status, .. entry.Result is { } result ? FiguresOf(result) : []]);
            if (entry.Result?.Status.IsSuccess() != true)
            {
                notes.Add(Text.Plain(entry.Refusal ?? $"{entry.Label}: {entry.Result?.Message}"));
            }
        }

        var footer = notes.Count > 0 ? $"\n{string.Join('\n', notes)}\n" : "";
        return $"{Text.Plain(comparison.Scenario.Name)}\n\n{table}{footer}";
    }

    private static string[] FiguresOf(RunResult result) =>
        [.. ComparisonTable.Cells(result, Figures.Number(result.TotalCost, "N2")), Figures.Number(result.SolveSeconds, "0.000")];
}
