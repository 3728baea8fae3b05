namespace EdpPlatform.Transport.Nats;

/// <summary>Repeats a sign of life on a thread of its own, so that neither long work nor a busy thread pool can silence it.</summary>
internal sealed class Heartbeat : IDisposable
{
    private readonly TaskCompletionSource _stopped = new();
    private readonly Lock _timing = new();
    private readonly TimeProvider _time;

    // The time of day, since the steady clock stands still while the whole machine sleeps.
    private DateTimeOffset _beatAt;
    private TimeSpan _longestPause;

    public Heartbeat(TimeProvider time, Action beat)
    {
        _time = time;
        _beatAt = time.GetUtcNow();
        new Thread(BeatUntilStopped) { IsBackground = true, Name = "edp heartbeat" }.Start();

        void BeatUntilStopped()
        {
            while (!_stopped.Task.Wait(Protocol.Heartbeat))
            {
                NoteBeat();
                beat();
            }
        }
    }

    /// <summary>The longest time without a beat, up to now, which shows that this process was suspended.</summary>
    public TimeSpan LongestPause
    {
        get
        {
            using var alone = _timing.EnterScope();
            return LongestPauseUntil(_time.GetUtcNow());
        }
    }

    public void Dispose() => _stopped.TrySetResult();

    private void NoteBeat()
    {
        using var alone = _timing.EnterScope();
        var now = _time.GetUtcNow();
        _longestPause = LongestPauseUntil(now);
        _beatAt = now;
    }

    private TimeSpan LongestPauseUntil(DateTimeOffset now)
    {
        var pause = now - _beatAt;
        return pause > _longestPause ? pause : _longestPause;
    }
}
