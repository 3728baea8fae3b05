using EdpPlatform.Platform.Output;
using EdpPlatform.Platform.Plugins;

namespace EdpPlatform.Studies.Comparisons;

/// <summary>Several solvers' runs of one scenario under the same conditions.</summary>
internal sealed record Comparison(Scenario Scenario, RunOptions Options, IReadOnlyList<ComparisonEntry> Entries)
{
    private const int FormatVersion = 1;

    public Conditions Conditions => new(Scenario, Options, HasAgents: Entries.Any(entry => entry.Contender.Solver.IsDistributed));

    public string Command
    {
        get
        {
            // With a label each, every parameter belongs to the solver that it follows.
            var command = new CommandText("compare", Scenario.Argument);
            foreach (var (contender, origin, _, _) in Entries)
            {
                var needsLabel = contender.Label != contender.Solver.Info.Name || contender.Parameters.Count + origin.Defaults.Count > 0;
                command.Add("--solver", contender.Solver.Info.Name)
                    .Add("--label", needsLabel ? contender.Label : null)
                    .AddParameters(origin.WithDefaults(contender.Parameters));
            }

            return command.AddSettings(Options).Add("--plugins", Entries is [var first, ..] ? first.Origin.PluginsFile : null).ToString();
        }
    }

    /// <summary>The settings under which a scenario is compared. One that has a <c>simulation</c> is simulated.</summary>
    public static RunOptions OptionsFor(Scenario scenario, RunOptions options) => options.ForStudyOf(scenario);

    /// <summary>Runs the contenders in turn, so that their times compare.</summary>
    public static Comparison Run(EdpHost host, Scenario scenario, Contenders contenders, RunOptions options, CancellationToken cancellation)
    {
        var untilInterrupted = contenders.All.TakeWhile(_ => !cancellation.IsCancellationRequested);
        return new Comparison(scenario, options, [.. untilInterrupted.Select(RunOne)]);

        ComparisonEntry RunOne(Contender contender)
        {
            var entry = new ComparisonEntry(contender, contender.Solver.OriginIn(host.Options), Result: null, Refusal: null);
            try
            {
                var own = options with { Solver = contender.Solver.Info.Name, Parameters = contender.Parameters };
                return entry with { Result = host.Run(scenario, own, cancellation) };
            }
            catch (InputException error) when (error.InnerException is SolverRefusedException reason)
            {
                return entry with { Refusal = reason.Message };
            }
        }
    }

    public string ToJson() => JsonOutput.Text(json =>
    {
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("scenario", Scenario.Name);
        json.Objects("solvers", Entries, entry =>
        {
            json.WriteString("solver", entry.Solver);
            json.WriteString("label", entry.Label);
            Conditions.WriteSolver(json, entry.Origin, entry.Parameters);
            if (entry.Result is { } result)
            {
                ResultJson.WriteVerdict(json, result);
                ResultJson.WriteReadings(json, result.Readings);
                json.WriteString("command", CommandText.Of(result));
            }
            else
            {
                json.WriteString("status", entry.Status);
                json.WriteString("message", entry.Refusal);
            }
        });
        Conditions.Write(json, Command);
    });

    public void WriteTo(string folder)
    {
        using var files = new OutputFolder(folder);
        files.Add("compare.json", ToJson());
        files.AddCsv("compare.csv", WriteCsv);
        ComparisonReport.Page(this).CommitWith(files);
    }

    private void WriteCsv(CsvOutput csv)
    {
        var isSimulated = Options.Simulation is not null;
        csv.Text("solver", "status", "totalCost", "gap", "rounds", "messages", "bytes", "solveSeconds", "message", "label")
            .Text(isSimulated ? SimulationFigures.CsvColumns : [])
            .EndRow();
        foreach (var entry in Entries)
        {
            var result = entry.Result;
            csv.Text(entry.Solver, entry.Status)
                .Numbers(
                    result?.TotalCost,
                    result?.Gap,
                    result?.Rounds,
                    result?.Messages.Sent,
                    result?.Messages.Bytes,
                    result?.SolveSeconds)
                .Text(result?.Message ?? entry.Refusal, entry.Label)
                .Numbers(isSimulated ? SimulationFigures.NumbersOf(SimulationFigures.Of(result)) : [])
                .EndRow();
        }
    }
}

/// <summary>One solver's result or, when it cannot take the scenario, the reason.</summary>
internal sealed record ComparisonEntry(Contender Contender, SolverOrigin Origin, RunResult? Result, string? Refusal)
{
    public string Solver => Contender.Solver.Info.Name;

    public string Label => Contender.Label;

    /// <summary>The value of each of its solver's parameters.</summary>
    public IReadOnlyDictionary<string, string> Parameters => new BoundParameters(Contender.Solver, Contender.Parameters).All;

    public string Status => Result?.Status.Name() ?? RunStatuses.Refused;
}
