using System.Collections.Immutable;
using EdpPlatform.Platform.Network;

namespace EdpPlatform.Platform.Simulation.Placement;

/// <summary>The agents of one run, wherever they live. Its members throw <see cref="SolverFailure"/> for a fault of the plugin's.</summary>
internal interface IAgentPool : IDisposable
{
    /// <summary>What the agents had at the end of the last round.</summary>
    Observation Observation { get; }

    /// <summary>Whether every agent that is present said so after its last step.</summary>
    bool AreAllDone { get; }

    /// <summary>The messages of all rounds so far.</summary>
    MessageCounts Traffic { get; }

    /// <summary>Applies an event between two rounds. From the next on, the schedule of an agent that has left is zero.</summary>
    void Change(int round, Presence presence, IReadOnlyList<AgentChange> changes);

    /// <summary>Steps every agent that is present once. In a simulation, each first gets its own measurement.</summary>
    void Step(int round, Measurements? measured = null);

    /// <summary>What is too dear to gather every round.</summary>
    PoolReport Report();
}

/// <summary>Decides where a run's agents live.</summary>
internal interface IAgentPlacement
{
    /// <param name="plan">The agents to start.</param>
    /// <param name="startHere">Starts a plan's agents in this process, under the run's watchdog.</param>
    /// <param name="cancellation">Set when the user stops the run.</param>
    IAgentPool Start(AgentPlan plan, Func<AgentPlan, IAgentPool> startHere, CancellationToken cancellation);

    /// <summary>Those of a run's agents that other programs play; null when its plugin plays them all.</summary>
    OutsideAgents? Outside(IReadOnlyList<string> agentIds);
}

/// <summary>All that it takes to start a run's agents.</summary>
internal sealed record AgentPlan(
    SolverBuild Build, IDistributedSolver Solver, CommunicationGraph Graph, Presence Presence, IReadOnlyList<AgentContext> Contexts)
{
    /// <summary>How long one call into an agent may take; null for the default.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Takes what agents logged in one round, in the agents' order. The list is reused.</summary>
    public Action<List<LogLine>>? OnLog { get; init; }

    /// <summary>Whether the agents are to run on a clock. The rounds of their faults then count from its start.</summary>
    public bool IsOfSimulation { get; init; }

    public int Steps => Contexts[0].Steps;

    public int Rows => Contexts[0].Rows;

    /// <summary>Where the schedules of some of its agents, at least one, lie in an <see cref="Observation"/>.</summary>
    public Range SchedulesOf(Range contexts)
    {
        var (first, count) = contexts.GetOffsetAndLength(Contexts.Count);
        var last = Contexts[first + count - 1].SchedulePlace;
        return Contexts[first].SchedulePlace.Start..(last.Start + last.Length);
    }
}

/// <summary>A solver's name, and what tells two builds of it apart.</summary>
internal sealed record SolverBuild(string Name, string Id);

/// <summary>An agent's unit and share of demand, from some round on.</summary>
internal sealed record AgentChange(int Agent, Unit Unit, ImmutableArray<double> DemandShareMw);

/// <summary>
/// Every agent's schedule and prices, agent by agent. Units' agents come first, in the units' order; a bus's has all its units.
/// </summary>
internal sealed record Observation(double[] ScheduleMw, double[] Prices);

/// <summary>What all agents measure at one instant, by agent.</summary>
internal sealed record Measurements(double NominalHz, Sensed[] Agents)
{
    public double Seconds { get; set; }
}

/// <summary>What one agent measures, and its unit's limits just then.</summary>
internal readonly record struct Sensed(double FrequencyHz, double OutputMw, double MinMw, double MaxMw);

/// <summary>A figure that an agent gave of its own accord.</summary>
internal readonly record struct Reading(int Agent, string Name, double Value);

/// <summary>What an agent says of commitment and reserve. Either list may be empty.</summary>
internal sealed record CommitmentReport(int Agent, bool[] On, double[] ReservePrices);

/// <summary>A line that an agent wrote to its log.</summary>
internal sealed record LogLine(int Agent, int Round, string Text);

/// <summary>Totals of traffic, line prices, and each agent's readings in the agents' order.</summary>
internal sealed record PoolReport(MessageCounts Messages, IReadOnlyList<LinePrice> LinePrices, IReadOnlyList<Reading> Readings)
{
    /// <summary>Those of the agents that have one.</summary>
    public IReadOnlyList<CommitmentReport> CommitmentReports { get; init; } = [];

    /// <summary>The report of several pools' agents together.</summary>
    public static PoolReport Join(List<PoolReport> reports, bool areOfBuses) => new(
        reports.Aggregate(MessageCounts.None, (sum, report) => sum.Plus(report.Messages)),
        areOfBuses
            ? [.. reports.SelectMany(report => report.LinePrices)]
            : reports.Find(report => report.LinePrices.Count > 0)?.LinePrices ?? [],
        [.. reports.SelectMany(report => report.Readings)])
    {
        CommitmentReports = [.. reports.SelectMany(report => report.CommitmentReports)],
    };
}
