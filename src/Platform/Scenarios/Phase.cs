using System.Collections.Immutable;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform;

/// <summary>The state of a scenario from one round on.</summary>
/// <param name="Problem">Its units and demand. A unit that has left is still listed, fixed at zero.</param>
/// <param name="BusDemand">Its demand by bus; null with no grid.</param>
internal sealed record Phase(DispatchProblem Problem, BusDemand? BusDemand)
{
    public int StartRound { get; init; }

    public string Name { get; init; } = "start";

    public Membership Membership { get; init; } = Membership.Whole;

    /// <summary>The step of the scenario that is its own first; above zero in a time slice.</summary>
    public int FirstStep { get; init; }

    /// <summary>The balance of the scenario that the problem has been cut down to, and calls 0; null when it has them all.</summary>
    public int? OnlyBalance { get; init; }

    /// <summary>The problem's lines, with the grid that they are of; null when no limits are enforced.</summary>
    public GridLines? Lines { get; private init; }

    /// <summary>The problem's further rows.</summary>
    public ImmutableArray<IPhaseRows> FurtherRows { get; private init; } = [];

    public Phase WithRows(GridLines? lines, IEnumerable<IPhaseRows> furtherRows)
    {
        ImmutableArray<IPhaseRows> further = [.. furtherRows];
        return this with { Lines = lines, FurtherRows = further, Problem = Problem with { Lines = lines, FurtherRows = [.. further] } };
    }

    /// <summary>Brings its rows in line with its own steps and demand, after those have been changed.</summary>
    public Phase WithRowsPosedAnew() => WithRows(Lines?.For(this), FurtherRows.Select(rows => rows.For(this)));
}
