using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Simulation;

/// <summary>The messages that wait for one link of limited capacity. It sends them in order, and finishes at most one in a round.</summary>
internal sealed class LinkQueue(NetworkClock clock, double bitsPerSecond, int bitsPerNumber)
{
    private readonly Queue<Packet> _waiting = new();
    private readonly Stack<double[]> _spareBuffers = new();
    private Packet? _sending;

    /// <summary>When the message in hand is through or, with none, when the last one was.</summary>
    private double _finishSeconds;

    /// <summary>Takes a copy of a message. False when that pushes out the oldest.</summary>
    public bool Add(ReadOnlySpan<double> values, int round)
    {
        BeginNext();
        var buffer = _spareBuffers.TryPop(out var spare) && spare.Length >= values.Length ? spare : new double[values.Length];
        values.CopyTo(buffer);
        _waiting.Enqueue(new Packet(buffer, values.Length, round));
        BeginNext();
        if (_waiting.Count <= clock.QueueMessages)
        {
            return true;
        }

        _spareBuffers.Push(_waiting.Dequeue().Buffer);
        return false;
    }

    /// <summary>Puts the message whose last bit leaves in a round into a slot, and says when in the round that is.</summary>
    public double? Depart(int round, ref Wires.Slot slot)
    {
        BeginNext();
        var secondsIntoRound = Math.Max(0, _finishSeconds - round * clock.RoundSeconds);
        if (_sending is not { } packet || clock.WholeRoundsIn(secondsIntoRound) > 0)
        {
            return null;
        }

        slot.Buffer = Mailbox.Sized(ref slot.OwnBuffer, packet.Length);
        slot.Length = packet.Length;
        slot.SentRound = packet.SentRound;
        packet.Buffer.AsSpan(0, packet.Length).CopyTo(slot.Buffer);
        _spareBuffers.Push(packet.Buffer);
        _sending = null;
        return secondsIntoRound;
    }

    /// <summary>Drops all that it holds, as a link does that goes down, and counts them.</summary>
    public int Clear()
    {
        var held = _waiting.Count + (_sending is null ? 0 : 1);
        _waiting.Clear();
        _sending = null;
        _finishSeconds = 0;
        return held;
    }

    private void BeginNext()
    {
        if (_sending is null && _waiting.TryDequeue(out var next))
        {
            var startSeconds = Math.Max(_finishSeconds, next.SentRound * clock.RoundSeconds);
            _finishSeconds = startSeconds + (double)next.Length * bitsPerNumber / bitsPerSecond;
            _sending = next;
        }
    }

    private readonly record struct Packet(double[] Buffer, int Length, int SentRound);
}
