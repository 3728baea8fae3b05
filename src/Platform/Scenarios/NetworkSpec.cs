namespace EdpPlatform.Platform.Scenarios;

/// <summary>The communication network as the scenario describes it. The seed turns it into a graph.</summary>
internal sealed record NetworkSpec
{
    public static readonly string[] Topologies = ["random", "random-directed", "ring", "directed-ring", "complete", "grid"];

    public string Topology { get; init; } = "random";

    public double Degree { get; init; } = 4;

    /// <summary>Explicit links, in place of the topology.</summary>
    public IReadOnlyList<LinkSpec>? Links { get; init; }

    public int Period { get; init; } = 1;

    /// <summary>The chance that a link is up in a round, drawn afresh for each link and round.</summary>
    public double Availability { get; init; } = 1;

    public double Loss { get; init; }

    public int MaxDelay { get; init; }

    /// <summary>The seed of the links; null for the run's.</summary>
    public long? GraphSeed { get; init; }

    /// <summary>Whether the user chose the links or their topology.</summary>
    public bool IsChosen { get; init; }

    public Impairments Impairments { get; init; } = new();

    public NetworkClock Clock { get; init; } = new();

    /// <summary>Whether the user has said anything of real time.</summary>
    public bool IsTimed => Clock != new NetworkClock() || Links?.Any(link => link.Latency is not null) == true;

    public static NetworkSpec Read(JsonInput? network, AgentNames agents)
    {
        string[] keys =
            ["topology", "degree", "links", "period", "availability", "loss", "maxDelay", "graphSeed", .. Impairments.Keys, .. NetworkClock.Keys];
        if (network?.WithKeys(keys) is null)
        {
            return new();
        }

        var period = network["period"]?.Whole(1, Limits.Period) ?? 1;
        if (network["links"] is not null && (network["topology"] ?? network["degree"]) is { } rival)
        {
            throw rival.Error("give either 'links' or a topology, not both.");
        }

        return new()
        {
            Topology = network["topology"]?.OneOf(Topologies) ?? "random",
            IsChosen = (network["topology"] ?? network["links"]) is not null,
            Degree = network["degree"]?.Positive() ?? 4,
            Links = network["links"] is { } links ? ReadLinks(links, agents, period) : null,
            Period = period,
            Availability = network["availability"]?.Share() ?? 1,
            Loss = network["loss"] is { } loss ? ReadLoss(loss) : 0,
            MaxDelay = network["maxDelay"]?.Whole(0, Limits.DelayRounds) ?? 0,
            GraphSeed = network["graphSeed"] is { } seed ? ReadSeed(seed) : null,
            Impairments = Impairments.Read(network, agents),
            Clock = NetworkClock.Read(network),
        };
    }

    private static long ReadSeed(JsonInput seed) => double.IsInteger(seed.Number())
        ? (long)seed.RawNumber
        : throw seed.Error($"{seed.RawNumber} is not a whole number. Give one, such as 7.");

    private static double ReadLoss(JsonInput loss) =>
        loss.Number() is >= 0 and <= 1
            ? loss.RawNumber
            : throw loss.Error($"{loss.RawNumber} is not a probability. Give a number from 0 to 1, such as 0.3.");

    private static List<LinkSpec> ReadLinks(JsonInput links, AgentNames agents, int period)
    {
        if (links.Items().Count > Limits.Links)
        {
            throw links.Error($"it is beyond the limit of {Limits.Links:N0} links. Use a sparser network.");
        }

        var seen = new HashSet<(int, int)>();
        return links.Items().ConvertAll(link =>
        {
            link.WithKeys("from", "to", "loss", "delay", "phases", "latencyMs");
            int from = agents.UnitIndex(link.Required("from"));
            int to = agents.UnitIndex(link.Required("to"));
            if (from == to)
            {
                throw link.Error("it leads from an agent to itself. Remove it.");
            }

            if (!seen.Add((from, to)))
            {
                throw link.Error("this link is listed twice. Keep one, with all its phases.");
            }

            int[]? phases = link["phases"] is { } list ? [.. list.Items().ConvertAll(phase => ReadPhase(phase, period))] : null;
            if (phases is [])
            {
                throw link.Error("its list of phases is empty, so it is never up. Remove the link, or give a phase.");
            }

            double? ownLoss = link["loss"] is { } loss ? ReadLoss(loss) : null;
            var delayRounds = link["delay"]?.Whole(0, Limits.DelayRounds) ?? 0;
            return new LinkSpec(from, to, ownLoss, delayRounds, phases)
            {
                Latency = link["latencyMs"] is { } latency ? Latency.Read(latency) : null,
            };
        });
    }

    private static int ReadPhase(JsonInput phase, int period) => phase.Whole(0, int.MaxValue) < period
        ? (int)phase.RawNumber
        : throw phase.Error(
            $"phase {phase.RawNumber} never comes in a period of {period}. Phases count from 0; raise the network's 'period'.");
}

/// <summary>A one-way link between two agents.</summary>
/// <param name="From">The sender.</param>
/// <param name="To">The receiver.</param>
/// <param name="Loss">Its own chance of losing a message; null for the network's.</param>
/// <param name="Delay">The rounds that each message is late, before the network's random delay.</param>
/// <param name="Phases">The rounds of the period in which it is up; null for all, and empty for one that the seed picks.</param>
internal sealed record LinkSpec(int From, int To, double? Loss = null, int Delay = 0, int[]? Phases = null)
{
    /// <summary>Its own; null for the network's.</summary>
    public Latency? Latency { get; init; }
}
