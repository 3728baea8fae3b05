using System.CommandLine;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Platform.Facade;

namespace EdpPlatform.Cli.Commands;

internal static class InitCommand
{
    private static readonly Argument<string> Case = new("CASE")
    {
        Description = "A MATPOWER .m file, or ieee39 or ieee118.",
        DefaultValueFactory = _ => "ieee39",
    };
    private static readonly Option<string> Out = new("--out")
    {
        HelpName = "FILE",
        Description = "The file to write. It must not exist.",
        DefaultValueFactory = _ => "scenario.json",
    };

    public static Command Create()
    {
        var help = Help.WithExample("Write a commented scenario for a case, and its JSON Schema.", "edp init case30.m --out day.json");
        var command = new Command("init", help) { Case, Out };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(Out);
            UserFiles.WriteStarter(parsed.GetRequiredValue(Case), path, new HostOptions().HomeFolder);
            Console.WriteLine(Text.Plain($"Wrote {path}. Next: edp run {path}"));
        });
        return command;
    }
}
