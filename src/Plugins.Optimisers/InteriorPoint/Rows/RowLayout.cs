namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// The rows in which units meet: each step of each balance, and then the watched limits, by rising step. A limit is any other constraint
/// on a sum of outputs, such as a line's. One that spans the horizon has a single row, at the step after the last.
/// </summary>
internal sealed class RowLayout
{
    /// <summary>
    /// The summed matrix grows with the square of the steps, and a walk through the steps with that of the units. The sum is the
    /// cheaper up to this many steps for each unit, and on any horizon as short as the next.
    /// </summary>
    private const int MostSummedStepsPerUnit = 8;

    private const int AlwaysSummedSteps = 128;

    /// <summary>The summed matrix then takes 0.6 GB.</summary>
    private const int MostSummedRows = 12_000;

    /// <summary>All its copies together may hold this many numbers.</summary>
    private const double MostSummedValues = 2e8;

    /// <summary>The border and its solves then take 1.2 GB.</summary>
    private const long MostBorderValues = 50_000_000;

    private readonly bool _suitsSumming;
    private readonly int[] _firstLimitOfStep;

    /// <param name="steps">The problem's steps.</param>
    /// <param name="balanceRows">Those times its balances.</param>
    /// <param name="units">Its units.</param>
    /// <param name="copies">How many copies of the summed matrix there must be.</param>
    public RowLayout(int steps, int balanceRows, int units, int copies)
    {
        Steps = steps;
        BalanceRows = balanceRows;
        _firstLimitOfStep = new int[steps + 2];
        _suitsSumming = steps <= Math.Max(AlwaysSummedSteps, MostSummedStepsPerUnit * units)
            && balanceRows <= MostSummedRows
            && (double)UpperTriangle.Length(balanceRows) * copies <= MostSummedValues;
    }

    private RowLayout(RowLayout earlier, RowPrice[] limits)
    {
        Steps = earlier.Steps;
        BalanceRows = earlier.BalanceRows;
        Limits = limits;
        HasReserve = earlier.HasReserve;
        _suitsSumming = earlier._suitsSumming;
        _firstLimitOfStep = new int[Steps + 2];
        SlotOfLimit = new int[limits.Length];
        Dictionary<int, int> slots = [];
        for (var row = 0; row < limits.Length; row++)
        {
            slots.TryAdd(limits[row].Constraint, slots.Count);
            SlotOfLimit[row] = slots[limits[row].Constraint];
            _firstLimitOfStep[limits[row].Step + 1]++;
        }

        for (var step = 0; step <= Steps; step++)
        {
            _firstLimitOfStep[step + 1] += _firstLimitOfStep[step];
        }

        Constraints = [.. slots.Keys];
        if ((long)BorderRows * Count > MostBorderValues)
        {
            throw new SolverRefusedException(
                $"its {BorderRows:N0} limits over the horizon, times {Count:N0} shared rows, are beyond the limit of "
                + $"{MostBorderValues:N0} numbers. Use --lookahead, or longer steps.");
        }
    }

    public int Steps { get; }

    public int BalanceRows { get; }

    public int Balances => BalanceRows / Steps;

    /// <summary>Whether the last balance is that of the reserve.</summary>
    public bool HasReserve { get; init; }

    public int FirstReserveRow => BalanceRows - Steps;

    public int Count => BalanceRows + Limits.Length;

    /// <summary>The rows of one step each.</summary>
    public int InnerRows => BalanceRows + _firstLimitOfStep[Steps];

    /// <summary>The rest, which span the horizon.</summary>
    public int BorderRows => Count - InnerRows;

    /// <summary>The constraint and step of each row after the balances'.</summary>
    public RowPrice[] Limits { get; } = [];

    /// <summary>The constraints that have a row. A unit holds its weights in this order, in slots.</summary>
    public int[] Constraints { get; } = [];

    public int[] SlotOfLimit { get; } = [];

    /// <summary>Whether the units add their responses into one matrix of the inner rows. If not, each is handed over as it is.</summary>
    public bool IsSummed => _suitsSumming && InnerRows == BalanceRows;

    public RowLayout With(RowPrice[] limits) => new(this, limits);

    /// <summary>Where a step's rows start among <see cref="Limits"/>, and how many it has.</summary>
    public (int First, int Count) LimitsAt(int step) => (_firstLimitOfStep[step], _firstLimitOfStep[step + 1] - _firstLimitOfStep[step]);

    /// <summary>A unit's part of the price that comes from a step's limits.</summary>
    public double FromLimits(int step, double[] weights, ReadOnlySpan<double> rows)
    {
        var (first, count) = LimitsAt(step);
        var slots = SlotOfLimit.AsSpan(first, count);
        var prices = rows.Slice(BalanceRows + first, count);
        double sum = 0;
        for (var limit = 0; limit < slots.Length; limit++)
        {
            sum += weights[slots[limit]] * prices[limit];
        }

        return sum;
    }

    /// <summary>Adds a unit's power to a step's limits.</summary>
    public void AddToLimits(int step, double[] weights, double mw, Span<double> rows)
    {
        var (first, count) = LimitsAt(step);
        var slots = SlotOfLimit.AsSpan(first, count);
        var sumsMw = rows.Slice(BalanceRows + first, count);
        for (var limit = 0; limit < slots.Length; limit++)
        {
            sumsMw[limit] += weights[slots[limit]] * mw;
        }
    }
}
