using System.Text.Json.Nodes;
using EdpPlatform.Platform.Plugins;

namespace EdpPlatform.Studies.Conformance;

/// <summary>The seeded problems of the conformance suite: some for every solver, and some for each capability that one claims.</summary>
internal static class ConformanceCases
{
    private const int EventRound = 150;

    /// <summary>A plugin that was built before there were simulations and limits made no claim about them.</summary>
    private static readonly Version FirstContractWithClock = new(1, 2);

    public static IEnumerable<ConformanceCase> For(InstalledSolver solver, long seed)
    {
        // Each case draws a different day from the one seed.
        RandomDay Day(int index) => new(100 * seed + index) { Generators = 6, Stores = 1 };
        RandomDay Step(int index) => Day(index) with { Steps = 1, Stores = 0 };
        (Capabilities Needs, ConformanceCase Case)[] cases =
        [
            (Capabilities.None, new("one-step", Step(0).Build())),
            (Capabilities.None, new("microgrid-day", (Day(1) with { PeakMw = 5 }).Build())),
            (Capabilities.None, new("50-gigawatt-day", (Day(2) with { PeakMw = 50_000, Generators = 20, Stores = 3 }).Build())),
            (Capabilities.None, new("non-quadratic-costs", (Day(3) with { Costs = CostKind.Smooth }).Build())),
            (Capabilities.None, new("two-pools", WithPool(Step(4).Build()))),
            (Capabilities.None, new("time-slices", WithoutRamps((Day(5) with { Steps = 6, Stores = 0 }).Build())) { Lookahead = 3 }),
            (Capabilities.CostsWithoutCurvature, new("linear-costs", (Step(6) with { Costs = CostKind.Linear }).Build())),
            (Capabilities.CostsWithoutCurvature, new(
                "piecewise-costs",
                (Day(7) with { Costs = CostKind.Piecewise, Steps = 4, Generators = 4 }).Build())),
            (Capabilities.LineLimits, new("line-limits", LineLimits(seed))),
            (Capabilities.OneWayLinks, new("one-way-links", With(Day(8), new() { ["topology"] = "random-directed", ["degree"] = 2 }))),
            (Capabilities.ChangingLinks, new("changing-links", With(Day(9), new() { ["period"] = 3 }))),
            (Capabilities.Loss, new("loss", With(Day(10), new() { ["loss"] = 0.3 }))),
            (Capabilities.Delay, new("delay", With(Day(11), new() { ["maxDelay"] = 3 }))),
            (Capabilities.Loss | Capabilities.Delay, new("loss-and-delay", With(Day(12), new() { ["loss"] = 0.3, ["maxDelay"] = 2 }))),
            (Capabilities.LiveChanges, new("live-changes", WithChange(Step(13).Build()))),
            (Capabilities.LiveChanges | Capabilities.LeavingAgents, new("leaving-agents", WithLeaving(WithoutRamps(Step(14).Build())))),
            (Capabilities.LiveChanges, new("simulation", WithLoadStep(Step(21).Build())) { IsSimulated = true }),
            (Capabilities.Asynchrony, new("asynchrony", With(Day(15), new() { ["activation"] = 0.5 }))),
            (Capabilities.Asynchrony | Capabilities.Loss, new(
                "asynchrony-and-loss",
                With(Day(16), new() { ["activation"] = 0.5, ["loss"] = 0.1 }))),
            (Capabilities.StopsItself, new("stops-itself", Day(17).Build()) { Stop = StopRule.Agents }),
            (Capabilities.Reserve, new("reserve", WithReserve((Day(18) with { Steps = 6 }).Build()))),
            (Capabilities.Limits, new("limits", WithLimits(WithoutRamps((Day(22) with { Steps = 6, Stores = 0 }).Build())))),
            (Capabilities.Commitment, new("commitment", WithCommitment((Day(19) with { Steps = 6, Stores = 0 }).Build()))),
            (Capabilities.Commitment | Capabilities.Reserve, new(
                "commitment-and-reserve",
                WithReserve(WithCommitment((Day(20) with { Steps = 6, Stores = 0 }).Build())))),
        ];
        var claims = solver.Info.Capabilities & (solver.IsDistributed ? ~Capabilities.Limits : Needs.OfProblems);
        cases = solver is { IsDistributed: true, Info.HasAgentAtEveryBus: true } ? BusCases.All(seed) : cases;
        var claimed = cases.Where(entry => claims.HasFlag(entry.Needs));
        if (solver.Contract < FirstContractWithClock)
        {
            claimed = claimed.Where(entry => !entry.Case.IsSimulated && entry.Needs != Capabilities.Limits);
        }

        return claimed.Select(entry => entry.Case);
    }

    // The cheap unit sits behind a line that cannot carry its output.
    public static JsonObject LineLimits(long seed) => new()
    {
        ["grid"] = "ieee39",
        ["lineLimits"] = true,
        ["horizon"] = new JsonObject { ["steps"] = 3 },
        ["demand"] = new JsonObject { ["scale"] = new JsonArray(0.8, Math.Round(0.8 + 0.15 * SeededRandom.Uniform(seed, 0, 0), 3), 0.9) },
        ["defaultRampSharePerHour"] = 0.2,
        ["generators"] = JsonNode.Parse("""[{"id": "G1", "cost": {"linear": 0.1, "quadratic": 0.001}}]"""),
    };

    private static JsonObject With(RandomDay day, JsonObject network) => Add(day.Build(), "network", network);

    private static JsonObject Add(JsonObject scenario, string key, JsonNode? value)
    {
        scenario[key] = value;
        return scenario;
    }

    private static List<JsonObject> Generators(JsonObject scenario) => [.. (scenario["generators"]?.AsArray() ?? []).OfType<JsonObject>()];

    private static double Value(JsonNode? number) => number?.GetValue<double>() ?? 0;

    private static double Share(IEnumerable<JsonObject> units, double level) =>
        Math.Round(units.Sum(unit => (1 - level) * Value(unit["minMw"]) + level * Value(unit["maxMw"])), 4);

    /// <summary>The day stays feasible, since every unit may stay on.</summary>
    private static JsonObject WithCommitment(JsonObject day)
    {
        foreach (var (index, generator) in (day["generators"]?.AsArray() ?? []).OfType<JsonObject>().Index())
        {
            var hourCost = generator["cost"]?["constant"]?.GetValue<double>() ?? 0;
            generator["commitment"] = new JsonObject { ["minUpHours"] = 1 + index % 3, ["minDownHours"] = 2, ["startCost"] = hourCost };
        }

        return day;
    }

    /// <summary>Needs the reserve of the first generator's size. An idle twin of that one, with no ramps, could give it all.</summary>
    private static JsonObject WithReserve(JsonObject day)
    {
        var first = day["generators"]?[0];
        day["reserveMw"] = first?["maxMw"]?.DeepClone();
        day["generators"]?.AsArray().Add(
            new JsonObject { ["id"] = "spare", ["maxMw"] = first?["maxMw"]?.DeepClone(), ["cost"] = first?["cost"]?.DeepClone() });
        return day;
    }

    /// <summary>A cap, a budget and a floor that has a price. All units at half their range would meet the first two, and the demand.</summary>
    private static JsonObject WithLimits(JsonObject day)
    {
        var units = Generators(day);
        var steps = day["horizon"]?["steps"]?.GetValue<int>();
        day["demand"] = new JsonObject { ["mw"] = Share(units, 0.5) };
        return Add(day, "limits", JsonNode.Parse(FormattableString.Invariant($$"""
            [
              {"id": "cap", "units": {"G1": 1, "G2": 1}, "max": {{Share(units[..2], 0.51)}} },
              {"id": "budget", "units": {"G3": 1, "G4": 1}, "over": "horizon", "max": {{steps * Share(units[2..4], 0.51)}} },
              {"id": "floor", "units": {"G5": 1}, "min": {{Share(units[4..5], 0.9)}}, "price": 0.01}
            ]
            """)));
    }

    private static JsonObject WithoutRamps(JsonObject scenario)
    {
        Generators(scenario).ForEach(unit => Array.ForEach(["rampUpMwPerHour", "rampDownMwPerHour"], key => unit.Remove(key)));
        return scenario;
    }

    private static JsonObject WithPool(JsonObject scenario)
    {
        var units = Generators(scenario);
        units[..3].ForEach(unit => unit["pool"] = "second");
        scenario["demand"] = new JsonObject { ["mw"] = Share(units[3..], 0.6) };
        return Add(scenario, "pools", new JsonArray(new JsonObject { ["id"] = "second", ["mw"] = Share(units[..3], 0.3) }));
    }

    private static JsonObject WithChange(JsonObject scenario)
    {
        var units = Generators(scenario);
        return Add(scenario, "events", new JsonArray(new JsonObject
        {
            ["round"] = EventRound,
            ["demand"] = new JsonObject { ["mw"] = Share(units[1..], 0.7) },
            ["generators"] = new JsonArray(new JsonObject { ["id"] = "G1", ["minMw"] = 0, ["maxMw"] = Value(units[0]["maxMw"]) / 8 }),
        }));
    }

    /// <summary>A twentieth of the fleet's range more, which the governors alone would leave well outside the band.</summary>
    private static JsonObject WithLoadStep(JsonObject scenario)
    {
        var units = Generators(scenario);
        scenario["demand"] = new JsonObject { ["mw"] = Share(units, 0.6) };
        var step = new JsonObject { ["atSeconds"] = 10, ["addMw"] = Math.Round(Share(units, 0.65) - Share(units, 0.6), 4) };
        return Add(scenario, "simulation", new JsonObject { ["disturbances"] = new JsonArray(step) });
    }

    private static JsonObject WithLeaving(JsonObject scenario)
    {
        var units = Generators(scenario);
        units.ForEach(unit => unit["minMw"] = 0.0);
        scenario["demand"] = new JsonObject { ["mw"] = Share(units[2..], 0.7) };
        scenario["network"] = new JsonObject { ["topology"] = "complete" };
        return Add(scenario, "events", JsonNode.Parse($$"""
            [
              {"round": {{EventRound}}, "leave": ["G1", "G2"]},
              {"round": {{2 * EventRound}}, "return": ["G1"], "linksDown": [{"from": "G3", "to": "G4"}]}
            ]
            """));
    }
}

internal sealed record ConformanceCase(string Name, JsonObject Scenario)
{
    public int? Lookahead { get; init; }

    public StopRule Stop { get; init; }

    public bool IsSimulated { get; init; }

    /// <summary>The command that runs it.</summary>
    public string Verb => IsSimulated ? "simulate" : "run";

    /// <summary>The user's settings with those of this case.</summary>
    public RunOptions Under(RunOptions options) =>
        options with { Lookahead = Lookahead, Stop = Stop, Simulation = IsSimulated ? new SimulationOptions() : null };
}
