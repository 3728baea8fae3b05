namespace EdpPlatform.Cli.Tests;

public sealed class AcCommandTests : IDisposable
{
    /// <summary>It has no costs. Its line carries at most 500 MW, and with 300 MW the load has √0.9 per unit.</summary>
    private const string TwoBuses = """
        function mpc = two
        mpc.baseMVA = 100;
        mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.95; 2 1 300 0 0 0 1 1 0 230 1 1.1 0.95];
        mpc.gen = [1 300 0 0 0 1 100 1 900 0];
        mpc.branch = [1 2 0 0.1 0 310 0 0 0 0 1];

        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_case_with_no_costs_has_a_flow_with_what_is_out_of_range()
    {
        var flow = Edp.Run("flow", _folder.Write("two.m", TwoBuses), "--json");
        Assert.Equal(0, flow.ExitCode);
        Assert.Equal(0, (double)flow.Json["lossesMw"][0], 1e-9);
        Assert.Equal(Math.Sqrt(0.9), (double)flow.Json["buses"][1]["voltagePu"][0], 1e-7);
        Assert.Equal([false, true], flow.Json["buses"].AsArray().Select(bus => (bool)bus["outOfRange"]));
        AssertMentions(flow.Errors, "bus 2 (VMIN 0.95) has 0.9487 pu", "carries 316.23 MVA");
    }

    [Fact]
    public void A_flow_that_does_not_converge_exits_1_with_no_figures()
    {
        var flow = Edp.Run("flow", _folder.Write("two.m", TwoBuses + "mpc.bus(2, 3) = 600;"), "--json");
        Assert.Equal(1, flow.ExitCode);
        Assert.False((bool)flow.Json["converged"]);
        Assert.Null(flow.Json["lossesMw"][0]);
        Assert.All(flow.Json["buses"].AsArray(), bus => Assert.Null(bus["voltagePu"][0]));
        AssertMentions(flow.Errors, "does not converge", "300 MW for 600 MW of load");
    }

    [Fact]
    public void A_bundled_grid_is_found_by_name() => AssertMentions(Edp.Run("flow", "ieee14").Output, "13.393 MW", "1-2 (branch 1)");

    [Theory]
    [InlineData("ieee39-day", "--ac-check")]
    [InlineData("ieee18", "Did you mean 'ieee118'?")]
    public void What_is_no_case_is_refused_with_the_way_out(string argument, string wayOut)
    {
        var flow = Edp.Run("flow", argument);
        Assert.Equal(2, flow.ExitCode);
        AssertMentions(flow.Errors, wayOut);
    }

    [Fact]
    public void A_checked_day_shows_in_the_summary_and_the_report()
    {
        var run = Edp.In(_folder.Root, "run", "ieee14-day", "--ac-check", "--out", "out");
        Assert.Equal(0, run.ExitCode);
        AssertMentions(run.Output, "AC flow", "MWh lost");
        AssertMentions(File.ReadAllText(_folder.PathOf("out/report.html")), "Losses in the branches", "Voltages", "Out of range");
    }
}
