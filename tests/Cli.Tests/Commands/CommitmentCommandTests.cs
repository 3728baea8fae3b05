namespace EdpPlatform.Cli.Tests;

public sealed class CommitmentCommandTests : IDisposable
{
    private const string Day = $$"""{ {{BaseAndPeak}} }""";

    private readonly TempFolder _folder = new();

    public CommitmentCommandTests() => _folder.Write("day.json", Day);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_result_holds_the_commitment_and_hands_it_to_another_solver()
    {
        var first = Go("run day.json --out first --json");
        Assert.Equal(0, first.ExitCode);
        Assert.Equal([false, true, true], first.Json["units"][1]["on"].AsArray().Select(state => (bool)state));
        Assert.Equal(200, (double)first.Json["startCost"]);
        Assert.Equal(3, first.Json["hullPrices"].AsArray().Count);
        AssertMentions(Text("first/charts/commitment.csv"), "Peak,2,3");
        AssertMentions(Text("first/report.html"), "Who is on", "Convex hull price", "starts and stops");

        var second = Go("run day.json --solver admm --commitment-from first/result.json --out first --json");
        Assert.Equal("converged", (string)second.Json["status"]);
        Assert.Equal(4_000, (double)second.Json["totalCost"], 0.05);
    }

    [Fact]
    public void The_report_draws_reserve_and_its_prices()
    {
        _folder.Write("reserve.json", KnownPrices.Day);
        Assert.Equal(0, Go("run reserve.json --out out").ExitCode);
        AssertMentions(Text("out/charts/reserve.csv"), "Needed,2,38");
        AssertMentions(Text("out/report.html"), "Spinning reserve", "Prices of reserve");
    }

    [Fact]
    public void Inspect_lists_each_units_terms() => AssertMentions(Go("inspect day.json").Output, "May be off", "Peak", "200");

    [Fact]
    public void A_snapshot_names_a_unit_whose_state_has_changed()
    {
        Assert.Equal(0, Go("snapshot accept . --gap 0.2").ExitCode);
        Assert.Equal(0, Go("snapshot check .").ExitCode);
        _folder.Write("day.json", Day.Replace("\"minUpHours\": 2", "\"minUpHours\": 1"));
        var run = Go("snapshot check . --strict");
        Assert.Equal(1, run.ExitCode);
        AssertMentions(run.Output, "unit Peak, on: was 011, is 010");
    }

    [Fact]
    public void A_sweep_keeps_to_its_gap_and_takes_no_runs_of_another()
    {
        Assert.Equal(0, Go("sweep day.json --lookahead 2,3 --gap 0.5 --out out").ExitCode);
        Assert.Equal(
            2, SweepCsv.RowsWithoutTimes(_folder.PathOf("out")).Count(row => row.Contains(",converged,", StringComparison.Ordinal)));
        Go("sweep day.json --lookahead 2,3 --out out");
        AssertMentions(Text("out/sweep.csv"), ",approximate,");
    }

    [SkippableFact]
    public void A_mixed_integer_solver_finds_the_same_optimum_in_the_export()
    {
        _folder.Write("reserve.json", """
            {"horizon": {"steps": 6, "stepMinutes": 30}, "demand": {"mw": [60, 95, 130, 70, 60, 120]}, "reserveMw": 8, "generators": [
             {"id": "Base", "minMw": 30, "maxMw": 100, "rampUpMwPerHour": 90, "initialMw": 50, "cost": {"linear": 10}},
             {"id": "Peak", "minMw": 20, "maxMw": 60, "rampUpMwPerHour": 50, "rampDownMwPerHour": 60,
              "cost": {"piecewise": [[20, 700], [30, 900], [60, 2000]]},
              "commitment": {"startCost": [[0.5, 20], [1.5, 90]], "stopCost": 5, "startMw": 35, "stopMw": 40, "initiallyOn": false}}]}
            """);
        Assert.Equal(4_000, Cbc("day.json"), 1e-4);
        Assert.Equal(Cbc("reserve.json"), (double)Go("run reserve.json --json").Json["totalCost"], 1e-2);
    }

    private double Cbc(string file)
    {
        Assert.Equal(0, Go($"export {file} --mps day.mps").ExitCode);
        var output = Edp.Finish(Edp.StartProgram(Edp.Tool("cbc"), _folder.Root, "day.mps", "-solve")).Output;
        AssertMentions(output, "Optimal solution found");
        return double.Parse(output.Split("Objective value:")[1].Split('\n')[0], System.Globalization.CultureInfo.InvariantCulture);
    }

    private Edp Go(string line) => Edp.In(_folder.Root, line.Split(' '));

    private string Text(string file) => File.ReadAllText(_folder.PathOf(file));
}
