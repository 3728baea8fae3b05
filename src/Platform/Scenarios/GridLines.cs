using System.Collections.Immutable;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>Some branches of a grid, as they are loaded by a problem's units and demand.</summary>
/// <param name="Grid">The grid.</param>
/// <param name="Demand">The demand at each bus, over the whole horizon.</param>
/// <param name="UnitBuses">Each unit's bus; -1 for one that loads no line.</param>
/// <param name="Branches">The branches, by their place in the case.</param>
/// <param name="Steps">The problem's steps.</param>
internal sealed record GridLines(PowerGrid Grid, BusDemand Demand, int[] UnitBuses, int[] Branches, int Steps) : ILineLimits
{
    public ImmutableArray<double> LimitsMw { get; } = [.. Array.ConvertAll(Branches, branch => Grid.Case.Branches[branch].LimitMw)];

    public int FirstStep { get; init; }

    /// <summary>Refuses a scenario whose flows cannot be had, for something that needs them.</summary>
    public static void RequireFlows(Scenario scenario, string need)
    {
        var grid = scenario.Grid
            ?? throw new InputException("--line-limits needs a scenario with a 'grid'. Add one, or leave the option out.");
        if (Unplaced(scenario) is [var id, ..])
        {
            throw new InputException($"With {need} every unit needs a 'bus', and {id} has none. Add one.");
        }

        if ((long)grid.Case.Branches.Count * scenario.Horizon.Steps > Limits.BranchSteps)
        {
            throw new InputException(
                $"{char.ToUpperInvariant(need[0])}{need[1..]} are enforced up to the limit of {Limits.BranchSteps:N0} branches × steps. "
                + "Shorten the horizon.");
        }

        _ = grid.Flow;
    }

    public static GridLines? Of(Scenario scenario, Phase phase, bool limitedOnly)
    {
        var all = scenario.Grid?.Case.Branches ?? [];
        var branches = Enumerable.Range(0, all.Count).Where(branch => !limitedOnly || double.IsFinite(all[branch].LimitMw));
        return Of(scenario, phase, branches.ToArray());
    }

    public static GridLines? Of(Scenario scenario, Phase phase, int[] branches)
    {
        if (scenario.Grid is not { } grid || phase.BusDemand is not { } demand)
        {
            return null;
        }

        int[] buses = [.. scenario.UnitBuses];
        for (var u = 0; u < buses.Length; u++)
        {
            buses[u] = scenario.Balances[phase.Problem.Units[u].Balance].IsPool ? -1 : buses[u];
        }

        return new(grid, demand, buses, branches, phase.Problem.Steps);
    }

    /// <summary>The ids of the units that serve the grid but name no bus.</summary>
    public static List<string> Unplaced(Scenario scenario) =>
        [
            .. scenario.Problem.Units
            .Where((unit, u) => scenario.UnitBuses[u] < 0 && !scenario.Balances[unit.Balance].IsPool)
            .Select(unit => unit.Id),
        ];

    /// <summary>The same lines over a phase's steps, under its demand.</summary>
    public GridLines For(Phase window) =>
        this with { FirstStep = window.FirstStep, Steps = window.Problem.Steps, Demand = window.BusDemand ?? Demand };

    public double[] FlowsMw(ReadOnlySpan<double> scheduleMw)
    {
        var injectionsMw = new double[Grid.Case.Buses.Count];
        var allMw = new double[Grid.Case.Branches.Count];
        var flowsMw = new double[Branches.Length * Steps];
        for (var t = 0; t < Steps; t++)
        {
            for (var bus = 0; bus < injectionsMw.Length; bus++)
            {
                injectionsMw[bus] = -Demand.At(bus, FirstStep + t);
            }

            for (var u = 0; u < UnitBuses.Length; u++)
            {
                if (UnitBuses[u] >= 0)
                {
                    injectionsMw[UnitBuses[u]] += scheduleMw[u * Steps + t];
                }
            }

            Grid.Flow.Flows(injectionsMw, allMw);
            for (var line = 0; line < Branches.Length; line++)
            {
                flowsMw[line * Steps + t] = allMw[Branches[line]];
            }
        }

        return flowsMw;
    }

    public double[] TransferFactors(int line)
    {
        var ofBuses = BusTransferFactors(line);
        return Array.ConvertAll(UnitBuses, bus => bus < 0 ? 0 : ofBuses[bus]);
    }

    /// <summary>For each bus, the flow that one more MW put in there adds to a line.</summary>
    public double[] BusTransferFactors(int line) => Grid.Flow.TransferFactors(Grid.Case.Buses.Count, [(Branches[line], 1)]);

    /// <summary>The lines of one island, as loaded by some of the units; null when it has none.</summary>
    public GridLines? OfBalance(int balance, IEnumerable<int> units)
    {
        var branches = Array.FindAll(Branches, branch => BalanceOfBranch(branch) == balance);
        int[] buses = [.. units.Select(unit => UnitBuses[unit])];
        return branches.Length == 0 ? null : new GridLines(Grid, Demand, buses, branches, Steps) { FirstStep = FirstStep };
    }

    public int BalanceOfBranch(int branch) => Grid.BalanceOfBus(Grid.Network.EndsOf(branch).From);

    public string Describe(int line)
    {
        var branch = Grid.Case.Branches[Branches[line]];
        return $"line {branch.FromBus}-{branch.ToBus} (branch {branch.Row}, limit {branch.LimitMw:0.###} MW)";
    }
}
