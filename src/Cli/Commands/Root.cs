using System.CommandLine;
using EdpPlatform.Cli.Terminal;

namespace EdpPlatform.Cli.Commands;

internal static class Root
{
    public static RootCommand Create() => new(
        Help.WithExample(
            "Distributed economic dispatch: run a solver plugin on a scenario, and audit what it returns.",
            "edp run ieee39-day --solver admm"))
    {
        RunCommand.Create(),
        SimulateCommand.Create(),
        InspectCommand.Create(),
        InitCommand.Create(),
        CompareCommand.Create(),
        SnapshotCommand.Create(),
        SweepCommand.Create(),
        WorkerCommand.Create(),
        ExportCommand.Create(),
        FlowCommand.Create(),
        new Command("plugins", Help.WithExample("List, create and check solver plugins.", "edp plugins list"))
        {
            PluginsListCommand.Create(),
            PluginsNewCommand.Create(),
            PluginsCheckCommand.Create(),
        },
    };
}
