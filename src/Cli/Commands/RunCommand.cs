using System.CommandLine;
using EdpPlatform.Cli.Terminal;

namespace EdpPlatform.Cli.Commands;

internal static class RunCommand
{
    private static readonly Option<bool> RunWhenInfeasible = new("--run-when-infeasible")
    {
        Description = "Let the agents run on a scenario that has no schedule, to see what they report.",
    };

    private static readonly Option<bool> AcCheck = new("--ac-check")
    {
        Description = "Put each step of the schedule through an AC power flow, for losses, voltages and loadings.",
    };

    public static Command Create()
    {
        var help = Help.WithExample("Solve a scenario and audit the schedule.", "edp run ieee39-day --solver admm --loss 0.3 --out out");
        var command = new Command("run", help) { Shared.Scenario, RunSettings.Solver, RunSettings.Set };
        Array.ForEach([.. RunSettings.Conditions, RunWhenInfeasible, AcCheck, TraceSettings.Every, TraceSettings.Steps], command.Add);
        Array.ForEach<Option>([Shared.Plugins, Shared.Out, Shared.Json, Shared.Verbose], command.Add);
        Array.ForEach([.. NatsSettings.Connection, NatsSettings.Workers, NatsSettings.Wait, NatsSettings.Outside], command.Add);
        command.SetAction(parsed => Execute(parsed, RunSettings.Read(parsed) with { Solver = parsed.GetValue(RunSettings.Solver) }));
        return command;
    }

    /// <summary>One run, whether it schedules or simulates.</summary>
    public static int Execute(ParseResult parsed, RunOptions options)
    {
        var outFolder = parsed.GetValue(Shared.Out);
        var agentTrace = TraceSettings.Read(parsed, outFolder);
        using var session = new Session(parsed, outFolder);
        session.Warn(RunSettings.Overridden(parsed));
        var scenario = session.Load(parsed.GetRequiredValue(Shared.Scenario));
        RunResult result;
        using (var progress = new ProgressLine())
        {
            options = options with
            {
                KeepTrace = outFolder is not null,
                AgentTrace = agentTrace,
                LogsAgents = outFolder is not null || parsed.GetValue(Shared.Verbose),
                Progress = progress,
                RunWhenInfeasible = parsed.GetValue(RunWhenInfeasible),
                AcCheck = parsed.GetValue(AcCheck),
            };
            result = NatsSettings.IsWanted(parsed)
                ? NatsSettings.Run(parsed, session, scenario, options)
                : session.Host.Run(scenario, options, session.Interrupt);
        }

        // Plugin faults were logged as they were found.
        session.Warn(result.Warnings.Except(session.Host.PluginFaults.Select(fault => fault.ToString())));
        var isJson = parsed.GetValue(Shared.Json);
        var exitCode = ExitCode.Of(result.Status);
        session.Output.Write(isJson ? result.ToJson() : RunSummary.Of(result));
        if (isJson && exitCode != ExitCode.Success)
        {
            Console.Error.WriteLine($"{result.Status.Name()}: {Text.Plain(result.Message)}");
        }

        if (outFolder is not null)
        {
            result.WriteTo(outFolder);
            var notes = isJson ? Console.Error : session.Output;
            var blankLine = isJson ? "" : "\n";
            notes.WriteLine($"{blankLine}Results are in {outFolder}.");
        }

        session.ThrowIfLogFailed();
        return exitCode;
    }
}
