using System.Diagnostics;
using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Feasibility;
using EdpPlatform.Platform.Plugins;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation;
using EdpPlatform.Platform.Simulation.Placement;
using Serilog;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>Runs a scenario: refuses what cannot work, picks the way to solve it, and turns what happened into a result.</summary>
internal sealed class Dispatcher(HostOptions host, SolverCatalog catalog, IResultWriter writer, ILogger log)
{
    /// <param name="scenario">The scenario as it was read.</param>
    /// <param name="options">The run's settings.</param>
    /// <param name="placement">Where agents live; null for this process.</param>
    /// <param name="cancellation">Set when the user stops the run.</param>
    public RunResult Run(Scenario scenario, RunOptions options, IAgentPlacement? placement, CancellationToken cancellation)
    {
        var startedAt = Stopwatch.GetTimestamp();
        var solver = ChosenSolver.For(options, catalog);
        scenario = Preparation.Of(scenario, options);
        var roster = Admit(solver, scenario);
        var acCheck = options.AcCheck ? new AcScheduleCheck(scenario) : null;
        var outside = placement?.Outside(roster?.Graph.AgentIds ?? []);
        var tracers = new Tracers(scenario, options, roster?.Graph.AgentIds);
        var monitor = new RunMonitor(new Watchdog(), tracers.Recorder, cancellation) { AgentTrace = tracers.Spool };
        var diagnosis = new Diagnosis(scenario, CentralCall.AsReference(() => catalog.Reference, options.Threads, monitor));
        IPhaseSolver run = roster is null
            ? new CentralRun(solver, scenario, diagnosis, monitor) { ReportsMarginalCosts = solver.Installed == catalog.Reference }
            : new DistributedRun(new AgentLauncher(solver, roster, placement, monitor, log), scenario.Horizon, diagnosis, monitor);

        // A schedule that Ctrl-C has cut short still gets its prices.
        var uninterrupted = CentralCall.AsReference(() => catalog.Reference, options.Threads, monitor.Uninterrupted());
        run = new CommitmentPricing(run, uninterrupted, scenario);
        LogStart(scenario, solver);
        var view = options.Lookahead is { } lookahead ? new RollingView(scenario.Phases[0], scenario.Forecast, lookahead) : null;
        var sliced = view is null ? null : new SlicedRun(run, scenario, view, diagnosis, monitor) { Tolerance = options.Tolerance };
        RunHistory history;
        try
        {
            history = monitor.Watch(() => sliced?.Solve() ?? ThroughPhases(run, scenario.Phases, options.Tolerance), options.Progress);
        }
        catch (SolverFailure failure)
        {
            log.Debug(failure.InnerException, "The plugin failed");
            var ending = Outcome.Of(scenario.Phases[0], solver, failure, outside);
            history = sliced?.EndingIn(ending) ?? RunHistory.Of(ending);
        }

        var seconds = Stopwatch.GetElapsedTime(startedAt).TotalSeconds;
        log.Information(
            "Ended {Status:l} after {Rounds} rounds: {Message:l}",
            history.Final.Status.Name(),
            monitor.TotalRounds,
            history.Final.Message);

        var network = options.Replace(scenario.Network);
        var result = new RunResult(scenario, options, writer)
        {
            Solver = solver.Info.Name,
            Parameters = solver.Parameters.All,
            Warnings = [.. Warnings(scenario, solver, monitor, history).OfType<string>()],
            Rounds = monitor.TotalRounds,
            SolveSeconds = seconds,
            Traced = tracers.Finish(diagnosis.Reference),
            AgentTrace = tracers.Spool,
            Graph = roster?.Graph,
            NetworkSeconds = roster is not null && network.IsTimed ? monitor.TotalRounds * network.Clock.RoundSeconds : null,
            Origin = solver.Installed.OriginIn(host).With(outside),
        };
        var advice = new OverloadAdvice(scenario, solver.Installed, catalog.Solvers, roster?.Graph) { Network = network };
        result = new ResultBuilder(scenario, history, options.Tolerance, advice).Complete(result);
        return acCheck?.AddTo(result, history, cancellation) ?? result;
    }

    private static RunHistory ThroughPhases(IPhaseSolver run, IReadOnlyList<Phase> phases, double tolerance)
    {
        var outcomes = run.Solve(phases, tolerance, previousSlice: null);
        var final = outcomes[^1];
        var endedEarly = !ReferenceEquals(final.Phase, phases[^1]) && final.Infeasibility is not { HasStuckUnit: true };
        if (endedEarly)
        {
            var missedRound = phases[outcomes.Count].StartRound;
            final = final with
            {
                Status = RunStatus.NotConverged,
                Infeasibility = null,
                Message = $"The run ended before the event at round {missedRound}. In the last phase reached: {final.Message}",
            };
        }

        return new RunHistory(final, Slices: [], Phases: phases.Count > 1 ? outcomes : []);
    }

    /// <summary>Refuses a run that the solver cannot take. Returns its agents, or null for a central solver.</summary>
    private Roster? Admit(ChosenSolver solver, Scenario scenario)
    {
        var options = solver.Options;
        if (options.Lookahead is not null && scenario.Phases.Count > 1)
        {
            throw new InputException(
                "Events strike at rounds of one run, and --lookahead makes many runs. Remove the scenario's 'events', or the lookahead.");
        }

        var agentsStop = options.Stop == StopRule.Agents;
        var network = options.Replace(scenario.Network);
        var againstBuses = BusRoster.Objection(scenario, network);
        Roster? roster = (solver.Installed.IsDistributed, solver.Info.HasAgentAtEveryBus) switch
        {
            (true, false) => new UnitRoster(scenario, network, options.Seed) { AgentsStop = agentsStop, KeepsLogs = options.LogsAgents },
            (true, true) when againstBuses is null && scenario.Grid is { } grid =>
                new BusRoster(scenario, grid, network, options.Seed) { AgentsStop = agentsStop, KeepsLogs = options.LogsAgents },
            _ => null,
        };
        var hasLineLimits = scenario.Problem.Lines is not null;
        var needs = new Needs(scenario.Phases, hasLineLimits, roster?.Graph) { AgainstBuses = againstBuses };
        if (agentsStop)
        {
            needs.AddStopping();
        }

        needs.Require(solver.Installed, catalog.Solvers);
        return roster;
    }

    /// <summary>Null stands for a warning that does not apply.</summary>
    private IEnumerable<string?> Warnings(Scenario scenario, ChosenSolver solver, RunMonitor monitor, RunHistory history)
    {
        var endedEarly = !solver.Installed.IsDistributed && history.Final.IsSuccess && monitor.TotalRounds < solver.Options.Rounds;
        return
        [
            .. catalog.Faults.Select(fault => fault.ToString()),
            .. scenario.Warnings,
            scenario.HasForecasts && solver.Options.Lookahead is null
                ? "The forecast was scheduled. To plan on it and meet the actual, add --lookahead."
                : null,
            endedEarly ? $"{solver.Info.Name} is central and ends by its own test, so --rounds is only a limit to it." : null,
            solver.Installed.IsDistributed ? null : RunSetting.IgnoredBy(solver.Info.Name, solver.Options),
            monitor.AgentTrace?.Warning,
        ];
    }

    private void LogStart(Scenario scenario, ChosenSolver solver) => log.Information(
        "Solving {Scenario} with {Solver:l}: {Units} units, {Steps} steps, seed {Seed}",
        scenario.Name,
        solver.Info.Name,
        scenario.Problem.Units.Count,
        scenario.Problem.Steps,
        solver.Options.Seed);
}
