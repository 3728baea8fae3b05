namespace EdpPlatform.Platform.Scenarios;

/// <summary>What ties a network's rounds to real time.</summary>
internal sealed record NetworkClock
{
    public const double DefaultRoundSeconds = 0.1;

    /// <summary>From a millisecond to a day.</summary>
    public const double LeastRoundSeconds = 1e-3;
    public const double MostRoundSeconds = 86_400;

    public static readonly string[] Keys = ["roundSeconds", "latencyMs", "bitsPerSecond", "queueMessages"];

    /// <summary>Room for a burst, and little enough that what gets through a link that is too slow is still news.</summary>
    private const int DefaultQueueMessages = 8;

    /// <summary>300 ms is three rounds of 0.1 s, though not in floating point.</summary>
    private const double RoundingRounds = 1e-9;

    /// <summary>Null when nobody gave one.</summary>
    public double? GivenRoundSeconds { get; init; }

    public double RoundSeconds => GivenRoundSeconds ?? DefaultRoundSeconds;

    /// <summary>That of links which have none of their own.</summary>
    public Latency Latency { get; init; }

    /// <summary>Each link's capacity; null for no limit.</summary>
    public double? BitsPerSecond { get; init; }

    /// <summary>The messages that may wait at a link, beside the one that it is sending.</summary>
    public int QueueMessages { get; init; } = DefaultQueueMessages;

    public static NetworkClock Read(JsonInput network) => new()
    {
        GivenRoundSeconds = network["roundSeconds"] is { } seconds ? ReadRoundSeconds(seconds) : null,
        Latency = network["latencyMs"] is { } latency ? Latency.Read(latency) : default,
        BitsPerSecond = network["bitsPerSecond"]?.Positive(),
        QueueMessages = network["queueMessages"]?.Whole(1, Limits.DelayRounds) ?? DefaultQueueMessages,
    };

    /// <summary>The rounds that pass during some time. A message that takes it is read that many later than the next.</summary>
    public int WholeRoundsIn(double seconds) => (int)Math.Min(Limits.Rounds, seconds / RoundSeconds + RoundingRounds);

    private static double ReadRoundSeconds(JsonInput seconds) => seconds.Number() is >= LeastRoundSeconds and <= MostRoundSeconds
        ? seconds.RawNumber
        : throw seconds.Error($"{seconds.RawNumber} is out of range. Give from {LeastRoundSeconds} to {MostRoundSeconds:N0} seconds.");
}
