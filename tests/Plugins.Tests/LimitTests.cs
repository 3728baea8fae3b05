using CsCheck;
using EdpPlatform.Plugins.InteriorPoint;

namespace EdpPlatform.Plugins.Tests;

/// <summary>A scenario's <c>limits</c> under the interior-point method. Without them, A serves all 240 MWh for 2,400.</summary>
public class LimitTests
{
    [Theory]
    [InlineData(""" "units": {"A": 1}, "max": 70 """, 3200, new[] { 0.0, 20, 20 })]
    [InlineData(""" "units": {"A": 2}, "min": -1e9, "max": [100, 1e9, 180] """, 2800, new[] { 10.0, 0, 10 })]
    [InlineData(""" "units": {"B": 1}, "min": 5 """, 2700, new[] { -20.0, -20, -20 })]
    [InlineData(""" "units": {"A": 1, "B": -1}, "min": 20, "max": 20 """, 4200, new[] { 10.0, 10, 10 })]
    [InlineData(""" "units": {"A": 1}, "max": 70, "price": 5 """, 2600, new[] { 0.0, 5, 5 })]
    [InlineData(""" "units": {"A": 1}, "max": 70, "price": 1e6 """, 3200, new[] { 0.0, 20, 20 })]
    [InlineData(""" "units": {"A": 1}, "max": 200, "over": "horizon" """, 3200, new[] { 20.0 })]
    [InlineData(""" "units": {"B": 1}, "min": 30, "max": 30, "over": "horizon" """, 3000, new[] { -20.0 })]
    [InlineData(""" "units": {"B": 1}, "min": 30, "over": "horizon", "price": 5 """, 2550, new[] { -5.0 })]
    [InlineData(""" "units": {"Off": 1}, "max": 0 """, 2400, new[] { 0.0, 0, 0 })]
    [InlineData(""" "units": {"Off": 1}, "min": 10, "price": 5 """, 2550, new[] { -5.0, -5, -5 })]
    public void A_limit_costs_what_it_moves_from_the_cheap_unit_to_the_dear_one(string limit, double cost, double[] prices)
    {
        var result = Run(Day(limit));
        AssertOptimal(cost, result);
        AssertNear(prices, result.Limits[0].Prices);
    }

    [Theory]
    [InlineData(""" "units": {"A": 1}, "max": 70 """, 3200)]
    [InlineData(""" "units": {"A": 1}, "min": 200, "max": 200, "over": "horizon" """, 3200)]
    [InlineData(""" "units": {"A": 1, "B": 1}, "min": 240, "max": 240, "over": "horizon" """, 2400)]
    [InlineData(""" "units": {"A": 1}, "max": 0 """, 7200)]
    public void A_second_copy_of_a_limit_changes_nothing(string limit, double cost) => AssertOptimal(cost, Run(Day(limit, limit)));

    [Theory]
    [InlineData(""" "units": {"A": 1, "B": 1}, "max": 70 """)]
    [InlineData(""" "units": {"A": 1}, "min": 250, "over": "horizon" """)]
    [InlineData(""" "units": {"Off": 1}, "min": 1 """)]
    [InlineData(""" "units": {"A": 1}, "max": -1e6 """)]
    public void A_limit_that_cannot_be_met_ends_the_run(string limit) => Assert.Equal(RunStatus.Infeasible, Run(Day(limit)).Status);

    [Fact]
    public void A_budget_holds_over_more_steps_than_are_summed()
    {
        // Of 2,000 × 80 MWh, A may give half at 10, and B gives the rest at 30.
        var result = Run("""
            {"horizon": {"steps": 2000}, "demand": {"mw": 80}, "reserveMw": 10, "generators": [
              {"id": "A", "maxMw": 100, "cost": {"linear": 10}, "rampUpMwPerHour": 20, "rampDownMwPerHour": 20},
              {"id": "B", "maxMw": 100, "cost": {"linear": 30}}],
             "limits": [{"id": "fuel", "units": {"A": 1}, "max": 80000, "over": "horizon"}]}
            """);
        AssertOptimal(3_200_000, result);
        AssertNear([20], result.Limits[0].Prices);
    }

    [Fact]
    public void A_cap_is_broken_at_a_price_far_above_the_units_costs()
    {
        // The one unit is free, and must serve 3 and 1 MW. That is 0.5 MWh over in each step, at 10,000.
        AssertOptimal(10_000, Run("""
            {"horizon": {"steps": 2}, "demand": {"mw": [3, 1]}, "generators": [{"id": "Wind", "maxMw": [3, 2]}],
             "limits": [{"id": "cap", "units": {"Wind": 1}, "max": [2.5, 0.5], "price": 10000}]}
            """));
    }

    [SkippableTheory]
    [InlineData("interface", 2_717_489.3519)]
    [InlineData("emission-cap", 2_679_842.2030)]
    public void The_shared_days_reach_their_optima(string name, double optimum) =>
        AssertOptimal(optimum, Run(Repository.Shared($"scenarios/operations/{name}.json")));

    [Fact]
    public void Awkward_days_with_limits_pass_the_audit() => Gen.Int[0, 999_999].Holds(200, seed =>
    {
        var result = Run(AwkwardDay.JsonWithLimits(seed));
        Assert.True(result.Status == RunStatus.Converged, result.Message);
    });

    [Fact]
    public void So_they_do_when_the_limits_are_lazy()
    {
        using var host = new EdpHost(new() { Solvers = [new LazySolver()] });
        Gen.Int[0, 999_999].Holds(100, seed =>
        {
            var result = host.Run(Read(AwkwardDay.JsonWithLimits(seed)), new() { Solver = "lazy" });
            Assert.True(result.Status == RunStatus.Converged, result.Message);
        });
    }

    private static string Day(params string[] limits) => $$"""
        {"horizon": {"steps": 3}, "demand": {"mw": [60, 80, 100]}, "generators": [
          {"id": "A", "maxMw": 120, "cost": {"linear": 10} }, {"id": "B", "maxMw": 120, "cost": {"linear": 30} },
          {"id": "Off", "maxMw": 0}],
         "limits": [{{string.Join(',', limits.Select((limit, index) => $$"""{"id": "L{{index}}", {{limit}} }"""))}}]}
        """;

    /// <summary>The method, told that every limit is lazy. A scenario's are not.</summary>
    internal sealed class LazySolver : ICentralSolver
    {
        public SolverInfo Info { get; } = new("lazy", "Takes limits as they come near.")
        {
            Capabilities = Capabilities.CostsWithoutCurvature | Capabilities.Reserve | Capabilities.Limits,
        };

        public Solution Solve(DispatchProblem problem, SolveContext context)
        {
            var lazy = problem with { FurtherRows = [.. problem.FurtherRows.Select(family => new LazyRows(family))] };
            var dispatch = new ConvexDispatch(lazy, context.Tolerance, new Heartbeat(context));
            dispatch.Solve();
            return dispatch.Current();
        }
    }

    private sealed class LazyRows(IRowFamily family) : IRowFamily
    {
        public string Name => family.Name;

        public int Count => family.Count;

        public bool IsLazy => true;

        public (double Min, double Max) BoundsMw(int constraint, int step) => family.BoundsMw(constraint, step);

        public double[] Weights(int constraint) => family.Weights(constraint);

        public double[] ActivityMw(ReadOnlySpan<double> scheduleMw) => family.ActivityMw(scheduleMw);

        public bool SpansHorizon(int constraint) => family.SpansHorizon(constraint);

        public double PenaltyPrice(int constraint) => family.PenaltyPrice(constraint);

        public string Describe(int constraint) => family.Describe(constraint);
    }
}
