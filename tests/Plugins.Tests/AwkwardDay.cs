using System.Text.Json.Nodes;

namespace EdpPlatform.Plugins.Tests;

/// <summary>
/// A seeded small day of the kinds that trouble iterative methods: free wind, equal costs, a fixed unit, a ramp that nearly binds,
/// no demand, a store that costs nothing, a small pool beside a large system. Demand is the sum of a schedule drawn first, so
/// every day is feasible.
/// </summary>
internal sealed class AwkwardDay
{
    private const int MostUnits = 8;

    private readonly long _seed;
    private readonly bool _isCurved;
    private readonly int _steps;
    private readonly double _stepHours;
    private readonly int _idleStep;
    private readonly JsonArray _generators = [];
    private readonly JsonArray _stores = [];

    /// <summary>The schedule that was drawn first. The store is idle in it.</summary>
    private readonly Dictionary<string, List<double>> _drawnMw = [];
    private long _draws;

    private AwkwardDay(long seed)
    {
        _seed = seed;
        _isCurved = Chance(0.25);
        _steps = OneOf(1, 2, 3, 4, 6, 12);
        _stepHours = OneOf(1, 1, 0.25);
        _idleStep = Chance(0.15) ? (int)Between(0, _steps) : -1;
    }

    public static string Json(long seed) => new AwkwardDay(seed).Build().ToJsonString();

    /// <summary>The same day with limits of every kind. Those that must hold are met by the drawn schedule, some only just.</summary>
    public static string JsonWithLimits(long seed)
    {
        var day = new AwkwardDay(seed);
        var json = day.Build();
        json["limits"] = day.Limits();
        if (day.Chance(0.4))
        {
            json["reserveMw"] = day.ReserveMw();
        }

        return json.ToJsonString();
    }

    private static JsonArray Series(IEnumerable<double> values) => [.. values.Select(value => JsonValue.Create(Math.Round(value, 6)))];

    private JsonObject Build()
    {
        var units = 1 + (int)Between(0, MostUnits);
        var pooledUnits = units > 2 && Chance(0.3) ? OneOf(1, 2) : 0;
        var stores = units - pooledUnits > 1 && _steps > 1 && Chance(0.35) ? 1 : 0;
        var sizeMw = OneOf(1.0, 100, 100, 3000);
        var day = new JsonObject
        {
            ["name"] = $"Awkward day {_seed}",
            ["horizon"] = new JsonObject { ["steps"] = _steps, ["stepMinutes"] = 60 * _stepHours },
            ["demand"] = new JsonObject { ["mw"] = AddGenerators(units - pooledUnits - stores, sizeMw, pool: null) },
        };
        if (pooledUnits > 0)
        {
            var pooledMw = AddGenerators(pooledUnits, sizeMw * OneOf(0.3, 0.05, 0.005), "small");
            day["pools"] = new JsonArray(new JsonObject { ["id"] = "small", ["mw"] = pooledMw });
        }

        if (stores > 0)
        {
            AddStore(sizeMw * Between(0.05, 0.5));
        }

        if (!_isCurved && Chance(0.15))
        {
            day["unservedPrice"] = 10_000;
        }

        day["generators"] = _generators;
        day["storage"] = _stores;
        return day;
    }

    /// <summary>Returns the demand that they meet.</summary>
    private JsonArray AddGenerators(int count, double sizeMw, string pool)
    {
        var demandMw = new double[_steps];
        var levels = Enumerable.Range(0, _steps).Select(_ => Between(0.1, 0.9)).ToList();
        JsonNode cost = null;
        for (var k = 0; k < count; k++)
        {
            var maxMw = Math.Round(sizeMw * OneOf(0.2, 0.5, 1, 1, 2, 6), 6);
            var unit = new JsonObject { ["id"] = $"G{_generators.Count + 1}" };
            var isWind = !_isCurved && Chance(0.2);
            var isFixed = _idleStep < 0 && Chance(0.1);
            var scheduleMw = isWind ? MakeWind(unit, maxMw) : isFixed ? MakeFixed(unit, maxMw) : MakeThermal(unit, maxMw, levels);
            if (!isWind)
            {
                var tiesWithLast = cost is not null && Chance(0.3);
                cost = tiesWithLast ? cost.DeepClone() : Cost(maxMw);
                unit["cost"] = cost;
            }

            if (pool is not null)
            {
                unit["pool"] = pool;
            }

            _generators.Add(unit);
            _drawnMw[(string)unit["id"]] = scheduleMw;
            demandMw = [.. demandMw.Zip(scheduleMw, (sum, mw) => sum + mw)];
        }

        return Series(demandMw);
    }

    private List<double> MakeWind(JsonObject unit, double maxMw)
    {
        var windMw = Enumerable.Range(0, _steps).Select(_ => Math.Round(maxMw * Math.Max(0, Between(-0.3, 1)), 4)).ToList();
        unit["maxMw"] = Series(windMw);
        return [.. windMw.Select((mw, step) => step == _idleStep ? 0 : mw * OneOf(1, 0.5))];
    }

    private List<double> MakeFixed(JsonObject unit, double mw)
    {
        unit["minMw"] = mw;
        unit["maxMw"] = mw;
        return [.. Enumerable.Repeat(mw, _steps)];
    }

    private List<double> MakeThermal(JsonObject unit, double maxMw, List<double> levels)
    {
        var minMw = _idleStep < 0 ? maxMw * OneOf(0, 0, 0.2, 0.4) : 0;
        var scheduleMw = levels.Select((level, step) => step == _idleStep ? 0 : Math.Round(minMw + (maxMw - minMw) * level, 5)).ToList();
        unit["minMw"] = minMw;
        unit["maxMw"] = maxMw;
        if (_steps > 1 && Chance(0.6))
        {
            var neededMw = scheduleMw.Zip(scheduleMw.Skip(1), (before, after) => Math.Abs(after - before)).Max();
            var rampMwPerHour = neededMw / _stepHours * OneOf(1, 1.0003, 1.01, 1.3);
            unit["rampUpMwPerHour"] = rampMwPerHour;
            unit["rampDownMwPerHour"] = rampMwPerHour;
        }

        if (Chance(0.3))
        {
            unit["initialMw"] = scheduleMw[0];
        }

        return scheduleMw;
    }

    private JsonObject Cost(double maxMw)
    {
        var price = Math.Round(Chance(0.1) ? Between(-30, 0) : Between(5, 90), 2);
        var quadratic = Math.Abs(price) * Math.Pow(10, Between(-2, 0)) / maxMw;
        return (_isCurved ? "quadratic" : OneOf("linear", "linear", "piecewise", "quadratic")) switch
        {
            "linear" => new() { ["linear"] = price },
            "quadratic" => new() { ["linear"] = price, ["quadratic"] = quadratic },
            _ => new()
            {
                ["piecewise"] = new JsonArray(
                [
                    .. new[] { 0, 0.4 * maxMw, 0.75 * maxMw, maxMw }.Select(mw => Series([mw, price * mw + quadratic * mw * mw])),
                ]),
            },
        };
    }

    private void AddStore(double powerMw)
    {
        var capacityMwh = powerMw * Between(1, 4);
        var efficiency = OneOf(1, 0.9);
        _drawnMw["S"] = [.. new double[_steps]];
        _stores.Add(new JsonObject
        {
            ["id"] = "S",
            ["chargeMw"] = powerMw,
            ["dischargeMw"] = powerMw,
            ["capacityMwh"] = capacityMwh,
            ["initialMwh"] = capacityMwh * OneOf(0, 0.5, 1),
            ["chargeEfficiency"] = efficiency,
            ["dischargeEfficiency"] = efficiency,
            ["cost"] = new JsonObject { ["quadratic"] = _isCurved ? 1 / powerMw : 0 },
        });
    }

    private JsonArray Limits()
    {
        JsonArray limits = [];
        for (var count = OneOf(1, 1, 2, 3, 5); limits.Count < count;)
        {
            var limit = limits.Count > 0 && Chance(0.15) ? limits[^1].DeepClone() : Limit();
            limit["id"] = $"L{limits.Count + 1}";
            limits.Add(limit);
        }

        return limits;
    }

    private JsonObject Limit()
    {
        var ids = _drawnMw.Keys.ToArray();
        var share = OneOf(0, 0.5, 1);
        var isPlainSum = Chance(0.4);
        var weights = ids.Where(_ => Chance(share))
            .DefaultIfEmpty(OneOf(ids))
            .ToDictionary(id => id, _ => isPlainSum ? 1 : OneOf(1, -1, 0.5, 2));
        var sums = Enumerable.Range(0, _steps).Select(step => weights.Sum(term => term.Value * _drawnMw[term.Key][step])).ToList();
        var spansHorizon = Chance(0.5);
        var limit = new JsonObject
        {
            ["units"] = new JsonObject(weights.Select(term => KeyValuePair.Create(term.Key, (JsonNode)term.Value))),
            ["over"] = spansHorizon ? "horizon" : "step",
        };
        var size = sums.Max(Math.Abs);
        if (Chance(0.4))
        {
            var shift = size * OneOf(0, -0.3, 0.3, -3);
            limit["price"] = OneOf(0.01, 5, 50, 10_000);
            sums = sums.ConvertAll(sum => sum + shift);
        }

        foreach (var (key, sign) in OneOf<(string, int)[]>([("max", 1)], [("min", -1)], [("min", -1), ("max", 1)]))
        {
            var room = Chance(0.1) ? 1e7 : size * OneOf(0, 0, 0.02, 0.2);
            var bounds = sums.Select(sum => sum + sign * room);
            limit[key] = spansHorizon ? bounds.Sum() * _stepHours : Series(bounds);
        }

        return limit;
    }

    /// <summary>A share of the reserve that the drawn schedule's thermal units give.</summary>
    private JsonArray ReserveMw()
    {
        var share = OneOf(0.3, 0.9);
        var thermal = _generators.Where(unit => unit["minMw"] is not null && unit["pool"] is null).ToList();
        return Series(Enumerable.Range(0, _steps).Select(step => share * thermal.Sum(unit =>
        {
            var ownMw = _drawnMw[(string)unit["id"]];
            var rampMw = ((double?)unit["rampUpMwPerHour"] ?? double.PositiveInfinity) * _stepHours;
            return Math.Max(0, Math.Min((double)unit["maxMw"], ownMw[Math.Max(0, step - 1)] + rampMw) - ownMw[step]);
        })));
    }

    private double Between(double least, double most) => least + (most - least) * SeededRandom.Uniform(_seed, 0, _draws++);

    private bool Chance(double share) => Between(0, 1) < share;

    private T OneOf<T>(params T[] choices) => choices[(int)Between(0, choices.Length)];
}
