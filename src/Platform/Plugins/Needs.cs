using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Plugins;

/// <summary>What a run asks of its solver, each with the unit or link that asks it.</summary>
internal sealed class Needs
{
    /// <summary>Those that a central solver has to claim too.</summary>
    public const Capabilities OfProblems =
        Capabilities.CostsWithoutCurvature | Capabilities.LineLimits | Capabilities.Commitment | Capabilities.Reserve
        | Capabilities.Limits;

    private readonly List<(Capabilities Capability, string Cause)> _needs = [];

    public Needs(IReadOnlyList<Phase> phases, bool lineLimits, CommunicationGraph? graph)
    {
        if (phases.SelectMany(phase => phase.Problem.Units).FirstOrDefault(unit => !unit.HasCurvature()) is { } flat)
        {
            Add(Capabilities.CostsWithoutCurvature, $"needs strictly convex costs, and the cost of {flat.Id} has no curvature somewhere "
                + "(such as a linear or piecewise cost, or 'unservedPrice')");
        }

        if (lineLimits)
        {
            Add(Capabilities.LineLimits, "cannot enforce line limits");
        }

        if (phases.SelectMany(phase => phase.Problem.Units).FirstOrDefault(unit => unit.MayBeOff) is { } free)
        {
            Add(Capabilities.Commitment, $"cannot choose which units run, and {free.Id} may be off");
        }

        if (!phases[0].Problem.ReserveMw.IsEmpty)
        {
            Add(Capabilities.Reserve, "cannot hold reserve");
        }

        if (phases[0].FurtherRows is [var rows, ..])
        {
            Add(Capabilities.Limits, $"cannot enforce {rows.Describe(0)}");
        }

        if (graph is not null)
        {
            AddLinks(graph);
            AddEvents(phases);
        }
    }

    /// <summary>Why the run does not suit agents at buses; null when it does.</summary>
    public required string? AgainstBuses { get; init; }

    /// <summary>Adds the need of <c>--stop agents</c>.</summary>
    public void AddStopping() => Add(Capabilities.StopsItself, "has no stop test of its own, which --stop agents needs");

    /// <summary>Adds those of a simulation.</summary>
    public void AddSimulation(IEnumerable<Disturbance> disturbances)
    {
        Add(Capabilities.LiveChanges, "cannot follow changes mid-run, which a simulation brings in every round");
        if (disturbances.FirstOrDefault(disturbance => disturbance.Membership.FirstOut is not null) is { } leaving)
        {
            AddLeaving(leaving.Membership, $"at {leaving.AtSeconds} s");
        }
    }

    /// <summary>Refuses a solver that lacks any of them, and names those that lack none.</summary>
    public void Require(InstalledSolver solver, IEnumerable<InstalledSolver> installed)
    {
        if (Unmet(solver) is { Count: > 0 } causes)
        {
            var able = installed.Where(AreMetBy).Select(other => other.Info.Name).ToList();
            var reason = $"{solver.Info.Name} {string.Join("; it also ", causes)}.";
            var wayOut = able.Count > 0
                ? $"Solvers that can take this scenario: {string.Join(", ", able)}."
                : "No installed solver can take this scenario.";
            throw new InputException($"{reason} {wayOut}{CommitmentAdvice(solver)}", new SolverRefusedException(reason));
        }
    }

    public bool AreMetBy(InstalledSolver solver) => Unmet(solver).Count == 0;

    private string CommitmentAdvice(InstalledSolver solver)
    {
        var lacking = _needs.Select(need => need.Capability).Where(need => !solver.Info.Capabilities.HasFlag(need)).ToList();
        var proviso = lacking.Contains(Capabilities.Reserve) ? ", on a day that needs no reserve" : "";
        return lacking.Contains(Capabilities.Commitment)
            ? $" Or run one of those with --out DIR, and give {solver.Info.Name} its choice with --commitment-from DIR/result.json{proviso}."
            : "";
    }

    private List<string> Unmet(InstalledSolver solver)
    {
        // Agents are not told of limits, whatever their solver claims. A central solver has no network to cope with.
        var claims = solver.Info.Capabilities;
        var has = solver.IsDistributed ? claims & ~Capabilities.Limits : claims | ~OfProblems;
        if (solver is { IsDistributed: true, Info.HasAgentAtEveryBus: true } && AgainstBuses is not null)
        {
            return [AgainstBuses];
        }

        return _needs.FindAll(need => !has.HasFlag(need.Capability)).ConvertAll(need => need.Cause);
    }

    private void AddLinks(CommunicationGraph graph)
    {
        AddLink(Capabilities.OneWayLinks, "two-way links", graph.FirstOneWay, "is one-way");
        AddLink(Capabilities.ChangingLinks, "fixed links", graph.FirstChanging, "is up in some rounds only");
        var hasQueues = graph.Clock.BitsPerSecond is not null;
        AddLink(Capabilities.Loss, "every message to arrive", graph.FirstLossy, hasQueues ? "has a queue that may fill" : "has loss");
        AddLink(Capabilities.Delay, "messages on time", graph.FirstDelayed, hasQueues ? "has a limited capacity" : "has delay");
        if (graph.Impairments.Activation is < 1 and var activation)
        {
            Add(Capabilities.Asynchrony, $"needs every agent awake in every round, and the activation is {activation}");
        }

        void AddLink(Capabilities capability, string need, Link? link, string fault)
        {
            if (link is not null)
            {
                Add(capability, $"needs {need}, and the link {graph.Describe(link)} {fault}");
            }
        }
    }

    private void AddEvents(IReadOnlyList<Phase> phases)
    {
        if (phases.Count > 1)
        {
            Add(Capabilities.LiveChanges, $"cannot follow changes mid-run, and there is an event at round {phases[1].StartRound}");
        }

        if (phases.FirstOrDefault(phase => phase.Membership.FirstOut is not null) is { } leaving)
        {
            AddLeaving(leaving.Membership, $"at round {leaving.StartRound}");
        }
    }

    private void AddLeaving(Membership membership, string when) =>
        Add(Capabilities.LeavingAgents, $"needs all agents and links to stay, and {membership.FirstOut} leaves {when}");

    private void Add(Capabilities capability, string cause) => _needs.Add((capability, cause));
}
