namespace EdpPlatform.Platform.Feasibility;

/// <summary>What the units can give in one step, with any choice of who is on, and whatever the other steps need.</summary>
internal sealed class StepChoices(DispatchProblem problem)
{
    /// <summary>Units of fixed output could double the ranges each. Beyond this many, their gaps are no longer followed.</summary>
    private const int MostRanges = 4_096;

    private readonly Dictionary<Unit, SwitchingRules> _rules = new(ReferenceEqualityComparer.Instance);

    /// <summary>The least and the most that a unit gives at a step, on or off.</summary>
    public (double Min, double Max) HullMw(Unit unit, int step)
    {
        var (minMw, maxMw) = unit.LimitsMw(step);
        return StateAt(unit, step) switch
        {
            true => (minMw, maxMw),
            false => (0, 0),
            null => (Math.Min(0, minMw), Math.Max(0, maxMw)),
        };
    }

    /// <summary>For each unit, the state that demand leaves it at each step whatever the others do; null where it leaves both.</summary>
    public bool?[][] StatesLeftByDemand(double allowedMw)
    {
        bool?[][] states = [.. problem.Units.Select(_ => new bool?[problem.Steps])];
        foreach (var members in problem.Units.Index().GroupBy(member => member.Item.Balance))
        {
            for (var step = 0; step < problem.Steps; step++)
            {
                var demandMw = problem.DemandMw[members.Key * problem.Steps + step];
                var hulls = members.Select(member => HullMw(member.Item, step)).ToList();
                var spareMw = hulls.Sum(hull => hull.Max) - demandMw + allowedMw;
                var roomMw = demandMw - hulls.Sum(hull => hull.Min) + allowedMw;
                foreach (var ((index, unit), hull) in members.Zip(hulls))
                {
                    if (hull.Max > spareMw)
                    {
                        states[index][step] = true;
                    }
                    else if (unit.LimitsMw(step).Min - hull.Min > roomMw)
                    {
                        states[index][step] = false;
                    }
                }
            }
        }

        return states;
    }

    /// <summary>No schedule that meets demand gives more.</summary>
    public double MostReserveMw(int step)
    {
        double ownRoomMw = 0;
        double sharedRoomMw = 0;
        foreach (var unit in problem.Units)
        {
            var topMw = HullMw(unit, step).Max;
            if (unit is Generator { GivesReserve: true } generator && StateAt(unit, step) != false)
            {
                topMw = Math.Max(topMw, generator.ReachMw(step));
                ownRoomMw += generator.ReachMw(step) - generator.MinMw[step];
            }

            sharedRoomMw += topMw;
        }

        for (var row = step; row < problem.DemandMw.Length; row += problem.Steps)
        {
            sharedRoomMw -= problem.DemandMw[row];
        }

        return Math.Min(ownRoomMw, sharedRoomMw);
    }

    /// <summary>A demand that lies between what one choice of units can give at most and the next at least.</summary>
    public Miss? MissBetweenChoices(int step, double allowedMw)
    {
        for (var balance = 0; balance < problem.DemandMw.Length / problem.Steps; balance++)
        {
            var demandMw = problem.DemandMw[balance * problem.Steps + step];
            var ranges = RangesMw(balance, step);
            var above = ranges.FindIndex(range => range.Min > demandMw);
            if (above <= 0)
            {
                continue;
            }

            var shortMw = demandMw - ranges[above - 1].Max;
            var overMw = ranges[above].Min - demandMw;
            if (Math.Min(shortMw, overMw) > allowedMw)
            {
                return new Miss(balance, step, shortMw <= overMw ? shortMw : -overMw);
            }
        }

        return null;
    }

    private static List<(double Min, double Max)> Merged(List<(double Min, double Max)> ranges)
    {
        ranges.Sort((one, other) => one.Min.CompareTo(other.Min));
        List<(double Min, double Max)> merged = [];
        foreach (var range in ranges)
        {
            if (merged is [.., var last] && (range.Min <= last.Max || merged.Count == MostRanges))
            {
                merged[^1] = (last.Min, Math.Max(last.Max, range.Max));
            }
            else
            {
                merged.Add(range);
            }
        }

        return merged;
    }

    /// <summary>The totals that a balance's units can give, by rising output.</summary>
    private List<(double Min, double Max)> RangesMw(int balance, int step)
    {
        List<(double Min, double Max)> ranges = [(0, 0)];
        foreach (var unit in problem.Units)
        {
            var state = unit.Balance == balance ? StateAt(unit, step) : false;
            if (state != false)
            {
                var (minMw, maxMw) = unit.LimitsMw(step);
                var withIt = ranges.ConvertAll(range => (range.Min + minMw, range.Max + maxMw));
                ranges = Merged(state == true ? withIt : [.. ranges, .. withIt]);
            }
        }

        return ranges;
    }

    /// <summary>Null when it has the choice.</summary>
    private bool? StateAt(Unit unit, int step)
    {
        if (unit is not Generator { Commitment: not null } generator)
        {
            return true;
        }

        if (!_rules.TryGetValue(unit, out var rules))
        {
            rules = new SwitchingRules(generator, problem.StepHours);
            _rules.Add(unit, rules);
        }

        return rules.HeldStateAt(step);
    }
}
