using System.Globalization;
using EdpPlatform.Platform.Output;
using EdpPlatform.Platform.Output.Charts;
using EdpPlatform.Platform.Output.Reports;

namespace EdpPlatform.Studies.Sweeps;

/// <summary>
/// The report of a sweep: success, rounds and errors for each experiment, drawn against the numeric setting with the most values.
/// </summary>
internal static class SweepReport
{
    private const int MostCurves = 10;
    private const int MostReasons = 10;

    private const string NoteOnSchedules = "A run succeeds when it ends converged or approximate. "
        + "Rounds are those of the runs that succeeded, over all seeds and dates. Gap and imbalance are medians of all runs.";

    private const string NoteOnSimulations = "A run succeeds when it ends held. "
        + "The figures are medians over all seeds and dates; the time to settle is of the runs that settled.";

    /// <summary>The axis goes a little past both ends, so that a curve along one shows whole.</summary>
    private static readonly ChartAxis SuccessAxis = new("Runs that succeeded (%)", "successPercent") { Range = (-4, 104) };

    /// <summary>Values that span this factor get a logarithmic axis.</summary>
    private const double WideSpan = 100;

    public static ReportPage Page(SweepResults results)
    {
        // A setting with one value is among the conditions.
        var fixedColumns = Enumerable.Range(1, results.Settings.Length - 1).Where(column => !Varies(results, column)).ToList();
        var table = results.Table().ConvertAll(row => row.Where((_, column) => !fixedColumns.Contains(column)).ToArray());
        var rows = results.Rows;
        var page = new ReportPage(results.Plan.Name, "A sweep")
            .Facts(
                ("Runs finished", $"{rows.Count:N0} of {results.Plan.Runs.Count:N0}"),
                ("Succeeded", $"{rows.Count(row => row.Record.IsSuccess):N0}"))
            .Heading("Results")
            .Note(results.Plan.IsSimulated ? NoteOnSimulations : NoteOnSchedules)
            .Table(table[0], table[1..], results.Settings.Length - fixedColumns.Count)
            .List("Runs that did not succeed", [.. Failures(rows)]);

        var along = Enumerable.Range(0, results.Settings.Length).MaxBy(setting => CountOfNumbers(results, setting));
        if (CountOfNumbers(results, along) > 1)
        {
            AddCharts(page, results, along);
        }

        var plan = results.Plan;
        var solvers = plan.Solvers.Zip(
            plan.Origins,
            (solver, origin) => $"{solver.Info.Name}: {Conditions.DescribeSolver(origin, plan.FixedParameters(solver))}");
        return page.Provenance(plan.Conditions, solvers, plan.Command);
    }

    private static IEnumerable<string> Failures(List<SweepRow> rows) => rows
        .Where(row => !row.Record.IsSuccess)
        .GroupBy(row => (row.Run.Options.Solver, row.Record.Status))
        .Take(MostReasons)
        .Select(failed => $"{failed.Key.Solver}: {failed.Count():N0} {failed.Key.Status}. The first: {failed.First().Record.Message}");

    private static void AddCharts(ReportPage page, SweepResults results, int along)
    {
        var series = results.Groups
            .Where(group => double.IsFinite(NumberOf(group, along)))
            .OrderBy(group => NumberOf(group, along))
            .GroupBy(group => CurveName(results, group, along))
            .ToList();
        var places = series.SelectMany(groups => groups).Select(group => NumberOf(group, along)).ToList();
        var name = results.Settings[along];
        var setting = new ChartAxis(name, name) { IsLogarithmic = places.Min() > 0 && places.Max() >= WideSpan * places.Min() };
        var selection = series.Count > MostCurves ? $" The first {MostCurves} of {series.Count} curves are shown." : "";
        var caption = $"The median, with the quartiles shaded.{selection}";
        if (results.Plan.IsSimulated)
        {
            AddMedians(ChartFiles.Frequency, "Lowest frequency", new("Lowest frequency (Hz)", "minHz"), group => group.LowestHz);
            AddMedians(ChartFiles.Settling, "Settling", new("Settled after (s)", "settledAfterSeconds"), group => group.SettledAfterSeconds);
            AddMedians(ChartFiles.Regret, "Regret", new("Regret", "regret"), group => group.Regrets);
            page.Figure(Draw(ChartFiles.Success, "Success", SuccessAxis, Successes));
            return;
        }

        AddMedians(ChartFiles.Rounds, "Rounds", new("Rounds", "rounds"), group => group.Rounds);
        page.Figure(Draw(ChartFiles.Success, "Success", SuccessAxis, Successes));
        if (!results.Rows.TrueForAll(row => row.Record.Status == RunStatus.Converged.Name() && row.Run.Options.Rounds is null))
        {
            AddMedians(ChartFiles.Gap, "Gap", new("Gap (share of cost)", "gap") { IsLogarithmic = true }, group => group.Gaps);
            var imbalance = new ChartAxis("Imbalance (MW)", "imbalanceMw") { IsLogarithmic = true };
            AddMedians(ChartFiles.Imbalance, "Imbalance", imbalance, group => group.ImbalancesMw);
        }

        void AddMedians(string file, string what, ChartAxis values, Func<SweepGroup, Sample> sampleOf) =>
            page.Figure(Draw(file, what, values, groups => Quartiles(groups, sampleOf)), caption);

        Chart? Draw(string file, string what, ChartAxis values, Func<IGrouping<string, SweepGroup>, Curve> curveOf) =>
            new LineChart(file, $"{what} against {name}", setting, values) { Remarks = [.. FixedSettings(results)] }
                .Draw([.. series.Take(MostCurves).Select(groups => curveOf(groups) with { Style = CurveStyle.Dotted })]);

        Curve Successes(IGrouping<string, SweepGroup> groups) =>
            new(groups.Key, Places(groups), [.. groups.Select(group => 100 * group.SuccessRate)]);

        Curve Quartiles(IGrouping<string, SweepGroup> groups, Func<SweepGroup, Sample> sampleOf)
        {
            double[] At(double share) => [.. groups.Select(group => sampleOf(group).Quantile(share))];
            return new Curve(groups.Key, Places(groups), At(0.5)) { Spread = (At(0.25), At(0.75)) };
        }

        double[] Places(IEnumerable<SweepGroup> groups) => [.. groups.Select(group => NumberOf(group, along))];
    }

    private static IEnumerable<string> FixedSettings(SweepResults results) =>
    [
        .. results.Plan.Axes
            .Where(axis => axis.Values.Count > 1 ? axis.IsRepeat : axis.IsParameter || axis.Name == "date")
            .Select(axis => $"{axis.Name}: {axis.Text}"),
        .. results.Plan.Conditions.Facts().Select(fact => $"{fact.Name}: {fact.Value}"),
    ];

    /// <summary>The solver, and the value of every setting that varies but the one along the chart.</summary>
    private static string CurveName(SweepResults results, SweepGroup group, int along)
    {
        var parts = group.Settings
            .Index()
            .Where(setting => setting.Index != along && setting.Item.Length > 0)
            .Where(setting => setting.Index == 0 || Varies(results, setting.Index))
            .Select(setting => setting.Index == 0 ? setting.Item : $"{results.Settings[setting.Index]} {setting.Item}");
        return string.Join(", ", parts);
    }

    private static bool Varies(SweepResults results, int setting) => results.Plan.Axes[setting - 1].Values.Count > 1;

    private static int CountOfNumbers(SweepResults results, int setting) =>
        results.Groups.Select(group => NumberOf(group, setting)).Where(double.IsFinite).Distinct().Count();

    private static double NumberOf(SweepGroup group, int setting) =>
        setting > 0 && double.TryParse(group.Settings[setting], CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
}
