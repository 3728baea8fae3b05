using System.Diagnostics;
using EdpPlatform.Platform.Plugins;
using EdpPlatform.Platform.Results;
using EdpPlatform.Platform.Simulation;
using Serilog;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>Runs a scenario: refuses what cannot work, picks the way to solve it, and turns what happened into a result.</summary>
internal sealed class Dispatcher(SolverCatalog catalog, ILogger log)
{
    public RunResult Run(Scenario scenario, RunOptions options, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var (job, phases) = Prepare(scenario, options, cancellation);
        log.Information("Solving {Scenario} with {Solver:l}: {Units} units, {Steps} steps, seed {Seed}", scenario.Name, job.Solver.Info.Name, scenario.Problem.Units.Count, scenario.Problem.Steps, options.Seed);
        Course course;
        try
        {
            course = job.Watchdog.Run(() => Solve(job, phases), ReportProgress, cancellation);
        }
        catch (SolverFailure failure)
        {
            log.Debug(failure.InnerException, "The plugin failed");
            var plugin = job.Solver.AssemblyPath is { } path ? $" (plugin {Path.GetFileName(path)})" : "";
            course = new(new(phases[0], RunStatus.SolverFailed, $"Solver {job.Solver.Info.Name}{plugin} failed: {failure.Message}"), [], []);
        }

        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        log.Information("Ended {Status:l} after {Rounds} rounds: {Message:l}", course.Final.Status.Name(), job.Gauge.RoundsBefore + job.Gauge.Rounds, course.Final.Message);
        return new ResultBuilder(job, course).Build(seconds);

        void ReportProgress() => options.Progress?.Report(new(job.Gauge.RoundsBefore + job.Gauge.Rounds, job.Gauge.ImbalanceMw, job.Gauge.Gap, job.Gauge.Stage, Stopwatch.GetElapsedTime(started)));
    }

    private static Course Solve(Job job, IReadOnlyList<Phase> phases)
    {
        if (job.Options.Lookahead is { } lookahead)
        {
            var run = new SlicedRun(job, phases[0], lookahead);
            return new(run.Solve(), run.Slices, []);
        }

        var outcomes = job.Solve(phases);
        var final = outcomes[^1];
        if (!ReferenceEquals(final.Phase, phases[^1]) && final.Infeasibility is not { HasStuckUnit: true })
        {
            final = final with
            {
                Status = RunStatus.NotConverged,
                Infeasibility = null,
                Message = $"The run ended before the event at round {phases[outcomes.Count].StartRound}. In the last phase reached: {final.Message}",
            };
        }

        return new(final, [], phases.Count > 1 ? outcomes : []);
    }

    private (Job, IReadOnlyList<Phase>) Prepare(Scenario scenario, RunOptions options, CancellationToken cancellation)
    {
        options.Check();
        var solver = catalog.Find(options.Solver);
        var parameters = new BoundParameters(solver, options.Parameters);
        scenario = scenario.ReadyToRun(options.LineLimits);
        var phases = scenario.Phases;
        if (options.Lookahead is not null && phases.Count > 1)
        {
            throw new InputException("Events strike at rounds of one run, and --lookahead makes many runs. Remove the scenario's 'events', or the lookahead.");
        }

        var roster = solver.IsDistributed ? new Roster(scenario, options) : null;
        new Needs(phases, phases[0].Problem.Lines is not null, roster?.Graph).Require(solver, catalog.Solvers);
        return (new(scenario, options, solver, parameters, catalog, cancellation) { Roster = roster, Trace = options.KeepTrace ? new() : null }, phases);
    }
}

/// <summary>What happened in a run: how it ended, and how each of its slices or phases did.</summary>
internal sealed record Course(Outcome Final, IReadOnlyList<Outcome> Slices, IReadOnlyList<Outcome> Phases);
