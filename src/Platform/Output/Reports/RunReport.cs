using static EdpPlatform.Platform.Basics.Figures;

namespace EdpPlatform.Platform.Output.Reports;

/// <summary>The report of one run: the verdict, then the schedule, then how the solver came to it.</summary>
internal static class RunReport
{
    private const int MostSlices = 48;

    public static ReportPage Page(RunResult result)
    {
        var page = new ReportPage(result.Scenario.Name, $"Solver: {result.Author}");
        page.Verdict(result.Status, result.Message).Facts(
            ("Cost", Money(result.TotalCost)),
            ("Cost of the committed steps", Money(result.CommittedCost)),
            ("Of which starts and stops", PartOfMoney(result.StartCost, result.TotalCost ?? result.CommittedCost)),
            ("Proven gap", Small(result.Gap)),
            ("Imbalance (MW)", Small(result.MaxImbalanceMw)),
            ("Unserved (MWh)", result.UnservedMw.Count > 0
                ? Number(result.UnservedMw.Sum() * result.Scenario.Horizon.StepHours, "N1")
                : ""),
            ("Forecast's error cost", Money(result.Forecast?.ErrorCost)),
            ("Rounds", Number(result.Rounds)),
            ("Messages", result.Messages.Sent > 0 ? $"{Number(result.Messages.Sent)} ({Bytes(result.Messages.Bytes)})" : ""),
            ("Lost", result.Messages.Dropped > 0 ? Number(result.Messages.Dropped) : ""),
            ("Time (s)", Number(result.SolveSeconds, "N2")));
        AddInfeasibility(page, result);
        page.List("Warnings", result.Warnings);
        AddStages(page, "Phases", "Phase", result.Phases, "The figures above and the schedule below are those of the last phase.");
        AddSlices(page, result.Slices);
        DispatchChart.AddTo(page, result);
        CommitmentChart.AddTo(page, result);
        ScheduleCharts.AddTo(page, result);
        LimitCharts.AddTo(page, result);
        GridChart.AddTo(page, result);
        AcCharts.AddTo(page, result);
        AgentCharts.AddTo(page, result);
        ConvergenceCharts.AddErrors(page, ConvergenceCharts.Rounds(result), [(result.Solver, result)]);
        NetworkChart.AddTo(page, result.Graph, result.Scenario.Problem.Units.Count);
        var solver = $"{result.Solver}: {Conditions.DescribeSolver(result.Origin, result.Parameters)}";
        return page.Provenance(Conditions.Of(result), [solver], CommandText.Of(result));
    }

    private static void AddInfeasibility(ReportPage page, RunResult result)
    {
        if (result.Infeasibility is { } cause)
        {
            page.Heading("Why no schedule exists").Facts(
                ("First step that fails", Number(cause.Step)),
                ("Local time", cause.Time ?? ""),
                ("Limit", cause.Limit),
                ("Short by (MW)", cause.ShortMw > 0 ? Number(cause.ShortMw, "#,0.######") : ""),
                ("Over by (MW)", cause.OverMw > 0 ? Number(cause.OverMw, "#,0.######") : ""),
                ("Unit", cause.UnitId ?? ""),
                ("Balance", cause.BalanceId ?? ""),
                ("Line", cause.Line ?? ""),
                ("Limit's id", cause.LimitId ?? ""));
            page.Note(result.Message.Contains(cause.Explanation, StringComparison.Ordinal) ? "" : cause.Explanation);
        }
    }

    private static void AddSlices(ReportPage page, IReadOnlyList<StageResult> slices)
    {
        // Of many slices, those that went wrong are the ones worth a row.
        var shown = slices
            .OrderBy(slice => slice.Status == RunStatus.Converged)
            .Take(MostSlices)
            .OrderBy(slice => slice.FirstStep)
            .ToList();
        var selection = shown.Count < slices.Count
            ? $" {shown.Count} of {Number(slices.Count)} are shown, chosen first from those that did not converge; result.json has all."
            : "";
        AddStages(page, "Time slices", "Slice", shown, $"A slice's cost is that of its whole lookahead.{selection}");
    }

    private static void AddStages(ReportPage page, string heading, string noun, IReadOnlyList<StageResult> stages, string note)
    {
        if (stages.Count == 0)
        {
            return;
        }

        List<string[]> rows = [];
        foreach (var stage in stages)
        {
            rows.Add(
            [
                stage.Name,
                stage.Status.Name(),
                Number(stage.StartRound),
                Number(stage.Rounds),
                Number(stage.SettledAfterRounds),
                Money(stage.TotalCost),
                Small(stage.Gap),
                Small(stage.MaxImbalanceMw),
            ]);
            if (stage.Infeasibility is { } cause)
            {
                rows.Add(["", cause.Explanation]);
            }
        }

        page.Heading(heading)
            .Note(note)
            .Table([noun, "Status", "From round", "Rounds", "Settled after", "Cost", "Gap", "Imbalance (MW)"], rows, textColumns: 2);
    }
}
