using System.CommandLine;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Platform.Facade;

namespace EdpPlatform.Cli.Commands;

internal static class ExportCommand
{
    private static readonly Option<string> Mps = new("--mps")
    {
        HelpName = "FILE",
        Description = "The free-format MPS file to write.",
        Required = true,
    };

    public static Command Create()
    {
        var help = Help.WithExample("Write the same problem for any other optimiser.", "edp export ieee118-day --mps day.mps");
        var command = new Command("export", help)
        {
            Shared.Scenario, Mps, RunSettings.LineLimits, RunSettings.Commit, RunSettings.CommitmentFrom,
        };
        command.SetAction(Execute);
        return command;
    }

    private static void Execute(ParseResult parsed)
    {
        using var session = new Session(parsed);
        var scenario = session.Read(() => session.Host.LoadScenario(parsed.GetRequiredValue(Shared.Scenario)));
        var path = parsed.GetRequiredValue(Mps);
        if (Path.GetExtension(path).ToUpperInvariant() is ".M" or ".JSON" or ".CSV")
        {
            throw new InputException($"--mps {path}: that is the name of an input file, which would be overwritten. End it in .mps.");
        }

        var options = RunSettings.Read(parsed);
        UserFiles.WriteMps(scenario, options, path);
        session.Warn(ScenarioFacts.AsRead(scenario, options).Warnings);
        if (new ScenarioFacts(scenario).Events > 0)
        {
            session.Warn(["The events are left out: this is the problem before the first."]);
        }

        session.Output.WriteLine($"Wrote {path}.");
    }
}
