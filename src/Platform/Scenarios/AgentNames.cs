namespace EdpPlatform.Platform.Scenarios;

/// <summary>
/// The agents that a scenario can have. Each unit is one. Under the grid topology each bus is one too:
/// its first unit's, or else an agent of its own, named B and the bus number.
/// </summary>
internal sealed class AgentNames
{
    private readonly Dictionary<string, int> _indexById = new(StringComparer.Ordinal);
    private readonly PowerGrid? _grid;
    private readonly int[] _unitBuses;
    private readonly List<string> _ids;
    private int[]? _agentOfBus;

    public AgentNames(List<string> unitIds, int[] unitBuses, PowerGrid? grid)
    {
        _ids = unitIds;
        _unitBuses = unitBuses;
        _grid = grid;
        UnitCount = unitIds.Count;
        for (var u = 0; u < unitIds.Count; u++)
        {
            _indexById[unitIds[u]] = u;
        }
    }

    public int UnitCount { get; }

    /// <summary>The units' ids, followed by those of the buses' own agents once <see cref="AgentOfBus"/> has been read.</summary>
    public IReadOnlyList<string> Ids => _ids;

    /// <summary>Each bus's agent.</summary>
    public int[] AgentOfBus => _agentOfBus ??= NameBuses();

    public static AgentNames Of(Scenario scenario) =>
        new([.. scenario.Problem.Units.Select(unit => unit.Id)], scenario.UnitBuses, scenario.Grid);

    /// <summary>The id of the agent that a name stands for: a unit, or B and a bus number.</summary>
    public string Resolve(JsonInput name)
    {
        if (!_indexById.ContainsKey(name.Name()))
        {
            _ = AgentOfBus;
        }

        return _indexById.TryGetValue(name.RawText, out var agent)
            ? _ids[agent]
            : throw name.Error($"there is no unit or bus agent '{name.RawText}'. {Spelling.Suggest(name.RawText, _indexById.Keys)}");
    }

    public int UnitIndex(JsonInput name) => UnitIndex(name.Name(), name);

    /// <summary>The unit of an id that stands at some place in the scenario.</summary>
    public int UnitIndex(string id, JsonInput place) => _indexById.TryGetValue(id, out var agent) && agent < UnitCount
        ? agent
        : throw place.Error($"there is no unit '{id}'. {Spelling.Suggest(id, _ids.Take(UnitCount))}");

    private int[] NameBuses()
    {
        var buses = _grid?.Case.Buses ?? [];
        var agentOfBus = new int[buses.Count];
        Array.Fill(agentOfBus, -1);
        for (var u = UnitCount - 1; u >= 0; u--)
        {
            if (_unitBuses[u] >= 0)
            {
                agentOfBus[_unitBuses[u]] = u;
            }
        }

        for (var bus = 0; bus < buses.Count; bus++)
        {
            var id = $"B{buses[bus].Number}";
            while (_indexById.ContainsKey(id))
            {
                id += "'";
            }

            if (agentOfBus[bus] < 0)
            {
                agentOfBus[bus] = _ids.Count;
                _ids.Add(id);
            }

            _indexById[id] = agentOfBus[bus];
        }

        return agentOfBus;
    }
}
