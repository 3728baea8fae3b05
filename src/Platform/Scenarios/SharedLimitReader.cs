using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>Reads a scenario's <c>limits</c>.</summary>
internal sealed class SharedLimitReader(SeriesReader series, AgentNames agents, PowerGrid? grid, List<string> warnings)
{
    public List<SharedLimit> Read(JsonInput? list)
    {
        var entries = list?.Items() ?? [];
        if (entries.Count > Limits.SharedLimits)
        {
            throw entries[0].Error($"the scenario is beyond the limit of {Limits.SharedLimits:N0} limits. Merge some.");
        }

        var limits = entries.ConvertAll(ReadLimit);
        HashSet<string> ids = [];
        return entries.Find(entry => !ids.Add(entry.Required("id").RawText)) is { } twin
            ? throw twin.Required("id").Error($"two limits are called '{twin.Required("id").RawText}'. Give each its own id.")
            : limits;
    }

    private SharedLimit ReadLimit(JsonInput entry)
    {
        entry.WithKeys("id", "branches", "units", "min", "max", "over", "price");
        var units = entry["units"]?.Members() ?? [];
        var branches = entry["branches"]?.Members() ?? [];
        if (units.Concat(branches).All(weight => weight.Number() == 0))
        {
            throw entry.Error("""it sums nothing. Give it weights, as in "units": {"G1": 0.9} or "branches": {"3": 1}.""");
        }

        if (entry["min"] is null && entry["max"] is null)
        {
            throw entry.Error("it has no bound. Give it a 'min', a 'max', or both.");
        }

        var spansHorizon = entry["over"]?.OneOf("step", "horizon") == "horizon";
        var limit = new SharedLimit(entry.Required("id").Name(), units.ConvertAll(OfUnit), [.. branches.SelectMany(OfBranch)])
        {
            Min = ReadBound(entry["min"], spansHorizon) ?? series.Constant(double.NegativeInfinity),
            Max = ReadBound(entry["max"], spansHorizon) ?? series.Constant(double.PositiveInfinity),
            SpansHorizon = spansHorizon,
            Price = entry["price"]?.Positive() ?? double.PositiveInfinity,
        };
        var crossed = Enumerable.Range(0, series.Steps).FirstOrDefault(step => limit.Min[step] > limit.Max[step], -1);
        return crossed < 0
            ? limit
            : throw entry.Error(
                $"its 'min' of {limit.Min[crossed]} is above its 'max' of {limit.Max[crossed]} at step {crossed + 1}. Swap them.");
    }

    private ImmutableArray<double>? ReadBound(JsonInput? bound, bool spansHorizon)
    {
        if (bound is null)
        {
            return null;
        }

        if (spansHorizon && bound.Kind != JsonValueKind.Number)
        {
            throw bound.Mismatch("one number, the total over the horizon");
        }

        return bound.Kind == JsonValueKind.Object && bound["forecast"] is { } forecast
            ? throw forecast.Error("a limit is known beforehand, and has no forecast. Give one series.")
            : series.Read(bound);
    }

    private (int Unit, double Weight) OfUnit(JsonInput weight) => (agents.UnitIndex(weight.Key ?? "", weight), weight.Number());

    /// <summary>None for a branch that is out of service, which carries nothing.</summary>
    private IEnumerable<(int Branch, double Weight)> OfBranch(JsonInput weight)
    {
        var branches = grid?.Case.Branches ?? throw weight.Error("there is no 'grid', so there are no branches. Add one, or weigh 'units'.");
        var lastRow = branches.Count > 0 ? branches[^1].Row : 0;
        var isRow = int.TryParse(weight.Key, NumberStyles.None, CultureInfo.InvariantCulture, out var row) && weight.Key == $"{row}";
        if (!isRow || row < 1 || row > lastRow)
        {
            throw weight.Error($"the grid has no branch '{weight.Key}' in service. Give its row in mpc.branch, from 1 to {lastRow}.");
        }

        var named = branches.Index().Where(branch => branch.Item.Row == row).ToList();
        if (named.Count == 0)
        {
            warnings.Add($"{weight.Path}: branch {row} is out of service, so it adds nothing.");
        }

        return named.ConvertAll(branch => (branch.Index, weight.Number()));
    }
}
