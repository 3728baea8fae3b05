using EdpPlatform.Platform.Output;

namespace EdpPlatform.Studies.Sweeps;

/// <summary>A plan's finished runs in the plan's order, and their summary over seeds and dates.</summary>
internal sealed class SweepResults
{
    /// <summary>Settings whose columns follow the results, so that every column that scripts count on keeps its place.</summary>
    private static readonly string[] LaterColumns = ["graphSeed", "activation", "noise", "bits", "faulty", "exactRounds", "stop"];

    /// <summary>These have columns, after the readings, only in a sweep that sets them.</summary>
    private static readonly string[] ClockColumns = ["latencyMs", "roundSeconds", "bitsPerSecond"];

    public SweepResults(SweepPlan plan, SweepJournal journal, int resumed)
    {
        Plan = plan;
        Resumed = resumed;
        foreach (var (run, values) in plan.Runs)
        {
            if (journal.Find(run) is { } record)
            {
                Rows.Add(new SweepRow(run, values, record));
            }
        }

        Settings = ["solver", .. plan.Axes.Where(axis => !axis.IsRepeat).Select(axis => axis.Name)];
        foreach (var repeats in Rows.GroupBy(row => string.Join('\n', SettingsOf(row))))
        {
            Groups.Add(new SweepGroup(SettingsOf(repeats.First()), [.. repeats.Select(row => row.Record)]));
        }

        // Repeats are the last axes.
        string[] SettingsOf(SweepRow row) => [row.Run.Options.Solver ?? "", .. row.Values.Take(Settings.Length - 1)];
    }

    public SweepPlan Plan { get; }

    /// <summary>The runs that the folder held already.</summary>
    public int Resumed { get; }

    public List<SweepRow> Rows { get; } = [];

    /// <summary>The names of what tells the groups apart.</summary>
    public string[] Settings { get; }

    public List<SweepGroup> Groups { get; } = [];

    public int Finished => Rows.Count;

    public bool IsComplete => Finished == Plan.RunCount;

    /// <summary>The reasons of the runs that their solver refused.</summary>
    public List<string> Refusals => [.. Rows.Where(row => row.Record.Status == RunStatuses.Refused).Select(row => row.Record.Message)];

    /// <summary>The summary's titles, and then a row for each group.</summary>
    public List<string[]> Table() => Plan.IsSimulated
        ? [[.. Settings, "Runs", "Held", .. SimulationFigures.Titles], .. Groups.Select(SimulationRow)]
        : [[.. Settings, "Runs", "Success", "Median rounds", "Quartiles", "Range", "Gap", "Imbalance (MW)"], .. Groups.Select(TableRow)];

    public string ToJson() => JsonOutput.Text(json =>
    {
        json.WriteNumber("formatVersion", 1);
        json.WriteString("scenario", Plan.Name);
        json.WriteNumber("planned", Plan.Runs.Count);
        json.WriteNumber("finished", Rows.Count);
        json.WriteNumber("resumed", Resumed);
        json.Objects("groups", Groups, group =>
        {
            json.WriteStartObject("settings");
            foreach (var (name, value) in Settings.Zip(group.Settings))
            {
                json.WriteString(name, value);
            }

            json.WriteEndObject();
            json.WriteNumber("runs", group.Runs);
            json.Number("successRate", group.SuccessRate);
            json.Number("medianRounds", group.Rounds.Median);
            json.Series("quartileRounds", [group.Rounds.Quantile(0.25), group.Rounds.Quantile(0.75)]);
            json.Number("medianGap", group.Gaps.Median);
            json.Number("medianImbalanceMw", group.ImbalancesMw.Median);
            if (Plan.IsSimulated)
            {
                json.Number("medianMinHz", group.LowestHz.Median);
                json.Number("medianMaxHz", group.HighestHz.Median);
                json.Number("medianSettledAfterSeconds", group.SettledAfterSeconds.Median);
                json.Number("medianRegret", group.Regrets.Median);
            }

            json.Objects("readings", group.Readings, reading =>
            {
                json.WriteString("name", reading.Name);
                json.Number("median", reading.Means.Median);
            });
        });
        Plan.Conditions.Write(json, Plan.Command, () => json.Objects("solvers", Plan.Solvers.Zip(Plan.Origins), solver =>
        {
            json.WriteString("solver", solver.First.Info.Name);
            Conditions.WriteSolver(json, solver.Second, Plan.FixedParameters(solver.First));
        }));
    });

    public void WriteTo(string folder)
    {
        using var files = new OutputFolder(folder);
        files.AddCsv("sweep.csv", WriteCsv);
        SweepReport.Page(this).CommitWith(files);
    }

    private static string[] SimulationRow(SweepGroup group) =>
    [
        .. Heads(group),
        Figures.Hz(group.LowestHz.Median),
        Figures.Hz(group.HighestHz.Median),
        Figures.Seconds(group.SettledAfterSeconds.Median),
        Figures.Worth(group.Regrets.Median),
        Figures.Small(group.Gaps.Median),
    ];

    private static string[] Heads(SweepGroup group) => [.. group.Settings, $"{group.Runs:N0}", $"{100 * group.SuccessRate:0.#}%"];

    private static string[] TableRow(SweepGroup group)
    {
        var rounds = group.Rounds;
        return
        [
            .. Heads(group),
            Figures.Number(rounds.Median),
            Between(0.25, 0.75),
            Between(0, 1),
            Figures.Small(group.Gaps.Median),
            Figures.Small(group.ImbalancesMw.Median),
        ];

        string Between(double low, double high) => rounds.Count == 0 ? "" : $"{rounds.Quantile(low):N0} to {rounds.Quantile(high):N0}";
    }

    private void WriteCsv(CsvOutput csv)
    {
        var parameters = Plan.Axes.Index().Where(axis => axis.Item.IsParameter).ToList();
        var readings = Rows.SelectMany(row => row.Record.Readings, (_, reading) => reading.Name).Distinct().ToList();
        var ofClock = Array.FindAll(ClockColumns, key => Plan.Axes.Exists(axis => !axis.IsParameter && axis.Name == key));
        csv.Text("run", "solver", "seed", "date", "topology", "loss", "maxDelay", "period", "lookahead")
            .Text(parameters.Select(axis => $"set.{axis.Item.Name}"))
            .Text("status", "totalCost", "gap", "maxImbalanceMw", "rounds")
            .Text("messagesSent", "messagesDropped", "bytes", "solveSeconds", "message")
            .Text(LaterColumns)
            .Text(readings.SelectMany(name => new[] { $"reading.{name}.min", $"reading.{name}.mean", $"reading.{name}.max" }))
            .Text(ofClock)
            .Text(Plan.IsSimulated ? SimulationFigures.CsvColumns : [])
            .EndRow();
        foreach (var (number, (run, values, record)) in Rows.Index())
        {
            var options = run.Options;
            csv.Numbers(number + 1)
                .Text(options.Solver)
                .Numbers(options.Seed)
                .Text(run.DateText, options.Topology)
                .Numbers(options.Loss, options.MaxDelay, options.Period, options.Lookahead);
            parameters.ForEach(axis => csv.NumberOrText(values[axis.Index]));
            csv.Text(record.Status)
                .Numbers(record.TotalCost, record.Gap, record.MaxImbalanceMw, record.Rounds)
                .Numbers(record.Messages.Sent, record.Messages.Dropped, record.Messages.Bytes, record.SolveSeconds)
                .Text(record.Message);
            Array.ForEach(LaterColumns, WriteSetting);
            foreach (var reading in readings.Select(name => record.Readings.FirstOrDefault(own => own.Name == name)))
            {
                csv.Numbers(reading?.Min, reading?.Mean, reading?.Max);
            }

            Array.ForEach(ofClock, WriteSetting);
            csv.Numbers(Plan.IsSimulated ? SimulationFigures.NumbersOf(record.Simulation) : []).EndRow();

            void WriteSetting(string key) => csv.NumberOrText(RunSetting.Named(key).TextIn(options) ?? "");
        }
    }
}

internal sealed record SweepRow(SweepRun Run, string[] Values, SweepRecord Record);
