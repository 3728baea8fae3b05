using EdpPlatform.Studies.Conformance;

namespace EdpPlatform.Testing;

/// <summary>One host with the bundled plugins, and short ways to use it.</summary>
internal static class TestHost
{
    public const string TwoUnits = """
        "generators": [
          {"id": "A", "maxMw": 100, "cost": {"linear": 10, "quadratic": 0.1}},
          {"id": "B", "maxMw": 100, "cost": {"linear": 20, "quadratic": 0.05}}]
        """;

    /// <summary>
    /// Base alone serves the 60 and the 80 MW, but Peak must start for the 130 and run for a second hour. It does so in the last,
    /// as Base cannot make room for it in the first. That is 600 + (1,000 + 950 + 200) + (600 + 650), or 4,000.
    /// </summary>
    public const string BaseAndPeak = """
        "horizon": {"steps": 3}, "demand": {"mw": [60, 130, 80]},
        "generators": [
          {"id": "Base", "minMw": 50, "maxMw": 100, "cost": {"linear": 10}},
          {"id": "Peak", "minMw": 20, "maxMw": 60, "cost": {"constant": 50, "linear": 30},
           "commitment": {"minUpHours": 2, "startCost": 200, "initiallyOn": false}}]
        """;

    public static EdpHost Host { get; } = new();

    /// <summary>The solvers that need no grid.</summary>
    public static IEnumerable<InstalledSolver> UnitSolvers => Host.Solvers.Where(solver => !solver.Info.HasAgentAtEveryBus);

    /// <summary>A scenario from an example's name, a path, or JSON.</summary>
    public static Scenario Read(string scenario) =>
        scenario.TrimStart().StartsWith('{') ? Host.ParseScenario(scenario) : Host.LoadScenario(scenario);

    public static RunResult Run(string scenario, string solver = "central", RunOptions options = null) =>
        Host.Run(Read(scenario), (options ?? new()) with { Solver = solver });

    public static RunResult Simulate(string scenario, string solver = "primal-dual", RunOptions options = null) =>
        Host.Simulate(Read(scenario), (options ?? new()) with { Solver = solver });

    /// <summary>The two units under 100 MW, with these keys of a simulation.</summary>
    public static string SimulatedPair(string keys) => $$"""{"demand": {"mw": 100}, {{TwoUnits}}, "simulation": { {{keys}} } }""";

    public static RunResult RunWith(ISolver solver, string scenario, RunOptions options = null)
    {
        using var host = new EdpHost(new() { Solvers = [solver] });
        return host.Run(Read(scenario), (options ?? new()) with { Solver = solver.Info.Name });
    }

    public static string Json(this RandomDay day) => day.Build().ToJsonString();

    public static RunOptions Set(params string[] assignments) => new()
    {
        Parameters = assignments.Select(text => text.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]),
    };

    public static IReadOnlyList<double> Mw(this RunResult result, string unit) => result.Units.Single(schedule => schedule.Id == unit).Mw;

    /// <summary>The audit allows 1e-6 of gap and 1e-6 of imbalance, and each moves the cost by about that share.</summary>
    public static void AssertOptimal(double optimum, RunResult result, double share = 2e-6)
    {
        Assert.True(result.Status == RunStatus.Converged, $"{result.Scenario.Name} by {result.Solver}: {result.Message}");
        Assert.Equal(optimum, result.TotalCost.Value, share * Math.Max(1, Math.Abs(optimum)));
    }

    public static string States(this RunResult result, string unit) =>
        string.Concat(result.Units.Single(schedule => schedule.Id == unit).On.Select(isOn => isOn ? '1' : '0'));

    /// <summary>The bound of a small fleet lies well below its optimum, so the optimum itself may end approximate.</summary>
    public static void AssertCommitted(double optimum, RunResult result)
    {
        Assert.True(result.Status is RunStatus.Converged or RunStatus.Approximate, result.Message);
        Assert.Equal(optimum, result.TotalCost.Value, 2e-6 * Math.Max(1, optimum));
    }

    public static void AssertNear(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-3) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) <= tolerance);

    public static void AssertMentions(string text, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, text, StringComparison.Ordinal));

    public static void AssertRefused(Func<object> action, params string[] parts) =>
        AssertMentions(Assert.Throws<InputException>(action).Message, parts);
}
