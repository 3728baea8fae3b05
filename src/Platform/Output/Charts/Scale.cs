using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace EdpPlatform.Platform.Output.Charts;

/// <summary>An axis fitted to its data. A logarithmic one is a linear axis of exponents, which keeps its ticks on whole decades.</summary>
internal sealed class Scale
{
    // A run that diverges reaches numbers whose range overflows; below the smallest there is only rounding.
    private const double Largest = 1e30;
    private const double Smallest = 1e-16;
    private const int MostDecadeTicks = 8;

    private readonly ChartAxis _axis;
    private readonly double _min;
    private readonly double _max;

    public Scale(ChartAxis axis, IEnumerable<double> values, double paddingShare = 0)
    {
        _axis = axis;
        var least = axis.IsLogarithmic ? Smallest : -Largest;
        var shown = values
            .Concat(axis.Marks.Select(mark => mark.Value))
            .Where(value => double.IsFinite(value) && (value > 0 || !axis.IsLogarithmic))
            .Select(value => Math.Clamp(value, least, Largest))
            .DefaultIfEmpty(1)
            .ToList();
        var fitted = axis.IsLogarithmic ? WholeDecades(shown.Min(), shown.Max()) : Padded(shown.Min(), shown.Max(), paddingShare);
        (_min, _max) = axis.Range ?? fitted;
    }

    /// <summary>Where a value is drawn: within the axis, so that zero lies at the foot of a logarithmic one.</summary>
    public double Place(double value)
    {
        var within = double.IsFinite(value) ? Math.Clamp(value, _min, _max) : double.NaN;
        return _axis.IsLogarithmic ? Math.Log10(within) : within;
    }

    public void AddTo(PlotModel plot, AxisPosition position)
    {
        var axis = _axis.IsLogarithmic
            ? new LinearAxis
            {
                LabelFormatter = _axis.Label is { } label ? exponent => label(Math.Pow(10, exponent)) : PowerOfTen,
                MajorStep = Math.Ceiling((Place(_max) - Place(_min)) / MostDecadeTicks),
            }
            : new LinearAxis
            {
                LabelFormatter = _axis.Label ?? (value => Figures.Number(Math.Round(value, 9), "#,0.#########")),
                MajorStep = _axis.TickStep ?? double.NaN,
            };
        axis.Position = position;
        axis.Title = _axis.Title;
        axis.Minimum = Place(_min);
        axis.Maximum = Place(_max);
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(230, 230, 230);
        axis.TicklineColor = OxyColors.Gray;
        axis.MinorTickSize = 0;
        axis.AxisTitleDistance = 14;
        axis.IntervalLength = position == AxisPosition.Left ? 36 : 80;
        plot.Axes.Add(axis);
        foreach (var mark in MarkKey.AreCrowded(_axis.Marks) ? [] : _axis.Marks)
        {
            plot.Annotations.Add(new LineAnnotation
            {
                Type = position == AxisPosition.Left ? LineAnnotationType.Horizontal : LineAnnotationType.Vertical,
                X = Place(mark.Value),
                Y = Place(mark.Value),
                Color = OxyColors.DimGray,
                LineStyle = LineStyle.Dash,
            });
        }
    }

    private static string PowerOfTen(double exponent) =>
        exponent is > -2.5 and < 4.5 ? Figures.Number(Math.Pow(10, exponent), "#,0.##") : $"1e{Figures.Number(exponent, "0")}";

    private static (double, double) WholeDecades(double min, double max)
    {
        var lowest = Math.Floor(Math.Log10(min));
        return (Math.Pow(10, lowest), Math.Pow(10, Math.Max(lowest + 1, Math.Ceiling(Math.Log10(max)))));
    }

    private static (double, double) Padded(double min, double max, double share)
    {
        // Values that differ only by rounding must look flat.
        var size = Math.Max(Math.Abs(min), Math.Abs(max));
        var padding = max - min > Math.Max(1e-4 * size, 1e-6) ? share * (max - min) : Math.Max(0.05 * size, 1e-3);
        return (min == 0 ? 0 : min - padding, max + padding);
    }
}
