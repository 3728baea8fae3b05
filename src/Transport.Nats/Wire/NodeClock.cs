namespace EdpPlatform.Transport.Nats;

/// <summary>The time by which a node judges silences and pauses. It is the system's, unless a test overrides it.</summary>
internal class NodeClock : TimeProvider
{
    /// <summary>Whether a signal comes in time. It blocks rather than sets a timer, which a busy thread pool would hold up.</summary>
    public virtual bool Wait(SemaphoreSlim signal, TimeSpan timeLimit, CancellationToken cancellation) =>
        signal.Wait(timeLimit, cancellation);
}
