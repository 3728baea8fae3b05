using System.Collections.Immutable;

namespace EdpPlatform.Sdk;

/// <summary>
/// A whole problem: minimise the units' cost, within their limits, so that each balance meets its demand at each step.
/// A row is one step of one balance, at index <c>balance * Steps + step</c>.
/// </summary>
public sealed record DispatchProblem
{
    /// <summary>The number of steps.</summary>
    public required int Steps { get; init; }

    /// <summary>The length of a step.</summary>
    public required double StepHours { get; init; }

    /// <summary>The units. A schedule holds unit <c>u</c>'s step <c>t</c> at <c>u * Steps + t</c>.</summary>
    public required IReadOnlyList<Unit> Units { get; init; }

    /// <summary>The demand of each row.</summary>
    public required ImmutableArray<double> DemandMw { get; init; }

    /// <summary>The lines whose limits must hold; null when none are enforced.</summary>
    public ILineLimits? Lines { get; init; }

    /// <summary>The spinning reserve that the generators must give together at each step; empty when none is needed.</summary>
    public ImmutableArray<double> ReserveMw { get; init; } = [];

    /// <summary>Shared constraints besides balance, reserve and lines, for a solver that claims <see cref="Capabilities.Limits"/>.</summary>
    public ImmutableArray<IRowFamily> FurtherRows { get; init; } = [];

    /// <summary>Whether some generator has a <see cref="Generator.Commitment"/> to choose.</summary>
    public bool HasCommitment => Units.Any(unit => unit.MayBeOff);

    /// <summary>The gap that the audit allows when there is a commitment to choose.</summary>
    internal double CommitmentGap { get; init; }

    /// <summary>All its shared constraints: the balances, any reserve, any lines, and then the <see cref="FurtherRows"/>.</summary>
    public IReadOnlyList<IRowFamily> RowFamilies()
    {
        List<IRowFamily> families = [new BalanceRows(this)];
        if (!ReserveMw.IsEmpty)
        {
            families.Add(new ReserveRows(this));
        }

        if (Lines is not null)
        {
            families.Add(new LineRows(Lines));
        }

        families.AddRange(FurtherRows);
        return families;
    }

    /// <summary>The convex problem that is left when unit <c>u</c> is on at step <c>t</c> as <c>on[u * Steps + t]</c> says.</summary>
    public DispatchProblem WithCommitmentFixed(ReadOnlySpan<bool> on)
    {
        var units = new Unit[Units.Count];
        for (var unit = 0; unit < units.Length; unit++)
        {
            units[unit] = Units[unit] is Generator { Commitment: not null } generator
                ? generator.WithCommitmentFixed(on.Slice(unit * Steps, Steps), StepHours)
                : Units[unit];
        }

        return this with { Units = units };
    }
}
