using System.CommandLine;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Platform.Conformance;
using EdpPlatform.Platform.Results;

namespace EdpPlatform.Cli.Commands;

internal static class PluginsCheckCommand
{
    private static readonly Argument<string> Name = new("NAME") { Description = "The solver." };
    private static readonly Option<string> Out = new("--out") { HelpName = "DIR", Description = "Where a failed case's scenario is left.", DefaultValueFactory = _ => "edp-check" };

    public static Command Create()
    {
        var command = new Command("check", Help.WithExample("Hold a solver to each capability that it claims, and to repeating itself.", "edp plugins check admm"))
        {
            Name, RunSettings.Set, RunSettings.Seed, RunSettings.MaxRounds, RunSettings.Timeout, Out, Shared.Plugins, Shared.Json, Shared.Verbose,
        };
        command.SetAction(Execute);
        return command;
    }

    private static int Execute(ParseResult parsed)
    {
        var options = RunSettings.Read(parsed) with { Solver = parsed.GetRequiredValue(Name) };
        using var session = new Session(parsed);
        var lines = parsed.GetValue(Shared.Json) ? Console.Error : session.Output;
        List<Finding> findings = [];
        foreach (var finding in new ConformanceSuite(session.Host, options, parsed.GetRequiredValue(Out)).Run(session.Interrupt))
        {
            findings.Add(finding);
            var figures = finding.Result is { Gap: not null } result ? $"{result.Rounds,8:N0} rounds, gap {Text.Small(result.Gap)}" : "";
            lines.WriteLine($"{(finding.Fault is null ? "pass" : "FAIL")}  {finding.Case,-20}{figures}".TrimEnd());
            if (finding is { Fault: { } fault, Reproduce: { } reproduce })
            {
                lines.WriteLine($"      {Text.Plain(fault)}\n      To see it again: {Text.Plain(reproduce)}");
            }
        }

        var failures = findings.Count(finding => finding.Fault is not null);
        var passed = failures == 0 && !session.Interrupt.IsCancellationRequested;
        lines.WriteLine($"\n{options.Solver}: {findings.Count - failures} of {findings.Count} cases pass{(session.Interrupt.IsCancellationRequested ? ", before the interruption" : "")}.");
        if (parsed.GetValue(Shared.Json))
        {
            session.Output.Write(JsonOutput.Text(json =>
            {
                json.WriteNumber("formatVersion", 1);
                json.WriteString("solver", options.Solver);
                json.WriteBoolean("passed", passed);
                json.Objects("cases", findings, finding =>
                {
                    json.WriteString("name", finding.Case);
                    json.WriteBoolean("passed", finding.Fault is null);
                    json.Number("rounds", finding.Result?.Rounds);
                    json.WriteString("fault", finding.Fault);
                    json.WriteString("reproduce", finding.Reproduce);
                });
            }));
        }

        return passed ? ExitCode.Success : ExitCode.NotPassed;
    }
}
