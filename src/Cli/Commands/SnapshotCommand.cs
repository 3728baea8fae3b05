using System.CommandLine;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Studies.Snapshots;

namespace EdpPlatform.Cli.Commands;

internal static class SnapshotCommand
{
    private static readonly Argument<string> Folder = new("DIR")
    {
        Description = "A folder of scenarios, whose references are kept in DIR/snapshots. Or one bundled example, with ./snapshots.",
    };

    private static readonly Option<string[]> Examples = new("--example")
    {
        HelpName = "NAME",
        Description = "A bundled example to take too. May be repeated, or list several with commas.",
    };

    private static readonly Option<string?> JUnitFile = RunSettings.Text("--junit", "FILE", "Also write the outcome as JUnit XML.");
    private static readonly Option<string?> Within = RunSettings.Text(
        "--within", "SHARE", "How far cost and outputs may differ, as a share of the cost and of peak demand. [default: 1e-5]");

    private static readonly Option<bool> Strict = new("--strict")
    {
        Description = "Hold a commitment to its reference in full. Otherwise it passes when its status and cost are no worse, within --gap.",
    };

    private static Option[] Settings => [RunSettings.Set, .. RunSettings.Conditions, .. SimulationSettings.OfStudy];

    public static Command Create()
    {
        var accept = Verb(
            "accept",
            "Store the present results as the references.",
            "edp snapshot accept studies --solver admm --example ieee39-day");
        accept.SetAction(Accept);

        var check = Verb("check", "Compare the present results with the references.", "edp snapshot check studies --junit snapshots.xml");
        check.Add(Within);
        check.Add(Strict);
        check.Add(JUnitFile);
        check.SetAction(Check);
        return new Command("snapshot", Help.WithExample("Guard results with stored references.", "edp snapshot accept studies"))
        {
            accept,
            check,
        };
    }

    private static Command Verb(string name, string description, string example)
    {
        var command = new Command(name, Help.WithExample(description, example)) { Folder };
        Array.ForEach([Examples, RunSettings.Solvers, .. Settings, Shared.Plugins, Shared.Verbose], command.Add);
        return command;
    }

    private static int Accept(ParseResult parsed)
    {
        using var session = new Session(parsed);
        var report = session.Read(() => Open(parsed, session)).Accept(session.Interrupt);
        Text.WriteLines(session.Output, report.Lines());
        return report.Passed ? ExitCode.Success : ExitCode.SolverFailed;
    }

    private static int Check(ParseResult parsed)
    {
        using var session = new Session(parsed);
        var report = session.Read(() => Open(parsed, session)).Check(session.Interrupt);
        Text.WriteLines(session.Output, report.Lines());
        if (parsed.GetValue(JUnitFile) is { } path)
        {
            report.WriteJUnit(path);
        }

        return report.Passed ? ExitCode.Success : ExitCode.NotPassed;
    }

    private static SnapshotFolder Open(ParseResult parsed, Session session)
    {
        // Threads and the timeout do not change a result, so giving them leaves each reference its own settings.
        var settings = Settings.Except([RunSettings.Threads, RunSettings.Timeout]);
        var folder = new SnapshotFolder(session.Host, new SnapshotRequest(parsed.GetRequiredValue(Folder))
        {
            Examples = RunSettings.Names(parsed, Examples),
            Solvers = RunSettings.Names(parsed, RunSettings.Solvers),
            Settings = RunSettings.Read(parsed),
            ReplacesStoredSettings = settings.Any(option => parsed.GetResult(option) is { Implicit: false }),
            Within = RunSettings.Number(parsed, Within),
            IsStrict = parsed.GetValue(Strict),
        });
        session.Warn([.. RunSettings.Overridden(parsed), .. folder.Warnings]);
        return folder;
    }
}
