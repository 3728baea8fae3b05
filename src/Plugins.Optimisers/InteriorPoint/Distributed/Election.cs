namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// Elects the agent with the most neighbours as root, and grows a spanning tree from it. An agent joins the best root that it has
/// heard of, under the first neighbour to tell it, and keeps that parent. So no agent is counted twice for one root, and a root whose
/// count reaches all agents knows that it has won and that every parent knows its children.
/// </summary>
internal sealed class Election(AgentContext context)
{
    private const int NoParent = -1;

    /// <summary>For each neighbour that is a child, the agents under it; otherwise zero.</summary>
    private readonly double[] _childCounts = new double[context.Neighbours.Count];

    /// <summary>The best root heard of. More neighbours rank higher, and among equals the lower number does.</summary>
    private double _rootRank = (context.Neighbours.Count + 1.0) * context.Hints.AgentCount - context.Index;
    private double _depth;

    /// <summary>The parent's place among the neighbours.</summary>
    public int Parent { get; private set; } = NoParent;

    public bool HasWon => Parent == NoParent && Count() == context.Hints.AgentCount;

    public bool IsChild(int neighbour) => _childCounts[neighbour] > 0;

    public void Hear(ReadOnlySpan<Message> inbox)
    {
        var hasJustJoined = false;
        foreach (ref readonly var message in inbox)
        {
            if (message.Values is not [(double)Tag.Election, var heardRank, var depth, var parent, var count])
            {
                continue;
            }

            var rank = Math.Round(heardRank);

            // Until it has told anyone, an agent may still change to a parent nearer the root.
            var isNearerRoot = hasJustJoined && rank == _rootRank && WireInteger.Read(depth) + 1.0 < _depth;
            if (rank > _rootRank || isNearerRoot)
            {
                _rootRank = rank;
                _depth = WireInteger.Read(depth) + 1.0;
                Parent = message.From;
                hasJustJoined = true;
                Array.Clear(_childCounts);
            }
            else if (rank == _rootRank && WireInteger.Read(parent) == context.Index)
            {
                _childCounts[message.From] = Math.Max(_childCounts[message.From], WireInteger.Read(count));
            }
        }
    }

    public void Tell(IMailbox mail)
    {
        var parent = Parent == NoParent ? NoParent : context.Neighbours[Parent].Index;
        ReadOnlySpan<double> ballot = [(double)Tag.Election, _rootRank, _depth, parent, Count()];
        ballot.CopyTo(mail.Broadcast(ballot.Length));
    }

    private double Count()
    {
        double count = 1;
        foreach (var under in _childCounts)
        {
            count += under;
        }

        return count;
    }
}

/// <summary>A message's first value. All but an election's go on with the number of the order that they belong to.</summary>
internal enum Tag
{
    Election,
    Order,
    Totals,
    Receipt,
}
