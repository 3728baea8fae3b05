namespace EdpPlatform.Platform.Scenarios;

/// <summary>The units of a scenario while it is being read: those of its grid, changed and joined by its own.</summary>
internal sealed class Fleet(SeriesReader series, List<string> warnings)
{
    /// <summary>The keys that list units, in the order in which results list them.</summary>
    public static readonly string[] Lists = ["generators", "loads", "storage"];

    private readonly Dictionary<string, UnitDraft> _byId = new(StringComparer.Ordinal);
    private readonly HashSet<string> _idsInAnyCase = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<UnitDraft> _added = [];

    public List<UnitDraft> Units => [.. _added.FindAll(unit => unit is GeneratorDraft), .. _added.FindAll(unit => unit is StorageDraft)];

    public void AddFrom(GridCase grid, string file, bool mayBeOff)
    {
        foreach (var generator in grid.Generators)
        {
            Add(GeneratorDraft.From(generator, file, series, mayBeOff));
        }

        foreach (var store in grid.Storage)
        {
            Add(StorageDraft.From(store, file));
        }
    }

    /// <summary>Applies the unit lists of the scenario, or of an event, which can only change units in place.</summary>
    public void Apply(JsonInput owner, bool isEvent)
    {
        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (var list in Lists)
        {
            foreach (var keys in owner[list]?.Items() ?? [])
            {
                var name = keys["id"] ?? throw MissingId(keys);
                var id = name.Name();
                if (!seen.Add(id))
                {
                    throw name.Error($"the id '{id}' is used twice. Give each unit its own.");
                }

                if (isEvent && (keys["bus"] ?? keys["pool"]) is { } place)
                {
                    throw place.Error("an event cannot move a unit. Remove this key.");
                }

                if (isEvent && keys["dynamics"] is { } dynamics)
                {
                    throw dynamics.Error("an event cannot change a unit's dynamics. Remove this key.");
                }

                var unit = _byId.GetValueOrDefault(id)
                    ?? (isEvent ? throw name.Error($"there is no unit '{id}'. {Spelling.Suggest(id, _byId.Keys)}")
                    : Add(list == "storage" ? new StorageDraft(id, keys.Error) : new GeneratorDraft(id, keys.Error, list == "loads")));
                (ListOf(unit) == list
                    ? unit
                    : throw name.Error($"'{id}' already names a unit under '{ListOf(unit)}'. Use another id.")).Apply(keys, series);
            }
        }
    }

    private static string ListOf(UnitDraft unit) => unit switch
    {
        GeneratorDraft { IsLoad: true } => "loads",
        GeneratorDraft => "generators",
        _ => "storage",
    };

    private UnitDraft Add(UnitDraft unit)
    {
        if (_added.Count >= Limits.Units || (_added.Count + 1L) * series.Steps > Limits.UnitSteps)
        {
            throw unit.Error(
                $"the scenario is beyond the limits of {Limits.Units:N0} units and {Limits.UnitSteps:N0} units × steps. "
                + "Merge units, or shorten the horizon.");
        }

        if (!_idsInAnyCase.Add(unit.Id) && _idsInAnyCase.TryGetValue(unit.Id, out var twin))
        {
            warnings.Add($"'{unit.Id}' and '{twin}' are two units, since ids are case-sensitive. To change '{twin}', spell it the same.");
        }

        _byId.Add(unit.Id, unit);
        _added.Add(unit);
        return unit;
    }

    private static InputException MissingId(JsonInput keys)
    {
        var near = keys.Members().Find(member => member.Key?.ToUpperInvariant() == "ID");
        var hint = near is null ? "" : $" Keys are case-sensitive: found '{near.Key}'.";
        return keys.Error($"the key 'id' is missing. Add it.{hint}");
    }
}
