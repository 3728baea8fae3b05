using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Plugins;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Scheduling;
using EdpPlatform.Platform.Simulation;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>What can be settled, refused or warned of before anything runs.</summary>
internal static class SimulationSetup
{
    /// <summary>The scenario's simulation under a run's settings, with its length spelt out.</summary>
    public static SimulationSpec SpecOf(Scenario scenario, RunOptions options)
    {
        if (scenario.Balances[0].IsPool)
        {
            throw new InputException("The scenario has only pools, and a pool has no frequency. Give it a 'demand', or a 'grid'.");
        }

        var spec = scenario.Simulation ?? new SimulationSpec();
        return spec with
        {
            Seconds = options.Simulation?.Seconds ?? spec.SecondsIn(scenario.Horizon),
            AcFlow = spec.AcFlow || options.Simulation?.AcFlow == true,
        };
    }

    /// <summary>Refuses a simulation that the solver cannot take. Returns its agents, or null for a central solver.</summary>
    public static Roster? Admit(ChosenSolver solver, Scenario scenario, SimulationSpec spec, SolverCatalog catalog)
    {
        var options = solver.Options;
        var roster = solver.Installed.IsDistributed
            ? new UnitRoster(scenario, options.Replace(scenario.Network), options.Seed) { KeepsLogs = options.LogsAgents }
            : null;

        // Stores, commitment, reserve and lines are the plan's affair.
        var steered = scenario.Problem.Units
            .OfType<Generator>()
            .Where(unit => !scenario.Balances[unit.Balance].IsPool)
            .Select(unit => unit with { Commitment = null });
        var problem = scenario.Problem with { Units = [.. steered], ReserveMw = [] };
        var needs = new Needs([new Phase(problem, BusDemand: null)], lineLimits: false, roster?.Graph)
        {
            AgainstBuses = "has an agent at every bus of a grid, and such agents cannot follow a simulation",
        };
        needs.AddSimulation(spec.Disturbances);
        needs.Require(solver.Installed, catalog.Solvers);
        return roster;
    }

    public static IEnumerable<string> Warnings(ChosenSolver solver, Scenario scenario, SimulationSpec spec, CommunicationGraph? graph)
    {
        if (scenario.Phases.Count > 1)
        {
            yield return "A simulation leaves out the scenario's 'events', which strike at rounds. Give 'disturbances' for that.";
        }

        if (scenario.Balances.Any(balance => balance.IsPool))
        {
            yield return "A pool has no frequency, so pools and their units are left out of the simulation, and of its cost.";
        }

        if (scenario.Problem is { Lines: not null } or { ReserveMw.IsEmpty: false } or { FurtherRows.IsEmpty: false })
        {
            yield return "Line limits, reserve and 'limits' bind only the plan of stores and commitment. The setpoints do not heed them.";
        }

        if (scenario.Horizon.Steps > 1 && spec.Seconds > spec.SecondsLeftIn(scenario.Horizon))
        {
            var ofStores = scenario.Problem.Units.Any(unit => unit is Storage) ? ", also the stores' outputs, whatever their energy" : "";
            yield return $"The horizon ends after {spec.SecondsLeftIn(scenario.Horizon):N0} s. "
                + $"From then on, its last step's values hold{ofStores}.";
        }

        var hasOwnLinks = scenario.Network.Links?.Any(link => link.Latency is not null) == true && solver.Options.Latency is null;
        var changesLinks = spec.Disturbances.Any(disturbance => disturbance.Membership.Severed.Any());
        if (graph is null && solver.Installed != NoSolver.Installed && (hasOwnLinks || changesLinks))
        {
            yield return $"{solver.Info.Name} has a link of its own to each unit, with the network's 'latencyMs'. "
                + "The latencies and failures of the agents' links do not reach it.";
        }

        if ((graph is null ? Ignored(solver) : LastingPartition(spec, graph)) is { } ofNetwork)
        {
            yield return ofNetwork;
        }
    }

    private static string? Ignored(ChosenSolver solver) => solver.Installed == NoSolver.Installed
        ? RunSetting.IgnoredBy(solver.Info.Name, solver.Options, "roundSeconds")
        : RunSetting.IgnoredBy(solver.Info.Name, solver.Options, "roundSeconds", "latencyMs");

    /// <summary>Every disturbance is held to the network here, so that none is refused half way through.</summary>
    private static string? LastingPartition(SimulationSpec spec, CommunicationGraph graph)
    {
        List<string> cutOff = [];
        foreach (var disturbance in spec.Disturbances.Where(disturbance => disturbance.ChangesNetwork))
        {
            var presence = AgentController.PresenceAfter(disturbance, graph);
            cutOff = disturbance.AtSeconds < spec.Seconds ? presence.CutOff : cutOff;
        }

        return cutOff.Count == 0
            ? null
            : $"The network ends partitioned, with {Spelling.List(cutOff)} cut off, so the agents cannot agree on the optimum.";
    }
}
