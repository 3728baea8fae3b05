using System.Collections.Immutable;
using System.Text.Json.Nodes;
using EdpPlatform.Platform.Simulation.Placement;
using static EdpPlatform.Transport.Nats.JsonParts;

namespace EdpPlatform.Transport.Nats;

/// <summary>
/// Stands in for an agent that is another program, in any language. The simulated network stays on this side, so the program
/// only turns each round's inbox into an outbox, a schedule and prices.
/// </summary>
internal sealed class OutsideAgent(Node node, string peer, AgentContext context) : IAgent
{
    private readonly string _channelId = Protocol.NewId();
    private double[] _scheduleMw = [];
    private double[] _prices = [];
    private bool[] _on = [];
    private double[] _reservePrices = [];
    private int _round = -1;

    public ReadOnlySpan<double> ScheduleMw => _scheduleMw;

    public ReadOnlySpan<double> Prices => _prices;

    public ReadOnlySpan<bool> On => _on;

    public ReadOnlySpan<double> ReservePrices => _reservePrices;

    public IReadOnlyList<LinePrice> LinePrices { get; private set; } = [];

    public bool IsDone { get; private set; }

    public IReadOnlyDictionary<string, double> Readings { get; private set; } = new Dictionary<string, double>();

    /// <summary>A solver whose agents of the given ids are the outside processes at the given nodes.</summary>
    public static IDistributedSolver Among(IDistributedSolver solver, Node node, Dictionary<string, string> outside) =>
        outside.Count == 0 ? solver : new Mixed(solver, node, outside);

    public void Step(IMailbox mail)
    {
        _round = mail.Round;
        var neighbours = Enumerable.Range(0, context.Neighbours.Count).ToList();
        JsonObject request = new()
        {
            ["inbox"] = List(
                mail.Inbox.ToArray(),
                message => new JsonObject
                {
                    ["from"] = message.From,
                    ["sentRound"] = message.SentRound,
                    ["values"] = List(message.Values.ToArray()),
                }),
            ["up"] = List(neighbours, neighbour => mail.IsUp(neighbour)),
            ["present"] = List(neighbours, neighbour => mail.IsPresent(neighbour)),
        };
        Ask("step", request, answer =>
        {
            _scheduleMw = answer.Values<double>("scheduleMw");
            _prices = answer.Values<double>("prices");
            ReadExtras(answer);
            foreach (var message in answer.Items("outbox"))
            {
                var values = message.Values<double>("values");
                values.CopyTo(mail.Send(message.Whole("to"), values.Length));
            }
        });
    }

    public void Change(Unit unit, ImmutableArray<double> demandShareMw) =>
        Ask("change", RunJson.Write(new AgentChange(context.Index, unit, demandShareMw)), _ => { });

    // A program that knows nothing of measurements takes this for a change.
    public void Measure(Measurement measurement)
    {
        var request = RunJson.Write(new AgentChange(context.Index, measurement.Unit, measurement.DemandShareMw));
        request["measurement"] = new JsonObject
        {
            ["seconds"] = measurement.Seconds,
            ["frequencyHz"] = measurement.FrequencyHz,
            ["nominalHz"] = measurement.NominalHz,
            ["outputMw"] = measurement.OutputMw,
        };
        Ask("change", request, _ => { });
    }

    private static double NumberIn(JsonNode? value) => value?.GetValue<double>() ?? double.NaN;

    /// <summary>What an answer may hold beside its schedule, prices and outbox.</summary>
    private void ReadExtras(JsonObject answer)
    {
        IsDone = answer["isDone"]?.GetValue<bool>() ?? false;
        _on = answer.ValuesIfAny<bool>("on");
        _reservePrices = answer.ValuesIfAny<double>("reservePrices");
        LinePrices = answer["linePrices"] is null
            ? []
            : answer.Items("linePrices").ConvertAll(price => new LinePrice(price.Whole("line"), price.Whole("step"), price.Number("price")));
        Readings = (answer["readings"]?.AsObject() ?? []).ToDictionary(pair => pair.Key, pair => NumberIn(pair.Value));
        Array.ForEach(answer["log"] is null ? [] : answer.Values<string>("log"), context.Log.Write);
    }

    private void Ask(string type, JsonObject request, Action<JsonObject> read)
    {
        // An agent is never told that its run is over, so the channel is open only while it waits.
        using var channel = node.Open(_channelId);
        request["round"] = _round;
        channel.Send(peer, type, request);
        for (var waited = new AwakeClock(node.Time); channel.Receive(Protocol.Silence, waited) is { } answer;)
        {
            try
            {
                if (answer.From == peer)
                {
                    read(BodyOf(answer));
                    return;
                }
            }
            catch (Exception error) when (Protocol.IsMalformed(error))
            {
                throw new SolverFailure(context.Unit.Id, _round, "sent a malformed answer from its outside process", error);
            }
        }

        throw new SolverFailure(
            context.Unit.Id,
            _round,
            $"gave no well-formed answer from its outside process for {Protocol.Silence.TotalSeconds:0} s");
    }

    private JsonObject BodyOf(Document answer)
    {
        if (answer.Type == "failed")
        {
            throw new SolverFailure(context.Unit.Id, _round, "gave up, in its outside process,", new IOException(answer.Body.Text("what")));
        }

        var isAnswer = answer.Type == "done" && answer.Body.Whole("round") == _round;
        return isAnswer ? answer.Body : throw new FormatException("it answers another request");
    }

    private sealed class Mixed(IDistributedSolver solver, Node node, Dictionary<string, string> outside) : IDistributedSolver
    {
        public SolverInfo Info => solver.Info;

        public IAgent CreateAgent(AgentContext context)
        {
            if (!outside.TryGetValue(context.Unit.Id, out var peer))
            {
                return solver.CreateAgent(context);
            }

            var agent = new OutsideAgent(node, peer, context);
            agent.Ask("join", new() { ["solver"] = Info.Name, ["agent"] = ContextJson.Write(context) }, _ => { });
            return agent;
        }
    }
}
