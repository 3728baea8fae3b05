namespace EdpPlatform.Sdk;

/// <summary>The two numbers at the end of an accelerated agent's message, and where they came from.</summary>
internal readonly record struct Trailer(int From, int SentRound, int StartRound, double Proposal);

/// <summary>An agent's mailbox, with a trailer added to what it sends and taken off what it receives.</summary>
internal sealed class TrailerMailbox(AgentContext context, int messageLength) : IMailbox
{
    private const int TrailerLength = 2;

    private Message[] _inbox = new Message[context.Neighbours.Count];
    private Trailer[] _trailers = new Trailer[context.Neighbours.Count];
    private IMailbox? _inner;
    private int _inboxCount;
    private int _trailerCount;
    private bool _sendsTrailer;

    /// <summary>The round from which this agent counts its restart periods.</summary>
    public int StartRound { get; set; }

    /// <summary>This agent's proposal for the scale of the steps.</summary>
    public double Proposal { get; set; }

    /// <summary>Whether an agent that sends trailers ignores the messages that have none.</summary>
    public bool HearsOnlyTrailers { get; set; }

    public ReadOnlySpan<Trailer> Trailers => _trailers.AsSpan(0, _trailerCount);

    public int Round => Inner.Round;

    public ReadOnlySpan<Message> Inbox => _inbox.AsSpan(0, _inboxCount);

    private IMailbox Inner => _inner ?? throw new InvalidOperationException("The mailbox is not open.");

    /// <summary>Reads the trailers of this round's messages.</summary>
    public void Open(IMailbox mail)
    {
        _inner = mail;
        _trailerCount = 0;
        var arrived = mail.Inbox;
        if (arrived.Length > _inbox.Length)
        {
            _inbox = new Message[arrived.Length];
            _trailers = new Trailer[arrived.Length];
        }

        foreach (ref readonly var message in arrived)
        {
            if (HasTrailer(message))
            {
                // Noise on the link must not make a round of the future, or a negative one.
                var startRound = (int)Math.Clamp(Math.Round(message.Values[^2]), 0, message.SentRound);
                _trailers[_trailerCount++] = new Trailer(message.From, message.SentRound, startRound, message.Values[^1]);
            }
        }
    }

    /// <summary>The mailbox for the agent to use. While no trailer is about, that is the host's own.</summary>
    public IMailbox Prepare(bool hasTrailer)
    {
        if (!hasTrailer && _trailerCount == 0)
        {
            return Inner;
        }

        _sendsTrailer = hasTrailer;
        _inboxCount = 0;
        foreach (ref readonly var message in Inner.Inbox)
        {
            if (HasTrailer(message))
            {
                _inbox[_inboxCount++] = message.First(messageLength);
            }
            else if (!HearsOnlyTrailers)
            {
                _inbox[_inboxCount++] = message;
            }
        }

        return this;
    }

    public bool IsUp(int neighbour) => Inner.IsUp(neighbour);

    public bool IsPresent(int neighbour) => Inner.IsPresent(neighbour);

    public Span<double> Send(int neighbour, int length) =>
        _sendsTrailer ? Sign(Inner.Send(neighbour, SignedLength(length))) : Inner.Send(neighbour, length);

    public Span<double> Broadcast(int length) =>
        _sendsTrailer ? Sign(Inner.Broadcast(SignedLength(length))) : Inner.Broadcast(length);

    private bool HasTrailer(in Message message) => message.Values.Length == messageLength + TrailerLength;

    private int SignedLength(int length) => length == messageLength
        ? length + TrailerLength
        : throw new ArgumentException(
            $"The agent said that its messages hold {messageLength} numbers, and sends {length}.",
            nameof(length));

    private Span<double> Sign(Span<double> message)
    {
        message[^2] = StartRound;
        message[^1] = Proposal;
        return message[..messageLength];
    }
}
