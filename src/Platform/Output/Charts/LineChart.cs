using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace EdpPlatform.Platform.Output.Charts;

/// <summary>Curves, each with an optional shaded spread.</summary>
internal sealed class LineChart(string name, string title, ChartAxis x, ChartAxis y)
{
    /// <summary>A chart's curves share this many points, which keeps its file under 300 kB. None needs more than the next.</summary>
    private const int MostPointsInAll = 24_000;

    private const int MostPoints = 600;

    /// <summary>A curve this short would not show without its dots.</summary>
    private const int MostMarkedPoints = 2;

    /// <summary>Remarks to print under the chart, so that its file stands on its own.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>The chart, or null when no curve has a point.</summary>
    public Chart? Draw(IReadOnlyList<Curve> curves)
    {
        var values = curves.SelectMany(curve => curve.Y.Concat(curve.Spread?.Low ?? []).Concat(curve.Spread?.High ?? []));
        if (!values.Any(double.IsFinite))
        {
            return null;
        }

        var plot = Canvas.NewPlot();
        var across = new Scale(x, curves.SelectMany(curve => curve.X), curves.Any(curve => curve.Style == CurveStyle.Dotted) ? 0.02 : 0);
        var up = new Scale(y, values, paddingShare: 0.06);
        across.AddTo(plot, AxisPosition.Bottom);
        up.AddTo(plot, AxisPosition.Left);

        // All spreads come first, so that none covers a line.
        var coloured = curves.Select((curve, index) => (Curve: curve, Colour: Canvas.Colour(curve.Colour ?? index))).ToList();
        foreach (var (curve, colour) in coloured)
        {
            if (curve.Spread is var (low, high))
            {
                var area = AreaOf(curve, colour);
                area.Points.AddRange(Points(curve.X, low).Where(point => point.IsDefined()));
                area.Points2.AddRange(Points(curve.X, high).Where(point => point.IsDefined()));
                plot.Series.Add(area);
            }
        }

        foreach (var (curve, colour) in coloured.Where(entry => entry.Curve.Y.Count > 0))
        {
            var line = LineOf(curve, colour);
            line.Points.AddRange(Points(curve.X, curve.Y));
            plot.Series.Add(line);
        }

        var drawing = Canvas.Export(plot, name, Canvas.HeightFor(legendEntries: plot.Series.Count(series => series.Title is not null)));
        MarkKey.AddTo(drawing, plot, across, x.Marks);
        return drawing.WithKey(Remarks).Finish(title, csv => WriteCsv(csv, [.. curves.Select(curve => curve.Listed ?? curve)]));

        IEnumerable<DataPoint> Points(IReadOnlyList<double> atX, IReadOnlyList<double> atY) =>
            Thinned(atY, Math.Min(MostPoints, MostPointsInAll / curves.Count))
                .Select(k => x.IsLogarithmic && atX[k] <= 0 ? DataPoint.Undefined : new(across.Place(atX[k]), up.Place(atY[k])));
    }

    private static AreaSeries AreaOf(Curve curve, OxyColor colour) => new()
    {
        Title = curve.Y.Count == 0 ? Canvas.Label(curve.Name) : null,
        Fill = OxyColor.FromAColor(50, colour),
        Color = OxyColors.Transparent,
        Color2 = OxyColors.Transparent,
    };

    private static LineSeries LineOf(Curve curve, OxyColor colour)
    {
        var isReference = curve.Style == CurveStyle.Reference;
        var hasDots = curve.Style == CurveStyle.Dotted || (curve.Y.Count <= MostMarkedPoints && !isReference);
        return new LineSeries
        {
            Title = curve.Style is CurveStyle.OneOfMany or CurveStyle.Companion ? null : Canvas.Label(curve.Name),
            Color = isReference ? OxyColors.Black : colour,
            LineStyle = isReference || curve.Style == CurveStyle.Companion ? LineStyle.Dash : LineStyle.Solid,
            StrokeThickness = curve.Style is CurveStyle.OneOfMany or CurveStyle.Companion || curve.Y.Count > 2 * MostPoints ? 1 : 1.6,
            MarkerType = hasDots ? MarkerType.Circle : MarkerType.None,
            MarkerSize = 3.5,
            MarkerFill = colour,
            MinimumSegmentLength = 0.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
    }

    /// <summary>The points worth drawing: the ends, and the lowest and highest of each stretch, so that no spike is lost.</summary>
    private static IEnumerable<int> Thinned(IReadOnlyList<double> values, int mostPoints)
    {
        var all = Enumerable.Range(0, values.Count);
        return values.Count <= mostPoints
            ? all
            : all.Chunk(2 * values.Count / mostPoints + 1)
                .SelectMany(stretch => new[] { stretch.MinBy(k => values[k]), stretch.MaxBy(k => values[k]) })
                .Union([0, values.Count - 1])
                .Order();
    }

    private void WriteCsv(CsvOutput csv, List<Curve> curves)
    {
        var hasSpread = curves.Exists(curve => curve.Spread is not null);
        csv.Text(Chart.FirstColumn, x.Column, y.Column).Text(hasSpread ? ["low", "high"] : []).EndRow();
        foreach (var curve in curves)
        {
            for (var k = 0; k < curve.X.Count; k++)
            {
                csv.Text(curve.Name)
                    .Numbers(curve.X[k], curve.Y.Count > 0 ? curve.Y[k] : null)
                    .Numbers(hasSpread ? [curve.Spread?.Low[k], curve.Spread?.High[k]] : [])
                    .EndRow();
            }
        }
    }
}
