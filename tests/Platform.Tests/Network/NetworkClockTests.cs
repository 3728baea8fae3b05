using CsCheck;

namespace EdpPlatform.Platform.Tests.Network;

public class NetworkClockTests
{
    private const string Pair = $$"""{"demand": {"mw": 100}, {{TwoUnits}}}""";

    [Theory]
    [InlineData(0, 0.1, 1)]
    [InlineData(99, 0.1, 1)]
    [InlineData(100, 0.1, 2)]
    [InlineData(300, 0.1, 4)]
    [InlineData(2_500, 1, 3)]
    public void A_message_is_read_in_the_first_round_after_it_arrives(double latencyMs, double roundSeconds, int rounds) => Assert.All(
        Exchange(new() { Latency = new(latencyMs), RoundSeconds = roundSeconds, Rounds = 10 }).Heard,
        message => Assert.Equal(rounds, message.Read - message.Sent));

    [Fact]
    public void A_range_of_latencies_is_drawn_evenly() => Gen.Long[1, 1_000].Holds(3, seed =>
    {
        var heard = Exchange(new() { Latency = new(100, 500), Seed = seed, Rounds = 4_000 }).Heard;
        var shares = heard.CountBy(message => message.Read - message.Sent).OrderBy(count => count.Key).ToList();
        Assert.Equal([2, 3, 4, 5], shares.Select(count => count.Key));

        // Four standard deviations of such a share.
        Assert.All(shares, count => Assert.Equal(0.25, (double)count.Value / heard.Count, 0.028));
    });

    [Fact]
    public void A_link_carries_no_more_than_its_capacity_and_drops_its_oldest() => Gen.Int[2, 9].Holds(4, roundsPerMessage =>
    {
        const int Rounds = 400;
        const int QueueMessages = 8;
        var (heard, result) = Exchange(new() { BitsPerSecond = 64 / (0.1 * roundsPerMessage), Rounds = Rounds });
        Assert.InRange(heard.Count, Rounds / roundsPerMessage - 2, Rounds / roundsPerMessage);
        Assert.InRange(heard[^1].Read - heard[^1].Sent, QueueMessages, QueueMessages + roundsPerMessage + 1);
        Assert.InRange(Rounds - heard.Count - result.Messages.Dropped, QueueMessages, QueueMessages + 2);
    });

    [Fact]
    public void A_link_with_room_loses_nothing() =>
        Assert.Equal(Enumerable.Range(0, 19), Exchange(new() { BitsPerSecond = 1_000, Rounds = 20 }).Heard.Select(message => message.Sent));

    [Fact]
    public void A_run_tells_its_time_on_the_network()
    {
        var json = System.Text.Json.Nodes.JsonNode.Parse(Exchange(new() { RoundSeconds = 0.25, Rounds = 10 }).Result.ToJson());
        Assert.Equal(2.5, (double)json["networkSeconds"]);
    }

    [Fact]
    public void A_partition_that_heals_is_an_experiment()
    {
        var events = """
            "events": [{"round": 5, "linksDown": [{"from": "A", "to": "B"}]}, {"round": 60, "linksUp": [{"from": "A", "to": "B"}]}]
            """;
        AssertOptimal(5_500.0 / 3, Run($$"""{"demand": {"mw": 100}, {{TwoUnits}}, {{events}} }""", "primal-dual"));
    }

    private static (List<(int Sent, int Read)> Heard, RunResult Result) Exchange(RunOptions options)
    {
        List<(int, int)> heard = [];
        var result = RunWith(new Scripted(context => context.Index == 0 ? Send : Hear), Pair, options);
        Assert.NotEmpty(heard);
        return (heard, result);

        static void Send(IMailbox mail, ScriptedAgent agent) => mail.Send(0, 1)[0] = mail.Round;

        void Hear(IMailbox mail, ScriptedAgent agent) =>
            heard.AddRange(mail.Inbox.ToArray().Select(message => ((int)message.Values[0], mail.Round)));
    }
}
