namespace EdpPlatform.Platform.Output.Charts;

/// <summary>A finished chart, with the figures behind it. Its name is that of its files.</summary>
internal sealed record Chart(string Name, string Title, string Svg, Action<CsvOutput> WriteCsv)
{
    /// <summary>Every chart's CSV begins with this column, which names what a row belongs to.</summary>
    public const string FirstColumn = "series";
}

/// <summary>A line through points in order of X; NaN breaks it.</summary>
internal sealed record Curve(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    /// <summary>A range to shade in the line's colour, at the same X. With an empty Y, only the range is drawn.</summary>
    public (IReadOnlyList<double> Low, IReadOnlyList<double> High)? Spread { get; init; }

    /// <summary>Its place in the palette; by default its place among the curves.</summary>
    public int? Colour { get; init; }

    public CurveStyle Style { get; init; }

    /// <summary>The points that the CSV lists, where they are not those that are drawn.</summary>
    public Curve? Listed { get; init; }
}

internal enum CurveStyle
{
    Plain,

    /// <summary>Thin, and left out of the legend.</summary>
    OneOfMany,

    /// <summary>With a dot on each point, since nothing was measured between them.</summary>
    Dotted,

    /// <summary>Dashed, and left out of the legend: the companion of a curve of its colour.</summary>
    Companion,

    /// <summary>Black and dashed: what the others are measured against.</summary>
    Reference,
}

/// <summary>A place on an axis, drawn as a dashed line across the chart. One with a label gets a number, and a line in the key.</summary>
internal sealed record Mark(double Value, string Label);

/// <summary>An axis's title, with its unit, and its scale. What is left null follows from the data.</summary>
/// <param name="Title">As the chart shows it.</param>
/// <param name="Column">As its CSV does.</param>
internal sealed record ChartAxis(string Title, string Column)
{
    public bool IsLogarithmic { get; init; }

    public (double Min, double Max)? Range { get; init; }

    public double? TickStep { get; init; }

    public Func<double, string>? Label { get; init; }

    public IReadOnlyList<Mark> Marks { get; init; } = [];
}
