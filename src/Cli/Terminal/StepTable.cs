using EdpPlatform.Platform.Facade;

namespace EdpPlatform.Cli.Terminal;

/// <summary>A row for each step of a result, with the columns that its scenario calls for.</summary>
internal static class StepTable
{
    // More than these would not fit a terminal, and are shown as their total.
    private const int MostStoreColumns = 6;
    private const int MostBalanceColumns = 3;

    /// <summary>Systems smaller than this are shown to the kilowatt.</summary>
    private const double SmallSystemMw = 100;

    public static Table Of(RunResult result)
    {
        List<Column> times = [.. TimeColumns(result.Scenario)];
        List<Column> columns = [.. times, .. PowerColumns(result), .. CommitmentColumns(result), .. StoreColumns(result)];
        if (result.Slices.Count > 0)
        {
            columns.Add(new Column("Slice", t => Slice(result, t)));
        }

        var table = new Table(leftColumns: times.Count).Add([.. columns.Select(column => column.Title)]);
        for (var t = 0; t < result.Prices.Count; t++)
        {
            table.Add([.. columns.Select(column => column.Cell(t))]);
        }

        return table;
    }

    private static IEnumerable<Column> TimeColumns(Scenario scenario)
    {
        yield return new Column("Step", t => $"{t + 1}");
        var facts = new ScenarioFacts(scenario);
        if (facts.LocalTime(0) is not null)
        {
            yield return new Column("Local time", t => facts.LocalTime(t) is { } time ? $"{time[..10]} {time[11..^6]} {time[^6..]}" : "");
        }
    }

    private static IEnumerable<Column> PowerColumns(RunResult result)
    {
        var powerFormat = result.DemandMw.Max(Math.Abs) < SmallSystemMw ? "N3" : "N1";
        var showsEach = result.Balances.Count is > 0 and <= MostBalanceColumns;
        foreach (var balance in showsEach ? result.Balances : [new("", result.DemandMw, result.Prices)])
        {
            var owner = showsEach ? $" ({balance.Id})" : "";
            yield return new Column($"Demand MW{owner}", t => balance.DemandMw[t].ToString(powerFormat, null));
            yield return new Column($"Price{owner}", t => $"{balance.Prices[t]:N3}");
        }

        if (result.UnservedMw.Count > 0)
        {
            yield return new Column("Unserved MW", t => result.UnservedMw[t].ToString(powerFormat, null));
        }
    }

    private static IEnumerable<Column> CommitmentColumns(RunResult result)
    {
        if (result.HullPrices is { } hullPrices)
        {
            yield return new Column("Hull price", t => $"{hullPrices[t]:N3}");
        }

        if (result.StartCost is not null)
        {
            yield return new Column("Units on", t => $"{result.Units.Count(unit => unit.On?[t] == true):N0}");
        }

        if (result.ReservePrices is { } reservePrices && !result.Scenario.Problem.ReserveMw.IsEmpty)
        {
            yield return new Column("Reserve MW", t => $"{result.Units.Sum(unit => unit.ReserveMw?[t]):N1}");
            yield return new Column("Reserve price", t => $"{reservePrices[t]:N3}");
        }
    }

    private static IEnumerable<Column> StoreColumns(RunResult result)
    {
        List<(Storage Store, IReadOnlyList<double> EnergyMwh)> stores = [];
        foreach (var (unit, schedule) in result.Scenario.Problem.Units.Zip(result.Units))
        {
            if (unit is Storage store && schedule.EnergyMwh is { } energyMwh)
            {
                stores.Add((store, energyMwh));
            }
        }

        var storesPerColumn = stores.Count <= MostStoreColumns ? 1 : stores.Count;
        foreach (var group in stores.Chunk(storesPerColumn))
        {
            var owner = group is [var only] ? only.Store.Id : "Stores'";
            var capacityMwh = Math.Max(group.Sum(member => member.Store.CapacityMwh), double.Epsilon);
            double Percent(int t) => Math.Max(0, 100 * group.Sum(member => member.EnergyMwh[t]) / capacityMwh);
            yield return new Column($"{owner} charge", t => $"{Percent(t):0}%");
        }
    }

    private static string Slice(RunResult result, int t) =>
        t < result.Slices.Count ? $"{result.Slices[t].Status.Name()} in {result.Slices[t].Rounds:N0}" : "as above";

    private sealed record Column(string Title, Func<int, string> Cell);
}
