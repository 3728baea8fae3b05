using EdpPlatform.Platform.Network;

namespace EdpPlatform.Platform.Simulation;

/// <summary>
/// The messages under way. Each link has a ring of slots, one for each round that a message can still be in flight, plus one.
/// A round writes one slot and reads only the others, so agents can step in any order and on any thread.
/// </summary>
internal sealed class Wires
{
    private readonly Slot[] _slots;

    public Wires(CommunicationGraph graph)
    {
        RingLength = RingLengthFor(graph);
        _slots = new Slot[graph.Links.Length * RingLength];
    }

    public int RingLength { get; }

    public static int RingLengthFor(CommunicationGraph graph) => graph.LongestDelay + 2;

    /// <summary>The slot of a link at a place in the ring: the round of sending modulo <see cref="RingLength"/>.</summary>
    public ref Slot At(int link, int place) => ref _slots[link * RingLength + place];

    internal struct Slot
    {
        /// <summary>The message, in <see cref="OwnBuffer"/> or in the sender's buffer for broadcasts.</summary>
        public double[]? Buffer;
        public double[]? OwnBuffer;
        public int Length;

        /// <summary>The slot's own round, unless the message waited in a queue.</summary>
        public int SentRound;

        /// <summary>Zero until first used, and -1 for a message that is lost.</summary>
        public int ArrivalRound;
    }
}
