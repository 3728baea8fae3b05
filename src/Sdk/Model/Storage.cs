namespace EdpPlatform.Sdk;

/// <summary>A store of energy. Its output is net: discharge is positive and charge negative.</summary>
public sealed record Storage : Unit
{
    /// <summary>The most power it can draw.</summary>
    public required double ChargeMw { get; init; }

    /// <summary>The most power it can deliver.</summary>
    public required double DischargeMw { get; init; }

    /// <summary>The most energy it can hold.</summary>
    public required double CapacityMwh { get; init; }

    /// <summary>The least energy it may hold at the end of any step.</summary>
    public double MinMwh { get; init; }

    /// <summary>The energy it holds before the first step.</summary>
    public required double InitialMwh { get; init; }

    /// <summary>The least energy it may hold at the end of the last step.</summary>
    public required double FinalMwh { get; init; }

    /// <summary>The share of the power drawn that is stored.</summary>
    public double ChargeEfficiency { get; init; } = 1;

    /// <summary>The share of the energy released that is delivered.</summary>
    public double DischargeEfficiency { get; init; } = 1;

    /// <inheritdoc/>
    public override (double Min, double Max) RangeMw => (-ChargeMw, DischargeMw);

    /// <inheritdoc/>
    public override bool IsFixed => ChargeMw == 0 && DischargeMw == 0;

    /// <inheritdoc/>
    public override (double Min, double Max) LimitsMw(int step) => RangeMw;

    /// <summary>The rate at which energy grows at a net output, when it does not charge and discharge at once.</summary>
    internal double MostGainMw(double netMw) => netMw < 0 ? -netMw * ChargeEfficiency : -netMw / DischargeEfficiency;

    /// <summary>The same rate when it charges and discharges at once as much as it can.</summary>
    internal double LeastGainMw(double netMw)
    {
        var chargeMw = Math.Min(ChargeMw, DischargeMw - netMw);
        return chargeMw * ChargeEfficiency - (netMw + chargeMw) / DischargeEfficiency;
    }

    /// <summary>It must end those steps with enough to still reach its final energy by charging flat out.</summary>
    internal override Unit Cut(int first, int steps, DispatchProblem whole) =>
        this with { FinalMwh = FinalMwh - (whole.Steps - first - steps) * whole.StepHours * ChargeMw * ChargeEfficiency };

    internal override IPlanner CreatePlanner(int steps, double stepHours) => new StoragePlanner(this, steps, stepHours);
}
