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
}
