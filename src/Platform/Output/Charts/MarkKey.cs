using OxyPlot;

namespace EdpPlatform.Platform.Output.Charts;

/// <summary>Numbers the marks along the top of a chart and names them below it, so that no two names can collide.</summary>
internal static class MarkKey
{
    /// <summary>Marks share one label, such as 2–4, when they are closer than such a label is wide.</summary>
    private const double DashAndGapPx = 20;
    private const double DigitPx = 8;

    private const int MostNamed = 16;
    private const int NamedOfCrowd = 4;
    private const int MostNameLetters = 60;
    private const double TickLengthPx = 6;

    /// <summary>Lines across the chart would then hide its curves, so each mark is a tick at the top.</summary>
    public static bool AreCrowded(IReadOnlyList<Mark> marks) => marks.Count > MostNamed;

    public static void AddTo(Drawing drawing, PlotModel plot, Scale across, IReadOnlyList<Mark> marks)
    {
        var named = marks.Where(mark => mark.Label.Length > 0).ToList();
        var placesPx = named.ConvertAll(mark => plot.DefaultXAxis.Transform(across.Place(mark.Value)));
        var topPx = plot.PlotArea.Top;
        if (AreCrowded(marks))
        {
            foreach (var px in placesPx.Select(px => Math.Round(px)).Distinct())
            {
                drawing.Add("line", tip: null, ("x1", px), ("x2", px), ("y1", topPx), ("y2", topPx + TickLengthPx), ("stroke", "dimgray"));
            }
        }

        var leastDistancePx = DashAndGapPx + 2 * DigitPx * $"{named.Count}".Length;
        for (var first = 0; first < named.Count;)
        {
            var end = placesPx.FindIndex(first, px => px - placesPx[first] >= leastDistancePx);
            end = end < 0 ? named.Count : end;
            var label = end - first == 1 ? $"{end}" : $"{first + 1}–{end}";
            drawing.Write(label, placesPx[first], topPx - 5, anchor: "middle");
            first = end;
        }

        var remarks = named
            .Take(AreCrowded(named) ? NamedOfCrowd : MostNamed)
            .Select((mark, index) => $"{index + 1}: {Labels.Plain(mark.Label, MostNameLetters)}");
        drawing.WithKey(AreCrowded(named) ? remarks.Append($"The first {NamedOfCrowd} of {named.Count:N0} are named.") : remarks);
    }
}
