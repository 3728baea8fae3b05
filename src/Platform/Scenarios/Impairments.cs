namespace EdpPlatform.Platform.Scenarios;

/// <summary>What befalls agents, and the numbers that they send, beyond loss and delay.</summary>
internal sealed record Impairments
{
    public const int FullBits = 64;
    public static readonly string[] Keys = ["activation", "noise", "bits", "faultyAgents"];

    /// <summary>Noise beyond this leaves nothing of a number, and is more likely a percentage.</summary>
    public const double MostNoise = 1;

    /// <summary>The chance that an agent wakes in a round.</summary>
    public double Activation { get; init; } = 1;

    /// <summary>The standard deviation of the relative error of each number sent.</summary>
    public double Noise { get; init; }

    /// <summary>The width of a number on a link.</summary>
    public int Bits { get; init; } = FullBits;

    public IReadOnlyList<FaultyAgent> FaultyAgents { get; init; } = [];

    /// <summary>Whether some number may arrive other than it was meant.</summary>
    public bool ChangesNumbers => Noise > 0 || Bits != FullBits || FaultyAgents.Any(agent => agent.Fault != AgentFault.Silent);

    /// <summary>Whether a round may bring no fresh word from a neighbour.</summary>
    public bool WithholdsNews => Activation < 1 || FaultyAgents.Any(agent => agent.Fault != AgentFault.Scale);

    public static bool IsWidth(double bits) => bits is 16 or 32 or FullBits;

    public static Impairments Read(JsonInput network, AgentNames agents) => new()
    {
        Activation = network["activation"]?.Share() ?? 1,
        Noise = network["noise"] is { } noise ? ReadNoise(noise) : 0,
        Bits = network["bits"] is { } bits ? ReadBits(bits) : FullBits,
        FaultyAgents = ReadFaultyAgents(network["faultyAgents"]?.Items() ?? [], agents),
    };

    private static double ReadNoise(JsonInput noise) => noise.NotNegative() <= MostNoise
        ? noise.RawNumber
        : throw noise.Error($"{noise.RawNumber} is above {MostNoise}. Give a share of each number, such as 0.01 for 1%.");

    private static int ReadBits(JsonInput bits) => IsWidth(bits.Number())
        ? (int)bits.RawNumber
        : throw bits.Error($"there is no float of {bits.RawNumber} bits. Give 64, 32 or 16.");

    private static List<FaultyAgent> ReadFaultyAgents(List<JsonInput> entries, AgentNames agents)
    {
        List<FaultyAgent> read = [];
        foreach (var entry in entries)
        {
            entry.WithKeys("id", "fromRound", "toRound", "silent", "replay", "scale");
            var agent = new FaultyAgent(agents.Resolve(entry.Required("id")), ReadFault(entry))
            {
                FromRound = entry["fromRound"]?.Whole(0, Limits.Rounds) ?? 0,
                ToRound = entry["toRound"]?.Whole(0, Limits.Rounds),
                Scale = entry["scale"]?.Number() ?? 1,
            };
            read.Add(agent.Objection(read) is { } objection ? throw entry.Error(objection) : agent);
        }

        return read;
    }

    private static AgentFault ReadFault(JsonInput entry) =>
        (entry["silent"]?.Flag() ?? false, entry["replay"]?.Flag() ?? false, entry["scale"] is not null) switch
        {
            (true, false, false) => AgentFault.Silent,
            (false, true, false) => AgentFault.Replay,
            (false, false, true) => AgentFault.Scale,
            _ => throw entry.Error("give it exactly one of \"silent\": true, \"replay\": true, or \"scale\" with a factor."),
        };
}
