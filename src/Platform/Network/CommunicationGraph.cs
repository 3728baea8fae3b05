using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Network;

/// <summary>
/// The agents' links and what befalls a message on each. Every draw depends on the seed, the link and the round alone,
/// so the fate of a message is the same on any thread or machine.
/// </summary>
internal sealed class CommunicationGraph
{
    public const int Lost = -1;

    // Each link has a stream of random numbers for each kind of draw. Those that are no link's have negative numbers.
    private const int AvailabilityDraw = 0;
    private const int LossDraw = 1;
    private const int DelayDraw = 2;
    private const long DrawsPerLink = 3;
    private const long PhaseStream = -2;
    private const long FirstWakeStream = -(1L << 32);
    private const long FirstNoiseStream = -(2L << 32);
    private const long FirstLatencyStream = -(3L << 32);

    /// <summary>A round has room for this many noise draws on a link: two for each number of the longest message.</summary>
    private const long NoiseDrawsPerRound = 1L << 27;

    public CommunicationGraph(
        IReadOnlyList<string> agentIds, Link[] links, int period, double availability, int maxDelay, long seed, NetworkClock clock)
    {
        Clock = clock;
        DelayRounds = Array.ConvertAll(links, link => DelayRange(link, maxDelay, clock));
        AgentIds = agentIds;
        Links = links;
        Period = period;
        Availability = availability;
        MaxDelay = maxDelay;
        Seed = seed;
        GraphSeed = seed;
        var ports = new SortedList<int, Port>[agentIds.Count];
        for (var agent = 0; agent < ports.Length; agent++)
        {
            ports[agent] = [];
        }

        for (var l = 0; l < links.Length; l++)
        {
            var link = links[l];
            PortOf(link.From, link.To).Out = l;
            PortOf(link.To, link.From).In = l;
            LongestDelay = Math.Max(LongestDelay, DelayRounds[l].Most);
        }

        Ports = Array.ConvertAll(ports, byPeer => byPeer.Values.ToArray());

        Port PortOf(int agent, int peer) => ports[agent].TryGetValue(peer, out var port) ? port : ports[agent][peer] = new(peer);
    }

    public IReadOnlyList<string> AgentIds { get; }

    public Link[] Links { get; }

    /// <summary>For each agent, its neighbours by rising number.</summary>
    public Port[][] Ports { get; }

    public int Period { get; }

    public double Availability { get; }

    public int MaxDelay { get; }

    /// <summary>The seed of the faults.</summary>
    public long Seed { get; }

    /// <summary>The seed from which the links were drawn.</summary>
    public long GraphSeed { get; private init; }

    public Impairments Impairments { get; init; } = new();

    /// <summary>Null unless the agents are a grid's buses.</summary>
    public IReadOnlyList<AgentBus>? Buses { get; private init; }

    public NetworkClock Clock { get; }

    /// <summary>For each link, the rounds by which a message that leaves it may come later than the next.</summary>
    public (int Least, int Most)[] DelayRounds { get; }

    public int LongestDelay { get; }

    public Link? FirstOneWay => Array.Find(Links, link => Array.Find(Ports[link.From], port => port.Peer == link.To)?.In < 0);

    public Link? FirstChanging => Array.Find(Links, link => Availability < 1 || link.Phases?.Distinct().Count() < Period);

    public Link? FirstLossy => Array.Find(Links, link => link.Loss > 0 || Clock.BitsPerSecond is not null);

    public Link? FirstDelayed => Links.Where((_, link) => DelayRounds[link].Most > 0).FirstOrDefault();

    public bool IsReliable => (FirstChanging ?? FirstLossy ?? FirstDelayed) is null && !Impairments.WithholdsNews;

    public static CommunicationGraph Build(NetworkSpec spec, Scenario scenario, AgentNames names, long seed)
    {
        var specs = spec.Links
            ?? (spec.Topology == "grid"
                ? Topology.AlongLines(scenario, names)
                : Topology.Links(spec.Topology, names.UnitCount, spec.Degree, spec.GraphSeed ?? seed));
        return Build(spec, names.Ids, specs, seed, buses: null);
    }

    public static CommunicationGraph Build(
        NetworkSpec spec, IReadOnlyList<string> ids, IReadOnlyList<LinkSpec> specs, long seed, IReadOnlyList<AgentBus>? buses)
    {
        var graphSeed = spec.GraphSeed ?? seed;
        var links = new Link[specs.Count];
        for (var l = 0; l < links.Length; l++)
        {
            var (from, to, loss, delay, phases) = specs[l];

            // Both ways of a pair take the same phase, so that a two-way link stays two-way.
            if (phases is [] || (spec.Links is null && spec.Period > 1))
            {
                var pair = ((long)Math.Min(from, to) << 32) + Math.Max(from, to);
                phases = [(int)(SeededRandom.Uniform(graphSeed, PhaseStream, pair) * spec.Period)];
            }

            links[l] = new Link(from, to, loss ?? spec.Loss, delay, phases) { Latency = specs[l].Latency ?? spec.Clock.Latency };
        }

        if (spec.Impairments.FaultyAgents.FirstOrDefault(agent => !ids.Contains(agent.Id)) is { Id: var stranger })
        {
            throw new InputException(
                $"The faulty agent '{stranger}' is not in this network, where buses are agents only under the grid topology. "
                + Spelling.Suggest(stranger, ids));
        }

        if (Array.Find(links, link => spec.Clock.WholeRoundsIn(link.Latency.SecondsAt(1)) > Limits.DelayRounds) is { } slow)
        {
            throw new InputException(
                $"A latency of {slow.Latency.MostMs:N0} ms is beyond the limit of {Limits.DelayRounds:N0} rounds of "
                + $"{spec.Clock.RoundSeconds} s. Lower it, or raise 'roundSeconds'.");
        }

        return new CommunicationGraph(ids, links, spec.Period, spec.Availability, spec.MaxDelay, seed, spec.Clock)
        {
            GraphSeed = graphSeed,
            Buses = buses,
            Impairments = spec.Impairments,
        };
    }

    /// <summary>The same network with its faults drawn from the links' seed: a sample that is the same for every run on it.</summary>
    public CommunicationGraph WithTypicalFaults() => GraphSeed == Seed
        ? this
        : new CommunicationGraph(AgentIds, Links, Period, Availability, MaxDelay, GraphSeed, Clock) { Impairments = Impairments, Buses = Buses };

    /// <summary>Everyone is awake in the first round, so that every agent has a schedule.</summary>
    public bool IsAwake(int agent, int round) => Impairments.Activation == 1
        || round == 0
        || SeededRandom.Uniform(Seed, FirstWakeStream - agent, round) < Impairments.Activation;

    /// <summary>The standard normal draw for one number of a message.</summary>
    public double NoiseDraw(int link, int round, int place) =>
        NormalDraw.At(Seed, FirstNoiseStream - link, round * NoiseDrawsPerRound + 2L * place);

    public bool IsUp(int link, int round)
    {
        var isInPhase = Links[link].Phases is not { } phases || Array.IndexOf(phases, round % Period) >= 0;
        return isInPhase && (Availability == 1 || Draw(link, AvailabilityDraw, round) < Availability);
    }

    /// <summary>The round in which a message arrives, or <see cref="Lost"/>.</summary>
    /// <param name="link">Its link.</param>
    /// <param name="sentRound">The round in which its last bit leaves.</param>
    /// <param name="secondsIntoRound">When in that round.</param>
    public int ArrivalRound(int link, int sentRound, double secondsIntoRound = 0)
    {
        var own = Links[link];
        if (own.Loss > 0 && Draw(link, LossDraw, sentRound) < own.Loss)
        {
            return Lost;
        }

        var (least, most) = DelayRounds[link];
        if (least == most)
        {
            return sentRound + 1 + least;
        }

        var randomDelay = (int)(Draw(link, DelayDraw, sentRound) * (MaxDelay + 1));
        var share = own.Latency.LeastMs < own.Latency.MostMs ? SeededRandom.Uniform(Seed, FirstLatencyStream - link, sentRound) : 0;
        var latencyRounds = Clock.WholeRoundsIn(secondsIntoRound + own.Latency.SecondsAt(share));
        return sentRound + 1 + own.Delay + randomDelay + latencyRounds;
    }

    public string Describe(Link link) => $"{AgentIds[link.From]} → {AgentIds[link.To]}";

    private static (int Least, int Most) DelayRange(Link link, int maxDelay, NetworkClock clock)
    {
        // On a link of limited capacity, a message may leave late in its round.
        var lateStart = clock.BitsPerSecond is null ? 0 : 1;
        return (
            link.Delay + clock.WholeRoundsIn(link.Latency.SecondsAt(0)),
            link.Delay + clock.WholeRoundsIn(link.Latency.SecondsAt(1)) + lateStart + maxDelay);
    }

    private double Draw(int link, int kind, int round) => SeededRandom.Uniform(Seed, DrawsPerLink * link + kind, round);
}

/// <summary>The bus of an agent: the island that it is in, and how many units it has.</summary>
internal sealed record AgentBus(int Island, int Units);

/// <summary>A one-way link; with no phases it is up in every round of the period.</summary>
internal sealed record Link(int From, int To, double Loss, int Delay, int[]? Phases)
{
    public Latency Latency { get; init; }
}

/// <summary>An agent's links with one neighbour; -1 where there is none.</summary>
internal sealed class Port(int peer)
{
    public int Peer => peer;

    public int Out { get; set; } = -1;

    public int In { get; set; } = -1;
}
