using EdpPlatform.Platform.Plugins;
using EdpPlatform.Platform.Results;

namespace EdpPlatform.Platform.Snapshots;

/// <summary>A folder of scenarios, with their reference results in its snapshots subfolder.</summary>
internal sealed class SnapshotFolder
{
    private const string Subfolder = "snapshots";

    private readonly EdpHost _host;
    private readonly string _folder;
    private readonly RunOptions _given;
    private readonly bool _replacesStored;
    private readonly List<(string File, Scenario Scenario)> _scenarios;
    private readonly List<string> _solvers;

    /// <summary>With no solvers it takes those that have references. Each runs under its reference's settings, unless the given ones replace them.</summary>
    public SnapshotFolder(EdpHost host, string folder, IReadOnlyList<string> solvers, RunOptions given, bool replacesStored)
    {
        (_host, _folder, _given, _replacesStored) = (host, folder, given, replacesStored);
        given.Check();
        var files = Directory.Exists(folder) ? Names(folder) : throw new InputException($"{folder}: no such folder. Name one that holds scenarios.");
        _scenarios = [.. files.Where(IsScenario).Select(Load)];
        var grids = _scenarios.Select(entry => entry.Scenario.Grid?.File).OfType<string>().Select(Path.GetFullPath).ToHashSet();
        _scenarios.AddRange(files.Where(file => HasExtension(file, ".m") && !grids.Contains(Path.GetFullPath(Path.Combine(folder, file)))).Select(Load));
        if (_scenarios.Count == 0)
        {
            throw new InputException($"{folder}: it holds no .json scenario or .m case. Put some there; 'edp init' writes one.");
        }

        var references = Directory.Exists(Path.Combine(folder, Subfolder)) ? Names(Path.Combine(folder, Subfolder)).FindAll(file => HasExtension(file, ".json")) : [];
        var stored = references.Select(file => Path.GetExtension(Path.GetFileNameWithoutExtension(file)).TrimStart('.')).Where(name => name.Length > 0).Distinct().ToList();
        _solvers = [.. (solvers.Count > 0 ? solvers : stored.Count > 0 ? stored : [host.Catalog.DefaultName]).Distinct().Select(name => host.Catalog.Find(name).Info.Name)];
        Orphans = references.FindAll(file => !_scenarios.Exists(entry => entry.File == Path.GetFileNameWithoutExtension(Path.GetFileNameWithoutExtension(file))));

        (string, Scenario) Load(string file) => (file, host.LoadScenario(Path.Combine(folder, file)));
    }

    /// <summary>References whose scenario is no longer there.</summary>
    public List<string> Orphans { get; }

    /// <summary>Runs everything, and only then replaces the references. A plugin's failure, or an interruption, replaces none.</summary>
    public List<SnapshotOutcome> Accept(CancellationToken cancellation)
    {
        using var files = new OutputFolder(_folder);
        List<SnapshotOutcome> outcomes = [];
        foreach (var (file, scenario, solver, path) in Pairs())
        {
            var (now, result) = Take(scenario, solver, _replacesStored || !File.Exists(path) ? _given : Snapshot.Read(path).Settings, cancellation);
            outcomes.Add(new(file, solver, now.Status, result?.Status == RunStatus.SolverFailed ? [result.Message] : [], result?.SolveSeconds ?? 0));
            files.Add(Path.GetRelativePath(_folder, path), now.ToJson(file, solver));
        }

        if (outcomes.TrueForAll(outcome => outcome.Faults.Count == 0))
        {
            files.Commit();
        }

        return outcomes;
    }

    /// <summary>Compares with the references, and writes nothing.</summary>
    public List<SnapshotOutcome> Check(double within, CancellationToken cancellation)
    {
        List<SnapshotOutcome> outcomes = [];
        foreach (var (file, scenario, solver, path) in Pairs())
        {
            if (!File.Exists(path))
            {
                outcomes.Add(new(file, solver, "missing", [$"the reference {path} is missing; 'edp snapshot accept' writes it"], 0));
                continue;
            }

            var stored = Snapshot.Read(path);
            var (now, result) = Take(scenario, solver, _replacesStored ? _given : stored.Settings, cancellation);
            var differences = new SnapshotComparer(within).Differences(stored, now);
            outcomes.Add(new(file, solver, now.Status, result is not null && stored.Status != now.Status ? [.. differences, result.Message] : differences, result?.SolveSeconds ?? 0));
        }

        return outcomes;
    }

    private static List<string> Names(string folder) => [.. Directory.GetFiles(folder, "*", new EnumerationOptions()).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    private static bool HasExtension(string file, string extension) => file.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static bool IsScenario(string file) => HasExtension(file, ".json") && !HasExtension(file, ".schema.json") && file is not (PluginList.FileName or "result.json" or "global.json");

    private IEnumerable<(string File, Scenario Scenario, string Solver, string Path)> Pairs() =>
        _scenarios.SelectMany(entry => _solvers.Select(solver => (entry.File, entry.Scenario, solver, Path.Combine(_folder, Subfolder, $"{entry.File}.{solver}.json"))));

    private (Snapshot, RunResult?) Take(Scenario scenario, string solver, RunOptions settings, CancellationToken cancellation)
    {
        try
        {
            var result = _host.Run(scenario, settings with { Solver = solver, Threads = _given.Threads, Timeout = _given.Timeout }, cancellation);
            cancellation.ThrowIfCancellationRequested();
            return (Snapshot.Of(result), result);
        }
        catch (InputException error) when (error.InnerException is SolverRefusedException)
        {
            return (new(settings, Snapshot.Refused, 0, null, [], [], []), null);
        }
    }
}

internal sealed record SnapshotOutcome(string Scenario, string Solver, string Status, IReadOnlyList<string> Faults, double Seconds);
