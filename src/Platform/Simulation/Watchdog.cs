using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace EdpPlatform.Platform.Simulation;

/// <summary>
/// Runs work on a thread of its own and watches it from the caller's. .NET cannot stop a thread, so one that hangs in a plugin is
/// abandoned; being a background thread, it ends with the process.
/// </summary>
internal sealed class Watchdog
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan PatienceOnceCancelled = TimeSpan.FromSeconds(2);

    private volatile Lane[] _lanes = [];

    /// <summary>Replaces the lanes watched: one for each thread that calls into the plugin.</summary>
    public Lane[] OpenLanes(int count, TimeSpan patience)
    {
        var lanes = new Lane[count];
        for (var k = 0; k < count; k++)
        {
            lanes[k] = new(patience);
        }

        return _lanes = lanes;
    }

    /// <summary>Runs the work, calling <paramref name="onPoll"/> while it waits. Throws <see cref="SolverFailure"/> when a plugin hangs.</summary>
    public T Run<T>(Func<T> work, Action onPoll, CancellationToken cancellation)
        where T : class
    {
        T? result = null;
        ExceptionDispatchInfo? error = null;
        var thread = new Thread(() =>
        {
            try
            {
                result = work();
            }
            catch (Exception thrown)
            {
                error = ExceptionDispatchInfo.Capture(thrown);
            }
        })
        { IsBackground = true, Name = "edp solver" };
        thread.Start();
        while (!thread.Join(PollInterval))
        {
            onPoll();
            foreach (var lane in _lanes)
            {
                lane.ThrowIfHung(cancellation.IsCancellationRequested);
            }
        }

        error?.Throw();
        return result ?? throw new UnreachableException();
    }

    /// <summary>One thread's calls into a plugin. Time spent in the host's own code never counts.</summary>
    internal sealed class Lane(TimeSpan patience)
    {
        private Call _call;
        private int _watchedCount = -1;
        private int _stuckPolls;

        public void Enter(string? agentId, int round)
        {
            (_call.AgentId, _call.Round) = (agentId, round);
            Volatile.Write(ref _call.Count, (_call.Count | 1) + 2);
        }

        public void Leave() => Volatile.Write(ref _call.Count, _call.Count & ~1);

        // Polls are counted, not the clock, so that a suspended process is not taken for a hung one.
        public void ThrowIfHung(bool isCancelled)
        {
            var count = Volatile.Read(ref _call.Count);
            _stuckPolls = count == _watchedCount && (count & 1) == 1 && !Debugger.IsAttached ? _stuckPolls + 1 : 0;
            _watchedCount = count;
            var allowed = isCancelled && PatienceOnceCancelled < patience ? PatienceOnceCancelled : patience;
            if (_stuckPolls * PollInterval >= allowed)
            {
                throw new SolverFailure(_call.AgentId, _call.Round, $"hung (no answer for {allowed.TotalSeconds:0.#} s)");
            }
        }

        /// <summary>Padded to a cache line of its own, since every agent's step writes it.</summary>
        [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Explicit)]
        private struct Call
        {
            [System.Runtime.InteropServices.FieldOffset(64)]
            public string? AgentId;

            [System.Runtime.InteropServices.FieldOffset(72)]
            public int Round;

            /// <summary>Odd while inside the plugin.</summary>
            [System.Runtime.InteropServices.FieldOffset(76)]
            public int Count;
        }
    }
}
