using System.Text.Json.Nodes;
using CsCheck;

namespace EdpPlatform.Testing;

/// <summary>A unit that may be off, in whole MW and steps of an hour, with few enough schedules to list. It shares no code with the product.</summary>
internal sealed record TinyUnit(int MinMw, int MaxMw, int UpMw, int DownMw, int StartMw, int StopMw, double MinUpHours, double MinDownHours)
{
    private const int ColdAfterHours = 3;

    public static Gen<TinyUnit> Any { get; } =
        from minMw in Gen.Int[0, 2]
        from spanMw in Gen.Int[0, 3]
        from limits in Gen.Int[1, 4].Array[4]
        from hours in Gen.Int[1, 3].Array[3]
        from costs in Gen.Int[0, 6].Array[6]
        from before in Gen.Int[0, 4]
        from shareBefore in Gen.Int[0, 3]
        from duty in Gen.Int[0, 11]
        select new TinyUnit(minMw, minMw + spanMw, limits[0], limits[1], minMw + limits[2] - 1, minMw + limits[3] - 1, hours[0], hours[1])
        {
            InitiallyOn = before == 0 ? null : before > 2,
            InitialMw = minMw + Math.Min(shareBefore, spanMw),
            InitialHours = hours[2],
            MustRun = duty == 0,
            Costs = costs,
        };

    /// <summary>With outages in both spellings, derating, a minimum that moves, parts of hours, and terms that freeze it.</summary>
    public static Gen<TinyUnit> WithEdges(int steps) =>
        from unit in Any
        from kinds in Gen.Int[0, 11].Array[steps]
        from hours in Property.OneOf(0, 0.25, 0.5, 1, 1.5, 2.25, 3).Array[3]
        from frozen in Gen.Int[0, 19]
        select unit with
        {
            Limits = Array.ConvertAll(kinds, kind => kind switch
            {
                0 => (unit.MinMw, 0),
                1 => (0, 0),
                2 => (unit.MinMw, Math.Max(0, unit.MaxMw - 2)),
                3 => (unit.MaxMw, unit.MaxMw),
                _ => (unit.MinMw, unit.MaxMw),
            }),
            MinUpHours = hours[0],
            MinDownHours = hours[1],
            InitialHours = hours[2],
            StartMw = frozen == 0 ? Math.Max(0, unit.MinMw - 1) : unit.StartMw,
            StopMw = frozen == 1 ? Math.Max(0, unit.MinMw - 1) : unit.StopMw,
            InitialMw = frozen == 2 ? 0 : unit.InitialMw,
        };

    /// <summary>By step; null when they never change.</summary>
    public (int MinMw, int MaxMw)[] Limits { get; init; }

    public bool? InitiallyOn { get; init; }

    public int InitialMw { get; init; }

    public double InitialHours { get; init; }

    public bool MustRun { get; init; }

    /// <summary>Each hour on, each MW, each MW above the first past its minimum, a warm start, a cold one's extra, and a stop.</summary>
    public int[] Costs { get; init; }

    public double Quadratic { get; init; }

    public JsonObject Json(string id)
    {
        var commitment = new JsonObject
        {
            ["minUpHours"] = MinUpHours,
            ["minDownHours"] = MinDownHours,
            ["mustRun"] = MustRun,
            ["startCost"] = new JsonArray(new JsonArray(1, Costs[3]), new JsonArray(ColdAfterHours, Costs[3] + Costs[4])),
            ["stopCost"] = Costs[5],
            ["startMw"] = StartMw,
            ["stopMw"] = StopMw,
        };
        if (InitiallyOn is not null)
        {
            commitment["initiallyOn"] = InitiallyOn;
            commitment["initialHours"] = InitialHours;
        }

        var points = new[] { MinMw, MinMw + 1, MaxMw + 2 }.Select(mw => new JsonArray(mw, LinearCost(mw)));
        return new JsonObject
        {
            ["id"] = id,
            ["minMw"] = Limits is null ? MinMw : new JsonArray([.. Limits.Select(limits => (JsonNode)limits.MinMw)]),
            ["maxMw"] = Limits is null ? MaxMw : new JsonArray([.. Limits.Select(limits => (JsonNode)limits.MaxMw)]),
            ["rampUpMwPerHour"] = UpMw,
            ["rampDownMwPerHour"] = DownMw,
            ["initialMw"] = InitiallyOn == true ? InitialMw : null,
            ["cost"] = new JsonObject { ["piecewise"] = new JsonArray([.. points]), ["quadratic"] = Quadratic },
            ["commitment"] = commitment,
        };
    }

    /// <summary>All that keep its rules, with outputs in whole MW.</summary>
    public IEnumerable<TinySchedule> Schedules(int steps)
    {
        IEnumerable<double?[]> all = [[]];
        for (var step = 0; step < steps; step++)
        {
            var (minMw, maxMw) = LimitsAt(step);
            double?[] choices = [null, .. Enumerable.Range(minMw, Math.Max(0, maxMw - minMw + 1)).Select(mw => (double?)mw)];
            all = all.SelectMany(_ => choices, (earlier, choice) => (double?[])[.. earlier, choice]);
        }

        return all.Select(Judge).Where(schedule => schedule is not null);
    }

    /// <summary>The cost and reserve of some outputs, of which null is off; null when they break a rule.</summary>
    public TinySchedule Judge(double?[] outputs)
    {
        const double Rounding = 1e-6;
        var wasOn = InitiallyOn ?? outputs[0] is not null;
        var hours = InitiallyOn is null ? double.PositiveInfinity : InitialHours;
        double? beforeMw = InitiallyOn == true ? InitialMw : null;
        var minMwBefore = Limits?.FirstOrDefault(limits => limits != (0, 0)).MinMw ?? MinMw;
        var reserveMw = new double[outputs.Length];
        double cost = 0;
        foreach (var (step, output) in outputs.Index())
        {
            var isOn = output is not null;
            var switches = isOn != wasOn;
            var (minMw, maxMw) = LimitsAt(step);
            var isOut = maxMw == 0 || maxMw < minMw;
            var stopsTooHigh = !isOn && beforeMw > Math.Min(StopMw, minMwBefore + DownMw) + Rounding;
            if (stopsTooHigh || (isOut ? isOn : MustRun && !isOn) || (switches && hours < (wasOn ? MinUpHours : MinDownHours)))
            {
                return null;
            }

            if (output is { } mw)
            {
                var reachMw = Math.Min(maxMw, switches ? Math.Min(StartMw, minMw + UpMw) : beforeMw + UpMw ?? maxMw);
                reachMw = step + 1 < outputs.Length && outputs[step + 1] is null ? Math.Min(reachMw, StopMw) : reachMw;
                if (mw > reachMw + Rounding || mw < minMw - Rounding || mw < beforeMw - DownMw - Rounding)
                {
                    return null;
                }

                reserveMw[step] = reachMw - mw;
                cost += LinearCost(mw) + Quadratic * mw * mw;
                cost += switches ? Costs[3] + (hours >= ColdAfterHours ? Costs[4] : 0) : 0;
            }

            cost += switches && !isOn ? Costs[5] : 0;
            hours = switches ? 1 : hours + 1;
            wasOn = isOn;
            beforeMw = output;
            minMwBefore = minMw;
        }

        return new TinySchedule(outputs, reserveMw, cost);
    }

    private (int MinMw, int MaxMw) LimitsAt(int step) => Limits?[step] ?? (MinMw, MaxMw);

    private double LinearCost(double mw) => Costs[0] + Costs[1] * mw + Costs[2] * Math.Max(0, mw - MinMw - 1);
}

internal sealed record TinySchedule(double?[] Outputs, double[] ReserveMw, double Cost)
{
    public double Loss(double[] prices, double[] reservePrices) =>
        Cost - Outputs.Select((mw, step) => prices[step] * (mw ?? 0) + reservePrices[step] * ReserveMw[step]).Sum();
}
