using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation;

/// <summary>
/// Stands between an agent and its mailbox when messages do not go out as written. The agent writes drafts; its own fault, then the
/// link's noise, and then rounding make them into what is sent.
/// </summary>
internal sealed class Distortion : IMailbox
{
    private readonly Mailbox _mailbox;
    private readonly CommunicationGraph _graph;
    private readonly Port[] _ports;
    private readonly FaultyAgent[] _faults;

    // For each neighbour: this round's draft, and the last one that went out honestly.
    private readonly Draft[] _drafts;
    private readonly Draft[] _lastHonest;
    private readonly Draft _broadcast = new();

    /// <summary>The round from which its faults count theirs; null in a simulation whose clock has yet to start.</summary>
    private int? _firstRound;

    private Distortion(int agent, CommunicationGraph graph, Mailbox mailbox, FaultyAgent[] faults)
    {
        _mailbox = mailbox;
        _graph = graph;
        _ports = graph.Ports[agent];
        _faults = faults;
        _drafts = Array.ConvertAll(_ports, _ => new Draft());
        _lastHonest = Array.ConvertAll(_ports, _ => new Draft());
    }

    public int Round => _mailbox.Round;

    public ReadOnlySpan<Message> Inbox => _mailbox.Inbox;

    /// <summary>Null for an agent whose messages nothing changes.</summary>
    public static Distortion? For(int agent, AgentPlan plan, Mailbox mailbox)
    {
        var graph = plan.Graph;
        var impairments = graph.Impairments;
        FaultyAgent[] faults = [.. impairments.FaultyAgents.Where(fault => fault.Id == graph.AgentIds[agent])];
        var isNeeded = faults.Length > 0 || impairments.Noise > 0 || impairments.Bits != Impairments.FullBits;
        return isNeeded ? new Distortion(agent, graph, mailbox, faults) { _firstRound = plan.IsOfSimulation ? null : 0 } : null;
    }

    /// <summary>Call it in each round in which a simulation's clock runs.</summary>
    public void NoteClock(int round) => _firstRound ??= round;

    public bool IsUp(int neighbour) => _mailbox.IsUp(neighbour);

    public bool IsPresent(int neighbour) => _mailbox.IsPresent(neighbour);

    public Span<double> Send(int neighbour, int length) => Begin(_drafts[neighbour], length);

    public Span<double> Broadcast(int length) => Begin(_broadcast, length);

    /// <summary>Sends this round's drafts. False when the agent wrote a number that is not finite.</summary>
    public bool TryPost()
    {
        var fault = FaultNow();
        for (var neighbour = 0; neighbour < _ports.Length; neighbour++)
        {
            var draft = _broadcast.IsWritten ? _broadcast : _drafts[neighbour];
            if (IsUp(neighbour))
            {
                if (_broadcast.IsWritten && _drafts[neighbour].IsWritten)
                {
                    throw Mailbox.SecondMessage();
                }

                if (!Spans.AllFinite(draft.Values))
                {
                    return false;
                }

                Post(neighbour, draft, fault);
            }

            _drafts[neighbour].Clear();
        }

        _broadcast.Clear();
        return true;
    }

    private static Span<double> Begin(Draft draft, int length) => draft.IsWritten ? throw Mailbox.SecondMessage() : draft.Write(length);

    /// <summary>The nearest float of that width. One that is too large becomes the largest, as in a converter that saturates.</summary>
    private static double Rounded(double value, int bits) => bits switch
    {
        16 => (double)(Half)Math.Clamp(value, (double)Half.MinValue, (double)Half.MaxValue),
        32 => (float)Math.Clamp(value, float.MinValue, float.MaxValue),
        _ => Math.Clamp(value, double.MinValue, double.MaxValue),
    };

    private FaultyAgent? FaultNow()
    {
        foreach (var fault in _faults)
        {
            if (_firstRound is { } firstRound && fault.Covers(Round - firstRound))
            {
                return fault;
            }
        }

        return null;
    }

    private void Post(int neighbour, Draft draft, FaultyAgent? fault)
    {
        // An agent that replays from the start has no honest message yet, and sticks at its first.
        var lastHonest = _lastHonest[neighbour];
        var isReplay = fault is { Fault: AgentFault.Replay };
        var isHonest = fault is null || (isReplay && !lastHonest.IsWritten);
        if (isHonest && draft.IsWritten && _faults.Length > 0)
        {
            draft.Values.CopyTo(lastHonest.Write(draft.Values.Length));
        }

        var source = isReplay ? lastHonest : draft;
        if (source.IsWritten && fault is not { Fault: AgentFault.Silent })
        {
            Transmit(neighbour, source.Values, fault is { Fault: AgentFault.Scale } ? fault.Scale : 1);
        }
    }

    private void Transmit(int neighbour, ReadOnlySpan<double> values, double scale)
    {
        var noise = _graph.Impairments.Noise;
        var message = _mailbox.Send(neighbour, values.Length);
        for (var place = 0; place < values.Length; place++)
        {
            var error = noise > 0 ? noise * _graph.NoiseDraw(_ports[neighbour].Out, Round, place) : 0;
            message[place] = Rounded(values[place] * (scale * (1 + error)), _graph.Impairments.Bits);
        }
    }

    private sealed class Draft
    {
        private double[]? _buffer;
        private int _length;

        public bool IsWritten { get; private set; }

        public ReadOnlySpan<double> Values => IsWritten ? _buffer.AsSpan(0, _length) : [];

        public Span<double> Write(int length)
        {
            var buffer = Mailbox.Sized(ref _buffer, length);
            _length = length;
            IsWritten = true;
            return buffer.AsSpan(0, length);
        }

        public void Clear() => IsWritten = false;
    }
}
