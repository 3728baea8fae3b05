
namespace EdpPlatform.Platform.Output;

/// <summary>
/// The command that repeats some work, for a POSIX shell. It holds what decides the result, and not where or how fast it is found.
/// </summary>
internal sealed class CommandText(string verb, string subject)
{
    private const string SafeMarks = "-_.,:/=+@%";

    private const string Simulate = "simulate";

    private static readonly RunOptions Defaults = new();

    private readonly List<string> _words = ["edp", verb, Quoted(subject.StartsWith('-') ? $"./{subject}" : subject)];

    public static string Of(RunResult result)
    {
        var options = result.Options;
        return new CommandText(result.Simulation is null ? "run" : Simulate, result.Scenario.Argument)
            .Add("--solver", result.Solver)
            .AddParameters(result.Origin.WithDefaults(options.Parameters))
            .AddSettings(options)
            .AddIf("--run-when-infeasible", options.RunWhenInfeasible)
            .AddIf("--ac-check", options.AcCheck)
            .Add("--plugins", result.Origin.PluginsFile)
            .AddOutside(result.Origin.Outside)
            .ToString();
    }

    /// <summary>An option with its value; nothing for null.</summary>
    public CommandText Add(string flag, string? value)
    {
        if (value is not null)
        {
            _words.Add($"{flag} {Quoted(value)}");
        }

        return this;
    }

    public CommandText AddParameters(IEnumerable<KeyValuePair<string, string>> parameters)
    {
        foreach (var (key, value) in parameters)
        {
            Add("--set", $"{key}={value}");
        }

        return this;
    }

    /// <summary>The settings that are not the defaults.</summary>
    public CommandText AddSettings(RunOptions options)
    {
        foreach (var setting in RunSetting.All.Where(setting => setting.TextIn(options) != setting.TextIn(Defaults)))
        {
            var values = setting.Key == "faulty" && options.FaultyAgents is [_, ..] faulty
                ? faulty.Select(agent => agent.ToString())
                : [setting.TextIn(options) ?? ""];
            values.ToList().ForEach(value => Add(setting.Flag, value));
        }

        return AddIf("--line-limits", options.LineLimits)
            .AddIf("--commit", options.Commit)
            .Add("--commitment-from", options.CommitmentFrom?.File)
            .AddIf("--simulate", options.Simulation is not null && verb != Simulate)
            .Add("--seconds", options.Simulation?.Seconds is { } seconds ? Figures.Typed(seconds) : null)
            .AddIf("--ac-flow", options.Simulation?.AcFlow == true)
            .Add("--plan", options.Simulation?.Plan?.File);
    }

    public override string ToString() => string.Join(' ', _words);

    private static string Quoted(string word) => word.Length > 0 && word.All(IsSafe)
        ? word
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static bool IsSafe(char letter) => char.IsAsciiLetterOrDigit(letter) || SafeMarks.Contains(letter, StringComparison.Ordinal);

    private CommandText AddOutside(OutsideAgents? outside)
    {
        Add("--nats", outside?.Server);
        foreach (var id in outside?.Ids ?? [])
        {
            Add("--outside", id);
        }

        return this;
    }

    private CommandText AddIf(string flag, bool isGiven)
    {
        if (isGiven)
        {
            _words.Add(flag);
        }

        return this;
    }
}
