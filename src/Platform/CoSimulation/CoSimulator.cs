using System.Diagnostics;
using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Fmi;
using EdpPlatform.Platform.Plugins;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Scheduling;
using EdpPlatform.Platform.Simulation;
using EdpPlatform.Platform.Simulation.Placement;
using Serilog;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>Simulates a scenario: refuses what cannot work, plans the day, puts the solver in the loop, and builds the result.</summary>
internal sealed class CoSimulator(HostOptions host, SolverCatalog catalog, IResultWriter writer, ILogger log)
{
    /// <param name="scenario">The scenario as it was read.</param>
    /// <param name="options">The run's settings, with a <see cref="RunOptions.Simulation"/>.</param>
    /// <param name="placement">Where agents live; null for this process.</param>
    /// <param name="cancellation">Set when the user stops the run.</param>
    public RunResult Run(Scenario scenario, RunOptions options, IAgentPlacement? placement, CancellationToken cancellation)
    {
        var startedAt = Stopwatch.GetTimestamp();
        var solver = ChosenSolver.For(options, catalog);
        scenario = Preparation.Of(scenario, options);
        var spec = SimulationSetup.SpecOf(scenario, options);
        var model = spec.Fmu is { } fmu ? FmuModel.Install(scenario, spec, fmu) : FindPlant(spec);
        var roster = SimulationSetup.Admit(solver, scenario, spec, catalog);
        var outside = placement?.Outside(roster?.Graph.AgentIds ?? []);
        var monitor = new RunMonitor(new Watchdog(), trace: null, cancellation) { Stage = "planning the day" };
        List<string> warnings = [.. catalog.Faults.Select(fault => fault.ToString()), .. scenario.Warnings];
        warnings.AddRange(SimulationSetup.Warnings(solver, scenario, spec, roster?.Graph));
        log.Information("Simulating {Scenario} with {Solver:l} for {Seconds} s", scenario.Name, solver.Info.Name, spec.Seconds);

        var run = new SimulationRun(scenario, spec, PlanDay(scenario, options, monitor, warnings), model, options, monitor);
        Outcome? mishap = null;
        try
        {
            monitor.Watch(() => Simulate(run, ControllerFor(solver, roster, run.State)), options.Progress);
        }
        catch (SolverHang hang) when (run.Plant.IsBusy)
        {
            mishap = hang.WasInterrupted ? null : PlantFailed($"it {hang.What}.") with { Failure = hang };
        }
        catch (SolverFailure failure)
        {
            log.Debug(failure.InnerException, "The plugin failed");
            mishap = Outcome.Of(scenario.Phases[0], solver, failure, outside);
        }
        catch (PlantException failure)
        {
            mishap = PlantFailed(failure.Message);
        }

        var result = new RunResult(scenario, options, writer)
        {
            Solver = solver.Info.Name,
            Parameters = solver.Parameters.All,
            Warnings = [.. warnings, .. run.Warnings.OfType<string>()],
            SolveSeconds = Stopwatch.GetElapsedTime(startedAt).TotalSeconds,
            Graph = roster?.Graph,
            Origin = solver.Installed.OriginIn(host).With(outside),
        };
        result = run.Complete(result, hasSolver: solver.Installed != NoSolver.Installed);
        if (mishap is not null)
        {
            result = result with { Status = mishap.Status, Message = mishap.Message, HasHung = mishap.Failure is SolverHang };
        }

        log.Information("Ended {Status:l} after {Seconds} s: {Message:l}", result.Status.Name(), run.Seconds, result.Message);
        return result;

        Outcome PlantFailed(string cause) =>
            new(scenario.Phases[0], RunStatus.SolverFailed, $"Plant {model.Info.Name} failed at {run.Seconds} s: {cause}");

        IController ControllerFor(ChosenSolver chosen, Roster? agents, SystemState state) => agents is null
            ? ControlCentreFor(chosen, scenario, spec.NominalHz, state, monitor)
            : new AgentController(new AgentLauncher(chosen, agents, placement, monitor, log), state, spec, scenario.Horizon, monitor);
    }

    private static SimulationRun Simulate(SimulationRun run, IController controller)
    {
        run.Run(controller);
        return run;
    }

    private InstalledPlant FindPlant(SimulationSpec spec) => catalog.Plants.Find(plant => plant.Info.Name == spec.PlantName)
        ?? throw spec.PlantError(catalog.Unknown("plant", spec.PlantName, catalog.Plants.Select(plant => plant.Info.Name)));

    private Generator[] PlanDay(Scenario scenario, RunOptions options, RunMonitor monitor, List<string> warnings)
    {
        try
        {
            var reference = CentralCall.AsReference(() => catalog.Reference, options.Threads, monitor);
            var plan = new DayPlan(scenario, options, reference, warnings);
            var day = monitor.Watch(plan.Follow, options.Progress);

            // A plan that was cut short is not the day's, and nothing has been simulated yet.
            monitor.Cancellation.ThrowIfCancellationRequested();
            return day;
        }
        catch (SolverHang hang)
        {
            monitor.Cancellation.ThrowIfCancellationRequested();
            throw new InputException($"The day could not be planned: {hang.Message} Give a --plan.", hang);
        }
    }

    private ControlCentre ControlCentreFor(ChosenSolver solver, Scenario scenario, double nominalHz, SystemState state, RunMonitor monitor)
    {
        var clock = solver.Options.Replace(scenario.Network).Clock;
        if (solver.Installed != NoSolver.Installed)
        {
            return new ControlCentre(solver, state, clock, monitor.Aside()) { Dispatches = true, NominalHz = nominalHz };
        }

        var reference = catalog.Reference
            ?? throw new InputException("The solver 'central' sets the units going, and it is missing. Reinstall edp.");
        var starter = ChosenSolver.WithDefaults(reference, solver.Options);
        return new ControlCentre(starter, state, clock, monitor.Aside()) { Dispatches = false, NominalHz = nominalHz };
    }
}
