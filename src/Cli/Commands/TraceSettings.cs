using System.CommandLine;
using System.Globalization;

namespace EdpPlatform.Cli.Commands;

/// <summary>The options that choose the rows of agents.csv.</summary>
internal static class TraceSettings
{
    public static readonly Option<string?> Every = RunSettings.Text(
        "--trace-every", "N", "With --out, agents.csv or simulation.csv has every Nth round. [default: fewer in a long run]");

    public static readonly Option<string[]> Steps = new("--trace-step")
    {
        HelpName = "S",
        Description = "The step that agents.csv and the charts follow, from 1. May be a list, or all. [default: that of peak demand]",
    };

    /// <summary>Null when there is no folder to write to.</summary>
    public static AgentTraceOptions? Read(ParseResult parsed, string? outFolder)
    {
        var everyRounds = RunSettings.Whole(parsed, Every);
        var steps = RunSettings.Names(parsed, Steps);
        if (outFolder is null)
        {
            return everyRounds is null && steps.Length == 0
                ? null
                : throw new InputException($"{(everyRounds is null ? Steps.Name : Every.Name)} chooses the rows of a trace. Add --out DIR.");
        }

        return new AgentTraceOptions
        {
            EveryRounds = everyRounds,
            Steps = steps switch { [] => null, ["all"] => [], _ => Array.ConvertAll(steps, ReadStep) },
            SpoolFolder = outFolder,
        };
    }

    private static int ReadStep(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var step)
        ? step
        : throw new InputException($"{Steps.Name}: '{text}' is not a step. Give its number, counting from 1, or all.");
}
