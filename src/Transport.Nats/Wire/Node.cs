using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using NATS.Client.Core;
using Serilog;

namespace EdpPlatform.Transport.Nats;

/// <summary>One process's presence on the broker: an address of its own, from which documents are sorted into channels.</summary>
internal sealed class Node : IDisposable
{
    /// <summary>Assumed until the server has said how much it takes.</summary>
    private const int SmallestPayloadBytes = 64 * 1024;

    private readonly ConcurrentDictionary<string, Channel> _channels = new();
    private readonly CancellationTokenSource _closing = new();
    private long _serial;
    private int _disconnections;

    /// <summary>
    /// Connects. Given <paramref name="onStray"/>, it also hears calls, and documents of channels that it has not opened.
    /// </summary>
    public Node(Broker broker, ILogger log, NodeClock time, Action<Node, Document>? onStray = null)
    {
        Broker = broker;
        Log = log;
        Time = time;
        Connection = broker.Connect();
        Connection.ConnectionDisconnected += (_, _) =>
        {
            Interlocked.Increment(ref _disconnections);
            return default;
        };
        foreach (var subject in onStray is null ? [Protocol.SubjectOf(Id)] : new[] { Protocol.SubjectOf(Id), Protocol.CallSubject })
        {
            var subscription = Connection.SubscribeCoreAsync<byte[]>(subject, cancellationToken: _closing.Token)
                .AsTask()
                .GetAwaiter()
                .GetResult();
            _ = Task.Run(() => Listen(subscription, onStray));
        }
    }

    public string Id { get; } = Protocol.NewId();

    public Broker Broker { get; }

    public ILogger Log { get; }

    /// <summary>Measures the silences of other nodes, and this one's own pauses.</summary>
    public NodeClock Time { get; }

    public NatsConnection Connection { get; }

    public bool IsConnected => Connection.ConnectionState == NatsConnectionState.Open;

    /// <summary>Whether the client library has stopped trying to connect again.</summary>
    public bool HasGivenUp => Connection.ConnectionState is NatsConnectionState.Failed or NatsConnectionState.Closed;

    public bool IsClosing => _closing.IsCancellationRequested;

    /// <summary>How often the connection has dropped. Whatever was under way then may be lost.</summary>
    public int Disconnections => Volatile.Read(ref _disconnections);

    public Channel Open(string? id = null)
    {
        var channel = new Channel(this, id ?? Protocol.NewId());
        return _channels.TryAdd(channel.Id, channel) ? channel : throw new FormatException("its channel is in use");
    }

    /// <summary>Sends without any promise of arrival. A loss shows as silence, which every wait is bounded against.</summary>
    public void Publish(string subject, JsonObject body, ReadOnlySpan<double> numbers = default)
    {
        try
        {
            var mostBytes = Connection.ServerInfo?.MaxPayload ?? SmallestPayloadBytes;
            foreach (var frame in Frames.Split(Id, Interlocked.Increment(ref _serial), Document.Encode(body, numbers), mostBytes))
            {
                var sending = Connection.PublishAsync(subject, frame, cancellationToken: _closing.Token).AsTask();
                sending.WaitAsync(Protocol.Heartbeat * 3).GetAwaiter().GetResult();
            }
        }
        catch (Exception error) when (error is NatsException or TimeoutException or OperationCanceledException or ObjectDisposedException)
        {
            Log.Debug("A message could not be sent: {Kind}", error.GetType().Name);
        }
    }

    public void Dispose()
    {
        // The ping flushes what is still buffered; a broker that is gone must not hold the process up.
        Task.WaitAny([Connection.PingAsync().AsTask()], Protocol.Heartbeat);
        _closing.Cancel();
        Task.WaitAny([Connection.DisposeAsync().AsTask()], Protocol.Heartbeat);
    }

    private async Task Listen(INatsSub<byte[]> subscription, Action<Node, Document>? onStray)
    {
        var frames = new Frames();
        await foreach (var message in subscription.Msgs.ReadAllAsync())
        {
            try
            {
                if (frames.Join(message.Data) is not { } document)
                {
                    continue;
                }

                if (_channels.TryGetValue(document.Channel, out var channel))
                {
                    channel.Deliver(document);
                }
                else
                {
                    onStray?.Invoke(this, document);
                }
            }
            catch (Exception error) when (Protocol.IsMalformed(error))
            {
                Log.Warning("Rejected a malformed message: {Cause}", error.Message[..Math.Min(200, error.Message.Length)]);
            }
        }
    }

    /// <summary>One conversation: a search for workers, a run, or a sweep.</summary>
    internal sealed class Channel(Node node, string id) : IDisposable
    {
        private readonly ConcurrentQueue<Document> _arrived = new();
        private readonly SemaphoreSlim _count = new(0);

        public string Id => id;

        public Node Node => node;

        public void Send(string toNode, string type, JsonObject? body = null, ReadOnlySpan<double> numbers = default) =>
            node.Publish(Protocol.SubjectOf(toNode), Stamp(type, body), numbers);

        public JsonObject Stamp(string type, JsonObject? body)
        {
            body ??= [];
            body["type"] = type;
            body["channel"] = id;
            return body;
        }

        /// <summary>The next document; null when none comes in time. Time for which this process is suspended does not count.</summary>
        public Document? Receive(TimeSpan timeLimit, CancellationToken cancellation = default) =>
            Receive(timeLimit, new AwakeClock(node.Time), cancellation);

        /// <summary>The same, for a wait that began when <paramref name="waited"/> was made.</summary>
        public Document? Receive(TimeSpan timeLimit, AwakeClock waited, CancellationToken cancellation = default)
        {
            TimeSpan left;
            do
            {
                left = timeLimit - waited.Elapsed;
                var untilNextReading = TimeSpan.FromTicks(Math.Clamp(left.Ticks, 0, Protocol.Heartbeat.Ticks));
                if (node.Time.Wait(_count, untilNextReading, cancellation))
                {
                    return _arrived.TryDequeue(out var document) ? document : null;
                }
            }
            while (left > Protocol.Heartbeat);
            return null;
        }

        public void Deliver(Document document)
        {
            _arrived.Enqueue(document);
            _count.Release();
        }

        // The semaphore holds no handle, and the listener may still be delivering to it.
        public void Dispose() => node._channels.TryRemove(id, out _);
    }
}
