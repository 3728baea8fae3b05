using EdpPlatform.Platform.CoSimulation;
using EdpPlatform.Platform.Output;
using EdpPlatform.Platform.Plugins;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Scheduling;
using EdpPlatform.Platform.Simulation.Placement;
using Microsoft.Extensions.DependencyInjection;

namespace EdpPlatform.Platform;

/// <summary>
/// The platform as a library: it reads scenarios, loads plugins on first use, runs solvers and audits what they return.
/// Several threads may use one host at once. Faulty input throws <see cref="InputException"/>.
/// </summary>
public sealed class EdpHost : IDisposable
{
    private readonly ServiceProvider _services;

    /// <summary>Makes a host; with no options, it uses the plugins and examples beside the program.</summary>
    public EdpHost(HostOptions? options = null)
    {
        Options = options ?? new();
        _services = new ServiceCollection()
            .AddSingleton(Options)
            .AddSingleton(Options.Log)
            .AddSingleton<PluginList>()
            .AddSingleton<SolverCatalog>()
            .AddSingleton<IResultWriter>(ResultWriter.Instance)
            .AddSingleton<Dispatcher>()
            .AddSingleton<CoSimulator>()
            .BuildServiceProvider();
    }

    /// <summary>The solvers that loaded.</summary>
    public IReadOnlyList<InstalledSolver> Solvers => Catalog.Solvers;

    /// <summary>The plugins that did not.</summary>
    public IReadOnlyList<PluginFault> PluginFaults => Catalog.Faults;

    internal HostOptions Options { get; }

    internal SolverCatalog Catalog => _services.GetRequiredService<SolverCatalog>();

    /// <summary>Reads a .json scenario, a bare MATPOWER .m file, or a bundled example by its name.</summary>
    public Scenario LoadScenario(string pathOrName) => ScenarioReader.Read(ScenarioSource.Find(pathOrName, Options.HomeFolder));

    /// <summary>Reads a scenario from JSON text. The files that it names are relative to <paramref name="folder"/>.</summary>
    public Scenario ParseScenario(string json, string folder = "") =>
        ScenarioReader.Parse(json, new ScenarioSource("scenario", folder, Options.HomeFolder));

    /// <summary>Solves a scenario and audits the answer. Cancelling ends the run with a result that says how far it got.</summary>
    public RunResult Run(Scenario scenario, RunOptions? options = null, CancellationToken cancellation = default) =>
        Run(scenario, options ?? new RunOptions(), placement: null, cancellation);

    /// <summary>Runs a solver against a plant, on a clock. The result's <see cref="RunResult.Simulation"/> has its figures.</summary>
    public RunResult Simulate(Scenario scenario, RunOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new RunOptions();
        return Run(scenario, options with { Simulation = options.Simulation ?? new SimulationOptions() }, cancellation);
    }

    /// <inheritdoc/>
    public void Dispose() => _services.Dispose();

    internal RunResult Run(Scenario scenario, RunOptions options, IAgentPlacement? placement, CancellationToken cancellation) =>
        options.Simulation is null
            ? _services.GetRequiredService<Dispatcher>().Run(scenario, options, placement, cancellation)
            : _services.GetRequiredService<CoSimulator>().Run(scenario, options, placement, cancellation);
}
