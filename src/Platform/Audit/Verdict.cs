using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Audit;

/// <summary>What the audit found. Every test is written so that a NaN fails it.</summary>
internal sealed record Verdict(
    double TotalCost, double LowerBound, double MaxImbalanceMw, double MaxOverloadMw, Breach? Breach, double Tolerance, double AllowedImbalanceMw)
{
    public double Gap => Math.Abs(TotalCost - LowerBound) / Math.Max(1, Math.Abs(TotalCost));

    public bool IsFeasible => Breach is null && MaxImbalanceMw <= AllowedImbalanceMw && MaxOverloadMw <= AllowedImbalanceMw;

    public bool Passed => IsFeasible && Gap <= Tolerance;

    /// <summary>The first test that it fails, in words.</summary>
    public string Objection(Horizon horizon, int firstStep) =>
        Breach is { } breach ? $"{breach.UnitId} breaks its {breach.Limit} by {breach.Amount:G4} {breach.Measure} at {horizon.Describe(firstStep + breach.Step)}"
        : !(MaxImbalanceMw <= AllowedImbalanceMw) ? $"it misses demand by up to {MaxImbalanceMw:G4} MW, and {AllowedImbalanceMw:G4} MW is allowed"
        : !(MaxOverloadMw <= AllowedImbalanceMw) ? $"it overloads a line by {MaxOverloadMw:G4} MW, and {AllowedImbalanceMw:G4} MW is allowed"
        : $"its cost is proven only to a gap of {Gap:0.0#e0}, and the tolerance is {Tolerance:0.##e0}";
}
