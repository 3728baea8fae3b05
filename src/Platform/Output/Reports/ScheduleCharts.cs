using EdpPlatform.Platform.Output.Charts;

namespace EdpPlatform.Platform.Output.Reports;

/// <summary>Prices, reserve, stored energy and line loading, step by step.</summary>
internal static class ScheduleCharts
{
    public static readonly ChartAxis Price = new("Price (per MWh)", "price");

    private const int MostCurves = 6;
    private const string HullPrice = "Convex hull price";

    public static void AddTo(ReportPage page, RunResult result)
    {
        if (result.Units.Count > 0)
        {
            var steps = new StepAxis(result.Scenario.Horizon);
            AddForecast(page, result, steps);
            AddPrices(page, result, steps);
            AddReserve(page, result, steps);
            AddStateOfCharge(page, result, steps);
            AddLineLoading(page, result, steps);
        }
    }

    private static void AddForecast(ReportPage page, RunResult result, StepAxis steps)
    {
        if (result.Scenario.Forecast?.Problem is not { } forecast)
        {
            return;
        }

        var limits = forecast.Units.Zip(result.Scenario.Problem.Units)
            .Take(result.Scenario.OwnUnitCount)
            .Select(unit => (Name: $"Limit of {unit.First.Id}", ErrorsMw: Errors(UpperLimitsMw(unit.First), UpperLimitsMw(unit.Second))))
            .Prepend((Name: "Demand", ErrorsMw: Errors(Scenario.TotalDemandMw(forecast), result.DemandMw)));
        var curves = limits
            .Where(series => series.ErrorsMw.Any(mw => mw != 0))
            .OrderByDescending(series => series.ErrorsMw.Sum(Math.Abs))
            .Select(series => steps.Stairs(series.Name, series.ErrorsMw))
            .ToList();
        var error = new ChartAxis("Actual less forecast (MW)", "errorMw") { Marks = [new Mark(0, "")] };
        page.Figure(
            steps.Draw(ChartFiles.Forecast, "The forecast's error", error, [.. curves.Take(MostCurves)]),
            Selection(curves.Count, "series with the largest errors"));

        IEnumerable<double> UpperLimitsMw(Unit unit) => Enumerable.Range(0, forecast.Steps).Select(step => unit.LimitsMw(step).Max);

        static double[] Errors(IEnumerable<double> forecastMw, IEnumerable<double> actualMw) =>
            [.. actualMw.Zip(forecastMw, (actual, expected) => actual - expected)];
    }

    private static void AddPrices(ReportPage page, RunResult result, StepAxis steps)
    {
        if (result is { Prices: [var price], CommittedSteps: null, Balances: [], Buses: [], ReservePrices: null } && double.IsFinite(price))
        {
            var supply = SupplyChart.Draw(LastProblem(result), result.DemandMw[0], price);
            page.Figure(supply, "What the units would supply at each price, against the demand.");
            return;
        }

        var curves = result.Balances
            .OrderByDescending(balance => balance.DemandMw.Sum(Math.Abs))
            .Take(MostCurves)
            .Select(balance => steps.Stairs(balance.Id, balance.Prices))
            .ToList();
        if (curves.Count == 0)
        {
            curves.Add(steps.Stairs(result.Buses.Count > 0 ? "Mean by demand" : "System price", result.Prices));
        }

        if (result.Buses.Count > 0)
        {
            var byStep = Enumerable.Range(0, result.Prices.Count).Select(t => result.Buses.Select(bus => bus.Prices[t])).ToList();
            curves.Add(steps.Band("Range over buses", byStep.ConvertAll(Enumerable.Min), byStep.ConvertAll(Enumerable.Max)));
        }

        var caption = Selection(result.Balances.Count, "balances with the most demand");
        if (result.HullPrices is { } hullPrices)
        {
            curves.Add(steps.Stairs(HullPrice, hullPrices) with { Style = CurveStyle.Reference });
            caption += " Solid prices are those of the dispatch with the commitment fixed. Convex hull prices prove the bound.";
        }

        page.Figure(steps.Draw(ChartFiles.Prices, "Prices", Price, curves), caption.Trim());
    }

    private static void AddReserve(ReportPage page, RunResult result, StepAxis steps)
    {
        var neededMw = LastProblem(result).ReserveMw;
        if (neededMw.IsEmpty || result.ReservePrices is not { } prices)
        {
            return;
        }

        var givenMw = Enumerable.Range(0, prices.Count).Select(result.GivenReserveMw);
        var given = steps.Stairs("Given", [.. givenMw]);
        var needed = steps.Stairs("Needed", [.. neededMw.Take(prices.Count)]) with { Style = CurveStyle.Reference };
        var reserve = new ChartAxis("Reserve (MW)", "reserveMw") { Marks = [new Mark(0, "")] };
        page.Figure(
            steps.Draw(ChartFiles.Reserve, "Spinning reserve", reserve, [given, needed]),
            "A unit that is on gives the most that it could have reached in a step, less its output.");

        List<Curve> curves = [steps.Stairs("Reserve price", prices)];
        if (result.HullReservePrices is { } hullPrices)
        {
            curves.Add(steps.Stairs(HullPrice, hullPrices) with { Style = CurveStyle.Reference });
        }

        var price = new ChartAxis("Price (per MW and hour)", "price");
        page.Figure(steps.Draw(ChartFiles.ReservePrices, "Prices of reserve", price, curves));
    }

    private static void AddStateOfCharge(ReportPage page, RunResult result, StepAxis steps)
    {
        var energyById = result.Units.ToDictionary(unit => unit.Id, unit => unit.EnergyMwh ?? []);
        var stores = result.Scenario.Problem.Units
            .OfType<Storage>()
            .Where(store => store.CapacityMwh > 0 && energyById.GetValueOrDefault(store.Id) is { Count: > 0 })
            .OrderByDescending(store => store.CapacityMwh)
            .ToList();
        var curves = stores.Take(MostCurves).Select(store => StateOfCharge(store.Id, [store])).ToList();
        if (stores.Count > MostCurves)
        {
            curves.Add(StateOfCharge($"{Figures.Count(stores.Count - MostCurves, "other store")}, together", stores[MostCurves..]));
        }

        var share = new ChartAxis("Stored energy (% of capacity)", "storedPercent") { Range = (-2, 102) };
        page.Figure(steps.Draw(ChartFiles.StateOfCharge, "State of charge", share, curves));

        Curve StateOfCharge(string name, List<Storage> group)
        {
            var edges = Enumerable.Range(0, result.Prices.Count + 1).ToList();
            var capacityMwh = group.Sum(store => store.CapacityMwh);
            var storedMwh = edges.Select(t => group.Sum(store => t == 0 ? store.InitialMwh : energyById[store.Id][t - 1]));
            return steps.AtEnds(name, [.. storedMwh.Select(mwh => 100 * mwh / capacityMwh)]);
        }
    }

    private static void AddLineLoading(ReportPage page, RunResult result, StepAxis steps)
    {
        var limited = result.Lines.Where(line => line.Branch.LimitMw is > 0 and < double.PositiveInfinity).ToList();

        // Of the lines that reach their limit, those that stay nearest to it come first.
        var shown = limited
            .OrderByDescending(line => Math.Round(line.FlowMw.Max(Math.Abs) / line.Branch.LimitMw, 3))
            .ThenByDescending(line => line.FlowMw.Sum(Math.Abs) / line.Branch.LimitMw)
            .Take(MostCurves);
        List<Curve> curves = [];
        foreach (var (branch, flowMw, _) in shown)
        {
            var name = $"{branch.FromBus}-{branch.ToBus} (branch {branch.Row})";
            curves.Add(steps.Stairs(name, [.. flowMw.Select(mw => 100 * Math.Abs(mw) / branch.LimitMw)]));
        }

        var loading = new ChartAxis("Flow (% of limit)", "loadingPercent") { Marks = [new(100, "")] };
        page.Figure(
            steps.Draw(ChartFiles.LineLoading, "Line loading", loading, curves),
            Selection(limited.Count, "limited lines with the highest loading"));
    }

    /// <summary>That of the last phase that ran, which is the one whose schedule a result holds.</summary>
    private static DispatchProblem LastProblem(RunResult result) => result.Scenario.Phases[Math.Max(0, result.Phases.Count - 1)].Problem;

    private static string Selection(int count, string what) =>
        count > MostCurves ? $"The {MostCurves} of {Figures.Number(count)} {what}." : "";
}
