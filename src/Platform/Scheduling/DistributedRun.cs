using EdpPlatform.Platform.Feasibility;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>Runs a distributed solver: it starts one set of agents, and takes them through each phase in turn without a restart.</summary>
internal sealed class DistributedRun(AgentLauncher launcher, Horizon horizon, Diagnosis diagnosis, RunMonitor monitor) : IPhaseSolver
{
    /// <summary>The default limit is about a minute's work, in agents times rows times rounds, kept between the next two.</summary>
    private const double DefaultWork = 1e9;
    private const int LeastDefaultRounds = 20_000;
    private const int MostDefaultRounds = 1_000_000;

    private readonly RunOptions _options = launcher.Solver.Options;

    public List<Outcome> Solve(IReadOnlyList<Phase> phases, double tolerance, Outcome? previousSlice)
    {
        var roster = launcher.Roster;

        // A partition that an event brings and a later one heals is an experiment.
        var presences = phases.Select((phase, index) => roster.PresenceIn(phase, index > 0 && index < phases.Count - 1)).ToList();
        var infeasibilities = phases.Select(phase => diagnosis.Of(phase, tolerance, thorough: true)).ToList();
        if (Hopeless(phases, infeasibilities) is { } hopeless)
        {
            return [hopeless];
        }

        var warmStarts = WarmStarts.OfAgents(previousSlice, phases[0].Problem.Steps, roster);
        var plan = launcher.Plan(phases[0], presences[0], tolerance, warmStarts);
        var maxRounds = _options.RoundLimit ?? phases[^1].StartRound + DefaultRounds(plan);
        using var pool = launcher.Start(plan);
        var loop = new RoundLoop(pool, _options, maxRounds, horizon, monitor) { AgentIds = roster.Graph.AgentIds };
        var mustDrift = infeasibilities.SkipLast(1).Any(found => found is not null) || presences.Exists(presence => presence.CutOff.Count > 0);
        List<Outcome> outcomes = [];
        foreach (var (index, phase) in phases.Index())
        {
            var presence = presences[index];
            if (index > 0)
            {
                if (loop.Rounds != phase.StartRound || loop.Rounds >= maxRounds)
                {
                    break;
                }

                pool.Change(loop.Rounds, presence, Array.FindAll(roster.Assign(phase, presence), change => presence.Agents[change.Agent]));
            }

            var next = index + 1 < phases.Count ? phases[index + 1] : null;
            var agents = roster.Gatherer(phase, presence, pool);
            var observer = new Observer(phase.Problem, plan.Contexts[0].Hints, agents, pool, tolerance, loop.Rounds)
            {
                SolverIsExact = launcher.Solver.Info.IsExact,
                WatchesForStall = next is null && (_options.RoundLimit is null || _options.StallsBeforeMaxRounds),
                IsBystander = _options.Rounds is not null || _options.Stop == StopRule.Agents,
                RunsOnWhenDiverging = _options.Rounds is not null || mustDrift,
            };
            monitor.Stage = phases.Count > 1 ? phase.Name : monitor.Stage;
            monitor.Trace?.Begin(phase, tolerance, monitor.RoundsBefore);
            monitor.AgentTrace?.Begin(phase, agents, monitor.RoundsBefore);
            var endRound = next?.StartRound ?? LastEndRound(loop.Rounds, infeasibilities[index]);
            var outcome = loop.RunPhase(phase, presence, observer, endRound, isLastPhase: next is null);
            if (presence.CutOff.Count > 0)
            {
                var partition = $"The network was partitioned, with {Spelling.List(presence.CutOff)} cut off.";
                outcome = outcome with { Message = $"{partition} {outcome.Message}" };
            }

            outcomes.Add(infeasibilities[index] is { } found ? outcome.Infeasible(found) : outcome);
        }

        monitor.Trace?.EndSolve(pool.Traffic);
        monitor.FinishSolve(loop.Rounds);
        return outcomes;
    }

    private static int DefaultRounds(AgentPlan plan) =>
        (int)Math.Clamp(DefaultWork / plan.Contexts.Count / plan.Rows, LeastDefaultRounds, MostDefaultRounds);

    /// <summary>An infeasible last phase is run only to see what the agents make of it, so by default not for long.</summary>
    private int LastEndRound(int startRound, Infeasibility? infeasibility) =>
        infeasibility is not null && _options.RoundLimit is null ? startRound + LeastDefaultRounds : int.MaxValue;

    // Agents can live through an overload, but not with a unit that has no schedule of its own.
    private Outcome? Hopeless(IReadOnlyList<Phase> phases, List<Infeasibility?> infeasibilities)
    {
        var runsAnyway = phases.Count > 1 || _options.RunWhenInfeasible;
        foreach (var (phase, infeasibility) in phases.Zip(infeasibilities))
        {
            if (infeasibility is not null && (infeasibility.HasStuckUnit || !runsAnyway))
            {
                return Outcome.Of(phase, infeasibility);
            }
        }

        return null;
    }
}
