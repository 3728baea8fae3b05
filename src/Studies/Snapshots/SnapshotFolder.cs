using EdpPlatform.Platform.Output;

namespace EdpPlatform.Studies.Snapshots;

/// <summary>A folder of scenarios, with their reference results in its snapshots subfolder.</summary>
internal sealed class SnapshotFolder
{
    private readonly EdpHost _host;
    private readonly SnapshotRequest _request;
    private readonly SnapshotContents _contents;
    private readonly List<string> _solvers;

    public SnapshotFolder(EdpHost host, SnapshotRequest request)
    {
        request.Settings.Check();
        _host = host;
        _request = request;
        _contents = new SnapshotContents(host, request.Folder, request.Examples);
        var names = request.Solvers.Count > 0 ? request.Solvers : _contents.StoredSolvers.DefaultIfEmpty(host.Catalog.DefaultName);
        _solvers = [.. names.Distinct().Select(name => host.Catalog.Find(name).Info.Name)];
    }

    public IEnumerable<string> Warnings =>
        _contents.Orphans.Select(file => $"The reference {file} has no scenario. Delete it, or restore the scenario.");

    private IEnumerable<(NamedScenario Scenario, string Solver)> Pairs =>
        _contents.Scenarios.SelectMany(scenario => _solvers.Select(solver => (scenario, solver)));

    /// <summary>Runs everything, and only then replaces the references. A plugin's failure, or an interruption, replaces none.</summary>
    public SnapshotReport Accept(CancellationToken cancellation)
    {
        using var files = new OutputFolder(_contents.Folder);
        List<SnapshotOutcome> outcomes = [];
        foreach (var (scenario, solver) in Pairs)
        {
            var path = PathOf(scenario, solver);
            var keepsSettings = File.Exists(path) && !_request.ReplacesStoredSettings;
            var (now, result) = Take(scenario, solver, keepsSettings ? Snapshot.Read(path).Settings : _request.Settings, cancellation);
            List<string> faults = result is { Status: RunStatus.SolverFailed } ? [result.Message] : [];
            outcomes.Add(new SnapshotOutcome(scenario.Name, solver, now.Status, faults, result?.SolveSeconds ?? 0));
            files.Add(SnapshotContents.ReferenceOf(scenario, solver), now.ToJson(scenario.Name, solver));
        }

        var report = new SnapshotReport(outcomes, IsOfAccept: true);
        if (report.Passed)
        {
            files.Commit();
        }

        return report;
    }

    /// <summary>Compares with the references, and writes nothing.</summary>
    public SnapshotReport Check(CancellationToken cancellation)
    {
        var within = _request.Within ?? SnapshotComparer.DefaultWithin;
        if (within is not (> 0 and < 1))
        {
            throw new InputException($"--within {within} is out of range. Give a number above 0 and below 1.");
        }

        var comparer = new SnapshotComparer(within) { IsStrict = _request.IsStrict };
        return new SnapshotReport([.. Pairs.Select(pair => Check(pair.Scenario, pair.Solver, comparer, cancellation))], IsOfAccept: false);
    }

    private SnapshotOutcome Check(NamedScenario scenario, string solver, SnapshotComparer comparer, CancellationToken cancellation)
    {
        var path = PathOf(scenario, solver);
        if (!File.Exists(path))
        {
            return new SnapshotOutcome(
                scenario.Name,
                solver,
                "missing",
                [$"the reference {path} is missing; 'edp snapshot accept' writes it"],
                0);
        }

        var stored = Snapshot.Read(path);
        var (now, result) = Take(scenario, solver, _request.ReplacesStoredSettings ? _request.Settings : stored.Settings, cancellation);
        var (faults, notes) = comparer.Compare(stored, now);
        if (result is not null && faults.Count > 0 && stored.Status != now.Status)
        {
            faults.Add(result.Message);
        }

        return new SnapshotOutcome(scenario.Name, solver, now.Status, faults, result?.SolveSeconds ?? 0) { Notes = notes };
    }

    private string PathOf(NamedScenario scenario, string solver) =>
        Path.Combine(_contents.Folder, SnapshotContents.ReferenceOf(scenario, solver));

    /// <summary>The result is null when the solver refuses.</summary>
    private (Snapshot Snapshot, RunResult? Result) Take(
        NamedScenario scenario, string solver, RunOptions settings, CancellationToken cancellation)
    {
        settings = settings.ForStudyOf(scenario.Scenario);
        var options = settings with { Solver = solver, Threads = _request.Settings.Threads, Timeout = _request.Settings.Timeout };
        try
        {
            var result = _host.Run(scenario.Scenario, options, cancellation);
            cancellation.ThrowIfCancellationRequested();
            return (Snapshot.Of(result), result);
        }
        catch (InputException error) when (error.InnerException is SolverRefusedException)
        {
            return (new Snapshot(settings, RunStatuses.Refused), null);
        }
    }
}
