using System.Collections.Immutable;

namespace EdpPlatform.Sdk;

/// <summary>
/// The limited lines of a DC network, supplied by the host. A line's flow is the flow with all units at zero,
/// plus each unit's output times its transfer factor.
/// </summary>
public interface ILineLimits
{
    /// <summary>Each line's limit, in either direction.</summary>
    ImmutableArray<double> LimitsMw { get; }

    /// <summary>The flows of a schedule: line <c>l</c>'s step <c>t</c> is at <c>l * Steps + t</c>.</summary>
    double[] FlowsMw(ReadOnlySpan<double> scheduleMw);

    /// <summary>For each unit, the flow that one more MW of its output adds to a line.</summary>
    double[] TransferFactors(int line);
}

/// <summary>The multiplier of one line's limit at one step.</summary>
/// <param name="Line">Its index in <see cref="ILineLimits.LimitsMw"/>.</param>
/// <param name="Step">The step.</param>
/// <param name="Price">
/// Money per MWh, positive when the positive flow is held back. A unit sees its row's price less this times its transfer factor.
/// </param>
public readonly record struct LinePrice(int Line, int Step, double Price);
