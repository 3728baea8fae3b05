namespace EdpPlatform.Transport.Nats;

/// <summary>
/// Times a wait for another process, leaving out any time for which this one was suspended: that silence is nobody else's fault.
/// It must be read at least once in each heartbeat.
/// </summary>
internal sealed class AwakeClock(TimeProvider time)
{
    /// <summary>A longer time between two readings means that this process was not running.</summary>
    private static readonly TimeSpan LongestGap = 2 * Protocol.Heartbeat;

    private long _readAt = time.GetTimestamp();
    private TimeSpan _elapsed;

    public TimeSpan Elapsed
    {
        get
        {
            var now = time.GetTimestamp();
            var gap = time.GetElapsedTime(_readAt, now);
            _elapsed += gap < LongestGap ? gap : LongestGap;
            _readAt = now;
            return _elapsed;
        }
    }
}
