using System.Collections.Immutable;
using EdpPlatform.Platform.Network;

namespace EdpPlatform.Platform.Simulation;

/// <summary>The agents of one run, wherever they live. Its members throw <see cref="SolverFailure"/> for a fault of the plugin's.</summary>
internal interface IAgentPool : IDisposable
{
    /// <summary>What the agents had at the end of the last round.</summary>
    Observation Observation { get; }

    /// <summary>Applies an event between two rounds. From the next on, the schedule of an agent that has left is zero.</summary>
    void Change(int round, Presence presence, IReadOnlyList<AgentChange> changes);

    /// <summary>Steps every agent that is present once.</summary>
    void Step(int round);

    /// <summary>What is too dear to gather every round.</summary>
    PoolReport Report();
}

/// <summary>Decides where a run's agents live.</summary>
internal interface IAgentPlacement
{
    IAgentPool Start(AgentPlan plan, RunOptions options, Watchdog watchdog, CancellationToken cancellation);
}

/// <summary>All that it takes to start a run's agents.</summary>
internal sealed record AgentPlan(InstalledSolver Solver, CommunicationGraph Graph, Presence Presence, IReadOnlyList<AgentContext> Contexts);

internal sealed record AgentChange(int Agent, Unit Unit, ImmutableArray<double> DemandShareMw);

/// <summary>Every agent's schedule and prices, agent by agent. Units' agents come first, in the units' order.</summary>
internal sealed record Observation(double[] ScheduleMw, double[] Prices);

/// <summary>Totals of traffic, the first agent's line prices that has any, and each agent's readings in the agents' order.</summary>
internal sealed record PoolReport(MessageCounts Messages, IReadOnlyList<LinePrice> LinePrices, IReadOnlyList<(string Name, double Value)> Readings);
