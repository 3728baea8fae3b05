namespace EdpPlatform.Sdk;

/// <summary>Something whose output is scheduled: a <see cref="Generator"/> or a <see cref="Storage"/>.</summary>
public abstract record Unit
{
    private protected Unit()
    {
    }

    /// <summary>Its name in the scenario and the result.</summary>
    public required string Id { get; init; }

    /// <summary>Which balance its output counts toward. Each island and each demand pool is one.</summary>
    public int Balance { get; init; }

    /// <summary>Its cost of output, priced emissions included. It is convex over <see cref="RangeMw"/>.</summary>
    public CostCurve Cost { get; init; } = CostCurve.Zero;

    /// <summary>The lowest and highest output of any step at which it can be on.</summary>
    public abstract (double Min, double Max) RangeMw { get; }

    /// <summary>Whether its limits leave no choice at any step.</summary>
    public abstract bool IsFixed { get; }

    /// <summary>Whether it has a commitment to choose.</summary>
    internal virtual bool MayBeOff => false;

    /// <summary>Whether its headroom counts as spinning reserve.</summary>
    internal virtual bool HoldsReserve => false;

    /// <summary>The least curvature of its cost over <see cref="RangeMw"/>; infinity when it <see cref="IsFixed"/>.</summary>
    public double LeastCurvature()
    {
        var (min, max) = RangeMw;
        return IsFixed ? double.PositiveInfinity : Cost.LeastCurvature(min, max);
    }

    /// <summary>Whether its cost is strictly convex wherever it has a choice, as the papers' proofs assume.</summary>
    public bool HasCurvature() => LeastCurvature() > 0;

    /// <summary>The power limits of one step.</summary>
    public abstract (double Min, double Max) LimitsMw(int step);

    /// <summary>What a schedule costs over the horizon, with the starts and stops of a commitment that has been fixed.</summary>
    public virtual double CostOf(ReadOnlySpan<double> scheduleMw, double stepHours)
    {
        double costPerHour = 0;
        foreach (var mw in scheduleMw)
        {
            costPerHour += Cost.At(mw);
        }

        return costPerHour * stepHours;
    }

    /// <summary>The spinning reserve that it gives at a step of a schedule, once any commitment is fixed.</summary>
    internal virtual double HeldReserveMw(ReadOnlySpan<double> scheduleMw, int step, double stepHours) => 0;

    /// <summary>Adds what its limits make it consume at each step.</summary>
    internal virtual void AddLeastConsumption(Span<double> totalMw)
    {
    }

    /// <summary>The same unit, free of all costs.</summary>
    internal virtual Unit WithoutCosts() => this with { Cost = CostCurve.Zero };

    /// <summary>The same unit with limits that keep all its own later limits within reach.</summary>
    internal virtual Unit WithReachableLimits(double stepHours) => this;

    /// <summary>The same unit over some steps of a problem.</summary>
    internal abstract Unit Cut(int first, int steps, DispatchProblem whole);

    /// <summary>Makes what finds its best response.</summary>
    internal abstract IPlanner CreatePlanner(int steps, double stepHours);
}
