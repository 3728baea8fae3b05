namespace EdpPlatform.Platform.Scenarios;

/// <summary>Finds a scenario's balances, and the balance and bus of each unit.</summary>
internal sealed class BalanceLayout
{
    public BalanceLayout(List<UnitDraft> units, PowerGrid? grid, DemandDraft demand, List<string> warnings)
    {
        UnitBuses = [.. units.Select(unit => BusOf(unit, grid))];
        if (grid is not null)
        {
            AddIslands(units, grid, warnings);
        }
        else if (demand.HasSystemDemand)
        {
            Balances.Add(new Balance("system", IsPool: false));
        }

        var firstPool = Balances.Count;
        var pools = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (var pool in demand.Pools)
        {
            pools[pool] = Balances.Count;
            Balances.Add(new Balance(pool, IsPool: true));
        }

        UnitBalances = new int[units.Count];
        foreach (var (index, unit) in units.Index())
        {
            UnitBalances[index] = unit.Pool is { } pool ? PoolOf(pool, pools) : IslandOf(unit, UnitBuses[index], grid, islands: firstPool);
        }

        if (grid is not null && units.FindAll(unit => unit is { NamesBus: true, Pool: not null }) is [_, ..] placed)
        {
            warnings.Add(
                $"A unit in a pool loads no line, so the 'bus' of {Spelling.List(placed.ConvertAll(unit => unit.Id))} has no bearing on "
                + "flows or prices. To serve the grid at that bus, remove 'pool'.");
        }
    }

    public List<Balance> Balances { get; } = [];

    public int[] UnitBuses { get; }

    public int[] UnitBalances { get; }

    private static int BusOf(UnitDraft unit, PowerGrid? grid)
    {
        if (grid is null || unit.Bus is not { } number)
        {
            return -1;
        }

        return grid.Network.IndexOf(number)
            ?? throw unit.Error($"{unit.Id} is at bus {number}, and the grid has no such bus in service. Name one that is.");
    }

    private static int PoolOf(JsonInput name, Dictionary<string, int> pools) => pools.TryGetValue(name.Name(), out var balance)
        ? balance
        : throw name.Error($"there is no pool '{name.RawText}' under 'pools'. {Spelling.Suggest(name.RawText, pools.Keys)}");

    private static int IslandOf(UnitDraft unit, int bus, PowerGrid? grid, int islands)
    {
        if (grid is not null && bus >= 0)
        {
            return grid.BalanceOfBus(bus);
        }

        if (islands == 1)
        {
            return 0;
        }

        throw unit.Error(grid is null
            ? $"{unit.Id} has no demand to serve. Add 'demand' with 'mw' to the scenario, or put the unit in a pool."
            : $"the grid has islands, so {unit.Id} needs a 'bus'. Add one.");
    }

    private void AddIslands(List<UnitDraft> units, PowerGrid grid, List<string> warnings)
    {
        var isLive = new bool[grid.Network.IslandCount];
        for (var bus = 0; bus < grid.Case.Buses.Count; bus++)
        {
            isLive[grid.Network.IslandOf(bus)] |= grid.Case.Buses[bus] is not { LoadMw: 0, ShuntMw: 0 };
        }

        for (var u = 0; u < units.Count; u++)
        {
            if (UnitBuses[u] >= 0 && units[u].Pool is null)
            {
                isLive[grid.Network.IslandOf(UnitBuses[u])] = true;
            }
        }

        isLive[0] |= Array.IndexOf(isLive, true) < 0;
        var liveCount = Array.FindAll(isLive, live => live).Length;
        for (var island = 0; island < isLive.Length; island++)
        {
            grid.BalanceOfIsland[island] = isLive[island] ? Balances.Count : -1;
            if (isLive[island])
            {
                var referenceBus = grid.Case.Buses[grid.Network.ReferenceOf(island)].Number;
                Balances.Add(new Balance(liveCount == 1 ? "system" : $"island of bus {referenceBus}", IsPool: false));
            }
        }

        if (liveCount > 1)
        {
            warnings.Add($"The grid has {liveCount} islands, and each balances on its own.");
        }
    }
}
