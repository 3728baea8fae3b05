namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>A unit's states up to a step. It stands for all that end in the same state, and have had that for as long.</summary>
internal sealed class History(History? before, bool isOn, int age, double loss)
{
    /// <summary>The age of a state that the unit has had from the first step on.</summary>
    public const int SinceFirstStep = -1;

    /// <summary>Null for the empty history, which stands before the first step.</summary>
    public History? Before => before;

    public int Step { get; } = before is null ? -1 : before.Step + 1;

    public bool IsOn => isOn;

    /// <summary>The steps since it last started or stopped, up to as many as make a difference.</summary>
    public int Age => age;

    /// <summary>The unit's least loss over the whole horizon when it begins so.</summary>
    public double Loss => loss;

    /// <summary>A random number, for <see cref="KeyOf"/>.</summary>
    public long Key { get; init; }

    /// <summary>What it can do next, cheapest first; null until that is asked.</summary>
    public Choice[]? Choices { get; set; }

    /// <summary>For how many more steps it has no choice but to keep its state; null until that is asked.</summary>
    public int? HeldSteps { get; set; }

    /// <summary>Names the state of a fleet, by Zobrist's hashing.</summary>
    public static long KeyOf(History[] fleet)
    {
        long key = 0;
        foreach (var history in fleet)
        {
            key ^= history.Key;
        }

        return key;
    }
}

/// <summary>A way to go on for one step.</summary>
/// <param name="Next">Where it leads.</param>
/// <param name="Regret">What it adds to the unit's least loss.</param>
internal readonly record struct Choice(History Next, double Regret);
