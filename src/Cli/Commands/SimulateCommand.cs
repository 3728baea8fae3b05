using System.CommandLine;
using EdpPlatform.Cli.Terminal;

namespace EdpPlatform.Cli.Commands;

internal static class SimulateCommand
{
    private static readonly Option<string> Solver = new("--solver")
    {
        HelpName = "NAME",
        Description = "The solver in the loop. 'central' is a control centre, and 'none' leaves the governors alone.",
        DefaultValueFactory = _ => "primal-dual",
    };

    public static Command Create()
    {
        var help = Help.WithExample(
            "Run a solver against a physical grid, on a clock, and judge the frequency.",
            "edp simulate ieee39-trip --latency-ms 200 --loss 0.3 --out out");
        var command = new Command("simulate", help) { Shared.Scenario, Solver, RunSettings.Set };
        Option[] options =
        [
            .. SimulationSettings.OfSimulate,
            .. RunSettings.Conditions.Except([RunSettings.Rounds, RunSettings.Stop, RunSettings.Lookahead]),
            TraceSettings.Every, Shared.Plugins, Shared.Out, Shared.Json, Shared.Verbose,
            .. NatsSettings.Connection, NatsSettings.Workers, NatsSettings.Wait, NatsSettings.Outside,
        ];
        Array.ForEach(options, command.Add);
        command.SetAction(Execute);
        return command;
    }

    private static int Execute(ParseResult parsed)
    {
        var options = RunSettings.Read(parsed);
        return RunCommand.Execute(parsed, options with { Solver = parsed.GetValue(Solver), Simulation = options.Simulation ?? new() });
    }
}
