using EdpPlatform.Platform.Output.Charts;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace EdpPlatform.Platform.Output.Reports;

/// <summary>The units' output stacked against demand, with charging and loads below zero.</summary>
internal static class DispatchChart
{
    public static readonly ChartAxis Power = new("Power (MW)", "mw");

    /// <summary>A fleet with more units than colours has this many named, which leaves several for the rest.</summary>
    private const int NamedOfMany = 12;

    private const int MostColumns = 400;
    private const string Title = "Dispatch";

    /// <summary>A layer that stays under this share of the peak demand is rounding, and is not drawn below zero.</summary>
    private const double NegligibleShare = 1e-6;

    public static void AddTo(ReportPage page, RunResult result)
    {
        if (result.Units.Count == 0)
        {
            return;
        }

        var layers = Layers(result);
        if (result.DemandMw.Count == 1)
        {
            var bars = layers.Select(layer => (layer.Name, layer.Units.Sum(unit => unit.Mw[0]))).Prepend(("Demand", result.DemandMw[0]));
            page.Figure(BarChart.Draw(ChartFiles.Dispatch, Title, Power, bars));
            return;
        }

        var stepsPerColumn = StepsPerColumn(result.Prices.Count, stepsPerDay: 24 * 60 / result.Scenario.Horizon.StepMinutes);
        int[][] columns = [.. Enumerable.Range(0, result.Prices.Count).Chunk(stepsPerColumn)];
        var means = stepsPerColumn > 1 ? $" Each column is the mean of {stepsPerColumn} steps." : "";
        var caption = $"Output is stacked above zero; charging and flexible loads are below it.{means}";
        page.Figure(Stack(result, layers, columns), caption);
    }

    /// <summary>Columns of several hours would beat against the daily cycle, so they grow to whole days.</summary>
    private static int StepsPerColumn(int steps, double stepsPerDay)
    {
        var least = (steps + MostColumns - 1) / MostColumns;
        return least > 1 && least >= stepsPerDay / 8 && double.IsInteger(stepsPerDay)
            ? (int)(Math.Ceiling(least / stepsPerDay) * stepsPerDay)
            : least;
    }

    /// <summary>The units that move the most energy and then the rest. Storage and unserved demand always show, however small.</summary>
    private static List<Layer> Layers(RunResult result)
    {
        var ownCount = result.UnservedMw.Count > 0 ? result.Scenario.OwnUnitCount : result.Units.Count;
        var stores = result.Units.Take(ownCount).Where(unit => unit.EnergyMwh is not null).ToList();
        var ranked = result.Units
            .Take(ownCount)
            .Where(unit => unit.EnergyMwh is null)
            .OrderByDescending(unit => unit.Mw.Sum(Math.Abs))
            .ToList();
        var namesAll = ownCount <= Canvas.Colours;
        var named = namesAll ? ranked.Count : Math.Min(NamedOfMany, ranked.Count);
        var storeLayers = namesAll || stores.Count <= Canvas.Colours - named
            ? stores.Select((store, k) => new Layer(store.Id, Canvas.Colour(named + k), [store]))
            : [new Layer($"{Figures.Number(stores.Count)} stores", Canvas.Colour(named), stores)];
        var rest = ranked[named..];
        Layer[] layers =
        [
            .. ranked.Take(named).Select((unit, k) => new Layer(unit.Id, Canvas.Colour(k), [unit])),
            new(rest is [var only] ? only.Id : $"{Figures.Number(rest.Count)} smaller units", OxyColors.LightGray, rest),
            .. storeLayers,
            new("Unserved demand", OxyColor.FromRgb(70, 70, 70), [.. result.Units.Skip(ownCount)]),
        ];
        return [.. layers.Where(layer => layer.Units.Count > 0)];
    }

    private static Chart Stack(RunResult result, List<Layer> layers, int[][] columns)
    {
        var plot = Canvas.NewPlot();
        var steps = new StepAxis(result.Scenario.Horizon);
        var demandMw = Array.ConvertAll(columns, column => column.Average(t => result.DemandMw[t]));
        var negligibleMw = NegligibleShare * demandMw.Max(Math.Abs);
        List<double> reachedMw = [0, .. demandMw];
        foreach (var sign in new[] { 1, -1 })
        {
            var baseMw = new double[columns.Length];
            foreach (var layer in layers)
            {
                var ownMw = Array.ConvertAll(
                    columns,
                    column => column.Average(t => layer.Units.Sum(unit => Math.Max(0, sign * unit.Mw[t]))));
                if (sign < 0 && ownMw.Max() <= negligibleMw)
                {
                    continue;
                }

                double[] topMw = [.. baseMw.Zip(ownMw, (below, own) => below + sign * own)];
                var area = new AreaSeries
                {
                    Title = sign > 0 ? Canvas.Label(layer.Name) : null,
                    Fill = layer.Colour,
                    Color = layer.Colour,
                    StrokeThickness = 0,
                    MinimumSegmentLength = 0.1,
                };
                area.Points.AddRange(Stairs(topMw));
                area.Points2.AddRange(Stairs(baseMw));
                plot.Series.Add(area);
                reachedMw.AddRange(topMw);
                baseMw = topMw;
            }
        }

        var demand = new LineSeries
        {
            Title = "Demand",
            Color = OxyColors.Black,
            StrokeThickness = columns.Length > 100 ? 1 : 2,
            MinimumSegmentLength = 0.1,
        };
        demand.Points.AddRange(Stairs(demandMw));
        plot.Series.Add(demand);
        plot.Legends[0].LegendItemOrder = LegendItemOrder.Reverse;
        new Scale(steps.Axis, []).AddTo(plot, AxisPosition.Bottom);
        new Scale(Power, reachedMw, paddingShare: 0.04).AddTo(plot, AxisPosition.Left);
        return Canvas.Export(plot, ChartFiles.Dispatch, Math.Max(400, Canvas.HeightFor(layers.Count + 1)))
            .Finish(Title, csv => WriteCsv(csv, result, layers));

        IEnumerable<DataPoint> Stairs(double[] mw)
        {
            foreach (var (k, column) in columns.Index())
            {
                yield return new DataPoint(steps.Start(column[0]), mw[k]);
                yield return new DataPoint(steps.Start(column[^1] + 1), mw[k]);
            }
        }
    }

    private static void WriteCsv(CsvOutput csv, RunResult result, List<Layer> layers)
    {
        csv.Text(Chart.FirstColumn, "step", Power.Column).EndRow();
        foreach (var (step, demandMw) in result.DemandMw.Take(result.Prices.Count).Index())
        {
            csv.Text("Demand").Numbers(step + 1, demandMw).EndRow();
            layers.ForEach(layer => csv.Text(layer.Name).Numbers(step + 1, layer.Units.Sum(unit => unit.Mw[step])).EndRow());
        }
    }

    private sealed record Layer(string Name, OxyColor Colour, List<UnitSchedule> Units);
}
