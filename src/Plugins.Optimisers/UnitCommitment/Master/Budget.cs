namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>What a search may still spend, in rounds and in counted work. The clock has no part in it, so a run repeats exactly.</summary>
internal sealed class Budget(int mostRounds)
{
    public int Rounds { get; private set; }

    /// <summary>The work of its relaxation at which it ends.</summary>
    public long UntilWork { get; set; } = long.MaxValue;

    /// <summary>Told the rounds so far, as each one starts.</summary>
    public Action<int>? OnRound { get; init; }

    public bool IsSpent(long work) => Rounds >= mostRounds || work >= UntilWork;

    /// <summary>Counts rounds that were taken elsewhere.</summary>
    public void AddRounds(int rounds) => Rounds += rounds;

    public bool TryStartRound(long work)
    {
        if (IsSpent(work))
        {
            return false;
        }

        Rounds++;
        OnRound?.Invoke(Rounds);
        return true;
    }
}
