using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Fmi;
using EdpPlatform.Platform.Output;
using EdpPlatform.Platform.Plugins;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Studies.Sweeps;

/// <summary>Every combination of a sweep's values, each checked before any is run.</summary>
internal sealed class SweepPlan
{
    private readonly string? _plantBuild;
    private readonly FmuSpec? _fmu;

    public SweepPlan(EdpHost host, string scenario, IReadOnlyList<string> solverNames, IReadOnlyList<SweepAxis> axes, RunOptions common)
    {
        Axes = [.. axes.Where(axis => axis.MostValues > 0).OrderBy(axis => axis.IsRepeat)];
        if (Axes.Aggregate(Math.Max(1.0, solverNames.Distinct().Count()), (count, axis) => count * axis.MostValues) > SweepAxis.MostRuns)
        {
            throw new InputException($"The sweep has more than the limit of {SweepAxis.MostRuns:N0} runs. Give fewer values.");
        }

        var dates = Axes.Find(axis => axis is { Name: "date", IsParameter: false });
        DateOnly? firstDate = dates is null ? null : ReadDate(dates.Values[0]);
        Scenario = ScenarioBundle.Open(scenario, host.Options.HomeFolder, firstDate);
        common = common.ForStudyOf(Scenario.On(firstDate));
        IsSimulated = common.Simulation is not null;
        Solvers = [.. solverNames.DefaultIfEmpty(host.Catalog.DefaultFor(common)).Distinct().Select(host.Catalog.Find)];
        ParameterOwners.Require(Axes.Where(axis => axis.IsParameter).Select(axis => axis.Name), Solvers);
        var first = Preparation.Of(Scenario.On(firstDate), common);
        _plantBuild = IsSimulated ? host.Catalog.Plants.Find(plant => plant.Info.Name == (first.Simulation ?? new()).PlantName)?.BuildId : null;
        Name = first.Name;
        Warnings = first.Warnings;

        // An FMU is read before any run's key is made, so that the scenario's fingerprint covers it.
        _fmu = first.Simulation?.Fmu;
        RunsOneAtATime = _fmu is not null && new FmuFile(_fmu).Description.IsOncePerProcess;
        var runs = Solvers.SelectMany(Combinations, (solver, values) => (Run: Make(solver, values, common), Values: values));
        Runs = [.. runs.DistinctBy(entry => entry.Run.Key)];
        Origins = Solvers.ConvertAll(solver => solver.OriginIn(host.Options));
        Command = CommandFor(scenario, common);
        Conditions = new Conditions(first, Runs[0].Run.Options, HasAgents: Solvers.Exists(solver => solver.IsDistributed))
        {
            Varied = [.. Axes.Where(axis => !axis.IsParameter && axis.Values.Count > 1).Select(axis => axis.Name)],
        };
    }

    public string Name { get; }

    public bool IsSimulated { get; }

    public IReadOnlyList<string> Warnings { get; }

    public ScenarioBundle Scenario { get; }

    public List<InstalledSolver> Solvers { get; }

    public List<SweepAxis> Axes { get; }

    /// <summary>One for each of the solvers.</summary>
    public List<SolverOrigin> Origins { get; }

    /// <summary>What all its runs share.</summary>
    public Conditions Conditions { get; }

    public string Command { get; }

    /// <summary>Whether its plant is an FMU that allows one instance in a process.</summary>
    public bool RunsOneAtATime { get; }

    public int RunCount => Runs.Count;

    /// <summary>Each run with its value on each axis; empty on a parameter that its solver lacks.</summary>
    public List<(SweepRun Run, string[] Values)> Runs { get; }

    /// <summary>The values of a solver's parameters that are the same in all its runs.</summary>
    public Dictionary<string, string> FixedParameters(InstalledSolver solver) => Runs
        .First(entry => entry.Run.Options.Solver == solver.Info.Name).Run.Options.Parameters
        .Where(pair => !Axes.Exists(axis => axis.IsParameter && axis.Name == pair.Key && axis.Values.Count > 1))
        .ToDictionary();

    /// <summary>Refuses at once what every worker would refuse.</summary>
    public void RequireFitForWorkers()
    {
        if (_fmu is not null)
        {
            throw ScenarioSource.FmuRefusal(_fmu.File);
        }
    }

    private static DateOnly ReadDate(string text) =>
        SweepAxis.AsDate(text)
            ?? throw new InputException($"--date: '{text}' is not a date. Write it as year-month-day, such as 2026-07-15.");

    private string CommandFor(string scenario, RunOptions common)
    {
        var command = new CommandText("sweep", scenario).Add("--solver", string.Join(',', Solvers.Select(solver => solver.Info.Name)));
        foreach (var axis in Axes)
        {
            command.Add(axis.IsParameter ? "--set" : axis.Option, axis.IsParameter ? $"{axis.Name}={axis.Text}" : axis.Text);
        }

        return command.AddSettings(common).Add("--plugins", Origins[0].PluginsFile).ToString();
    }

    private IEnumerable<string[]> Combinations(InstalledSolver solver) =>
        SweepAxis.Combinations(Axes.Select(axis => axis.IsParameter && !solver.Has(axis.Name) ? [""] : axis.Values));

    private SweepRun Make(InstalledSolver solver, string[] values, RunOptions options)
    {
        var parameters = Axes.Zip(values)
            .Where(pair => pair.First.IsParameter && solver.Has(pair.First.Name))
            .ToDictionary(pair => pair.First.Name, pair => pair.Second);
        DateOnly? date = null;
        foreach (var (axis, value) in Axes.Zip(values).Where(pair => !pair.First.IsParameter))
        {
            if (axis.Name == "date")
            {
                date = ReadDate(value);
            }
            else
            {
                options = RunSetting.Named(axis.Name).Apply(options, value);
            }
        }

        // Every parameter is spelt out, so that a worker's own plugins.json cannot change the run.
        options.Check();
        var settled = options with { Parameters = new BoundParameters(solver, parameters).All };
        return SweepRun.Of(Scenario, solver, settled, date, _plantBuild);
    }
}
