namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// Carries each order down the tree and the totals of its answers up. Over unreliable links an order is repeated until the child
/// answers, and totals until the parent gives a receipt; the order's number makes a repeat harmless.
/// </summary>
internal sealed class TreeLinks(AgentContext context, Election tree)
{
    // A message begins with its tag and the number of its order.
    private const int TagAt = 0;
    private const int NumberAt = 1;
    private const int HeaderLength = 2;

    private readonly bool _repeats = !context.Hints.LinksAreReliable;
    private readonly ChildState[] _children = new ChildState[context.Neighbours.Count];
    private double[] _order = [];
    private int _awaitedChildren;
    private bool _owesTotals;

    /// <summary>The number of the present order, from 1.</summary>
    public int Number { get; private set; }

    public bool HasAllAnswers => _awaitedChildren == 0;

    /// <summary>The content of the next order, when the parent's message holds it.</summary>
    public ReadOnlySpan<double> NextOrder(ReadOnlySpan<Message> inbox)
    {
        foreach (ref readonly var message in inbox)
        {
            if (TagOf(message) == Tag.Order && WireInteger.Read(message.Values[NumberAt]) == Number + 1)
            {
                return message.Values[HeaderLength..];
            }
        }

        return [];
    }

    public void PassDown(double[] order)
    {
        _order = order;
        _awaitedChildren = 0;
        _owesTotals = tree.Parent >= 0;
        Number++;
        for (var neighbour = 0; neighbour < _children.Length; neighbour++)
        {
            _children[neighbour] = tree.IsChild(neighbour) ? ChildState.NeedsOrder : ChildState.Done;
            _awaitedChildren += tree.IsChild(neighbour) ? 1 : 0;
        }
    }

    /// <summary>Adds each child's totals to this agent's, once.</summary>
    public void Gather(ReadOnlySpan<Message> inbox, Totals totals, RowLayout layout)
    {
        foreach (ref readonly var message in inbox)
        {
            if (WireInteger.Read(message.Values[NumberAt]) != Number)
            {
                continue;
            }

            var tag = TagOf(message);
            if (tag == Tag.Receipt)
            {
                _owesTotals = false;
            }
            else if (tag == Tag.Totals)
            {
                Take(message, totals, layout);
            }
        }
    }

    public void Send(IMailbox mail, Totals totals)
    {
        for (var neighbour = 0; neighbour < _children.Length; neighbour++)
        {
            if (_children[neighbour] == ChildState.NeedsOrder)
            {
                Post(mail, neighbour, Tag.Order, _order);
                _children[neighbour] = _repeats ? ChildState.NeedsOrder : ChildState.Working;
            }
            else if (_children[neighbour] == ChildState.NeedsReceipt)
            {
                Post(mail, neighbour, Tag.Receipt, []);
                _children[neighbour] = ChildState.Done;
            }
        }

        if (_owesTotals && HasAllAnswers)
        {
            Post(mail, tree.Parent, Tag.Totals, totals.ToMessage());
            _owesTotals = _repeats;
        }
    }

    private static Tag TagOf(in Message message) => (Tag)WireInteger.Read(message.Values[TagAt]);

    private void Take(in Message answer, Totals totals, RowLayout layout)
    {
        var isFirstCopy = _children[answer.From] is ChildState.NeedsOrder or ChildState.Working;
        if (isFirstCopy)
        {
            if (!totals.TryAdd(answer.Values[HeaderLength..], layout))
            {
                return;
            }

            _awaitedChildren--;
        }

        _children[answer.From] = _repeats ? ChildState.NeedsReceipt : ChildState.Done;
    }

    private void Post(IMailbox mail, int neighbour, Tag tag, ReadOnlySpan<double> content)
    {
        // Garbled messages can break the method down. It then falls silent, and the best point so far stands.
        if (!Lanes.AreFinite(content))
        {
            return;
        }

        var message = mail.Send(neighbour, HeaderLength + content.Length);
        message[TagAt] = (double)tag;
        message[NumberAt] = Number;
        content.CopyTo(message[HeaderLength..]);
    }

    private enum ChildState
    {
        NeedsOrder,
        Working,
        NeedsReceipt,
        Done,
    }
}
