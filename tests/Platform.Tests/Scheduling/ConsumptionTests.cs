namespace EdpPlatform.Platform.Tests;

/// <summary>What loads must consume is demand like any other.</summary>
public class ConsumptionTests
{
    private const string Supply = """ "generators": [{"id": "G", "maxMw": 100, "cost": {"linear": 10}}] """;

    [Theory]
    [InlineData("'minMw': 130, 'maxMw': 130", 1_000 + 30 * 500)]
    [InlineData("'minMw': 130, 'maxMw': 900, 'benefit': {'linear': 400}", 1_000 + 30 * 500 - 130 * 400)]
    [InlineData("'maxMw': 200, 'initialMw': 200, 'rampDownMwPerHour': 60", 1_000 + 40 * 500)]
    public void The_price_of_unserved_demand_covers_it_and_no_more(string keys, double cost) => AssertOptimal(
        cost,
        Run($$"""{"demand": {"mw": 0}, "unservedPrice": 500, {{Supply}}, "loads": [{"id": "L", {{keys.Replace('\'', '"')}} }]}"""));

    [Theory]
    [InlineData("central", StopRule.Audit)]
    [InlineData("admm", StopRule.Audit)]
    [InlineData("primal-dual", StopRule.Audit)]
    [InlineData("primal-dual", StopRule.Agents)]
    [InlineData("interior-point", StopRule.Audit)]
    public void It_sets_the_scale_of_the_tolerance(string solver, StopRule stop)
    {
        const string Day = $$"""{"demand": {"mw": 0}, {{TwoUnits}}, "loads": [{"id": "L", "minMw": 100, "maxMw": 100}]}""";
        AssertOptimal(5500.0 / 3, Run(Day, solver, new() { Stop = stop }), 1e-5);
        Assert.Equal(100e-6, new Audit.Auditor(Read(Day).Problem, 1e-6).AllowedImbalanceMw, 1e-12);
    }

    [Fact]
    public void A_pool_of_loads_does_not_count_it_twice()
    {
        var day = Read("""
            {"pools": [{"id": "p", "mw": -50}], "loads": [{"id": "L", "pool": "p", "minMw": 30, "maxMw": 90}]}
            """);
        Assert.Equal(50, Audit.Auditor.PeakDemandMw(day.Problem));
    }

    [Fact]
    public void A_generator_that_only_consumes_gives_no_reserve()
    {
        // G must keep 40 MW spare, so the pump gets 10 of its 50.
        var result = Run("""
            {"demand": {"mw": 50}, "reserveMw": 40, "generators": [
             {"id": "G", "maxMw": 100, "cost": {"linear": 10}}, {"id": "pump", "minMw": -50, "maxMw": 0, "cost": {"linear": 1000}}]}
            """);
        AssertOptimal(600 - 10_000, result);
    }

    [Fact]
    public void A_cases_load_is_switched_off_only_when_the_scenario_commits_it()
    {
        const string Load = """ "commit": true, "generators": [{"id": "G2", "minMw": -40, "maxMw": -40, "cost": {"linear": 0} """;
        AssertCommitted(1_300, Host.Run(SmallCase.Read(SmallCase.Triangle(), Load + "}]")));
        AssertCommitted(900, Host.Run(SmallCase.Read(SmallCase.Triangle(), Load + """, "commitment": {} }]""")));
    }
}
