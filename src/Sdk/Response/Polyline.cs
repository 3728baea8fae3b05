using System.Runtime.CompilerServices;

namespace EdpPlatform.Sdk;

/// <summary>
/// The derivative of a convex function, as points that rise in both coordinates. Two points at one X are a kink of the function,
/// and its domain ends at the first and last X.
/// </summary>
internal sealed class Polyline
{
    private Point[] _points = new Point[32];

    public int Count { get; set; }

    public Span<Point> Points => _points.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Interpolate(double fromX, double fromY, double toX, double toY, double x) =>
        x <= fromX ? fromY : x >= toX ? toY : fromY + (toY - fromY) * ((x - fromX) / (toX - fromX));

    /// <summary>Y at an X, given the index of the first point beyond that X. Past either end, it is the end's Y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double YAt(ReadOnlySpan<Point> points, int next, double x) =>
        next == 0 ? points[0].Y
        : next == points.Length ? points[^1].Y
        : Interpolate(points[next - 1].X, points[next - 1].Y, points[next].X, points[next].Y, x);

    /// <summary>X at a Y, likewise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double XAt(ReadOnlySpan<Point> points, int next, double y) =>
        next == 0 ? points[0].X
        : next == points.Length ? points[^1].X
        : Interpolate(points[next - 1].Y, points[next - 1].X, points[next].Y, points[next].X, y);

    /// <summary>The index of the first point at or above zero. The function's minimum lies just before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstNotNegative(ReadOnlySpan<Point> points)
    {
        var index = 0;
        while (index < points.Length && points[index].Y < 0)
        {
            index++;
        }

        return index;
    }

    /// <summary>Room for at least this many points, with the present ones kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Point> Reserve(int count)
    {
        if (_points.Length < count)
        {
            Array.Resize(ref _points, 2 * count);
        }

        return _points;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double x, double y) => Reserve(Count + 1)[Count++] = new(x, y);

    /// <summary>Appends the part of some points between two X, with its ends exactly there.</summary>
    public void AddClipped(ReadOnlySpan<Point> points, double lowX, double highX)
    {
        var target = Reserve(Count + points.Length + 2);
        int count = Count, next = 0;
        while (next < points.Length && points[next].X <= lowX)
        {
            next++;
        }

        target[count++] = new(lowX, YAt(points, next, lowX));
        while (next < points.Length && points[next].X < highX)
        {
            target[count++] = points[next++];
        }

        target[count++] = new(highX, YAt(points, next, highX));
        Count = count;
    }

    internal struct Point(double x, double y)
    {
        public double X = x;
        public double Y = y;
    }
}
