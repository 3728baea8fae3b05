using System.Numerics;
using System.Runtime.CompilerServices;

namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>A variable of the master: the weight of an offer, or the MW by which one row is missed or exceeded.</summary>
internal sealed class Column(Offer? offer, int firstRow, double[] entries)
{
    public const int NotBasic = -1;
    public const int Key = -2;

    /// <summary>Null for a row's slack.</summary>
    public Offer? Offer => offer;

    /// <summary>Its bidder's index; -1 for a slack.</summary>
    public int Bidder { get; } = offer?.Bidder.Index ?? -1;

    /// <summary>Its entries cover whole vectors of rows, from this one on.</summary>
    public int FirstRow => firstRow;

    public double[] Entries => entries;

    /// <summary>A slack's row.</summary>
    public int SlackRow { get; private init; }

    /// <summary>One for the slack that makes up a miss, and minus one for that which takes an excess.</summary>
    public int SlackSign { get; private init; }

    public double Cost { get; set; } = offer?.Cost ?? 0;

    /// <summary>Whether the branch in hand rules it out. It then never enters the basis, and is made too dear to stay there.</summary>
    public bool IsBarred { get; set; }

    /// <summary>Its place in the working basis, or one of the two constants.</summary>
    public int Place { get; set; } = NotBasic;

    /// <summary>Its value while it is basic.</summary>
    public double Weight { get; set; }

    /// <summary>The last solve at whose end it was basic, or new.</summary>
    public int LastUsed { get; set; }

    public static Column Slack(int row, int sign)
    {
        var entries = Lanes.Series(1);
        entries[row % entries.Length] = sign;
        return new Column(offer: null, row - row % entries.Length, entries) { SlackRow = row, SlackSign = sign };
    }

    /// <summary>Its cost less what it earns at some prices, which are a <see cref="Lanes.Series"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LossAt(double[] prices)
    {
        var own = Lanes.Of(entries);
        var theirs = Lanes.Of(prices).Slice(firstRow / Vector<double>.Count, own.Length);
        Vector<double> even = default, odd = default;
        var lane = 1;
        for (; lane < own.Length; lane += 2)
        {
            even = Lanes.MultiplyAdd(own[lane - 1], theirs[lane - 1], even);
            odd = Lanes.MultiplyAdd(own[lane], theirs[lane], odd);
        }

        return Cost - Vector.Sum(lane == own.Length ? Lanes.MultiplyAdd(own[^1], theirs[lane - 1], even + odd) : even + odd);
    }

    public void AddTo(Span<double> rows, double factor) => Lanes.AddScaled(rows.Slice(firstRow, entries.Length), factor, entries);
}
