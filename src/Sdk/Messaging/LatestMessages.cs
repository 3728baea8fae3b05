namespace EdpPlatform.Sdk;

/// <summary>Keeps each neighbour's newest message, to stand in while later ones are lost or late.</summary>
/// <param name="context">The agent's context.</param>
/// <param name="length">The length of every message.</param>
public sealed class LatestMessages(AgentContext context, int length)
{
    private readonly double[] _values = new double[context.Neighbours.Count * length];
    private readonly int[] _nextRound = new int[context.Neighbours.Count];
    private readonly bool[] _has = new bool[context.Neighbours.Count];

    /// <summary>A neighbour's newest message; meaningful only when <see cref="Has"/> is true.</summary>
    public ReadOnlySpan<double> this[int neighbour] => _values.AsSpan(neighbour * length, length);

    /// <summary>Whether a neighbour has been heard from since it last joined.</summary>
    public bool Has(int neighbour) => _has[neighbour];

    /// <summary>The round in which a neighbour's newest message was sent.</summary>
    public int SentRound(int neighbour) => _nextRound[neighbour] - 1;

    /// <summary>Reads this round's inbox, and forgets the neighbours that have left.</summary>
    public void Collect(IMailbox mail)
    {
        foreach (ref readonly var message in mail.Inbox)
        {
            if (message.SentRound >= _nextRound[message.From])
            {
                message.Values.CopyTo(_values.AsSpan(message.From * length, length));
                _nextRound[message.From] = message.SentRound + 1;
                _has[message.From] = true;
            }
        }

        for (var neighbour = 0; neighbour < _has.Length; neighbour++)
        {
            _has[neighbour] &= mail.IsPresent(neighbour);
        }
    }
}
