namespace EdpPlatform.Transport.Nats.Tests;

/// <summary>The clock of one node. It follows the system's until a test suspends the node, or has its waits run out.</summary>
internal sealed class TestClock : NodeClock
{
    private volatile TaskCompletionSource _suspension;
    private volatile bool _skipsWaits;
    private long _suspendedTicks;
    private long _skippedTicks;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    /// <summary>Every thread of the node stops at its next look at the clock.</summary>
    public void Suspend() => _suspension = new();

    public void ResumeAfter(TimeSpan pause)
    {
        Interlocked.Add(ref _suspendedTicks, pause.Ticks);
        _suspension?.TrySetResult();
    }

    /// <summary>
    /// From now on a wait for what has not come ends at once, and moves the steady clock on by its limit.
    /// The time of day is left alone, or the node would seem to be suspended.
    /// </summary>
    public void SkipWaits() => _skipsWaits = true;

    public override bool Wait(SemaphoreSlim signal, TimeSpan timeLimit, CancellationToken cancellation)
    {
        if (!_skipsWaits)
        {
            return base.Wait(signal, timeLimit, cancellation);
        }

        var hasCome = signal.Wait(TimeSpan.Zero, cancellation);
        Interlocked.Add(ref _skippedTicks, hasCome ? 0 : timeLimit.Ticks);
        return hasCome;
    }

    public override long GetTimestamp()
    {
        _suspension?.Task.Wait();
        return System.GetElapsedTime(0).Ticks + Interlocked.Read(ref _suspendedTicks) + Interlocked.Read(ref _skippedTicks);
    }

    public override DateTimeOffset GetUtcNow()
    {
        _suspension?.Task.Wait();
        return System.GetUtcNow().AddTicks(Interlocked.Read(ref _suspendedTicks));
    }
}
