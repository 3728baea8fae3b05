namespace EdpPlatform.GridData;

/// <summary>The part of a MATPOWER case that is in service and that a dispatch needs.</summary>
public sealed class GridCase
{
    private readonly Lazy<AcData> _ac;

    internal GridCase(Func<GridCase, AcData> readAc) => _ac = new(() => readAc(this));

    /// <summary>The base of per-unit values.</summary>
    public double BaseMva { get; internal init; }

    /// <summary>Buses in file order, without the isolated ones (type 4).</summary>
    public IReadOnlyList<Bus> Buses { get; internal init; } = [];

    /// <summary>Generators in service on those buses, dispatchable loads included.</summary>
    public IReadOnlyList<GridGenerator> Generators { get; internal init; } = [];

    /// <summary>Branches in service between those buses.</summary>
    public IReadOnlyList<Branch> Branches { get; internal init; } = [];

    /// <summary>The stores of <c>mpc.storage</c> that are in service.</summary>
    public IReadOnlyList<GridStorage> Storage { get; internal init; } = [];

    /// <summary>What the file holds that was left out and could change the answer.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The one of them that holds only while no unit may be off; null when there is none.</summary>
    internal string? SwitchingCostWarning { get; init; }

    internal IReadOnlyList<AngleLimit> AngleLimits { get; init; } = [];

    /// <summary>Read on first use, so that a bad value among these stops only an AC power flow.</summary>
    /// <exception cref="InputException">One of the values is bad.</exception>
    internal AcData Ac => _ac.Value;
}

/// <summary>The range of the angle difference across a branch, which is given by its place in <see cref="GridCase.Branches"/>.</summary>
internal sealed record AngleLimit(int Branch, double LeastDegrees, double MostDegrees);

/// <summary>A bus.</summary>
/// <param name="Number">Its number in the file.</param>
/// <param name="IsReference">Whether its type is 3.</param>
/// <param name="LoadMw">PD.</param>
/// <param name="ShuntMw">GS, which counts as fixed load.</param>
public sealed record Bus(int Number, bool IsReference, double LoadMw, double ShuntMw);

/// <summary>A line or transformer.</summary>
/// <param name="Row">Its row in the branch table, from 1.</param>
/// <param name="FromBus">The bus that a positive flow leaves.</param>
/// <param name="ToBus">The bus that a positive flow enters.</param>
/// <param name="ReactancePerUnit">BR_X.</param>
/// <param name="TapRatio">TAP, or 1 where the file has 0.</param>
/// <param name="ShiftDegrees">SHIFT.</param>
/// <param name="LimitMw">RATE_A, or infinity where the file has 0.</param>
public sealed record Branch(int Row, int FromBus, int ToBus, double ReactancePerUnit, double TapRatio, double ShiftDegrees, double LimitMw);

/// <summary>A generator, or a dispatchable load when its limits are negative.</summary>
/// <param name="Row">Its row in the generator table, from 1.</param>
/// <param name="Line">The line of the file that holds that row.</param>
/// <param name="Bus">Its bus number.</param>
/// <param name="MinMw">PMIN, which may be infinite.</param>
/// <param name="MaxMw">PMAX, which may be infinite.</param>
/// <param name="RampMwPerHour">The larger of 60·RAMP_AGC and 2·RAMP_30; infinity when there is none.</param>
/// <param name="Cost">Its cost of active power; null when the case has no costs.</param>
public sealed record GridGenerator(int Row, int Line, int Bus, double MinMw, double MaxMw, double RampMwPerHour, GridCost? Cost)
{
    /// <summary>The STARTUP of its cost row.</summary>
    public double StartCost { get; init; }

    /// <summary>Its SHUTDOWN.</summary>
    public double StopCost { get; init; }
}

/// <summary>One row of the cost table. One of its two lists is empty.</summary>
/// <param name="Line">The line of the file that holds the row.</param>
/// <param name="Coefficients">A polynomial from the constant upward, without zero leading terms.</param>
/// <param name="Points">A piecewise-linear cost, by rising output. A unit of fixed output may have just one.</param>
public sealed record GridCost(int Line, IReadOnlyList<double> Coefficients, IReadOnlyList<(double Mw, double CostPerHour)> Points);

/// <summary>One row of <c>mpc.storage</c>, as PowerModels writes it.</summary>
/// <param name="Row">Its row in that table, from 1.</param>
/// <param name="Line">The line of the file that holds that row.</param>
/// <param name="Bus">Its bus number.</param>
/// <param name="InitialMwh">The energy held at the start.</param>
/// <param name="CapacityMwh">The energy rating.</param>
/// <param name="ChargeMw">The charge rating.</param>
/// <param name="DischargeMw">The discharge rating.</param>
/// <param name="ChargeEfficiency">The share of power drawn that is stored.</param>
/// <param name="DischargeEfficiency">The share of energy released that is delivered.</param>
public sealed record GridStorage(
    int Row, int Line, int Bus, double InitialMwh, double CapacityMwh,
    double ChargeMw, double DischargeMw, double ChargeEfficiency, double DischargeEfficiency);
