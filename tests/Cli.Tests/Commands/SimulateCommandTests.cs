namespace EdpPlatform.Cli.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_READMEs_command_holds_and_writes_every_moment()
    {
        var run = Edp.In(_folder.Root, "simulate", "ieee39-trip", "--latency-ms", "200", "--loss", "0.3", "--out", "out", "--json");
        Assert.Equal((0, "held"), (run.ExitCode, (string)run.Json["status"]));
        var rows = File.ReadAllLines(_folder.PathOf("out/simulation.csv")).Select(line => line.Split(',')).ToList();
        Assert.Equal(["seconds", "frequencyHz"], rows[0][..2]);
        Assert.Equal(Enumerable.Range(0, 601).Select(tenth => tenth / 10.0), rows.Skip(1).Select(row => double.Parse(row[0], null)));
        Assert.Equal((double)run.Json["frequency"]["minHz"], rows.Skip(1).Min(row => double.Parse(row[1], null)), 1e-3);
        AssertMentions(
            File.ReadAllText(_folder.PathOf("out/report.html")), "Setpoints against outputs", "Prices against the optimum", "G3 trips");
    }

    [Fact]
    public void Governors_alone_are_lost() => Assert.Equal(1, Edp.Run("simulate", "ieee39-trip", "--solver", "none").ExitCode);

    [Theory]
    [InlineData("simulate ieee39-trip --solver interior-point", "cannot follow changes")]
    [InlineData("simulate ieee39-trip --latency-ms 300:100", "LEAST:MOST")]
    [InlineData("simulate ieee39-trip --seconds 0", "--seconds")]
    [InlineData("simulate three-unit --solver admm --ac-flow", "grid")]
    [InlineData("run ieee39-trip --solver none", "edp simulate")]
    public void What_cannot_work_is_refused(string command, string wayOut)
    {
        var run = Edp.Run(command.Split(' '));
        Assert.Equal(2, run.ExitCode);
        AssertMentions(run.Errors, wayOut);
    }

    [Fact]
    public void A_released_plugin_that_takes_live_changes_holds_unchanged()
    {
        var plugins = Repository.PathOf("tests/Releases/2/plugins.json");
        Assert.Equal("held", (string)Edp.Run("simulate", "ieee39-trip", "--solver", "released-live", "--plugins", plugins, "--json").Json["status"]);
    }

    [Fact]
    public void A_thousand_events_give_a_few_warnings()
    {
        var events = Enumerable.Range(1, 999).Select(index => $$"""{"round": {{2 * index}}, "demand": {"mw": {{100 + index % 7}} } }""");
        _folder.Write("busy.json", $$"""{"demand": {"mw": 100}, {{TwoUnits}}, "events": [{{string.Join(',', events)}}]}""");
        var warnings = Edp.In(_folder.Root, "run", "busy.json", "--solver", "primal-dual", "--json").Json["warnings"].AsArray();
        Assert.InRange(warnings.Count, 1, 5);
        AssertMentions(warnings.ToJsonString(), "999 of the 1,000 phases");
    }
}
