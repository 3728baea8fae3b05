using CsCheck;

namespace EdpPlatform.Sdk.Tests;

public class CommittedResponseTests
{
    private const int Steps = 5;

    private static readonly Gen<double[]> Prices = Gen.Int[-4, 16].Select(price => (double)price).Array[Steps];
    private static readonly Gen<double[]> ReservePrices = Property.OneOf(0.0, 0, 0, 1, 5).Array[Steps];
    private static readonly Gen<bool?[]> Required = Property.OneOf<bool?>(null, null, null, null, null, null, true, false).Array[Steps];

    // With whole limits and kinks, some best schedule is in whole MW, so the list holds it.
    [Fact]
    public void It_equals_the_best_of_all_schedules() =>
        Gen.Select(Gen.OneOf(TinyUnit.Any, TinyUnit.WithEdges(Steps)), Prices, ReservePrices, Required).Holds(2_500, sample =>
        {
            var (unit, prices, reservePrices, required) = sample;
            Assert.Equal(LeastListed(unit, prices, reservePrices, required), CheckedLoss(unit, prices, reservePrices, required), 1e-9);
        });

    [Fact]
    public void With_a_quadratic_cost_it_is_no_worse_than_any_schedule_in_whole_megawatts() =>
        Gen.Select(TinyUnit.Any, Prices, ReservePrices, Required).Holds(400, sample =>
        {
            var (linear, prices, reservePrices, required) = sample;
            var unit = linear with { Quadratic = 0.7 };
            Assert.True(CheckedLoss(unit, prices, reservePrices, required) <= LeastListed(unit, prices, reservePrices, required) + 1e-9);
        });

    [Fact]
    public void A_unit_that_is_always_on_answers_the_price_of_reserve_as_the_best_of_its_schedules() =>
        Gen.Select(TinyUnit.Any.Where(unit => unit.MaxMw > 0), Prices, ReservePrices).Holds(300, sample =>
        {
            var (any, prices, reservePrices) = sample;
            var unit = any with { MustRun = true, InitiallyOn = true };
            var response = new BestResponse(GeneratorOf(unit) with { Commitment = null }, Steps, stepHours: 1);
            var mw = new double[Steps];
            response.SetReservePrices(reservePrices);
            response.Solve(prices, mw);
            var loss = unit.Judge([.. mw.Cast<double?>()]).Loss(prices, reservePrices);
            Assert.Equal(LeastListed(unit, prices, reservePrices, new bool?[Steps]), loss, 1e-7);
        });

    [Theory]
    [InlineData(4.9, true)]
    [InlineData(5.1, false)]
    public void A_start_is_paid_once_and_running_by_the_hour(double startCost, bool starts)
    {
        // At a price of 6 the best output is 3 MW, which earns 18 − 9 − 4 an hour. Two half-hours make that 5.
        var unit = new Generator
        {
            Id = "G",
            MinMw = [1, 1],
            MaxMw = [10, 10],
            Cost = CostCurve.Polynomial(4, 0, 1),
            Commitment = new Commitment { InitiallyOn = false, StartCosts = [new StartCost(0, startCost)] },
        };
        var response = new CommittedResponse(unit, stepHours: 0.5);
        Assert.Equal(starts ? -0.1 : 0, response.Solve([6, 6]), 1e-12);
        Assert.Equal(starts ? [3, 3] : [0, 0], response.ScheduleMw.ToArray());
    }

    [Fact]
    public void With_a_cubic_cost_its_value_stays_a_bound_from_below()
    {
        // p³ − 12·p is least at 2 MW, where it is −16.
        var unit = new Generator { Id = "G", MinMw = [1], MaxMw = [5], Cost = CostCurve.Polynomial(0, 0, 0, 1), Commitment = new() };
        Assert.InRange(new CommittedResponse(unit, stepHours: 1).Solve([12]), -16.005, -16);
    }

    private static Generator GeneratorOf(TinyUnit unit) => (Generator)Read($$"""
        {"horizon": {"steps": {{Steps}} }, "demand": {"mw": 0}, "generators": [{{unit.Json("G")}}]}
        """).Problem.Units[0];

    private static double LeastListed(TinyUnit unit, double[] prices, double[] reservePrices, bool?[] required) => unit.Schedules(Steps)
        .Where(schedule => Keeps(schedule, required))
        .Select(schedule => schedule.Loss(prices, reservePrices))
        .Append(double.PositiveInfinity)
        .Min();

    private static bool Keeps(TinySchedule schedule, bool?[] required) =>
        required.Zip(schedule.Outputs).All(step => step.First is null || step.First == step.Second.HasValue);

    /// <summary>The response's loss, once its schedule is seen to keep the rules and to come to that.</summary>
    private static double CheckedLoss(TinyUnit unit, double[] prices, double[] reservePrices, bool?[] required)
    {
        var response = new CommittedResponse(GeneratorOf(unit), stepHours: 1);

        // Nothing of an earlier answer may stay behind.
        response.Solve(reservePrices);
        var loss = response.Solve(prices, reservePrices, required);
        if (double.IsFinite(loss))
        {
            var schedule =
                unit.Judge([.. response.On.ToArray().Zip(response.ScheduleMw.ToArray(), (isOn, mw) => isOn ? mw : (double?)null)]);
            Assert.NotNull(schedule);
            Assert.True(Keeps(schedule, required));
            Assert.Equal(schedule.Loss(prices, reservePrices), loss, 1e-9);
            Assert.Equal(schedule.Cost, response.Cost, 1e-9);
            AssertNear(schedule.ReserveMw, response.ReserveMw.ToArray(), 1e-9);
        }

        return loss;
    }
}
