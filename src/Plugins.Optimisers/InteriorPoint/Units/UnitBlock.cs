namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>One unit's own variables and equations. It eliminates them, so others see only how its output answers its price.</summary>
internal abstract class UnitBlock(int steps)
{
    public int Steps => steps;

    /// <summary>Its price at each step: its row's, with any congestion.</summary>
    public double[] Price { get; } = Lanes.Series(steps);

    public double[] PriceStep { get; } = Lanes.Series(steps);

    /// <summary>The step in its output that the last <see cref="Solve"/> found.</summary>
    public double[] OutputStep { get; } = Lanes.Series(steps);

    /// <summary>Its output at the best point so far.</summary>
    public double[] KeptMw { get; } = Lanes.Series(steps);

    /// <summary>Its quantities, with its output first.</summary>
    public abstract Quantity[] Quantities { get; }

    /// <summary>Null unless it gives reserve to a problem that needs some.</summary>
    public Headroom? Headroom { get; protected init; }

    public static UnitBlock For(Unit unit, int steps, double stepHours, bool holdsReserve) => unit switch
    {
        Storage { IsFixed: false } store => new StorageBlock(store, steps, stepHours),
        Generator generator => new GeneratorBlock(generator, steps, stepHours, holdsReserve && generator.GivesReserve),
        _ => new GeneratorBlock(Idle(unit, steps), steps, stepHours, givesReserve: false),
    };

    /// <summary>Resets its own multipliers to suit <see cref="Price"/>.</summary>
    public abstract void Start();

    /// <summary>Moves its own multipliers along their last step.</summary>
    public abstract void AdvanceMultipliers(double dualStep);

    /// <summary>Gives each quantity its price.</summary>
    public abstract void SetPrices();

    /// <summary>Factorises at the quantities' compliances, and returns the MW by which its own equations are missed in all.</summary>
    public abstract double Factor();

    /// <summary>Sets <see cref="OutputStep"/> and, where prices move, each quantity's price step.</summary>
    public abstract void Solve(Load load);

    /// <summary>Adds the response of each step's output to each step's price.</summary>
    public abstract void AddResponse(UpperTriangle target, int firstRow, Span<double> scratch);

    /// <summary>The same in a few numbers for each step. The next call reuses the object.</summary>
    public abstract Response Describe();

    /// <summary><see cref="KeptMw"/>, moved the last rounding error's worth onto its own limits.</summary>
    public abstract void CopySchedule(Span<double> scheduleMw);

    public static double[] DriftOf(Quantity quantity, Load load) => load switch
    {
        Load.Correction => quantity.CorrectionDrift,
        Load.Centring => quantity.CentringDrift,
        _ => quantity.Drift,
    };

    /// <summary>One when a load includes the misses of the unit's own equations, and otherwise zero.</summary>
    public static double MissShareOf(Load load) => load is Load.PriceHeld or Load.PriceMoving ? 1 : 0;

    /// <summary>The same for the step in its price.</summary>
    public static double PriceShareOf(Load load) => load == Load.PriceMoving ? 1 : 0;

    private static Generator Idle(Unit unit, int steps) =>
        new() { Id = unit.Id, Cost = unit.Cost, MinMw = [.. new double[steps]], MaxMw = [.. new double[steps]] };
}

/// <summary>What drives one solve of a unit's equations. They are linear, so the answers add.</summary>
internal enum Load
{
    /// <summary>The drifts and the misses of its own equations, with its price held.</summary>
    PriceHeld,

    /// <summary>The same, with its price moving by <see cref="UnitBlock.PriceStep"/>.</summary>
    PriceMoving,
    Correction,
    Centring,
}
