using System.Globalization;

namespace EdpPlatform.Platform;

/// <summary>A setting that decides a run's result, as text: how a command line gives it, and how a sweep varies it.</summary>
/// <param name="Key">Its name in JSON and CSV.</param>
/// <param name="Flag">Its name on the command line.</param>
/// <param name="TextIn">Its value; null when it is left to the scenario or the default.</param>
/// <param name="Apply">Gives it a value.</param>
internal sealed record RunSetting(string Key, string Flag, Func<RunOptions, string?> TextIn, Func<RunOptions, string, RunOptions> Apply)
{
    /// <summary>The value of <c>--faulty</c> that makes every agent honest.</summary>
    public const string NoFaults = "none";

    public static readonly RunSetting[] All =
    [
        Number<double>("tolerance", "--tolerance", run => run.Tolerance, (run, value) => run with { Tolerance = value }),
        Number<double>("gap", "--gap", run => run.Gap, (run, value) => run with { Gap = value }),
        Number<long>("seed", "--seed", run => run.Seed, (run, value) => run with { Seed = value }),
        Number<long>("graphSeed", "--graph-seed", run => run.GraphSeed, (run, value) => run with { GraphSeed = value }),
        new("topology", "--topology", run => run.Topology, (run, name) => run with { Topology = name }),
        Number<double>("loss", "--loss", run => run.Loss, (run, value) => run with { Loss = value }),
        Number<int>("maxDelay", "--max-delay", run => run.MaxDelay, (run, value) => run with { MaxDelay = value }),
        Number<int>("period", "--period", run => run.Period, (run, value) => run with { Period = value }),
        Number<double>("activation", "--activation", run => run.Activation, (run, value) => run with { Activation = value }),
        Number<double>("noise", "--noise", run => run.Noise, (run, value) => run with { Noise = value }),
        Number<int>("bits", "--bits", run => run.Bits, (run, value) => run with { Bits = value }),
        new("faulty", "--faulty", FaultsText, (run, text) => run with { FaultyAgents = ReadFaults([text]) }),
        new("latencyMs", "--latency-ms", run => run.Latency?.ToString(), (run, text) => run with { Latency = Latency.Parse(text) }),
        Number<double>("roundSeconds", "--round-seconds", run => run.RoundSeconds, (run, value) => run with { RoundSeconds = value }),
        Number<double>("bitsPerSecond", "--bits-per-second", run => run.BitsPerSecond, (run, value) => run with { BitsPerSecond = value }),
        Number<int>("lookahead", "--lookahead", run => run.Lookahead, (run, value) => run with { Lookahead = value }),
        Number<int>("maxRounds", "--max-rounds", run => run.MaxRounds, (run, value) => run with { MaxRounds = value }),
        Number<int>("exactRounds", "--rounds", run => run.Rounds, (run, value) => run with { Rounds = value }),
        new("stop", "--stop", run => run.Stop == StopRule.Agents ? "agents" : null, (run, text) => run with { Stop = ReadStop(text) }),
    ];

    /// <summary>Whether it bears on agents and their network alone, and so means nothing to a central solver.</summary>
    private bool IsOfAgents => Key is not ("tolerance" or "gap" or "seed" or "lookahead" or "maxRounds" or "exactRounds");

    /// <summary>The warning for a central solver that is given options for agents; null when there are none.</summary>
    /// <param name="solver">Its name.</param>
    /// <param name="options">The run's settings.</param>
    /// <param name="heededKeys">Those that apply to it all the same.</param>
    public static string? IgnoredBy(string solver, RunOptions options, params string[] heededKeys)
    {
        var ignored = All.Where(setting => setting.IsOfAgents && setting.TextIn(options) is not null && !heededKeys.Contains(setting.Key));
        List<string> flags = [.. ignored.Select(setting => setting.Flag)];
        if (options.RunWhenInfeasible)
        {
            flags.Add("--run-when-infeasible");
        }

        return flags.Count == 0
            ? null
            : $"{solver} has no agents and no network, so it ignores {string.Join(", ", flags)}. Choose a distributed solver with --solver.";
    }

    public static RunSetting Named(string key) => All.Single(setting => setting.Key == key);

    public static List<FaultyAgent> ReadFaults(IEnumerable<string> texts) =>
        [.. texts.Where(text => text != NoFaults).Select(FaultyAgent.Parse)];

    public static Latency ReadLatency(string text) => Latency.Parse(text);

    public static StopRule ReadStop(string text) => text switch
    {
        "audit" => StopRule.Audit,
        "agents" => StopRule.Agents,
        _ => throw new InputException($"--stop: unknown rule '{text}'. Give audit or agents."),
    };

    private static string? FaultsText(RunOptions run) => run.FaultyAgents switch
    {
        null => null,
        [] => NoFaults,
        var agents => string.Join(' ', agents),
    };

    private static RunSetting Number<T>(string key, string flag, Func<RunOptions, T?> get, Func<RunOptions, T, RunOptions> set)
        where T : struct, IParsable<T>, IFormattable
    {
        return new RunSetting(key, flag, TextIn, (run, text) => set(run, Read(text)));

        string? TextIn(RunOptions run) => get(run) is double real ? Figures.Typed(real) : get(run)?.ToString(null, CultureInfo.InvariantCulture);

        T Read(string text)
        {
            var kind = typeof(T) == typeof(double) ? "number" : "whole number";
            return T.TryParse(text, CultureInfo.InvariantCulture, out var value)
                ? value
                : throw new InputException($"{flag}: '{text}' is not a {kind}. Give values such as 1,2,5 or 1..20.");
        }
    }
}
