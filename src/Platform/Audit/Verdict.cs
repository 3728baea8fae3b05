using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Audit;

/// <summary>What the audit found. Every test is written so that a NaN fails it.</summary>
internal sealed record Verdict
{
    public required double TotalCost { get; init; }

    public required double LowerBound { get; init; }

    public required double MaxImbalanceMw { get; init; }

    /// <summary>
    /// What the imbalance of all steps comes to at the solver's prices. The cost may be that much off the optimum, on top of the gap.
    /// </summary>
    public required double ImbalanceWorth { get; init; }

    /// <summary>The worst of any shared row besides the balances.</summary>
    public required Violation Violation { get; init; }

    /// <summary>The first limit of a unit that the schedule breaks.</summary>
    public required Breach? Breach { get; init; }

    public required double Tolerance { get; init; }

    /// <summary>Takes the tolerance's place in the cost test; null when there is no commitment to choose.</summary>
    public double? CommitmentGap { get; init; }

    public required double AllowedImbalanceMw { get; init; }

    public double Gap => Math.Abs(TotalCost - LowerBound) / Math.Max(1, Math.Abs(TotalCost));

    public double LargestMissMw => Math.Max(MaxImbalanceMw, Violation.Mw);

    public bool IsFeasible => Breach is null && MeetsDemand && KeepsRows;

    public bool Passed => IsFeasible && Gap <= (CommitmentGap ?? Tolerance);

    /// <summary>The tightest tolerance that it would pass; infinity when it breaks a unit's limits, which no tolerance forgives.</summary>
    public double PassingTolerance => Breach is null
        ? Math.Max(Gap * Tolerance / (CommitmentGap ?? Tolerance), Tolerance * LargestMissMw / AllowedImbalanceMw)
        : double.PositiveInfinity;

    private bool MeetsDemand => MaxImbalanceMw <= AllowedImbalanceMw;

    private bool KeepsRows => Violation.Mw <= AllowedImbalanceMw;

    /// <summary>The first test that it fails, in words.</summary>
    public string Objection(Horizon horizon, int firstStep)
    {
        if (Breach is { } breach)
        {
            return breach.Describe(horizon, firstStep);
        }

        if (!MeetsDemand)
        {
            return $"it misses demand by up to {MaxImbalanceMw:G4} MW, and {AllowedImbalanceMw:G4} MW is allowed";
        }

        if (!KeepsRows)
        {
            return $"it {Violation.Describe()}, and {AllowedImbalanceMw:G4} MW is allowed";
        }

        return $"its cost is proven only to a gap of {Gap:0.0#e0}, and the tolerance is {Tolerance:0.##e0}";
    }
}

/// <summary>How far a constraint is beyond its bounds. The default is no violation.</summary>
internal readonly record struct Violation(IRowFamily? Family, int Constraint, double Mw)
{
    public string Describe() => Family switch
    {
        ReserveRows => $"is short of reserve by up to {Mw:G4} MW",
        LineRows => $"overloads a line by {Mw:G4} MW",
        _ => $"violates {Family?.Describe(Constraint)} by up to {Mw:G4} MW",
    };
}

/// <summary>A solver's answer, with what the audit made of it.</summary>
internal sealed record AuditedSolution(Solution Solution, Verdict Verdict);
