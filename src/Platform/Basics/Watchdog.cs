using System.Diagnostics;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace EdpPlatform.Platform.Basics;

/// <summary>
/// Runs work on a thread of its own and watches it from the caller's. .NET cannot stop a thread, so one that hangs in a plugin is
/// abandoned; being a background thread, it ends with the process.
/// </summary>
internal sealed class Watchdog
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>A user who has pressed Ctrl-C waits no longer than this for a plugin.</summary>
    private static readonly TimeSpan PatienceOnceCancelled = TimeSpan.FromSeconds(2);

    private volatile Lane[] _lanes = [];
    private volatile Lane? _standingLane;

    /// <summary>Opens a lane that stays beside whichever others come and go.</summary>
    public Lane OpenStandingLane(TimeSpan patience) => _standingLane = new Lane(patience, mustFinish: false);

    /// <summary>Replaces the lanes watched: one for each thread that calls into the plugin.</summary>
    /// <param name="count">The threads.</param>
    /// <param name="patience">How long one call may take.</param>
    /// <param name="mustFinish">Whether that holds even after Ctrl-C.</param>
    public Lane[] OpenLanes(int count, TimeSpan patience, bool mustFinish = false)
    {
        var lanes = new Lane[count];
        for (var index = 0; index < count; index++)
        {
            lanes[index] = new Lane(patience, mustFinish);
        }

        _lanes = lanes;
        return lanes;
    }

    /// <summary>Runs the work, and calls <paramref name="onPoll"/> while it waits.</summary>
    /// <exception cref="HangException">A call into a plugin did not return.</exception>
    public void Run(Action work, Action? onPoll = null, CancellationToken cancellation = default)
    {
        ExceptionDispatchInfo? error = null;
        var thread = new Thread(WorkOrCapture) { IsBackground = true, Name = "edp plugin" };
        thread.Start();
        while (!thread.Join(PollInterval))
        {
            onPoll?.Invoke();
            _standingLane?.ThrowIfHung(cancellation.IsCancellationRequested);
            foreach (var lane in _lanes)
            {
                lane.ThrowIfHung(cancellation.IsCancellationRequested);
            }
        }

        error?.Throw();

        void WorkOrCapture()
        {
            try
            {
                work();
            }
            catch (Exception thrown)
            {
                error = ExceptionDispatchInfo.Capture(thrown);
            }
        }
    }

    /// <summary>One thread's calls into a plugin. Time spent in the host's own code never counts.</summary>
    internal sealed class Lane(TimeSpan patience, bool mustFinish)
    {
        /// <summary>The lowest bit of a call's count is set while it is inside the plugin; the others number the calls.</summary>
        private const int Inside = 1;
        private const int NextCall = 2;

        private Call _call;
        private int _watchedCount = -1;
        private int _stuckPolls;

        public void Enter(string? agentId, int round)
        {
            _call.AgentId = agentId;
            _call.Round = round;
            Volatile.Write(ref _call.Count, (_call.Count | Inside) + NextCall);
        }

        public void Leave() => Volatile.Write(ref _call.Count, _call.Count & ~Inside);

        // Polls are counted, not the clock, so that a suspended process is not taken for a hung one.
        public void ThrowIfHung(bool isCancelled)
        {
            var count = Volatile.Read(ref _call.Count);
            var isStuck = count == _watchedCount && (count & Inside) != 0 && !Debugger.IsAttached;
            _stuckPolls = isStuck ? _stuckPolls + 1 : 0;
            _watchedCount = count;
            var isCutShort = isCancelled && !mustFinish && PatienceOnceCancelled < patience;
            var allowed = isCutShort ? PatienceOnceCancelled : patience;
            if (_stuckPolls * PollInterval >= allowed)
            {
                throw new HangException(_call.AgentId, _call.Round, allowed) { WasInterrupted = isCutShort };
            }
        }

        /// <summary>Padded to a cache line of its own, since every agent's step writes it.</summary>
        [StructLayout(LayoutKind.Explicit)]
        private struct Call
        {
            private const int CacheLineBytes = 64;

            [FieldOffset(CacheLineBytes)]
            public string? AgentId;

            [FieldOffset(CacheLineBytes + sizeof(long))]
            public int Round;

            [FieldOffset(CacheLineBytes + sizeof(long) + sizeof(int))]
            public int Count;
        }
    }
}

/// <summary>A call into a plugin did not return in time. Its thread is still at work, and cannot be stopped.</summary>
internal sealed class HangException(string? agentId, int round, TimeSpan patience)
    : Exception($"no answer for {patience.TotalSeconds:0.#} s")
{
    public string? AgentId => agentId;

    public int Round => round;

    /// <summary>Whether the wait was cut short by Ctrl-C.</summary>
    public bool WasInterrupted { get; init; }
}
