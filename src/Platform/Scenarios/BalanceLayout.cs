namespace EdpPlatform.Platform.Scenarios;

/// <summary>Finds a scenario's balances, and the balance and bus of each unit.</summary>
internal sealed class BalanceLayout
{
    public BalanceLayout(List<UnitDraft> units, PowerGrid? grid, DemandDraft demand, List<string> warnings)
    {
        UnitBuses = new int[units.Count];
        UnitBalances = new int[units.Count];
        for (var u = 0; u < units.Count; u++)
        {
            UnitBuses[u] = grid is null || units[u].Bus is not { } number ? -1
                : grid.Network.IndexOf(number) ?? throw units[u].Error($"{units[u].Id} is at bus {number}, and the grid has no such bus in service. Name one that is.");
        }

        if (grid is not null)
        {
            AddIslands(units, grid, warnings);
        }
        else if (demand.HasSystemDemand)
        {
            Balances.Add(new("system", IsPool: false));
        }

        var firstPool = Balances.Count;
        var pools = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (var pool in demand.Pools)
        {
            pools[pool] = Balances.Count;
            Balances.Add(new(pool, IsPool: true));
        }

        for (var u = 0; u < units.Count; u++)
        {
            var unit = units[u];
            UnitBalances[u] = unit.Pool is { } pool
                ? pools.TryGetValue(pool.Name(), out var balance) ? balance : throw pool.Error($"there is no pool '{pool.RawText}' under 'pools'. {Spelling.Suggest(pool.RawText, pools.Keys)}")
                : grid is not null && UnitBuses[u] >= 0 ? grid.BalanceOfBus(UnitBuses[u])
                : firstPool == 1 ? 0
                : throw unit.Error(grid is null ? $"{unit.Id} has no demand to serve. Add 'demand' with 'mw' to the scenario, or put the unit in a pool." : $"the grid has islands, so {unit.Id} needs a 'bus'. Add one.");
        }
    }

    public List<Balance> Balances { get; } = [];

    public int[] UnitBuses { get; }

    public int[] UnitBalances { get; }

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
                Balances.Add(new(liveCount == 1 ? "system" : $"island of bus {grid.Case.Buses[grid.Network.ReferenceOf(island)].Number}", IsPool: false));
            }
        }

        if (liveCount > 1)
        {
            warnings.Add($"The grid has {liveCount} islands, and each balances on its own.");
        }
    }
}
