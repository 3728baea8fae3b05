using EdpPlatform.Platform.Network;

namespace EdpPlatform.Platform.Simulation;

/// <summary>One agent's end of the simulated network.</summary>
internal sealed class Mailbox : IMailbox
{
    /// <summary>Half a gigabyte of numbers. A longer message is a mistake in its length.</summary>
    private const int LongestMessage = 1 << 26;
    private const int NoBroadcast = -1;
    private const int BitsPerByte = 8;

    private readonly CommunicationGraph _graph;
    private readonly Wires _wires;
    private readonly Port[] _ports;
    private readonly Message[] _inbox;
    private readonly bool[] _isPresent;
    private readonly bool[] _isUp;
    private readonly bool[] _hasSent;
    private readonly double[]?[] _broadcasts;
    private readonly bool _linksChange;
    private readonly int _bytesPerNumber;
    private readonly Backlog? _backlog;

    /// <summary>By neighbour; null when links have no limit on their capacity.</summary>
    private readonly LinkQueue[]? _queues;
    private ArraySegment<Message> _delivered;

    /// <summary>Takes what is sent on a link that is down.</summary>
    private double[]? _nowhere;
    private int _inboxCount;
    private int _place;
    private int _broadcastLength;

    public Mailbox(int agent, CommunicationGraph graph, Wires wires)
    {
        _graph = graph;
        _wires = wires;
        _ports = graph.Ports[agent];
        _inbox = new Message[_ports.Where(port => port.In >= 0).Sum(port => MostAtOnce(graph.DelayRounds[port.In]))];
        _isPresent = new bool[_ports.Length];
        _isUp = new bool[_ports.Length];
        _hasSent = new bool[_ports.Length];
        _broadcasts = new double[]?[wires.RingLength];
        _linksChange = graph.Period > 1 || graph.Availability < 1;
        _bytesPerNumber = graph.Impairments.Bits / BitsPerByte;
        _backlog = graph.Impairments.Activation < 1 ? new Backlog() : null;
        _queues = graph.Clock.BitsPerSecond is { } capacity
            ? Array.ConvertAll(_ports, _ => new LinkQueue(graph.Clock, capacity, graph.Impairments.Bits))
            : null;

        static int MostAtOnce((int Least, int Most) delayRounds) => delayRounds.Most - delayRounds.Least + 1;
    }

    public int Round { get; private set; }

    public ReadOnlySpan<Message> Inbox => _backlog is null ? Arrived : _delivered;

    public long Sent { get; private set; }

    public long Dropped { get; private set; }

    public long Bytes { get; private set; }

    private ReadOnlySpan<Message> Arrived => _inbox.AsSpan(0, _inboxCount);

    public static InvalidOperationException SecondMessage() =>
        new("A link carries one message a round. Put all the values into one Send or one Broadcast.");

    /// <summary>A buffer with room for a message.</summary>
    public static double[] Sized(ref double[]? buffer, int length)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)length, (uint)LongestMessage, nameof(length));
        if (buffer is null || buffer.Length < length)
        {
            buffer = new double[length];
        }

        return buffer;
    }

    public bool IsUp(int neighbour) => _isUp[neighbour];

    public bool IsPresent(int neighbour) => _isPresent[neighbour];

    public Span<double> Send(int neighbour, int length)
    {
        if (!_isUp[neighbour])
        {
            return Sized(ref _nowhere, length).AsSpan(0, length);
        }

        var buffer = Sized(ref _wires.At(_ports[neighbour].Out, _place).OwnBuffer, length);
        Post(neighbour, buffer, length);
        return buffer.AsSpan(0, length);
    }

    public Span<double> Broadcast(int length)
    {
        var buffer = Sized(ref _broadcasts[_place], length);
        _broadcastLength = length;
        for (var neighbour = 0; neighbour < _ports.Length; neighbour++)
        {
            if (_isUp[neighbour])
            {
                Post(neighbour, buffer, length);
            }
        }

        return buffer.AsSpan(0, length);
    }

    public void SetPresence(Presence presence)
    {
        for (var neighbour = 0; neighbour < _ports.Length; neighbour++)
        {
            var port = _ports[neighbour];
            _isPresent[neighbour] = presence.Links[Math.Max(port.Out, port.In)];
            _isUp[neighbour] = _isPresent[neighbour] && port.Out >= 0;
            Dropped += _isPresent[neighbour] ? 0 : _queues?[neighbour].Clear() ?? 0;
        }
    }

    /// <summary>Gathers what arrives in a round, and keeps it for later if the agent is asleep.</summary>
    public void Open(int round, bool isAwake)
    {
        Gather(round);
        if (!isAwake)
        {
            _backlog?.Hold(Arrived);
        }
        else if (_backlog is not null)
        {
            _delivered = _backlog.Release(Arrived, _isPresent);
        }
    }

    /// <summary>Ends a round. Where capacity is limited, what was sent joins its link's queue, and what is through takes its slot.</summary>
    public void Close()
    {
        for (var neighbour = 0; _queues is not null && neighbour < _ports.Length; neighbour++)
        {
            var link = _ports[neighbour].Out;
            if (_hasSent[neighbour] && !_queues[neighbour].Add(SentTo(neighbour), Round))
            {
                Dropped++;
            }

            if (link >= 0 && _queues[neighbour].Depart(Round, ref _wires.At(link, _place)) is { } secondsIntoRound)
            {
                Launch(link, secondsIntoRound);
            }
        }
    }

    public bool SentOnlyFiniteNumbers()
    {
        if (_broadcastLength != NoBroadcast)
        {
            return Spans.AllFinite(_broadcasts[_place].AsSpan(0, _broadcastLength));
        }

        for (var neighbour = 0; neighbour < _ports.Length; neighbour++)
        {
            if (!Spans.AllFinite(SentTo(neighbour)))
            {
                return false;
            }
        }

        return true;
    }

    private void Gather(int round)
    {
        Round = round;
        _place = round % _wires.RingLength;
        _inboxCount = 0;
        _broadcastLength = NoBroadcast;
        for (var neighbour = 0; neighbour < _ports.Length; neighbour++)
        {
            var port = _ports[neighbour];
            _hasSent[neighbour] = false;
            if (_linksChange)
            {
                _isUp[neighbour] = _isPresent[neighbour] && port.Out >= 0 && _graph.IsUp(port.Out, round);
            }

            if (port.In < 0 || !_isPresent[neighbour])
            {
                continue;
            }

            var (leastDelay, mostDelay) = _graph.DelayRounds[port.In];
            for (var age = 1 + mostDelay; age > leastDelay; age--)
            {
                ref var slot = ref _wires.At(port.In, _place >= age ? _place - age : _place - age + _wires.RingLength);
                if (slot.ArrivalRound == round && slot.Buffer is { } buffer)
                {
                    _inbox[_inboxCount++] = new Message(neighbour, slot.SentRound, buffer, slot.Length);
                }
            }
        }
    }

    private ReadOnlySpan<double> SentTo(int neighbour)
    {
        if (!_hasSent[neighbour])
        {
            return [];
        }

        ref var slot = ref _wires.At(_ports[neighbour].Out, _place);
        return slot.Buffer.AsSpan(0, slot.Length);
    }

    private void Post(int neighbour, double[] buffer, int length)
    {
        if (_hasSent[neighbour])
        {
            throw SecondMessage();
        }

        _hasSent[neighbour] = true;
        var link = _ports[neighbour].Out;
        ref var slot = ref _wires.At(link, _place);
        slot.Buffer = buffer;
        slot.Length = length;
        slot.SentRound = Round;
        Sent++;
        Bytes += (long)length * _bytesPerNumber;
        if (_queues is null)
        {
            Launch(link, secondsIntoRound: 0);
        }
    }

    private void Launch(int link, double secondsIntoRound)
    {
        var arrivalRound = _graph.ArrivalRound(link, Round, secondsIntoRound);
        _wires.At(link, _place).ArrivalRound = arrivalRound;
        Dropped += arrivalRound == CommunicationGraph.Lost ? 1 : 0;
    }
}
