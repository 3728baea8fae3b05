using System.CommandLine;
using System.Globalization;

namespace EdpPlatform.Cli.Commands;

/// <summary>The options that become <see cref="RunOptions"/>. They are read as text, so that a bad value gets a plain message.</summary>
internal static class RunSettings
{
    public static readonly Option<string?> Solver = Text("--solver", "NAME", "The solver; see 'edp plugins list'. [default: central]");
    public static readonly Option<string[]> Solvers = new("--solver")
    {
        HelpName = "NAME",
        Description = "A solver to take. May be repeated, or list several with commas.",
    };
    public static readonly Option<string[]> Set = new("--set")
    {
        HelpName = "KEY=VALUE",
        Description = "A parameter of the solver. May be repeated.",
    };
    public static readonly Option<string?> Tolerance = Text(
        "--tolerance", "SHARE", "The audit's relative tolerance on imbalance and gap. [default: 1e-6]");
    public static readonly Option<string?> MaxRounds = Text(
        "--max-rounds", "N", "The most rounds. [default: 20,000 to a million, by size]");
    public static readonly Option<string?> Seed = Text("--seed", "N", "The seed of every random draw. [default: 1]");
    public static readonly Option<string?> Topology = Text(
        "--topology", "NAME", "random, random-directed, ring, directed-ring, complete or grid.");
    public static readonly Option<string?> Loss = Text("--loss", "P", "The chance that a message is lost.");
    public static readonly Option<string?> MaxDelay = Text("--max-delay", "N", "Each message waits up to this many extra rounds.");
    public static readonly Option<string?> Period = Text("--period", "N", "Each link is up in one round out of this many.");
    public static readonly Option<string?> GraphSeed = Text(
        "--graph-seed", "N", "Draws the links, so that --seed varies the faults alone. [default: --seed]");

    public static readonly Option<string?> Activation = Text("--activation", "P", "The chance that an agent wakes in a round.");

    public static readonly Option<string?> Noise = Text("--noise", "S", "Each number sent is multiplied by 1 + S × a normal draw.");

    public static readonly Option<string?> Bits = Text("--bits", "N", "Numbers travel as floats of 64, 32 or 16 bits.");

    public static readonly Option<string?> Latency = Text(
        "--latency-ms", "MS", "How long a message is under way; or LEAST:MOST, drawn for each.");

    public static readonly Option<string?> RoundSeconds = Text("--round-seconds", "S", "The time between two rounds. [default: 0.1]");

    public static readonly Option<string?> BitsPerSecond = Text("--bits-per-second", "N", "Each link's capacity. Messages queue for it.");

    public static readonly Option<string[]> Faulty = new("--faulty")
    {
        HelpName = "AGENT:FAULT",
        Description = "An agent that is silent, or will replay or scale=F its messages, as in G3:silent:100:200. May be repeated.",
    };

    public static readonly Option<string?> Rounds = Text("--rounds", "N", "Run exactly this many rounds, then audit.");

    public static readonly Option<string?> Stop = Text("--stop", "RULE", "Who ends the run: audit, or agents. [default: audit]");

    public static readonly Option<string?> Lookahead = Text(
        "--lookahead", "STEPS", "Solve a window of this many steps, commit its first, and move on.");
    public static readonly Option<bool> LineLimits = new("--line-limits") { Description = "Enforce the grid's line limits." };
    public static readonly Option<bool> Commit = new("--commit")
    {
        Description = "Let every unit of the grid be off, at its STARTUP and SHUTDOWN costs.",
    };

    public static readonly Option<string?> Gap = Text(
        "--gap", "SHARE", "The gap allowed when there is a commitment to choose. [default: 0.001]");

    public static readonly Option<string?> CommitmentFrom = Text(
        "--commitment-from", "RESULT", "Fix on and off as in an earlier result.json, which leaves a convex problem.");

    public static readonly Option<string?> Timeout = Text(
        "--timeout",
        "SECONDS",
        "How long a plugin may take over one call. [default: 15 for an agent, 120 for a central solver]");
    public static readonly Option<string?> Threads = Text(
        "--threads", "N", "Threads that the solver may use. [default: every core, for a large fleet]");

    /// <summary>Those that describe the run whatever the solver.</summary>
    public static readonly Option[] Conditions =
    [
        Tolerance, MaxRounds, Rounds, Stop, Seed, GraphSeed, Topology, Loss, MaxDelay, Period, Activation, Noise, Bits, Faulty,
        Latency, RoundSeconds, BitsPerSecond, Lookahead, LineLimits, Commit, Gap, CommitmentFrom, Timeout, Threads,
    ];

    /// <summary>Thirty years, which a TimeSpan can still hold.</summary>
    private const double MostSeconds = 1e9;

    /// <summary>The settings given; an option that the command does not have keeps its default.</summary>
    public static RunOptions Read(ParseResult parsed)
    {
        var defaults = new RunOptions();
        return new()
        {
            Parameters = Parameters(parsed.GetValue(Set) ?? []),
            Tolerance = Number(parsed, Tolerance) ?? defaults.Tolerance,
            MaxRounds = Whole(parsed, MaxRounds),
            Rounds = Whole(parsed, Rounds),
            Stop = parsed.GetValue(Stop) is { } rule ? RunSetting.ReadStop(rule) : defaults.Stop,
            Seed = ReadSeed(parsed, Seed) ?? defaults.Seed,
            GraphSeed = ReadSeed(parsed, GraphSeed),
            Activation = Number(parsed, Activation),
            Noise = Number(parsed, Noise),
            Bits = Whole(parsed, Bits),
            FaultyAgents = parsed.GetValue(Faulty) is [_, ..] faulty ? RunSetting.ReadFaults(faulty) : null,
            Latency = parsed.GetValue(Latency) is { } latency ? RunSetting.ReadLatency(latency) : null,
            RoundSeconds = Number(parsed, RoundSeconds),
            BitsPerSecond = Number(parsed, BitsPerSecond),
            Simulation = SimulationSettings.Read(parsed),
            Topology = parsed.GetValue(Topology),
            Loss = Number(parsed, Loss),
            MaxDelay = Whole(parsed, MaxDelay),
            Period = Whole(parsed, Period),
            Lookahead = Whole(parsed, Lookahead),
            LineLimits = parsed.GetValue(LineLimits),
            Commit = parsed.GetValue(Commit),
            Gap = Number(parsed, Gap) ?? defaults.Gap,
            CommitmentFrom = parsed.GetValue(CommitmentFrom) is { } path ? GivenCommitment.Read(path) : null,
            Timeout = Number(parsed, Timeout) is { } seconds ? TimeSpan.FromSeconds(Math.Clamp(seconds, -MostSeconds, MostSeconds)) : null,
            Threads = Whole(parsed, Threads),
        };
    }

    /// <summary>The values of an option that may be repeated, or list several with commas.</summary>
    public static string[] Names(ParseResult parsed, Option<string[]> option) =>
        [.. (parsed.GetValue(option) ?? []).SelectMany(names => names.Split(',', StringSplitOptions.TrimEntries))];

    /// <summary>A warning for each parameter that is given several values, of which the last counts.</summary>
    public static IEnumerable<string> Overridden(ParseResult parsed) => (parsed.GetValue(Set) ?? [])
        .Select(Assignment)
        .GroupBy(pair => pair.Key, pair => pair.Value)
        .Where(values => values.Distinct().Count() > 1)
        .Select(values => $"--set {values.Key} is given more than once, and {values.Last()} counts. To try each, use 'edp compare'.");

    public static Option<string?> Text(string name, string helpName, string description) => new(name)
    {
        HelpName = helpName,
        Description = description,
    };

    public static double? Number(ParseResult parsed, Option<string?> option)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw new InputException($"{option.Name}: '{text}' is not a number. Write one with a decimal point, such as 0.5 or 1e-6.");
    }

    public static int? Whole(ParseResult parsed, Option<string?> option)
    {
        if (Number(parsed, option) is not { } value)
        {
            return null;
        }

        return double.IsInteger(value) && Math.Abs(value) <= int.MaxValue
            ? (int)value
            : throw new InputException($"{option.Name}: '{parsed.GetValue(option)}' is not a whole number up to {int.MaxValue}. Give one.");
    }

    public static (string Key, string Value) Assignment(string text) => text.LastIndexOf('=') is > 0 and var at
        ? (text[..at].Trim(), text[(at + 1)..].Trim())
        : throw new InputException($"--set {text}: write it as KEY=VALUE, such as rho=0.1.");

    private static long? ReadSeed(ParseResult parsed, Option<string?> option) => parsed.GetValue(option) switch
    {
        null => null,
        var text when long.TryParse(text, CultureInfo.InvariantCulture, out var seed) => seed,
        var text => throw new InputException($"{option.Name}: '{text}' is not a whole number. Give one, such as 7."),
    };

    private static Dictionary<string, string> Parameters(string[] assignments)
    {
        var values = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (var assignment in assignments)
        {
            var (key, value) = Assignment(assignment);
            values[key] = value;
        }

        return values;
    }
}
