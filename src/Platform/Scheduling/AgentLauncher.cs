using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Simulation;
using EdpPlatform.Platform.Simulation.Placement;
using Serilog;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>Starts a distributed solver's agents, wherever they are to live.</summary>
/// <param name="solver">The solver.</param>
/// <param name="roster">Its agents.</param>
/// <param name="placement">Where they live; null for this process.</param>
/// <param name="monitor">The run's.</param>
/// <param name="log">Takes the agents' own lines.</param>
internal sealed class AgentLauncher(ChosenSolver solver, Roster roster, IAgentPlacement? placement, RunMonitor monitor, ILogger log)
{
    public ChosenSolver Solver => solver;

    public Roster Roster => roster;

    public AgentPlan Plan(Phase phase, Presence presence, double tolerance, WarmStart[]? warmStarts = null)
    {
        var contexts = roster.Contexts(phase, presence, solver.Parameters, tolerance, warmStarts);

        // Only other processes need the id, which may take hashing large libraries.
        var build = new SolverBuild(solver.Info.Name, placement is null ? "" : solver.Installed.BuildId);
        return new AgentPlan(build, (IDistributedSolver)solver.Installed.Solver, roster.Graph, presence, contexts)
        {
            Timeout = solver.Options.Timeout,
            OnLog = lines => lines.ForEach(Write),
            IsOfSimulation = solver.Options.Simulation is not null,
        };
    }

    public IAgentPool Start(AgentPlan plan) => placement?.Start(plan, StartHere, monitor.Cancellation) ?? StartHere(plan);

    private void Write(LogLine line) => log.Debug(
        "{Agent:l} {When:l}: {Text:l}",
        roster.Graph.AgentIds[line.Agent].ReplaceLineEndings(" "),
        line.Round < 0 ? "at the start" : $"in round {monitor.RoundsBefore + line.Round}",
        string.Concat(line.Text.Select(letter => char.IsControl(letter) ? ' ' : letter)));

    private LocalAgentPool StartHere(AgentPlan plan) =>
        new(plan, monitor.Watchdog, solver.Options.Threads) { StepsInReverse = solver.Options.StepsAgentsInReverse };
}
