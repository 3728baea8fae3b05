namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// Chooses the limits and steps that are rows of the problem. Those of an eager family are from the start. Few of a lazy one ever bind,
/// so a row joins once its sum comes near a bound, and leaves when it has fallen well away. The method carries on from where it is.
/// </summary>
internal sealed class WatchedRows
{
    /// <summary>The loadings at which a row joins and leaves. The gap between them keeps it from coming and going.</summary>
    private const double NearlyFull = 0.9;

    private const double FarFromFull = 0.7;

    /// <summary>A row that has left this often stays, so that the rows settle in the end.</summary>
    private const int MostLeavings = 2;

    /// <summary>
    /// Relieving the worst overloads relieves most others, so a step takes only this many new rows, and a share of those it has.
    /// </summary>
    private const int LeastJoiningPerStep = 24;

    private const double JoiningShare = 0.5;

    private readonly SharedRows _limits;
    private readonly RowRanges _ranges;
    private readonly List<int> _lazy = [];
    private readonly byte[] _leavings;
    private readonly bool[] _isWatched;

    public WatchedRows(SharedRows limits, IReadOnlyList<Unit> units)
    {
        _limits = limits;
        _ranges = new RowRanges(limits, units);
        _leavings = new byte[limits.IdleMw.Length];
        _isWatched = new bool[limits.IdleMw.Length];
        for (var constraint = 0; constraint < limits.Count; constraint++)
        {
            if (limits.IsLazy(constraint) && !limits.SpansHorizon(constraint))
            {
                _lazy.Add(constraint);
            }

            if (double.IsFinite(limits.PenaltyPrice(constraint)))
            {
                DearestPenalty = Math.Max(DearestPenalty, limits.PenaltyPrice(constraint));
            }
        }

        Rows = limits.Count == 0 ? [] : EagerRows();
        EarlierPlaces = new int[Rows.Length];
        Array.Fill(EarlierPlaces, -1);
    }

    /// <summary>Whether the rows need a <see cref="Review"/> after each step of the method.</summary>
    public bool HasLazyRows => _lazy.Count > 0;

    /// <summary>The highest price for breaking a limit; zero when all must hold.</summary>
    public double DearestPenalty { get; }

    /// <summary>By rising step. Those that span the horizon are at the step after the last.</summary>
    public RowPrice[] Rows { get; private set; }

    /// <summary>For each row, its place before the last review; -1 for one that has just joined.</summary>
    public int[] EarlierPlaces { get; private set; }

    /// <summary>The worst overload at the last review of a limit that has no row even now.</summary>
    public double UnwatchedOverloadMw { get; private set; }

    /// <summary>The overloads of the rows that joined then, in all.</summary>
    public double JoinedOverloadMw { get; private set; }

    private int Steps => _limits.Steps;

    public RowRange RangeOf(RowPrice row) => _ranges[row.Constraint, row.Step];

    public double IdleMw(RowPrice row) =>
        row.Step < Steps ? _limits.IdleMw[PlaceOf(row)] : new ArraySegment<double>(_limits.IdleMw, row.Constraint * Steps, Steps).Sum();

    /// <summary>The sum of a row of one step, given the part of each sum that the units cause.</summary>
    public double ActivityMw(RowPrice row, ReadOnlySpan<double> fromUnitsMw) => fromUnitsMw[PlaceOf(row)] + IdleMw(row);

    /// <summary>Takes in the part of each sum that the units cause, and says whether the rows have changed.</summary>
    public bool Review(ReadOnlySpan<double> fromUnitsMw, bool letsRowsLeave)
    {
        List<RowPrice> rows = [];
        List<int> earlierPlaces = [];
        List<(double Loading, int Constraint)> candidates = [];
        UnwatchedOverloadMw = 0;
        JoinedOverloadMw = 0;
        var earlier = 0;
        for (var step = 0; step <= Steps; step++)
        {
            var countBefore = rows.Count;
            for (; earlier < Rows.Length && Rows[earlier].Step == step; earlier++)
            {
                if (!letsRowsLeave || !Leaves(Rows[earlier], fromUnitsMw))
                {
                    rows.Add(Rows[earlier]);
                    earlierPlaces.Add(earlier);
                }
            }

            FindCandidates(step, fromUnitsMw, candidates);
            var joining = LeastJoiningPerStep + (int)(JoiningShare * (rows.Count - countBefore));
            foreach (var (rank, (loading, constraint)) in candidates.Index())
            {
                var overloadMw = Math.Max(0, loading - 1) * _ranges[constraint, step].HalfWidthMw;
                if (rank >= joining)
                {
                    UnwatchedOverloadMw = Math.Max(UnwatchedOverloadMw, overloadMw);
                    continue;
                }

                JoinedOverloadMw += overloadMw;
                _isWatched[constraint * Steps + step] = true;
                rows.Add(new RowPrice(constraint, step, Price: 0));
                earlierPlaces.Add(-1);
            }
        }

        var hasChanged = rows.Count != Rows.Length || earlierPlaces.Contains(-1);
        Rows = [.. rows];
        EarlierPlaces = [.. earlierPlaces];
        return hasChanged;
    }

    private RowPrice[] EagerRows()
    {
        List<RowPrice> rows = [];
        for (var step = 0; step <= Steps; step++)
        {
            for (var constraint = 0; constraint < _limits.Count; constraint++)
            {
                var row = new RowPrice(constraint, step, Price: 0);
                var exists = _limits.SpansHorizon(constraint) == (step == Steps);
                if (exists && IsEager(row) && RangeOf(row).CanBind)
                {
                    rows.Add(row);
                }
            }
        }

        return [.. rows];
    }

    private bool IsEager(RowPrice row) => row.Step == Steps || !_limits.IsLazy(row.Constraint) || RangeOf(row).SurelyBinds;

    private int PlaceOf(RowPrice row) => row.Constraint * Steps + row.Step;

    private bool Leaves(RowPrice row, ReadOnlySpan<double> fromUnitsMw)
    {
        if (IsEager(row) || RangeOf(row).Loading(ActivityMw(row, fromUnitsMw)) >= FarFromFull || _leavings[PlaceOf(row)] >= MostLeavings)
        {
            return false;
        }

        _leavings[PlaceOf(row)]++;
        _isWatched[PlaceOf(row)] = false;
        return true;
    }

    /// <summary>The lazy limits without a row that are nearly full at a step, the fullest first.</summary>
    private void FindCandidates(int step, ReadOnlySpan<double> fromUnitsMw, List<(double Loading, int Constraint)> candidates)
    {
        candidates.Clear();
        if (step == Steps)
        {
            return;
        }

        foreach (var constraint in _lazy)
        {
            var place = constraint * Steps + step;
            ref readonly var range = ref _ranges[constraint, step];
            var loading = range.Loading(fromUnitsMw[place] + _limits.IdleMw[place]);
            if (loading > NearlyFull && !_isWatched[place] && !range.SurelyBinds)
            {
                candidates.Add((loading, constraint));
            }
        }

        candidates.Sort((one, other) => other.CompareTo(one));
    }
}
