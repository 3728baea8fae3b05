using System.Collections.Immutable;

namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// Chooses the lines and steps whose limits are rows of the problem. Few limits ever bind, so a row joins once its flow comes near
/// the limit, and leaves when it has fallen well away. The method carries on from where it is.
/// </summary>
internal sealed class WatchedLines(ImmutableArray<double> limitsMw, ImmutableArray<double> idleFlowsMw, int steps)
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

    /// <summary>A new row's slack starts this share of its width inside its limits, or further.</summary>
    private const double LeastRoomShare = 0.05;

    private readonly byte[] _leavings = new byte[idleFlowsMw.Length];
    private readonly bool[] _isWatched = new bool[idleFlowsMw.Length];

    /// <summary>By rising step.</summary>
    public LinePrice[] Rows { get; private set; } = [];

    /// <summary>For each row, its place before the last review; -1 for one that has just joined.</summary>
    public int[] EarlierPlaces { get; private set; } = [];

    /// <summary>The worst overload at the last review of a line that has no row even now.</summary>
    public double UnwatchedOverloadMw { get; private set; }

    /// <summary>The overloads of the rows that joined then, in all.</summary>
    public double JoinedOverloadMw { get; private set; }

    public double IdleFlowMw(LinePrice row) => idleFlowsMw[PlaceOf(row)];

    /// <summary>Takes in the part of each flow that the units cause, and says whether the rows have changed.</summary>
    public bool Review(ReadOnlySpan<double> unitFlowsMw, bool letsRowsLeave)
    {
        List<LinePrice> rows = [];
        List<int> earlierPlaces = [];
        List<(double Loading, int Line)> candidates = [];
        UnwatchedOverloadMw = 0;
        JoinedOverloadMw = 0;
        var earlier = 0;
        for (var step = 0; step < steps; step++)
        {
            var countBefore = rows.Count;
            for (; earlier < Rows.Length && Rows[earlier].Step == step; earlier++)
            {
                if (!letsRowsLeave || !Leaves(Rows[earlier], unitFlowsMw))
                {
                    rows.Add(Rows[earlier]);
                    earlierPlaces.Add(earlier);
                }
            }

            FindCandidates(step, unitFlowsMw, candidates);
            var joining = LeastJoiningPerStep + (int)(JoiningShare * (rows.Count - countBefore));
            foreach (var (rank, (loading, line)) in candidates.Index())
            {
                var overloadMw = Math.Max(0, loading - 1) * limitsMw[line];
                if (rank >= joining)
                {
                    UnwatchedOverloadMw = Math.Max(UnwatchedOverloadMw, overloadMw);
                    continue;
                }

                JoinedOverloadMw += overloadMw;
                _isWatched[line * steps + step] = true;
                rows.Add(new LinePrice(line, step, Price: 0));
                earlierPlaces.Add(-1);
            }
        }

        var hasChanged = rows.Count != Rows.Length || earlierPlaces.Contains(-1);
        Rows = [.. rows];
        EarlierPlaces = [.. earlierPlaces];
        return hasChanged;
    }

    /// <summary>The slack of a row that joins: as its flow has it but well within its limits, and centred at the barrier.</summary>
    public PieceState FirstState(LinePrice row, ReadOnlySpan<double> unitFlowsMw, double barrier)
    {
        var widthMw = 2 * limitsMw[row.Line];
        var share = Math.Clamp(0.5 - FlowMw(row, unitFlowsMw) / widthMw, LeastRoomShare, 1 - LeastRoomShare);
        return new PieceState(share * widthMw, (1 - share) * widthMw, barrier / share, barrier / (1 - share));
    }

    private int PlaceOf(LinePrice row) => row.Line * steps + row.Step;

    private double FlowMw(LinePrice row, ReadOnlySpan<double> unitFlowsMw) => unitFlowsMw[PlaceOf(row)] + IdleFlowMw(row);

    private bool Leaves(LinePrice row, ReadOnlySpan<double> unitFlowsMw)
    {
        var place = PlaceOf(row);
        if (Math.Abs(FlowMw(row, unitFlowsMw)) >= FarFromFull * limitsMw[row.Line] || _leavings[place] >= MostLeavings)
        {
            return false;
        }

        _leavings[place]++;
        _isWatched[place] = false;
        return true;
    }

    /// <summary>The lines without a row that are nearly full at a step, the fullest first.</summary>
    private void FindCandidates(int step, ReadOnlySpan<double> unitFlowsMw, List<(double Loading, int Line)> candidates)
    {
        candidates.Clear();
        for (var line = 0; line < limitsMw.Length; line++)
        {
            var place = line * steps + step;
            var loading = Math.Abs(unitFlowsMw[place] + idleFlowsMw[place]) / limitsMw[line];
            if (loading > NearlyFull && !_isWatched[place])
            {
                candidates.Add((loading, line));
            }
        }

        candidates.Sort((one, other) => other.CompareTo(one));
    }
}
