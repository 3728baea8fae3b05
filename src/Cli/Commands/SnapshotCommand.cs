using System.CommandLine;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Platform.Snapshots;

namespace EdpPlatform.Cli.Commands;

internal static class SnapshotCommand
{
    private const int MostDifferencesShown = 12;

    private static readonly Argument<string> Folder = new("DIR") { Description = "A folder of scenarios. References are kept in DIR/snapshots." };
    private static readonly Option<string?> JUnitFile = new("--junit") { HelpName = "FILE", Description = "Also write the outcome as JUnit XML." };
    private static readonly Option<string?> Within = RunSettings.Text("--within", "SHARE", "How far cost and outputs may differ, as a share of the cost and of peak demand. [default: 1e-5]");

    public static Command Create()
    {
        var accept = new Command("accept", Help.WithExample("Store the present results as the references.", "edp snapshot accept studies --solver admm --solver central"));
        var check = new Command("check", Help.WithExample("Compare the present results with the references.", "edp snapshot check studies --junit snapshots.xml")) { Within, JUnitFile };
        foreach (var command in new[] { accept, check })
        {
            command.Add(Folder);
            Array.ForEach([RunSettings.Solvers, RunSettings.Set, .. RunSettings.Conditions, Shared.Plugins, Shared.Verbose], command.Add);
            command.SetAction(parsed => Execute(parsed, command == accept));
        }

        return new("snapshot", Help.WithExample("Guard results with stored references.", "edp snapshot accept studies")) { accept, check };
    }

    private static int Execute(ParseResult parsed, bool accepts)
    {
        var hasSettings = RunSettings.Conditions.Append(RunSettings.Set).Except([RunSettings.Threads, RunSettings.Timeout]).Any(option => parsed.GetResult(option) is { Implicit: false });
        var within = RunSettings.Number(parsed, Within) ?? SnapshotComparer.DefaultWithin;
        using var session = new Session(parsed);
        var folder = new SnapshotFolder(session.Host, parsed.GetRequiredValue(Folder), RunSettings.SolverNames(parsed), RunSettings.Read(parsed), hasSettings);
        session.Warn(folder.Orphans.Select(file => $"The reference {file} has no scenario. Delete it, or restore the scenario."));
        var outcomes = accepts ? folder.Accept(session.Interrupt)
            : folder.Check(within is > 0 and < 1 ? within : throw new InputException($"--within {within} is out of range. Give a number above 0 and below 1."), session.Interrupt);
        var failures = outcomes.Count(outcome => outcome.Faults.Count > 0);
        foreach (var (scenario, solver, status, faults, _) in outcomes)
        {
            session.Output.WriteLine(Text.Plain($"{(faults.Count > 0 ? "FAIL" : accepts ? "ran " : "pass")}  {scenario} by {solver} ({status})"));
            foreach (var fault in faults.Take(MostDifferencesShown).Concat(faults.Count > MostDifferencesShown ? [$"and {faults.Count - MostDifferencesShown} more"] : []))
            {
                session.Output.WriteLine($"      {Text.Plain(fault)}");
            }
        }

        session.Output.WriteLine(!accepts ? $"\n{outcomes.Count - failures} of {outcomes.Count} match their references."
            : failures > 0 ? "\nNo reference was changed." : $"\nStored {Text.Count(outcomes.Count, "reference")}.");
        if (parsed.GetValue(JUnitFile) is { } path)
        {
            JUnit.Write(path, outcomes);
        }

        return failures == 0 ? ExitCode.Success : accepts ? ExitCode.SolverFailed : ExitCode.NotPassed;
    }
}
