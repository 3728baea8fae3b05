using System.Collections.Immutable;

namespace EdpPlatform.Sdk;

/// <summary>
/// Lets a generator be off, giving and costing nothing. Its limits and its cost apply while it is on, and it is off wherever it is not
/// <see cref="Generator.IsAvailableAt">available</see>. Steps in a row in which it is on are an on-period.
/// </summary>
public sealed record Commitment
{
    /// <summary>Steps of a third of an hour do not add up to whole hours exactly.</summary>
    internal const double RoundingHours = 1e-9;

    /// <summary>The shortest run, which is rounded up to whole steps. The horizon may end sooner.</summary>
    public double MinUpHours { get; init; }

    /// <summary>The shortest time between two runs, likewise.</summary>
    public double MinDownHours { get; init; }

    /// <summary>Whether it has to be on at every step at which it is available.</summary>
    public bool MustRun { get; init; }

    /// <summary>What a start costs, by rising time off; empty when starts are free.</summary>
    public ImmutableArray<StartCost> StartCosts { get; init; } = [];

    /// <summary>What a stop costs.</summary>
    public double StopCost { get; init; }

    /// <summary>The most output in the first step of a run, which is also at most its minimum plus one step's ramp up.</summary>
    public double StartMw { get; init; } = double.PositiveInfinity;

    /// <summary>The most output in the last step of a run, which is also at most its minimum plus one step's ramp down.</summary>
    public double StopMw { get; init; } = double.PositiveInfinity;

    /// <summary>Its state before the first step; null when that is whatever it is in the first step.</summary>
    public bool? InitiallyOn { get; init; }

    /// <summary>How long it has been in that state. Those hours count before a minimum time is rounded.</summary>
    public double InitialHours { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it has to be on in the first step, as when the time slice before counted on its reserve.</summary>
    public bool StaysOnForFirstStep { get; init; }

    /// <summary>Its minimum output before the first step, from which it stops; null when that is the first step's.</summary>
    internal double? MinMwBefore { get; init; }

    /// <summary>The last of <see cref="StartCosts"/> whose time has been reached, or else the first.</summary>
    public double StartCostAfter(double hoursOff)
    {
        double cost = 0;
        for (var place = 0; place < StartCosts.Length; place++)
        {
            if (place == 0 || StartCosts[place].HoursOff <= hoursOff + RoundingHours)
            {
                cost = StartCosts[place].Cost;
            }
        }

        return cost;
    }
}

/// <summary>What a start costs once a unit has been off for some time.</summary>
/// <param name="HoursOff">That time.</param>
/// <param name="Cost">Money for each start.</param>
public readonly record struct StartCost(double HoursOff, double Cost);
