using System.Collections.Immutable;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>One of a scenario's <c>limits</c>, in the user's own figures: an interface, an energy budget or an emission cap.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Units">Weights on outputs.</param>
/// <param name="Branches">Weights on flows, by place in the case.</param>
internal sealed record SharedLimit(
    string Id, IReadOnlyList<(int Unit, double Weight)> Units, IReadOnlyList<(int Branch, double Weight)> Branches)
{
    /// <summary>By step. Over the horizon, each step has the total.</summary>
    public required ImmutableArray<double> Min { get; init; }

    public required ImmutableArray<double> Max { get; init; }

    public required bool SpansHorizon { get; init; }

    /// <summary>For breaking it; infinity when it must hold.</summary>
    public required double Price { get; init; }

    /// <summary>Its largest weight. Its rows are divided by that, so that a tolerance in MW means the same in tonnes or megatonnes.</summary>
    public double Scale { get; } = Units.Concat(Branches).Select(term => Math.Abs(term.Weight)).Where(size => size > 0).DefaultIfEmpty(1).Max();
}
