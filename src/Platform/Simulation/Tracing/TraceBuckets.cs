using System.Numerics;

namespace EdpPlatform.Platform.Simulation.Tracing;

/// <summary>
/// A trace that stays bounded however long the run. Rounds are grouped in buckets, which grow when it is full. Each keeps its
/// extremes, so an oscillation or a spike survives the thinning.
/// </summary>
internal sealed class TraceBuckets
{
    /// <summary>More would not show on a chart.</summary>
    public const int MostPoints = 1_000;

    /// <summary>Early buckets stay this short beside the rounds before them, since most happens early.</summary>
    private const int BucketsPerDoubling = 4;

    /// <summary>A bucket keeps the round in which each of these is largest.</summary>
    private static readonly Func<TracePoint, double>[] Measures =
    [
        point => point.ImbalanceMw, point => -point.ImbalanceMw,
        point => point.HighestPrice, point => -point.LowestPrice,
        point => point.Gap, point => -point.Gap,
    ];

    private List<Bucket> _buckets = [];
    private int _longestRounds = 1;
    private int _pointCount;

    public IEnumerable<TracePoint> Points => _buckets.SelectMany(bucket => bucket.Points);

    /// <summary>Drops the points of a bucket that set no record. Its last two stay, which shows a swing from round to round.</summary>
    public static void KeepNotable<T>(List<T> items, Func<T, TracePoint> pointOf, Action<T>? onDropped = null)
    {
        Span<bool> isKept = stackalloc bool[items.Count];
        isKept[Math.Max(0, items.Count - 2)..].Fill(true);
        foreach (var measure in Measures)
        {
            var (winner, largest) = (items.Count - 1, double.NegativeInfinity);
            for (var index = 0; index < items.Count; index++)
            {
                var value = measure(pointOf(items[index]));
                (winner, largest) = value >= largest ? (index, value) : (winner, largest);
            }

            isKept[winner] = true;
        }

        for (var index = items.Count - 1; index >= 0; index--)
        {
            if (!isKept[index])
            {
                onDropped?.Invoke(items[index]);
                items.RemoveAt(index);
            }
        }
    }

    public bool AreTogether(int round, int laterRound) => StartOf(round) == StartOf(laterRound);

    /// <summary>The envelope of one of the figures that each bucket holds the extremes of.</summary>
    public TraceCurve Curve(string name, int figure)
    {
        var points = _buckets.SelectMany(bucket => bucket.Figures[figure].Points).ToList();
        return new TraceCurve(name, points.ConvertAll(point => (double)point.Round), points.ConvertAll(point => point.Value));
    }

    public void Add(List<TracePoint> points, Extremes[] figures)
    {
        Append(new Bucket(points, figures));
        while (_pointCount >= MostPoints)
        {
            var shorter = _buckets;
            _buckets = [];
            _pointCount = 0;
            _longestRounds *= 2;
            shorter.ForEach(Append);
        }
    }

    // Lengths are powers of two, so a longer bucket is made of whole shorter ones.
    private int StartOf(int round)
    {
        var length = Math.Min(_longestRounds, 1 << BitOperations.Log2((uint)(round / BucketsPerDoubling)));
        return round / length * length;
    }

    private void Append(Bucket next)
    {
        if (_buckets is not [.., var last] || !AreTogether(last.Points[0].Round, next.Points[0].Round))
        {
            _buckets.Add(next);
            _pointCount += next.Points.Count;
            return;
        }

        _pointCount -= last.Points.Count;
        last.Points.AddRange(next.Points);
        KeepNotable(last.Points, point => point);
        _pointCount += last.Points.Count;
        for (var figure = 0; figure < last.Figures.Length; figure++)
        {
            last.Figures[figure] = last.Figures[figure].Then(next.Figures[figure]);
        }
    }

    private sealed record Bucket(List<TracePoint> Points, Extremes[] Figures);
}
