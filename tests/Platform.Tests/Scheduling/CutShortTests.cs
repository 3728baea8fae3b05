namespace EdpPlatform.Platform.Tests;

/// <summary>A run that is interrupted or fails keeps what it has done, and blames nobody for Ctrl-C.</summary>
public class CutShortTests
{
    // Step by step, A serves all for 1 per MWh.
    private const string Day = """
        {"horizon": {"steps": 4}, "demand": {"mw": [10, 20, 30, 40]}, "generators": [{"id": "A", "maxMw": 50, "cost": {"linear": 1}}]}
        """;

    [Theory]
    [InlineData("interrupt", RunStatus.NotConverged, 3)]
    [InlineData("throw", RunStatus.SolverFailed, 2)]
    [InlineData("miss", RunStatus.NotConverged, 2)]
    [InlineData("stay busy", RunStatus.NotConverged, 2)]
    public void A_rolling_run_keeps_the_steps_that_it_committed(string mishap, RunStatus status, int steps)
    {
        using var stop = new CancellationTokenSource();
        using var release = new ManualResetEventSlim();
        var solver = new Follower(demandMw =>
        {
            if (demandMw == 30 && mishap is "interrupt" or "stay busy")
            {
                stop.Cancel();
                release.Wait(mishap == "interrupt" ? 0 : Timeout.Infinite);
            }

            return (demandMw, mishap) switch
            {
                (30, "throw") => throw new InvalidOperationException(),
                (30, "miss") => 0,
                _ => demandMw,
            };
        });
        using var host = new EdpHost(new() { Solvers = [solver] });
        var result = host.Run(Read(Day), new() { Solver = "follower", Lookahead = 1 }, stop.Token);
        release.Set();

        double[] expectedMw = [.. new double[] { 10, 20, 30 }.Take(steps)];
        Assert.Equal((status, steps, expectedMw.Sum(), null), (result.Status, result.CommittedSteps, result.CommittedCost, result.TotalCost));
        AssertNear(expectedMw, result.Mw("A"));
        AssertMentions(result.Message, $"{steps} of 4 steps");
        Assert.Equal(stop.IsCancellationRequested, result.Message.StartsWith("Interrupted", StringComparison.Ordinal));
    }

    [Fact]
    public void The_files_of_a_day_that_fails_late_hold_its_first_steps_with_lines_storage_and_commitment()
    {
        // G1 runs ahead, and can neither come down nor stop in time for the third step.
        var scenario = SmallCase.Read(SmallCase.Triangle(), """
            "horizon": {"steps": 3}, "demand": {"scale": [1, 1, 0.1]}, "lineLimits": true, "reserveMw": 5, "commit": true,
            "generators": [{"id": "G1", "rampDownMwPerHour": 15}],
            "storage": [{"id": "S", "bus": 3, "chargeMw": 1, "dischargeMw": 0, "capacityMwh": 9, "initialMwh": 0}]
            """);
        var result = Host.Run(scenario, new RunOptions { Lookahead = 1, KeepTrace = true });
        using var folder = new TempFolder();
        result.WriteTo(folder.Root);

        Assert.Equal((RunStatus.Infeasible, 2), (result.Status, result.CommittedSteps));
        Assert.Equal(2 * (600 + 900), result.CommittedCost.Value, 0.01);
        AssertNear([50, 50], result.Lines[2].FlowMw);
        Assert.All(["schedule.csv", "commitment.csv"], name => Assert.Equal(3, File.ReadAllLines(folder.PathOf(name)).Length));
        AssertMentions(File.ReadAllText(folder.PathOf("report.html")), "Cost of the committed steps");
    }

    [Fact]
    public void A_central_solver_says_that_it_ignores_the_options_of_a_network()
    {
        var result = Run(Day, options: new() { Loss = 0.3, Topology = "ring", Stop = StopRule.Agents, Seed = 2 });
        AssertMentions(Assert.Single(result.Warnings), "central", "ignores --topology, --loss, --stop.");
        Assert.Empty(Run(Day, "admm", new() { Loss = 0.3 }).Warnings);
    }

    /// <summary>Gives its one unit whatever it is told to for the first step's demand.</summary>
    private sealed class Follower(Func<double, double> outputFor) : ICentralSolver
    {
        public SolverInfo Info { get; } = new("follower", "") { Capabilities = Capabilities.CostsWithoutCurvature };

        public Solution Solve(DispatchProblem problem, SolveContext context) => new([outputFor(problem.DemandMw[0])], [1]);
    }
}
