namespace EdpPlatform.Platform;

/// <summary>The AC power flow at each step of a schedule. Every figure is NaN at a step whose flow did not converge.</summary>
public sealed record AcCheckResult
{
    internal AcCheckResult()
    {
    }

    /// <summary>The steps whose flow did not converge, counting from 1.</summary>
    public IReadOnlyList<int> NotConvergedSteps { get; internal init; } = [];

    /// <summary>Each step's losses in the branches.</summary>
    public IReadOnlyList<double> LossesMw { get; internal init; } = [];

    /// <summary>Each step's lowest voltage, over the islands that have a unit on.</summary>
    public IReadOnlyList<double> LowestVoltagePu { get; internal init; } = [];

    /// <summary>Each step's highest voltage.</summary>
    public IReadOnlyList<double> HighestVoltagePu { get; internal init; } = [];

    /// <summary>Each step's largest share of a branch's RATE_A that its MVA take; 0 when no branch is rated.</summary>
    public IReadOnlyList<double> HighestLoadingShare { get; internal init; } = [];

    /// <summary>What the slack buses give at each step, beyond their units' stated outputs.</summary>
    internal IReadOnlyList<double> SlackMw { get; init; } = [];

    /// <summary>The steps, from 1, that converged only with the losses shared among the units; null for a case's own flow.</summary>
    internal IReadOnlyList<int>? SharedLossSteps { get; init; }

    internal IReadOnlyList<AcBusResult> Buses { get; init; } = [];

    internal IReadOnlyList<AcLineResult> Lines { get; init; } = [];
}

/// <summary>A bus under the AC power flow. Its lists are by step, and null in a run too large to keep them.</summary>
internal sealed record AcBusResult(int Bus, double MinPu, double MaxPu)
{
    public double[]? VoltagePu { get; init; }

    public double[]? AngleDegrees { get; init; }

    /// <summary>Its voltage furthest out of range; null when none is.</summary>
    public AcViolation? Violation { get; set; }
}

/// <summary>A branch under the AC power flow, with lists as a bus has them. Flows are those that enter at its from bus.</summary>
internal sealed record AcLineResult(Branch Branch)
{
    public double[]? FlowMw { get; init; }

    public double[]? FlowMvar { get; init; }

    public double[]? LossesMw { get; init; }

    /// <summary>The MVA at the end that carries more, over RATE_A; null for a branch with no rating too.</summary>
    public double[]? LoadingShare { get; init; }

    /// <summary>Its highest MVA above its rating; null when it is never overloaded.</summary>
    public AcViolation? Violation { get; set; }
}

/// <param name="Step">When it is worst, counting from 0.</param>
/// <param name="Value">The voltage or the MVA then.</param>
/// <param name="Excess">How far that is beyond the limit: in per unit of voltage, or as a share of the rating.</param>
internal sealed record AcViolation(int Step, double Value, double Excess);
