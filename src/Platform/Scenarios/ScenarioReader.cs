using System.Collections.Immutable;
using EdpPlatform.GridData.Matpower;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>Turns one scenario file, with the grid and profiles that it names, into a <see cref="Scenario"/>.</summary>
internal sealed class ScenarioReader
{
    public const int FormatVersion = 1;

    private readonly JsonInput _root;
    private readonly string _argument;
    private readonly List<string> _warnings = [];
    private readonly Horizon _horizon;
    private readonly SeriesReader _series;
    private readonly PowerGrid? _grid;
    private readonly Fleet _fleet;
    private readonly DemandDraft _demand;
    private readonly BalanceLayout _layout;
    private readonly ImmutableArray<double> _reserveMw;
    private readonly Reading _reading;
    private readonly ScenarioSource _source;
    private readonly Func<Reading, Scenario> _readAgain;

    private ScenarioReader(JsonInput root, ScenarioSource source, InputFile? gridFile, DateOnly? movedTo, Reading reading = default)
    {
        root.CheckFormatVersion(FormatVersion);
        _root = root.WithKeys(
            "$schema", "formatVersion", "name", "grid", "horizon", "demand", "pools", "generators", "loads", "storage",
            "defaultRampSharePerHour", "emissionPrice", "unservedPrice", "lineLimits", "commit", "reserveMw", "network", "events",
            "limits", "simulation");
        _reading = reading with { CommitsGrid = root["commit"]?.Flag() == true || reading.CommitsGrid };
        _source = source;
        _argument = source.Argument ?? source.File;
        _horizon = Horizon.Read(root["horizon"], movedTo);
        _series = new(source, _horizon, _warnings) { TakesActual = reading.TakesActual };
        _readAgain = other => new ScenarioReader(root, source, gridFile, movedTo, other).Build();
        _fleet = new(_series, _warnings);
        if ((gridFile ?? (root["grid"] is { } gridName ? source.OpenGrid(gridName) : null)) is { } file)
        {
            _grid = new PowerGrid(MatpowerReader.Read(file), file.Path);
            _warnings.AddRange(_grid.Case.Warnings.Where(warning => !_reading.CommitsGrid || warning != _grid.Case.SwitchingCostWarning));
            _fleet.AddFrom(_grid.Case, file.Path, mayBeOff: _reading.CommitsGrid);
        }
        else if (_reading.CommitsGrid)
        {
            throw root.Required("commit").Error(
                "this lets the units of a 'grid' be off, and there is none. Give each generator a 'commitment'.");
        }

        _fleet.Apply(root, isEvent: false);
        _demand = new(_grid, _series);
        _demand.Apply(root, isEvent: false);
        _reserveMw = root["reserveMw"] is { } reserve ? SeriesReader.AsReserve(_series.Read(reserve), reserve) : [];
        _layout = new(_fleet.Units, _grid, _demand, _warnings);
        if (_layout.Balances.Count == 0 || (_grid is null && _fleet.Units.Count == 0))
        {
            throw root.Error("the scenario has nothing to schedule. Give it a 'grid', or 'demand' and 'generators'.");
        }

        if ((long)_layout.Balances.Count * _horizon.Steps > Limits.UnitSteps)
        {
            throw root.Error($"the scenario is beyond the limit of {Limits.UnitSteps:N0} islands × steps. Shorten the horizon.");
        }
    }

    /// <summary>Reads a scenario file, or a bare case as one step at its own load.</summary>
    public static Scenario Read(ScenarioSource source, DateOnly? movedTo = null)
    {
        if (source.IsBareCase)
        {
            return new ScenarioReader(JsonInputParser.Parse("{}", source.File), source, source.Main, movedTo).Build();
        }

        ForeignCase.Refuse(source.Main);

        // Decoding a huge file would itself take too much memory.
        JsonSize.Check(source.Main.Bytes, source.File);
        var text = TextFile.TextOf(source.Main, "scenario", out var isGuessed);
        if (text.AsSpan().TrimStart() is not ['{' or '/', ..] && ForeignCase.SeemsMatpower(text))
        {
            throw new InputException($"{source.File}: this is a MATPOWER case, but is not named as one. End its name in .m.");
        }

        var guess = $"{source.File} is not Unicode, so it was read as Windows-1252. If names look garbled, save it as UTF-8.";
        return Read(JsonInputParser.Parse(text, source.File), source, movedTo, isGuessed ? [guess] : []);
    }

    public static Scenario Parse(string json, ScenarioSource source) =>
        Read(JsonInputParser.Parse(json, source.File), source, movedTo: null, warnings: []);

    private static Scenario Read(JsonInput root, ScenarioSource source, DateOnly? movedTo, string[] warnings)
    {
        if (PglibUcReader.Suits(root))
        {
            return movedTo is null
                ? PglibUcReader.Read(root, source.Argument ?? source.File, warnings)
                : throw new InputException($"{source.File}: a PGLib-UC day has no date to move. Leave out --date.");
        }

        var reader = new ScenarioReader(root, source, gridFile: null, movedTo);
        reader._warnings.AddRange(warnings);
        return reader.Build();
    }

    private Scenario Build()
    {
        var units = _fleet.Units;
        var lineLimits = _root["lineLimits"]?.Flag() == true;
        if (lineLimits && _grid is null)
        {
            throw _root.Required("lineLimits").Error("line limits need a 'grid'. Add one, or remove this key.");
        }

        var agents = new AgentNames(units.ConvertAll(unit => unit.Id), _layout.UnitBuses, _grid);
        var network = NetworkSpec.Read(_root["network"], agents);
        var limits = new SharedLimitReader(_series, agents, _grid, _warnings).Read(_root["limits"]);
        var phases = ReadPhases(agents);
        var cannotRun = WhyItCannotRun();
        _warnings.AddRange(phases.SelectMany(phase => CommitmentWarnings.Of(phase.Problem)));
        var actual = _series is { HasForecasts: true, TakesActual: false } ? _readAgain(_reading with { TakesActual = true }) : null;
        _warnings.AddRange(actual?.Warnings.Where(warning => warning != cannotRun) ?? []);
        return new(_root["name"]?.Text() ?? Path.GetFileNameWithoutExtension(_root.File), _horizon, network)
        {
            Grid = _grid,
            Argument = _argument,
            Profiles = [.. _series.Readings, .. actual?.Profiles.ExceptBy(_series.Readings.Select(read => read.Key), read => read.Key) ?? []],
            Actual = actual?.Phases[0],
            Balances = _layout.Balances,
            UnitBuses = _layout.UnitBuses,
            Phases = phases,
            Simulation = _root["simulation"] is { } simulation
                ? new SimulationReader(_horizon, agents, _grid, _layout.Balances).Read(simulation, _source)
                : null,
            Dynamics = units.Zip(phases[0].Problem.Units)
                .Where(unit => unit.First.Dynamics is not null)
                .ToDictionary(unit => unit.First.Id, unit => UnitDynamics.Read(unit.First.Dynamics, unit.Second)),
            LineLimits = lineLimits,
            SharedLimits = limits,
            ReadCommitted = _grid is null || _reading.CommitsGrid ? null : () => _readAgain(_reading with { CommitsGrid = true }),
            GeneratorCount = units.FindAll(unit => unit is GeneratorDraft { IsLoad: false }).Count,
            OwnUnitCount = units.Count,
            UnservedPrice = _root["unservedPrice"]?.Positive(),
            CannotRun = cannotRun ?? actual?.CannotRun,
            Warnings = [.. _warnings.Distinct(), .. cannotRun is null ? Array.Empty<string>() : [cannotRun]],
        };
    }

    private string? WhyItCannotRun()
    {
        var lackingCost = _fleet.Units.FindAll(unit => unit is GeneratorDraft { LacksCost: true }).ConvertAll(unit => unit.Id);
        if (lackingCost.Count == 0)
        {
            return _fleet.Units.OfType<GeneratorDraft>().Select(unit => unit.CannotRunUncommitted).FirstOrDefault(fault => fault is not null);
        }

        var example = $$$"""
            "generators": [{"id": "{{{lackingCost[0]}}}", "cost": {"linear": 20, "quadratic": 0.01}}]
            """;
        return $"{_grid?.File}: the case has no costs (mpc.gencost) for {Spelling.List(lackingCost)}. "
            + $"Add that table, or name the case as a scenario's 'grid' and give each unit one: {example}.";
    }

    private List<Phase> ReadPhases(AgentNames agents)
    {
        List<Phase> phases = [new(BuildProblem([]), _demand.Buses)];
        var events = _root["events"]?.Items() ?? [];
        if (events.Count > Limits.Events || (events.Count + 1L) * _layout.UnitBuses.Length * _horizon.Steps > Limits.UnitSteps)
        {
            throw events[0].Error(
                $"the scenario is beyond the limits of {Limits.Events:N0} events and {Limits.UnitSteps:N0} phases × units × steps. "
                + "Merge some events.");
        }

        foreach (var change in events)
        {
            change.WithKeys(["round", "name", .. Fleet.Lists, "demand", "pools", "busLoads", .. Membership.Keys]);
            var round = change.Required("round");
            if (round.Whole(1, Limits.Rounds) <= phases[^1].StartRound)
            {
                throw round.Error(
                    $"it does not come after round {phases[^1].StartRound}. List events by rising round, and merge those of one round.");
            }

            _fleet.Apply(change, isEvent: true);
            _demand.Apply(change, isEvent: true);
            var membership = phases[^1].Membership.After(change, agents);
            phases.Add(new(BuildProblem(membership.Absent), _demand.Buses)
            {
                StartRound = (int)round.RawNumber,
                Name = change["name"]?.Text() ?? $"event {phases.Count}",
                Membership = membership,
            });
        }

        return phases;
    }

    private DispatchProblem BuildProblem(ImmutableArray<string> absent)
    {
        var drafts = _fleet.Units;
        var demandMw = _demand.Build(_layout.Balances);
        var unlimited = drafts.FindAll(unit => unit is GeneratorDraft { IsUnlimited: true });
        var unlimitedMw = unlimited.Count == 0
            ? 0
            : 2 * (_layout.Balances.Count * demandMw.Max(Math.Abs) + drafts.Sum(unit => unit.FiniteReachMw) + 1);
        if (unlimited.Count > 0)
        {
            _warnings.Add(
                $"The infinite limits of {Spelling.List(unlimited.ConvertAll(unit => unit.Id))} are taken as {unlimitedMw:G6} MW, "
                + "more than all demand and other limits together.");
        }

        var settings = new UnitSettings(
            _horizon,
            _root["emissionPrice"]?.NotNegative() ?? 1,
            _root["defaultRampSharePerHour"]?.Positive(),
            unlimitedMw);
        var units = new Unit[drafts.Count];
        for (var u = 0; u < units.Length; u++)
        {
            units[u] = absent.Contains(drafts[u].Id)
                ? Units.Idle(drafts[u].Id, _layout.UnitBalances[u], _horizon.Steps)
                : drafts[u].Build(settings, _layout.UnitBalances[u]);
        }

        return new DispatchProblem
        {
            Steps = _horizon.Steps,
            StepHours = _horizon.StepHours,
            Units = Array.AsReadOnly(units),
            DemandMw = demandMw,
            ReserveMw = _reserveMw,
        };
    }

    /// <summary>One of the ways in which the same files can be read.</summary>
    /// <param name="TakesActual">A series with a forecast gives its actual.</param>
    /// <param name="CommitsGrid">Every unit of the grid may be off.</param>
    private readonly record struct Reading(bool TakesActual, bool CommitsGrid);
}
