namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>The rows in which units meet: each step of each balance, and then the watched lines, by rising step.</summary>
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

    private readonly bool _suitsSumming;
    private readonly int[] _firstLineOfStep;

    /// <param name="steps">The problem's steps.</param>
    /// <param name="balanceRows">Those times its balances.</param>
    /// <param name="units">Its units.</param>
    /// <param name="copies">How many copies of the summed matrix there must be.</param>
    public RowLayout(int steps, int balanceRows, int units, int copies)
    {
        Steps = steps;
        BalanceRows = balanceRows;
        _firstLineOfStep = [];
        _suitsSumming = steps <= Math.Max(AlwaysSummedSteps, MostSummedStepsPerUnit * units)
            && balanceRows <= MostSummedRows
            && (double)UpperTriangle.Length(balanceRows) * copies <= MostSummedValues;
    }

    private RowLayout(RowLayout earlier, LinePrice[] lines)
    {
        Steps = earlier.Steps;
        BalanceRows = earlier.BalanceRows;
        Lines = lines;
        HasReserve = earlier.HasReserve;
        _suitsSumming = earlier._suitsSumming;
        _firstLineOfStep = new int[Steps + 1];
        SlotOfLineRow = new int[lines.Length];
        Dictionary<int, int> slots = [];
        for (var row = 0; row < lines.Length; row++)
        {
            slots.TryAdd(lines[row].Line, slots.Count);
            SlotOfLineRow[row] = slots[lines[row].Line];
            _firstLineOfStep[lines[row].Step + 1]++;
        }

        for (var step = 0; step < Steps; step++)
        {
            _firstLineOfStep[step + 1] += _firstLineOfStep[step];
        }

        DistinctLines = [.. slots.Keys];
    }

    public int Steps { get; }

    public int BalanceRows { get; }

    public int Balances => BalanceRows / Steps;

    /// <summary>Whether the last balance is that of the reserve.</summary>
    public bool HasReserve { get; init; }

    public int FirstReserveRow => BalanceRows - Steps;

    public int Count => BalanceRows + Lines.Length;

    /// <summary>The line and step of each row after the balances'.</summary>
    public LinePrice[] Lines { get; } = [];

    /// <summary>The lines that have a row at some step. A unit holds its transfer factors in this order, in slots.</summary>
    public int[] DistinctLines { get; } = [];

    public int[] SlotOfLineRow { get; } = [];

    /// <summary>Whether the units add their responses into one matrix. If not, each is handed over as it is.</summary>
    public bool IsSummed => _suitsSumming && Lines.Length == 0;

    public RowLayout With(LinePrice[] lines) => new(this, lines);

    /// <summary>Where a step's lines start among <see cref="Lines"/>, and how many it has.</summary>
    public (int First, int Count) LinesAt(int step) =>
        Lines.Length == 0 ? (0, 0) : (_firstLineOfStep[step], _firstLineOfStep[step + 1] - _firstLineOfStep[step]);

    /// <summary>A unit's part of the price at a step that comes from the lines.</summary>
    public double FromLines(int step, double[] factors, ReadOnlySpan<double> rows)
    {
        var (first, count) = LinesAt(step);
        var slots = SlotOfLineRow.AsSpan(first, count);
        var prices = rows.Slice(BalanceRows + first, count);
        double sum = 0;
        for (var line = 0; line < slots.Length; line++)
        {
            sum += factors[slots[line]] * prices[line];
        }

        return sum;
    }

    /// <summary>Adds the flows that a unit's power at a step causes.</summary>
    public void AddToLines(int step, double[] factors, double mw, Span<double> rows)
    {
        var (first, count) = LinesAt(step);
        var slots = SlotOfLineRow.AsSpan(first, count);
        var flowsMw = rows.Slice(BalanceRows + first, count);
        for (var line = 0; line < slots.Length; line++)
        {
            flowsMw[line] += factors[slots[line]] * mw;
        }
    }
}
