using EdpPlatform.Platform.Output.Charts;

namespace EdpPlatform.Platform.Output.Reports;

/// <summary>A simulation's figures by time, with its disturbances marked.</summary>
internal sealed class SimulationCharts(Scenario scenario, SimulationResult simulation)
{
    /// <summary>Each has two curves, and more would be a tangle.</summary>
    private const int MostUnits = 8;

    private const int MostIslands = 6;

    /// <summary>A longer simulation is labelled in hours.</summary>
    private const double LongestInSeconds = 2 * TimeSpan.SecondsPerHour;

    private const int MostTicks = 8;

    private readonly IReadOnlyList<Moment> _moments = simulation.Moments;
    private readonly double[] _seconds = [.. simulation.Moments.Select(moment => moment.Seconds)];
    private readonly ChartAxis _time = TimeAxis(simulation);

    private IEnumerable<int> Islands => Enumerable.Range(0, Math.Min(MostIslands, _moments[0].Islands.Length));

    public static ChartAxis TimeAxis(SimulationResult simulation)
    {
        var struck = simulation.Spec.Disturbances.Where(disturbance => disturbance.AtSeconds < simulation.Seconds);
        var axis = new ChartAxis("Time (s)", "seconds") { Marks = [.. struck.Select(own => new Mark(own.AtSeconds, own.Name))] };
        var hoursPerTick = Math.Ceiling(simulation.Seconds / TimeSpan.SecondsPerHour / MostTicks);
        return simulation.Seconds <= LongestInSeconds
            ? axis
            : axis with { Title = "Time (h)", TickStep = hoursPerTick * TimeSpan.SecondsPerHour, Label = Hours };

        static string Hours(double seconds) => Figures.Number(seconds / TimeSpan.SecondsPerHour);
    }

    /// <summary>The band is marked.</summary>
    public static ChartAxis FrequencyAxis(SimulationResult simulation)
    {
        var spec = simulation.Spec;
        return new ChartAxis("Frequency (Hz)", "frequencyHz")
        {
            Marks = [new Mark(spec.NominalHz - spec.BandHz, ""), new Mark(spec.NominalHz + spec.BandHz, "")],
        };
    }

    /// <summary>It passes through every extreme, however few moments were kept.</summary>
    public static Curve FrequencyCurve(string name, SimulationResult simulation, int island)
    {
        var points = simulation.Moments
            .SelectMany(PointsOf)
            .Where(point => double.IsFinite(point.Hz))
            .OrderBy(point => point.Seconds)
            .DistinctBy(point => (float)point.Seconds)
            .ToList();
        return new Curve(name, points.ConvertAll(point => point.Seconds), points.ConvertAll(point => point.Hz));

        (double Seconds, double Hz)[] PointsOf(Moment moment) =>
            [moment.Extremes[island].Lowest, moment.Extremes[island].Highest, (moment.Seconds, moment.Islands[island].FrequencyHz)];
    }

    public static Chart? DrawRegret(ChartAxis time, IEnumerable<(string Name, SimulationResult Simulation)> runs)
    {
        var curves = runs.Select(run => new Curve(
            run.Name,
            [.. run.Simulation.Moments.Select(moment => moment.Seconds)],
            [.. run.Simulation.Moments.Select(moment => moment.Regret)]));
        return new LineChart(ChartFiles.Regret, "Regret", time, new ChartAxis("Regret so far", "regret")).Draw([.. curves]);
    }

    public void AddTo(ReportPage page)
    {
        var frequencies = Islands.Select(island => FrequencyCurve(Named("Frequency", island), simulation, island));
        page.Figure(
            Draw(ChartFiles.Frequency, "Frequency", FrequencyAxis(simulation), frequencies),
            "The level dashed lines are the band in which it must end.");
        AddSetpoints(page);
        page.Figure(
            Draw(ChartFiles.Balance, "Load against setpoints", DispatchChart.Power, Totals()),
            "The load is at the nominal frequency, with any losses. What the setpoints lack, the governors and the rotors give.");
        page.Figure(
            Draw(ChartFiles.Prices, "Prices against the optimum", ScheduleCharts.Price, Islands.SelectMany(Prices)),
            "The agents' mean, with their range shaded. The optimum is the marginal cost of the cheapest way to give the same total.");
        page.Figure(DrawRegret(_time, [("Regret", simulation)]), "The cost above that cheapest way, added up over time.");
        AddFlow(page);
    }

    private void AddSetpoints(ReportPage page)
    {
        var units = scenario.Problem.Units.Index().Where(unit => simulation.FinalMw.ContainsKey(unit.Item.Id)).ToList();
        var shown = units.OrderByDescending(unit => SwingMw(unit.Index)).Take(MostUnits).OrderBy(unit => unit.Index).ToList();
        List<Curve> curves = [];
        foreach (var (colour, (index, unit)) in shown.Index())
        {
            curves.Add(Of(unit.Id, moment => moment.Units[index].OutputMw) with { Colour = colour });
            var setpoint = Of($"{unit.Id} setpoint", moment => moment.Units[index].SetpointMw);
            curves.Add(setpoint with { Colour = colour, Style = CurveStyle.Companion });
        }

        var selection = shown.Count < units.Count ? $" The {shown.Count} of {units.Count:N0} units that move most are shown." : "";
        page.Figure(
            Draw(ChartFiles.Setpoints, "Setpoints against outputs", DispatchChart.Power, curves),
            $"Solid lines are electrical outputs, and dashed ones setpoints.{selection}");

        double SwingMw(int unit) => _moments.Max(moment => moment.Units[unit].OutputMw) - _moments.Min(moment => moment.Units[unit].OutputMw);
    }

    private Curve[] Totals() =>
    [
        Of("Setpoints", moment => moment.Units.Sum(unit => unit.SetpointMw)),
        Of("Load", moment => moment.Islands.Sum(island => island.LoadMw) + (moment.Flow?.LossesMw ?? 0)) with { Style = CurveStyle.Reference },
    ];

    private IEnumerable<Curve> Prices(int island)
    {
        var members = scenario.Problem.Units.Index().Where(unit => unit.Item.Balance == island).Select(unit => unit.Index).ToList();
        var held = _moments.Select(PricesHeld).ToList();
        if (held.Exists(prices => double.IsFinite(prices[0])))
        {
            yield return new Curve(Named("Solver", island), _seconds, held.ConvertAll(Enumerable.Average))
            {
                Spread = (held.ConvertAll(Enumerable.Min), held.ConvertAll(Enumerable.Max)),
            };
        }

        yield return Of(Named("Optimum", island), moment => moment.Islands[island].OptimalPrice) with { Style = CurveStyle.Reference };

        List<double> PricesHeld(Moment moment) =>
            [.. members.Select(unit => moment.Units[unit].Price).Where(double.IsFinite).DefaultIfEmpty(double.NaN)];
    }

    private void AddFlow(ReportPage page)
    {
        page.Figure(Draw(ChartFiles.Losses, "Losses", DispatchChart.Power, [OfFlow("Losses", flow => flow.LossesMw)]));
        page.Figure(Draw(
            ChartFiles.Voltages,
            "Voltages",
            new ChartAxis("Voltage (pu)", "voltagePu"),
            [OfFlow("Highest", flow => flow.HighestVoltagePu), OfFlow("Lowest", flow => flow.LowestVoltagePu)]));
        if (simulation.Ac?.HighestLoadingShare > 0)
        {
            var loading = new ChartAxis("Apparent power (% of limit)", "loadingPercent") { Marks = [new Mark(100, "")] };
            var fullest = OfFlow("Fullest branch", flow => 100 * flow.HighestLoadingShare);
            page.Figure(Draw(ChartFiles.LineLoading, "Line loading", loading, [fullest]));
        }

        Curve OfFlow(string name, Func<FlowMoment, double> value) => Of(name, moment => moment.Flow is { } flow ? value(flow) : double.NaN);
    }

    private string Named(string name, int island) => simulation.Islands.Count > 0 ? $"{name}, {scenario.Balances[island].Id}" : name;

    private Curve Of(string name, Func<Moment, double> value) => new(name, _seconds, [.. _moments.Select(value)]);

    private Chart? Draw(string file, string title, ChartAxis values, IEnumerable<Curve> curves) =>
        new LineChart(file, title, _time, values).Draw([.. curves]);
}
