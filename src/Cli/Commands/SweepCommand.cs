using System.CommandLine;
using System.Diagnostics;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Studies.Sweeps;

namespace EdpPlatform.Cli.Commands;

internal static class SweepCommand
{
    private static readonly Option<string[]> Set = new("--set")
    {
        HelpName = "KEY=VALUES",
        Description = "Values of a solver's parameter. May be repeated.",
    };
    private static readonly Option<string> Out = new("--out")
    {
        HelpName = "DIR",
        Description = "The sweep's folder. Runs that it holds are not done again.",
        DefaultValueFactory = _ => "edp-sweep",
    };

    private static readonly (string Name, Option<string[]> Option)[] Axes =
    [
        ("topology", Values("--topology", "--topologies", "Topologies.")),
        ("loss", Values("--loss", "--losses", "Loss rates, such as 0..0.6:0.1.")),
        ("maxDelay", Values("--max-delay", "--max-delays", "Longest delays, such as 0,2,5.")),
        ("period", Values("--period", "--periods", "Switching periods.")),
        ("graphSeed", Values("--graph-seed", "--graph-seeds", "Seeds of the links, which --seed then leaves alone.")),
        ("activation", Values("--activation", "--activations", "Chances that an agent wakes in a round.")),
        ("noise", Values("--noise", "--noises", "Sizes of the noise, such as 0,1e-6,1e-3.")),
        ("bits", Values("--bits", "--bit-widths", "Widths of a number: 64, 32 or 16.")),
        ("faulty", Values("--faulty", "--faulty-agents", "One faulty agent for each run, such as none,G3:silent,G3:scale=2.")),
        ("latencyMs", Values("--latency-ms", "--latencies-ms", "Latencies, such as 0,200,1000 or 50:400.")),
        ("roundSeconds", Values("--round-seconds", "--round-lengths", "Times between rounds.")),
        ("bitsPerSecond", Values("--bits-per-second", "--capacities", "Capacities of a link.")),
        ("exactRounds", Values("--rounds", "--round-counts", "Exact numbers of rounds.")),
        ("stop", Values("--stop", "--stop-rules", "Who ends a run: audit, or agents.")),
        ("lookahead", Values("--lookahead", "--lookaheads", "Window lengths.")),
        ("date", Values("--date", "--dates", "Dates to move the horizon to, such as 2026-01-01..2026-12-31:7.")),
        ("seed", Values("--seed", "--seeds", "The seeds themselves, such as 1..20.")),
    ];

    public static Command Create()
    {
        var help = Help.WithExample(
            "Run a scenario for every combination of the values given.",
            "edp sweep ieee39-day --solver admm --loss 0..0.6:0.1 --seed 1..20");
        var command = new Command("sweep", help) { Shared.Scenario, RunSettings.Solvers, Set };
        Option[] options =
        [
            .. Axes.Select(axis => axis.Option),
            RunSettings.Tolerance, RunSettings.MaxRounds, RunSettings.LineLimits,
            RunSettings.Commit, RunSettings.Gap, RunSettings.CommitmentFrom, RunSettings.Timeout, .. SimulationSettings.OfStudy,
            NatsSettings.Jobs, .. NatsSettings.Connection, NatsSettings.Workers, NatsSettings.Wait,
            Out, Shared.Plugins, Shared.Json, Shared.Verbose,
        ];
        Array.ForEach(options, command.Add);
        command.SetAction(Execute);
        return command;
    }

    private static Option<string[]> Values(string name, string alias, string description) => new(name, alias)
    {
        HelpName = "VALUES",
        Description = description,
    };

    private static int Execute(ParseResult parsed)
    {
        var common = RunSettings.Read(parsed);
        var folder = parsed.GetRequiredValue(Out);
        var isRemote = NatsSettings.IsWanted(parsed);
        var axes = ReadAxes(parsed);
        using var session = new Session(parsed);
        var scenario = parsed.GetRequiredValue(Shared.Scenario);
        var solvers = RunSettings.Names(parsed, RunSettings.Solvers);
        var plan = session.Read(() => new SweepPlan(session.Host, scenario, solvers, axes, common));
        session.Warn(plan.Warnings);
        if (isRemote)
        {
            plan.RequireFitForWorkers();
        }

        using var workers = isRemote ? NatsSettings.Connect(parsed, session, leastWorkers: 1) : null;
        var executor = workers?.SweepExecutor()
            ?? new LocalSweep(session.Host, NatsSettings.Count(parsed, NatsSettings.Jobs, least: 1, Environment.ProcessorCount));

        var results = RunWithProgress(plan, executor, folder, session.Interrupt);
        session.Output.Write(parsed.GetValue(Shared.Json) ? results.ToJson() : Describe(results, folder));
        var refusals = results.Refusals;
        session.Warn(refusals.Take(1).Select(refusal => $"Some runs were refused. The first: {refusal}"));
        if (!results.IsComplete)
        {
            return ExitCode.NotPassed;
        }

        return refusals.Count == plan.RunCount ? ExitCode.BadInput : ExitCode.Success;
    }

    private static List<SweepAxis> ReadAxes(ParseResult parsed)
    {
        var listsByKey = (parsed.GetValue(Set) ?? []).Select(RunSettings.Assignment).GroupBy(pair => pair.Key, pair => pair.Value);
        return
        [
            .. listsByKey.Select(lists => SweepAxis.Parse(lists.Key, $"--set {lists.Key}", lists, isParameter: true)),
            .. Axes.Select(axis => SweepAxis.Parse(axis.Name, axis.Option.Name, parsed.GetValue(axis.Option) ?? [])),
        ];
    }

    private static SweepResults RunWithProgress(SweepPlan plan, ISweepExecutor executor, string folder, CancellationToken cancellation)
    {
        using var progress = new ProgressLine();
        var clock = Stopwatch.StartNew();
        return Sweep.Run(
            plan,
            executor,
            folder,
            done => progress.Show(clock.Elapsed, $"{done:N0} of {plan.RunCount:N0} runs"),
            cancellation);
    }

    private static string Describe(SweepResults results, string folder)
    {
        var table = new Table(results.Settings.Length);
        results.Table().ForEach(row => table.Add(row));
        var resumed = results.Resumed > 0 ? $", {results.Resumed:N0} of them from before" : "";
        var unfinished = results.IsComplete ? "" : " The same command does the rest.";
        var summary = $"{results.Finished:N0} of {results.Plan.RunCount:N0} runs are in "
            + $"{Path.Combine(folder, "sweep.csv")}{resumed}.{unfinished}";
        return $"{Text.Plain(results.Plan.Name)}\n\n{table.Shortened()}\n{summary}\n";
    }
}
