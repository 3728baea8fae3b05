namespace EdpPlatform.Plugins;

/// <summary>
/// What every long loop of <c>central</c> owes the host: to stop when the user says so, and to show that it is not hung. The clock decides
/// only when the host hears of it, and never what is computed.
/// </summary>
internal sealed class Heartbeat(SolveContext context)
{
    /// <summary>As often as the host looks.</summary>
    private const long IntervalMilliseconds = 100;

    private readonly Lock _reporting = new();
    private long _dueAt;

    /// <summary>It is cheap enough for each pivot or unit, and any thread may call it.</summary>
    /// <exception cref="OperationCanceledException">The user has stopped the run.</exception>
    public void Beat()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        if (Environment.TickCount64 < Volatile.Read(ref _dueAt))
        {
            return;
        }

        lock (_reporting)
        {
            Volatile.Write(ref _dueAt, Environment.TickCount64 + IntervalMilliseconds);

            // The host keeps the highest round that it was told, so this counts none.
            context.ReportRound(0);
        }
    }
}
