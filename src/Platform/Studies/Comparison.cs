using EdpPlatform.Platform.Reports;
using EdpPlatform.Platform.Results;

namespace EdpPlatform.Platform.Studies;

/// <summary>Several solvers' runs of one scenario under the same conditions.</summary>
internal sealed record Comparison(Scenario Scenario, IReadOnlyList<ComparisonEntry> Entries)
{
    /// <summary>Runs the solvers in turn, so that their times compare. Each takes those of the parameters that it has.</summary>
    public static Comparison Run(EdpHost host, Scenario scenario, IReadOnlyList<string> solverNames, RunOptions options, CancellationToken cancellation)
    {
        var solvers = solverNames.Count > 0 ? solverNames.Distinct().Select(host.Catalog.Find).ToList() : host.Catalog.Solvers;
        RequireOwners(options.Parameters.Keys, solvers);
        return new(scenario, [.. solvers.TakeWhile(_ => !cancellation.IsCancellationRequested).Select(solver =>
        {
            try
            {
                var own = options with { Solver = solver.Info.Name, Parameters = options.Parameters.Where(pair => solver.Has(pair.Key)).ToDictionary() };
                return new ComparisonEntry(solver.Info.Name, host.Run(scenario, own, cancellation), null);
            }
            catch (InputException error) when (error.InnerException is SolverRefusedException reason)
            {
                return new(solver.Info.Name, null, reason.Message);
            }
        })]);
    }

    /// <summary>Refuses a parameter that none of several solvers has.</summary>
    public static void RequireOwners(IEnumerable<string> keys, List<InstalledSolver> solvers)
    {
        if (keys.FirstOrDefault(key => !solvers.Exists(solver => solver.Has(key))) is { } stray)
        {
            throw new InputException($"--set {stray}: none of these solvers has that parameter. {Spelling.Suggest(stray, solvers.SelectMany(solver => solver.Info.Parameters).Select(known => known.Name).Distinct())}");
        }
    }

    public string ToJson() => JsonOutput.Text(json =>
    {
        json.WriteNumber("formatVersion", 1);
        json.WriteString("scenario", Scenario.Name);
        json.Objects("solvers", Entries, entry =>
        {
            json.WriteString("solver", entry.Solver);
            if (entry.Result is { } result)
            {
                ResultJson.WriteVerdict(json, result);
            }
            else
            {
                json.WriteString("status", Snapshots.Snapshot.Refused);
                json.WriteString("message", entry.Refusal);
            }
        });
    });

    public void WriteTo(string folder)
    {
        using var files = new OutputFolder(folder);
        files.Add("compare.json", ToJson());
        files.AddCsv("compare.csv", csv =>
        {
            csv.Text("solver", "status", "totalCost", "gap", "rounds", "messages", "bytes", "solveSeconds", "message").EndRow();
            foreach (var (solver, result, refusal) in Entries)
            {
                csv.Text(solver, result?.Status.Name() ?? Snapshots.Snapshot.Refused)
                    .Numbers(result?.TotalCost, result?.Gap, result?.Rounds, result?.Messages.Sent, result?.Messages.Bytes, result?.SolveSeconds).Text(result?.Message ?? refusal).EndRow();
            }
        });
        ComparisonReport.Page(this).CommitWith(files);
    }
}

/// <summary>One solver's result or, when it cannot take the scenario, the reason.</summary>
internal sealed record ComparisonEntry(string Solver, RunResult? Result, string? Refusal);
