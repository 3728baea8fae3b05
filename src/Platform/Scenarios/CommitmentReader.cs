using System.Collections.Immutable;
using System.Text.Json;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>Reads a generator's <c>commitment</c>.</summary>
internal static class CommitmentReader
{
    /// <summary>
    /// Each key that is given replaces its value in <paramref name="before"/>, which is the case's or an earlier phase's.
    /// </summary>
    public static Commitment Read(JsonInput keys, Commitment before, bool hasInitialMw)
    {
        keys.WithKeys(
            "minUpHours", "minDownHours", "mustRun", "startCost", "stopCost", "startMw", "stopMw", "initiallyOn", "initialHours");
        var initiallyOn = keys["initiallyOn"]?.Flag() ?? before.InitiallyOn;
        if (initiallyOn is null && !hasInitialMw && keys["initialHours"] is { } hours)
        {
            throw hours.Error("it does not say whether those hours were on or off. Add 'initiallyOn', or give the unit an 'initialMw'.");
        }

        return new Commitment
        {
            MinUpHours = keys["minUpHours"]?.NotNegative() ?? before.MinUpHours,
            MinDownHours = keys["minDownHours"]?.NotNegative() ?? before.MinDownHours,
            MustRun = keys["mustRun"]?.Flag() ?? before.MustRun,
            StartCosts = keys["startCost"] is { } startCost ? ReadStartCosts(startCost) : before.StartCosts,
            StopCost = keys["stopCost"]?.NotNegative() ?? before.StopCost,
            StartMw = keys["startMw"]?.NotNegative() ?? before.StartMw,
            StopMw = keys["stopMw"]?.NotNegative() ?? before.StopMw,
            InitiallyOn = initiallyOn,
            InitialHours = keys["initialHours"]?.NotNegative() ?? before.InitialHours,
        };
    }

    /// <summary>Start costs from their times off and their amounts, which must come by rising time.</summary>
    public static ImmutableArray<StartCost> ByRisingTime(IEnumerable<(JsonInput HoursOff, JsonInput Cost)> pairs)
    {
        List<StartCost> costs = [];
        foreach (var (hoursOff, cost) in pairs)
        {
            if (costs is [.., var last] && hoursOff.NotNegative() <= last.HoursOff)
            {
                throw hoursOff.Error(
                    $"{hoursOff.RawNumber} hours is not above the {last.HoursOff} before it. List the costs by rising time off.");
            }

            costs.Add(new StartCost(hoursOff.NotNegative(), cost.NotNegative()));
        }

        return [.. costs];
    }

    /// <summary>A unit as the model takes it: with limits of zero where it is out, and a state before that agrees with its output.</summary>
    public static Generator Completed(Generator unit, Func<string, InputException> error) => WithInitialState(WithOutages(unit), error);

    private static Generator WithOutages(Generator unit)
    {
        var steps = Enumerable.Range(0, unit.MinMw.Length);
        if (unit.Commitment is not { } terms || steps.All(unit.IsAvailableAt))
        {
            return unit;
        }

        // A minimum that is lowered to zero for an outage in the first step is not the one that it ran at before.
        var firstStep = steps.FirstOrDefault(step => unit.IsAvailableAt(step) || unit.MinMw[step] != 0);
        return unit with
        {
            MinMw = [.. steps.Select(step => unit.IsAvailableAt(step) ? unit.MinMw[step] : 0)],
            MaxMw = [.. steps.Select(step => unit.IsAvailableAt(step) ? unit.MaxMw[step] : 0)],
            Commitment = terms with { MinMwBefore = unit.MinMw[firstStep] },
        };
    }

    private static Generator WithInitialState(Generator unit, Func<string, InputException> error)
    {
        if (unit is not { Commitment: { } terms, InitialMw: { } initialMw })
        {
            return unit;
        }

        if (terms.InitiallyOn == false && initialMw != 0)
        {
            throw error($"{unit.Id} is off before the first step, and yet gives {initialMw} MW then. Make that 0, or have the unit on.");
        }

        var isOn = terms.InitiallyOn ?? (initialMw != 0 || (terms.MinMwBefore ?? unit.MinMw[0]) <= 0);
        return unit with { Commitment = terms with { InitiallyOn = isOn }, InitialMw = isOn ? initialMw : null };
    }

    private static ImmutableArray<StartCost> ReadStartCosts(JsonInput costs) => costs.Kind switch
    {
        JsonValueKind.Number => [new StartCost(0, costs.NotNegative())],
        JsonValueKind.Array when costs.Items().Count is 0 or > Limits.CostPoints =>
            throw costs.Error($"it has {costs.Items().Count} costs. Give from 1 to the limit of {Limits.CostPoints:N0}."),
        JsonValueKind.Array => ByRisingTime(costs.Items().Select(Pair)),
        _ => throw costs.Mismatch("a number, or a list of [hoursOff, cost]"),
    };

    private static (JsonInput HoursOff, JsonInput Cost) Pair(JsonInput item) =>
        item is { Kind: JsonValueKind.Array, Children: [var hoursOff, var cost] }
            ? (hoursOff, cost)
            : throw item.Error("a start cost in a list has two numbers. Write it as [hoursOff, cost].");
}
