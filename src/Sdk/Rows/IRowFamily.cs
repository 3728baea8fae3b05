namespace EdpPlatform.Sdk;

/// <summary>
/// Shared constraints of one kind, supplied by the host. Each holds a weighted sum over the units, plus a constant, within bounds. It
/// has a row for each step: constraint <c>c</c>'s step <c>t</c> is at <c>c * Steps + t</c>.
/// </summary>
public interface IRowFamily
{
    /// <summary>What tells it from a problem's other families, such as <c>balance</c>, <c>reserve</c>, <c>line</c> or <c>limit</c>.</summary>
    string Name { get; }

    /// <summary>The number of constraints.</summary>
    int Count { get; }

    /// <summary>What of each unit is summed.</summary>
    Summand Summand => Summand.Output;

    /// <summary>Whether so few rows bind that a solver should start without them, and add those that it comes to violate.</summary>
    bool IsLazy => false;

    /// <summary>A row's least and most. They may be equal, and one may be infinite.</summary>
    (double Min, double Max) BoundsMw(int constraint, int step);

    /// <summary>For each unit, what one more MW adds to a constraint's sum. For a line these are the PTDFs.</summary>
    double[] Weights(int constraint);

    /// <summary>Every row's sum under a schedule, in a new array. Reserve is counted only once the commitment is fixed.</summary>
    double[] ActivityMw(ReadOnlySpan<double> scheduleMw);

    /// <summary>Whether only the mean of a constraint's steps must keep the bounds, as under an energy budget. They are then alike.</summary>
    bool SpansHorizon(int constraint) => false;

    /// <summary>What each MWh beyond a bound adds to the cost; infinity for a constraint that must hold.</summary>
    double PenaltyPrice(int constraint) => double.PositiveInfinity;

    /// <summary>A constraint in the user's words.</summary>
    string Describe(int constraint);
}

/// <summary>What a shared constraint sums over the units.</summary>
public enum Summand
{
    /// <summary>Their outputs.</summary>
    Output,

    /// <summary>The spinning reserve that they give.</summary>
    Reserve,
}

/// <summary>The multiplier of one row. A constraint that spans the horizon has the same in each step.</summary>
/// <param name="Constraint">Its place in its family.</param>
/// <param name="Step">The step.</param>
/// <param name="Price">
/// Money per MWh: positive when the sum is held down, and negative when it is held up. A unit earns minus this times its weight, so a
/// balance's multiplier is minus its price.
/// </param>
public readonly record struct RowPrice(int Constraint, int Step, double Price);

/// <summary>What a schedule comes to in any family of rows.</summary>
public static class RowFamilies
{
    /// <summary>How far each row is over its most, or, when negative, under its least. Zero is within them.</summary>
    public static double[] ViolationsMw(this IRowFamily family, ReadOnlySpan<double> scheduleMw)
    {
        var rowsMw = family.HeldMw(scheduleMw);
        var steps = rowsMw.Length / Math.Max(1, family.Count);
        for (var constraint = 0; constraint < family.Count; constraint++)
        {
            for (var step = 0; step < steps; step++)
            {
                var (minMw, maxMw) = family.BoundsMw(constraint, step);
                ref var mw = ref rowsMw[constraint * steps + step];
                mw -= Math.Clamp(mw, minMw, maxMw);
            }
        }

        return rowsMw;
    }

    /// <summary>Each row's constant. Reserve has none: the headroom of a unit at zero is that unit's own.</summary>
    internal static double[] IdleMw(this IRowFamily family, DispatchProblem problem) => family.Summand == Summand.Output
        ? family.ActivityMw(new double[problem.Units.Count * problem.Steps])
        : new double[family.Count * problem.Steps];

    /// <summary>What each row's bounds hold: its activity, or the mean of that where its constraint spans the horizon.</summary>
    internal static double[] HeldMw(this IRowFamily family, ReadOnlySpan<double> scheduleMw)
    {
        var rowsMw = family.ActivityMw(scheduleMw);
        var steps = rowsMw.Length / Math.Max(1, family.Count);
        for (var constraint = 0; constraint < family.Count; constraint++)
        {
            if (family.SpansHorizon(constraint))
            {
                var ownMw = new ArraySegment<double>(rowsMw, constraint * steps, steps);
                ownMw.AsSpan().Fill(ownMw.Average());
            }
        }

        return rowsMw;
    }
}
