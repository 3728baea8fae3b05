namespace EdpPlatform.Sdk;

/// <summary>What a solver says of itself. The host refuses a scenario that needs more than it claims.</summary>
/// <param name="Name">Its name on the command line: lower-case letters, digits and hyphens.</param>
/// <param name="Description">One line for <c>edp plugins list</c>.</param>
public sealed record SolverInfo(string Name, string Description)
{
    /// <summary>What it can take beyond strictly convex costs on fixed, reliable, two-way links.</summary>
    public Capabilities Capabilities { get; init; }

    /// <summary>
    /// False for a method that comes to rest near the optimum, not at it. With no commitment to choose, only such a solver can end
    /// <c>approximate</c>.
    /// </summary>
    public bool IsExact { get; init; } = true;

    /// <summary>
    /// Asks for an agent at every bus of the grid, in place of one for each unit. Each is given its <see cref="AgentContext.Bus"/>,
    /// and talks along its branches. Such a solver takes no pools and no events.
    /// </summary>
    public bool HasAgentAtEveryBus { get; init; }

    /// <summary>
    /// Offers a central solver for the host's own questions, such as why a day is infeasible. A built-in solver's offer comes first.
    /// </summary>
    public bool IsReference { get; init; }

    /// <summary>What users may set with <c>--set</c> or in <c>plugins.json</c>.</summary>
    public IReadOnlyList<Parameter> Parameters { get; init; } = [];
}

/// <summary>What a scenario may ask of a solver. Those about links do not apply to a central solver.</summary>
[Flags]
public enum Capabilities
{
    /// <summary>Strictly convex costs on fixed, reliable, two-way links.</summary>
    None = 0,

    /// <summary>Links that have no link back.</summary>
    OneWayLinks = 1,

    /// <summary>Links that are up in some rounds only.</summary>
    ChangingLinks = 2,

    /// <summary>Messages that are lost.</summary>
    Loss = 4,

    /// <summary>Messages that arrive late and out of order.</summary>
    Delay = 8,

    /// <summary>Linear and piecewise-linear costs, and others that are flat somewhere.</summary>
    CostsWithoutCurvature = 16,

    /// <summary>Limits on line flows.</summary>
    LineLimits = 32,

    /// <summary>Limits, costs and demand that change mid-run, through <see cref="IAgent.Change"/>.</summary>
    LiveChanges = 64,

    /// <summary>Agents and links that leave and return mid-run; see <see cref="IMailbox.IsPresent"/>.</summary>
    LeavingAgents = 128,

    /// <summary>Agents that sleep through some rounds. Their mail waits, and <see cref="IMailbox.Round"/> jumps.</summary>
    Asynchrony = 256,

    /// <summary>Runs that end when every agent says <see cref="IAgent.IsDone"/>; see <see cref="StopTest"/>.</summary>
    StopsItself = 512,

    /// <summary>Generators that may be off; see <see cref="Generator.Commitment"/> and <see cref="CommittedResponse"/>.</summary>
    Commitment = 1024,

    /// <summary>A need for spinning reserve; see <see cref="DispatchProblem.ReserveMw"/>.</summary>
    Reserve = 2048,

    /// <summary>Interfaces, energy budgets and emission caps; see <see cref="DispatchProblem.FurtherRows"/>. For central solvers.</summary>
    Limits = 4096,
}
