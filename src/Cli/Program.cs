using System.CommandLine;
using EdpPlatform.Cli;
using EdpPlatform.Cli.Commands;
using EdpPlatform.Cli.Terminal;

var root = new RootCommand(Help.WithExample("Distributed economic dispatch: run a solver plugin on a scenario, and audit what it returns.", "edp run ieee39-day --solver admm"))
{
    RunCommand.Create(),
    InspectCommand.Create(),
    ExportCommand.Create(),
    new Command("plugins", Help.WithExample("List, create and check solver plugins.", "edp plugins list")) { PluginsListCommand.Create() },
};

var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
try
{
    return UsageErrors.Find(parsed) is { } usage ? throw new InputException(usage) : parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (InputException error)
{
    Console.Error.WriteLine($"error: {Text.Plain(error.Message)}");
    return ExitCode.BadInput;
}
catch (OutOfMemoryException)
{
    Console.Error.WriteLine("error: this machine ran out of memory. Shorten the horizon, or use --lookahead.");
    return ExitCode.BadInput;
}
