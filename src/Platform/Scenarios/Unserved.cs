namespace EdpPlatform.Platform.Scenarios;

/// <summary>Gives unserved demand a price, through made-up generators that supply it at that price.</summary>
internal static class Unserved
{
    /// <summary>The scenario with one such unit for each balance or, where lines make the place matter, for each bus with load.</summary>
    public static Scenario AddTo(Scenario scenario, double price, bool byBus)
    {
        var places = Places(scenario, byBus)
            .Where(place => scenario.Phases.Any(phase => DemandMw(phase, place).Any(mw => mw > 0)))
            .ToList();
        var taken = scenario.Problem.Units.Select(unit => unit.Id).ToHashSet(StringComparer.Ordinal);
        if (places.Find(place => taken.Contains(place.Id)) is { } clash)
        {
            throw new InputException($"With 'unservedPrice', the id '{clash.Id}' stands for unserved demand. Give that unit another.");
        }

        var firstAdded = scenario.Problem.Units.Count;
        var addedLinks = places.SelectMany((_, k) => new LinkSpec[] { new(0, firstAdded + k), new(firstAdded + k, 0) });
        var network = scenario.Network with { Links = scenario.Network.Links is { } own ? [.. own, .. addedLinks] : null };
        var buses = scenario.UnitBuses.Concat(places.Select(place => place.Bus));
        return scenario.With([.. scenario.Phases.Select(WithSupply)], [.. buses], network);

        Phase WithSupply(Phase phase)
        {
            var supply = places.Select(place => Supply(phase, place, price));
            return phase with { Problem = phase.Problem with { Units = [.. phase.Problem.Units, .. supply] } };
        }
    }

    /// <summary>That price, in a scenario that has those units; infinity when all demand must be served.</summary>
    public static double PriceIn(Scenario scenario) =>
        scenario.Problem.Units.Count > scenario.OwnUnitCount ? scenario.Problem.Units[^1].Cost.SlopeAt(0) : double.PositiveInfinity;

    private static IEnumerable<Place> Places(Scenario scenario, bool byBus)
    {
        var grid = scenario.Grid;
        var units = scenario.Problem.Units;
        var members = Enumerable.Range(0, units.Count).ToLookup(unit => units[unit].Balance);
        foreach (var (index, balance) in scenario.Balances.Index())
        {
            if (grid is null || balance.IsPool || !byBus)
            {
                var id = scenario.Balances.Count == 1 ? "unserved" : $"unserved in {balance.Id}";
                var bus = grid is null ? -1 : grid.Network.ReferenceOf(Math.Max(0, Array.IndexOf(grid.BalanceOfIsland, index)));
                yield return new Place(id, index, bus, IsOneBus: false, members[index]);
            }
        }

        var unitsAt = Enumerable.Range(0, units.Count)
            .Where(unit => !scenario.Balances[units[unit].Balance].IsPool)
            .ToLookup(unit => scenario.UnitBuses[unit]);
        for (var bus = 0; byBus && bus < grid?.Case.Buses.Count; bus++)
        {
            yield return new Place($"unserved at bus {grid.Case.Buses[bus].Number}", grid.BalanceOfBus(bus), bus, IsOneBus: true, unitsAt[bus]);
        }
    }

    /// <summary>A place's demand, with what the limits and ramps of its loads make them consume.</summary>
    private static IEnumerable<double> DemandMw(Phase phase, Place place)
    {
        var problem = phase.Problem;
        var demandMw = new double[problem.Steps];
        for (var t = 0; t < demandMw.Length; t++)
        {
            demandMw[t] = place.IsOneBus ? phase.BusDemand?.At(place.Bus, t) ?? 0 : problem.DemandMw[place.Balance * problem.Steps + t];
        }

        foreach (var load in place.Members.Select(member => problem.Units[member]).Where(unit => unit.RangeMw.Min < 0))
        {
            load.WithReachableLimits(problem.StepHours).AddLeastConsumption(demandMw);
        }

        return demandMw.Select(mw => Math.Max(0, mw));
    }

    private static Generator Supply(Phase phase, Place place, double price) =>
        Units.Idle(place.Id, place.Balance, phase.Problem.Steps) with
        {
            MaxMw = [.. DemandMw(phase, place)],
            Cost = CostCurve.Polynomial(0, price),
        };

    private sealed record Place(string Id, int Balance, int Bus, bool IsOneBus, IEnumerable<int> Members);
}
