using System.Collections.Immutable;

namespace EdpPlatform.Sdk;

/// <summary>A unit with limits per step and ramps between steps. With negative limits it is a responsive load.</summary>
public sealed record Generator : Unit
{
    /// <summary>Limits may cross by this much through rounding, as when a ramp reaches one exactly.</summary>
    internal const double RoundingMw = 1e-7;

    /// <summary>The least output of each step.</summary>
    public required ImmutableArray<double> MinMw { get; init; }

    /// <summary>The most output of each step.</summary>
    public required ImmutableArray<double> MaxMw { get; init; }

    /// <summary>How fast its output may rise; infinity for no limit.</summary>
    public double RampUpMwPerHour { get; init; } = double.PositiveInfinity;

    /// <summary>How fast its output may fall; infinity for no limit.</summary>
    public double RampDownMwPerHour { get; init; } = double.PositiveInfinity;

    /// <summary>Its output before the first step; null leaves the first step free of ramps.</summary>
    public double? InitialMw { get; init; }

    /// <summary>The terms on which it may be off; null when there is no such choice to make.</summary>
    public Commitment? Commitment { get; init; }

    /// <summary>Whether what it could add to its output counts toward <see cref="DispatchProblem.ReserveMw"/>.</summary>
    public bool GivesReserve { get; init; } = true;

    /// <summary>Its state at each step, once that is fixed; empty when it is always on, or has the choice.</summary>
    internal ImmutableArray<bool> FixedOn { get; init; } = [];

    /// <summary>What those starts and stops cost at each step.</summary>
    internal ImmutableArray<double> SwitchingCosts { get; init; } = [];

    /// <summary>The most output and reserve together at each step; empty when that is <see cref="MaxMw"/>.</summary>
    internal ImmutableArray<double> ReachesMw { get; init; } = [];

    /// <summary>The most output of a start at each step, in a time slice whose later limits restrict its starts; otherwise empty.</summary>
    internal ImmutableArray<double> StartLimitsMw { get; init; } = [];

    /// <inheritdoc/>
    public override (double Min, double Max) RangeMw
    {
        get
        {
            var min = double.PositiveInfinity;
            var max = double.NegativeInfinity;
            for (var t = 0; t < MinMw.Length; t++)
            {
                if (IsAvailableAt(t))
                {
                    min = Math.Min(min, MinMw[t]);
                    max = Math.Max(max, MaxMw[t]);
                }
            }

            return min <= max ? (min, max) : (0, 0);
        }
    }

    /// <inheritdoc/>
    public override bool IsFixed => Commitment is null && MinMw.AsSpan().SequenceEqual(MaxMw.AsSpan());

    internal override bool MayBeOff => Commitment is not null;

    internal override bool HoldsReserve => GivesReserve;

    /// <inheritdoc/>
    public override (double Min, double Max) LimitsMw(int step) => (MinMw[step], MaxMw[step]);

    /// <summary>
    /// False at a step at which a unit with a <see cref="Commitment"/> has to be off, since its limits leave it nothing to give or take.
    /// </summary>
    public bool IsAvailableAt(int step) => Commitment is null || LeavesRoomToRun(MinMw[step], MaxMw[step]);

    /// <summary>False at a step at which its commitment is fixed to off. It then has limits of zero, and costs nothing.</summary>
    public bool IsOnAt(int step) => FixedOn.IsEmpty || FixedOn[step];

    /// <summary>Whether its ramps tie a step to the one before. They do not across a start or a stop.</summary>
    public bool RampsInto(int step) => IsOnAt(step) && (step == 0 ? InitialMw is not null : IsOnAt(step - 1));

    /// <summary>The most output and reserve together at a step, whatever the step before.</summary>
    public double ReachMw(int step) => ReachesMw.IsEmpty ? MaxMw[step] : ReachesMw[step];

    /// <summary>The reserve that a schedule gives at a step: the most that it could have reached there, less its output.</summary>
    public double ReserveMw(ReadOnlySpan<double> scheduleMw, int step, double stepHours)
    {
        if (!GivesReserve || !IsOnAt(step))
        {
            return 0;
        }

        var beforeMw = step == 0 ? InitialMw ?? 0 : scheduleMw[step - 1];
        var byRampMw = RampsInto(step) ? beforeMw + RampUpMwPerHour * stepHours : double.PositiveInfinity;
        return Math.Min(ReachMw(step), byRampMw) - scheduleMw[step];
    }

    /// <inheritdoc/>
    public override double CostOf(ReadOnlySpan<double> scheduleMw, double stepHours)
    {
        if (FixedOn.IsEmpty)
        {
            return base.CostOf(scheduleMw, stepHours);
        }

        double cost = 0;
        for (var step = 0; step < scheduleMw.Length; step++)
        {
            cost += SwitchingCosts[step] + (FixedOn[step] ? stepHours * Cost.At(scheduleMw[step]) : 0);
        }

        return cost;
    }

    /// <summary>
    /// The convex unit that is left when its <see cref="Commitment"/> is decided. The limits of starts and stops are in its own, and
    /// their costs in <see cref="CostOf"/>. Minimum times are not checked.
    /// </summary>
    public Generator WithCommitmentFixed(ReadOnlySpan<bool> on, double stepHours)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(on.Length, MinMw.Length, nameof(on));
        var rules = new SwitchingRules(this, stepHours);
        var minMw = new double[on.Length];
        var maxMw = new double[on.Length];
        var reachesMw = new double[on.Length];
        var costs = new double[on.Length];
        for (var step = 0; step < on.Length; step++)
        {
            if (on[step])
            {
                var (starts, stops) = rules.PlaceInRun(on, step);
                minMw[step] = MinMw[step];
                maxMw[step] = rules.MostMw(step, starts, stops);
                reachesMw[step] = rules.ReachMw(step, starts, stops);
            }
        }

        rules.FindSwitchingCosts(on, costs);
        return this with
        {
            Commitment = null,
            FixedOn = [.. on],
            MinMw = [.. minMw],
            MaxMw = [.. maxMw],
            ReachesMw = [.. reachesMw],
            SwitchingCosts = [.. costs],
            StartLimitsMw = [],
            InitialMw = rules.IsStart(0) ? null : InitialMw,
        };
    }

    /// <summary>Narrows each step's limits to the outputs that some whole schedule within the ramps passes through.</summary>
    /// <returns>Null, or the first step whose limits the ramps cannot reach; the spans then hold that step's crossed limits.</returns>
    public int? FindReachableLimits(double stepHours, Span<double> lowestMw, Span<double> highestMw)
    {
        var upMw = RampUpMwPerHour * stepHours;
        var downMw = RampDownMwPerHour * stepHours;
        var low = InitialMw ?? double.NegativeInfinity;
        var high = InitialMw ?? double.PositiveInfinity;
        for (var t = 0; t < MinMw.Length; t++)
        {
            var isTied = RampsInto(t);
            lowestMw[t] = low = isTied ? Math.Max(MinMw[t], low - downMw) : MinMw[t];
            highestMw[t] = high = isTied ? Math.Min(MaxMw[t], high + upMw) : MaxMw[t];
            if (low > high + RoundingMw)
            {
                return t;
            }
        }

        for (var t = MinMw.Length - 1; t >= 0; t--)
        {
            if (t < MinMw.Length - 1 && RampsInto(t + 1))
            {
                lowestMw[t] = Math.Max(lowestMw[t], lowestMw[t + 1] - upMw);
                highestMw[t] = Math.Min(highestMw[t], highestMw[t + 1] + downMw);
            }

            lowestMw[t] = Math.Min(lowestMw[t], highestMw[t]);
        }

        return null;
    }

    internal static bool LeavesRoomToRun(double minMw, double maxMw) => minMw <= maxMw && (minMw != 0 || maxMw != 0);

    internal override double HeldReserveMw(ReadOnlySpan<double> scheduleMw, int step, double stepHours) =>
        MayBeOff ? 0 : ReserveMw(scheduleMw, step, stepHours);

    /// <summary>One that may be off need consume nothing.</summary>
    internal override void AddLeastConsumption(Span<double> totalMw)
    {
        for (var step = 0; step < totalMw.Length && Commitment is null or { MustRun: true }; step++)
        {
            totalMw[step] += Math.Max(0, -MaxMw[step]);
        }
    }

    internal override Unit WithoutCosts() => this with
    {
        Cost = CostCurve.Zero,
        Commitment = Commitment is { } terms ? terms with { StartCosts = [], StopCost = 0 } : null,
        SwitchingCosts = [.. new double[SwitchingCosts.Length]],
    };

    internal override Unit WithReachableLimits(double stepHours)
    {
        if (MayBeOff)
        {
            return this;
        }

        var lowestMw = new double[MinMw.Length];
        var highestMw = new double[lowestMw.Length];
        FindReachableLimits(stepHours, lowestMw, highestMw);
        return Narrowed([.. lowestMw], [.. highestMw]);
    }

    /// <summary>The same unit with tighter limits on its output. Its reserve can still reach as far as before.</summary>
    internal Generator Narrowed(ImmutableArray<double> minMw, ImmutableArray<double> maxMw) =>
        this with { MinMw = minMw, MaxMw = maxMw, ReachesMw = ReachesMw.IsEmpty ? MaxMw : ReachesMw };

    internal override Unit Cut(int first, int steps, DispatchProblem whole) => Slice(first, steps);

    internal override IPlanner CreatePlanner(int steps, double stepHours) => new GeneratorPlanner(this, steps, stepHours);

    /// <summary>Its series over some of the steps. Its state before them is the caller's to set.</summary>
    internal Generator Slice(int first, int steps) => this with
    {
        MinMw = MinMw.Slice(first, steps),
        MaxMw = MaxMw.Slice(first, steps),
        FixedOn = FixedOn.IsEmpty ? [] : FixedOn.Slice(first, steps),
        SwitchingCosts = SwitchingCosts.IsEmpty ? [] : SwitchingCosts.Slice(first, steps),
        ReachesMw = ReachesMw.IsEmpty ? [] : ReachesMw.Slice(first, steps),
        StartLimitsMw = StartLimitsMw.IsEmpty ? [] : StartLimitsMw.Slice(first, steps),
    };
}
