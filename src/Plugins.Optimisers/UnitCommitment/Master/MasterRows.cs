using System.Numerics;

namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// The rows of the master problem, step by step: each balance, which must be met exactly, and then the reserve and the watched lines,
/// which must be met at least. So whatever covers a run of steps has its entries side by side.
/// </summary>
internal sealed class MasterRows
{
    private readonly DispatchProblem _problem;
    private readonly int _balances;
    private readonly double[] _idleFlowsMw;

    /// <summary>For each step, its watched lines.</summary>
    private readonly LineRow[][] _lines;
    private readonly int[] _firstOfStep;

    public MasterRows(DispatchProblem problem)
        : this(
            problem,
            problem.Lines?.FlowsMw(new double[problem.Units.Count * problem.Steps]) ?? [],
            [.. Enumerable.Repeat<LineRow[]>([], problem.Steps)])
    {
    }

    private MasterRows(DispatchProblem problem, double[] idleFlowsMw, LineRow[][] lines)
    {
        _problem = problem;
        _balances = problem.DemandMw.Length / problem.Steps;
        _idleFlowsMw = idleFlowsMw;
        _lines = lines;
        _firstOfStep = new int[problem.Steps + 1];
        List<double> targetsMw = [];
        List<bool> isExact = [];
        for (var step = 0; step < problem.Steps; step++)
        {
            targetsMw.AddRange(Enumerable.Range(0, _balances).Select(balance => problem.DemandMw[balance * problem.Steps + step]));
            targetsMw.AddRange(HasReserve ? [problem.ReserveMw[step]] : []);
            targetsMw.AddRange(lines[step].Select(row => row.Direction * idleFlowsMw[row.Line * problem.Steps + step] - row.LimitMw));
            _firstOfStep[step + 1] = targetsMw.Count;
            isExact.AddRange(Enumerable.Range(0, targetsMw.Count - _firstOfStep[step]).Select(place => place < _balances));
        }

        TargetsMw = [.. targetsMw];
        IsExact = [.. isExact];
    }

    public double[] TargetsMw { get; }

    /// <summary>False for a row that may be exceeded, whose price is then never negative.</summary>
    public bool[] IsExact { get; }

    public int Count => TargetsMw.Length;

    private bool HasReserve => !_problem.ReserveMw.IsEmpty;

    private int LinesOffset => _balances + (HasReserve ? 1 : 0);

    /// <summary>The rows with those of the worst overloads of a schedule added; null when it has none.</summary>
    public MasterRows? WithOverloadsOf(double[] scheduleMw, double allowedMw)
    {
        // Relieving the worst often relieves the others.
        const int MostJoiningPerStep = 3;
        if (_problem.Lines is not { } limits)
        {
            return null;
        }

        var flowsMw = limits.FlowsMw(scheduleMw);
        var factors = _lines.SelectMany(rows => rows).DistinctBy(row => row.Line).ToDictionary(row => row.Line, row => row.Factors);
        var lines = new LineRow[_problem.Steps][];
        for (var step = 0; step < lines.Length; step++)
        {
            var joining = Enumerable.Range(0, limits.LimitsMw.Length)
                .Select(line => (Line: line, FlowMw: flowsMw[line * _problem.Steps + step], LimitMw: limits.LimitsMw[line]))
                .Where(flow => Math.Abs(flow.FlowMw) > flow.LimitMw + allowedMw)
                .Where(flow => !Array.Exists(_lines[step], row => row.Line == flow.Line && row.Direction == Math.Sign(flow.FlowMw)))
                .OrderByDescending(flow => Math.Abs(flow.FlowMw) / flow.LimitMw)
                .Take(MostJoiningPerStep)
                .Select(flow => new LineRow(flow.Line, Math.Sign(flow.FlowMw), flow.LimitMw, FactorsOf(flow.Line)));
            lines[step] = [.. _lines[step], .. joining];
        }

        var wider = new MasterRows(_problem, _idleFlowsMw, lines);
        return wider.Count > Count ? wider : null;

        double[] FactorsOf(int line) => factors.TryGetValue(line, out var known) ? known : factors[line] = limits.TransferFactors(line);
    }

    /// <summary>Prices of rows that these have grown from. A row that has joined since has none.</summary>
    public RowPrices Carried(RowPrices prices)
    {
        var values = Lanes.Series(Count);
        for (var step = 0; step < _problem.Steps; step++)
        {
            var theirs = prices.Rows._firstOfStep;
            prices.Values.AsSpan(theirs[step]..theirs[step + 1]).CopyTo(values.AsSpan(_firstOfStep[step]));
        }

        return new RowPrices(this, values);
    }

    /// <summary>The rows' prices, with each balance's given and all others zero.</summary>
    public RowPrices WithEnergyPrices(ReadOnlySpan<double> prices)
    {
        var values = Lanes.Series(Count);
        for (var row = 0; row < prices.Length; row++)
        {
            values[_firstOfStep[row % _problem.Steps] + row / _problem.Steps] = prices[row];
        }

        return new RowPrices(this, values);
    }

    /// <summary>What a MW of a unit's output earns at a step.</summary>
    public double PriceOf(int unit, int balance, int step, double[] prices)
    {
        var price = prices[_firstOfStep[step] + balance];
        var lines = _lines[step];
        for (var place = 0; place < lines.Length; place++)
        {
            price -= prices[_firstOfStep[step] + LinesOffset + place] * lines[place].Direction * lines[place].Factors[unit];
        }

        return price;
    }

    public double ReservePriceOf(int step, double[] prices) => HasReserve ? prices[_firstOfStep[step] + _balances] : 0;

    /// <summary>What an offer adds to the rows, from the first to which it adds anything to the last.</summary>
    public (int FirstRow, double[] Entries) EntriesOf(Offer offer)
    {
        var (units, firstStep, steps) = (offer.Bidder.Units, offer.Bidder.FirstStep, offer.Bidder.Steps);
        var (first, end) = offer.ActiveSteps();
        var firstRow = _firstOfStep[firstStep + first] / Vector<double>.Count * Vector<double>.Count;
        var entries = Lanes.Series(_firstOfStep[firstStep + end] - firstRow);
        for (var place = 0; place < units.Length; place++)
        {
            var balance = _problem.Units[units[place]].Balance;
            for (var own = first; own < end; own++)
            {
                var mw = offer.Mw[place * steps + own];
                var rows = entries.AsSpan(_firstOfStep[firstStep + own] - firstRow);
                var lines = _lines[firstStep + own];
                rows[balance] += mw;
                for (var line = 0; line < lines.Length; line++)
                {
                    rows[LinesOffset + line] -= lines[line].Direction * lines[line].Factors[units[place]] * mw;
                }
            }
        }

        for (var own = first; own < end && HasReserve; own++)
        {
            entries[_firstOfStep[firstStep + own] - firstRow + _balances] = offer.ReserveMw[own];
        }

        return (firstRow, entries);
    }

    /// <summary>A schedule with the rows' prices, as the host takes them.</summary>
    public Solution SolutionAt(double[] prices, double[] scheduleMw)
    {
        var steps = Enumerable.Range(0, _problem.Steps).ToList();
        var linePrices =
            from step in steps
            from row in _lines[step].Index()
            let price = prices[_firstOfStep[step] + LinesOffset + row.Index]
            where price > 0
            select new LinePrice(row.Item.Line, step, row.Item.Direction * price);
        var energy = Enumerable.Range(0, _balances).SelectMany(_ => steps, (balance, step) => prices[_firstOfStep[step] + balance]);
        return new Solution(scheduleMw, [.. energy])
        {
            ReservePrices = HasReserve ? [.. steps.Select(step => ReservePriceOf(step, prices))] : [],
            LinePrices = [.. linePrices],
        };
    }

    /// <summary>Holds a line's flow in one direction: minus that flow must be at least minus the limit.</summary>
    private sealed record LineRow(int Line, int Direction, double LimitMw, double[] Factors);
}

/// <summary>A price for each of some rows.</summary>
internal sealed record RowPrices(MasterRows Rows, double[] Values);
