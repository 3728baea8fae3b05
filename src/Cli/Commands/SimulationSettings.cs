using System.CommandLine;

namespace EdpPlatform.Cli.Commands;

/// <summary>The options that become <see cref="SimulationOptions"/>.</summary>
internal static class SimulationSettings
{
    private static readonly Option<string?> Seconds = RunSettings.Text(
        "--seconds", "S", "The time to simulate. [default: the whole horizon, or 600 for one step]");

    private static readonly Option<bool> AcFlow = new("--ac-flow")
    {
        Description = "Simulate with an AC power flow, whose losses add to the load.",
    };

    private static readonly Option<string?> Plan = RunSettings.Text(
        "--plan", "RESULT", "In a simulation, stores and commitment follow this result.json. [default: central's plan]");

    private static readonly Option<bool> Simulate = new("--simulate")
    {
        Description = "Simulate, as for a scenario that has a 'simulation'. --seconds, --ac-flow and --plan say so too.",
    };

    public static Option[] OfSimulate => [Seconds, AcFlow, Plan];

    /// <summary>Those of a command that may schedule or simulate.</summary>
    public static Option[] OfStudy => [Simulate, .. OfSimulate];

    /// <summary>Null when none is given.</summary>
    public static SimulationOptions? Read(ParseResult parsed) => OfStudy.Any(option => parsed.GetResult(option) is { Implicit: false })
        ? new SimulationOptions
        {
            Seconds = RunSettings.Number(parsed, Seconds),
            AcFlow = parsed.GetValue(AcFlow),
            Plan = parsed.GetValue(Plan) is { } path ? GivenPlan.Read(path) : null,
        }
        : null;
}
