using System.CommandLine;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Platform.Facade;

namespace EdpPlatform.Cli.Commands;

internal static class FlowCommand
{
    private static readonly Argument<string> Case = new("CASE")
    {
        Description = "A MATPOWER .m file, or the name of a bundled grid.",
    };

    public static Command Create()
    {
        var help = Help.WithExample("Solve the AC power flow of a case, at its own outputs and voltage setpoints.", "edp flow ieee14");
        var command = new Command("flow", help) { Case, Shared.Json };
        command.SetAction(Execute);
        return command;
    }

    private static int Execute(ParseResult parsed)
    {
        using var session = new Session(parsed);
        var flow = session.Read(() => new CaseFlow(parsed.GetRequiredValue(Case), new HostOptions().HomeFolder));
        session.Warn(flow.Warnings);
        var isJson = parsed.GetValue(Shared.Json);
        session.Output.Write(isJson ? flow.ToJson() : AcSummary.Of(flow));
        if (isJson && !flow.HasConverged)
        {
            Console.Error.WriteLine($"{RunStatus.NotConverged.Name()}: {flow.Message}");
        }

        return flow.HasConverged ? ExitCode.Success : ExitCode.NotPassed;
    }
}
