namespace EdpPlatform.Transport.Nats;

/// <summary>Repeats a sign of life on a thread of its own, so that neither long work nor a busy thread pool can silence it.</summary>
internal sealed class Heartbeat : IDisposable
{
    private readonly TaskCompletionSource _stopped = new();

    public Heartbeat(Action beat)
    {
        new Thread(() =>
        {
            while (!_stopped.Task.Wait(Protocol.Heartbeat))
            {
                beat();
            }
        })
        { IsBackground = true, Name = "edp heartbeat" }.Start();
    }

    public void Dispose() => _stopped.TrySetResult();
}
