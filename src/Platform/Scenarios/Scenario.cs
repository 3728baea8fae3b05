using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform;

/// <summary>A scenario that has been read and checked. It never changes, so any number of runs may share it.</summary>
public sealed class Scenario
{
    internal Scenario(string name, Horizon horizon, NetworkSpec network)
    {
        Name = name;
        Horizon = horizon;
        Network = network;
    }

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>Its units and demand, before any event.</summary>
    public DispatchProblem Problem => Phases[0].Problem;

    /// <summary>What was left out or assumed in reading it.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Horizon Horizon { get; }

    internal NetworkSpec Network { get; }

    /// <summary>How each series from a file was read, under its key in the scenario.</summary>
    internal IReadOnlyList<(string Key, ProfileReading Reading)> Profiles { get; init; } = [];

    internal PowerGrid? Grid { get; init; }

    /// <summary>For each unit, its bus as an index into the grid's buses; -1 when it names none.</summary>
    internal int[] UnitBuses { get; init; } = [];

    internal IReadOnlyList<Balance> Balances { get; init; } = [];

    /// <summary>The scenario as it starts, and as each event leaves it.</summary>
    internal IReadOnlyList<Phase> Phases { get; init; } = [];

    /// <summary>Null when it has no <c>simulation</c>.</summary>
    internal SimulationSpec? Simulation { get; init; }

    /// <summary>By id, those of the units whose dynamics are not the default.</summary>
    internal IReadOnlyDictionary<string, UnitDynamics> Dynamics { get; init; } = new Dictionary<string, UnitDynamics>();

    internal bool LineLimits { get; init; }

    /// <summary>Its <c>limits</c>.</summary>
    internal IReadOnlyList<SharedLimit> SharedLimits { get; init; } = [];

    internal int GeneratorCount { get; init; }

    /// <summary>Why it can be inspected but not run; null when it can be run.</summary>
    internal string? CannotRun { get; init; }

    internal double? UnservedPrice { get; init; }

    /// <summary>The number of units that the user gave. Any after them stand for unserved demand.</summary>
    internal int OwnUnitCount { get; init; }

    /// <summary>What names it on a command line.</summary>
    internal string Argument { get; init; } = "";

    /// <summary>What comes about, when its <see cref="Phases"/> are a forecast.</summary>
    internal Phase? Actual { get; init; }

    /// <summary>What was expected, when its one phase is what comes about.</summary>
    internal Phase? Forecast { get; private set; }

    /// <summary>Reads it again with every unit of its grid free to be off; null when it has no grid, or they already are.</summary>
    internal Func<Scenario>? ReadCommitted { private get; init; }

    /// <summary>Whether some limit weighs flows, so that it matters at which bus things happen.</summary>
    internal bool HasInterfaces => SharedLimits.Any(limit => limit.Branches.Count > 0);

    internal bool HasForecasts => (Actual ?? Forecast) is not null;

    /// <summary>The scenario as a run must solve it: with its units of unserved demand, and its rows.</summary>
    /// <param name="forceLineLimits">Enforces them even if the scenario does not.</param>
    /// <param name="meetsActual">Makes the actual its problem, and keeps the forecast beside it.</param>
    internal Scenario ReadyToRun(bool forceLineLimits, bool meetsActual = false)
    {
        if (CannotRun is not null)
        {
            throw new InputException(CannotRun);
        }

        if (!meetsActual || Actual is null || Forecast is not null || Phases.Count > 1)
        {
            return Completed(this, forceLineLimits);
        }

        // As two phases of one scenario, they get the same units.
        var both = Completed(With([Actual, Phases[0]], UnitBuses, Network), forceLineLimits);
        var ready = both.With([both.Phases[0]], both.UnitBuses, both.Network);
        ready.Forecast = both.Phases[1];
        return ready;
    }

    /// <summary>The scenario under <c>--commit</c>.</summary>
    internal Scenario WithGridCommitted() => Grid is null && !Problem.HasCommitment
        ? throw new InputException(
            "--commit lets the units of a 'grid' be off, and the scenario has none. Give each generator a 'commitment' instead.")
        : ReadCommitted?.Invoke() ?? this;

    /// <summary>The same scenario with a change made to the problem of each phase, and of the forecast.</summary>
    internal Scenario WithProblems(Func<DispatchProblem, DispatchProblem> change)
    {
        var changed = With([.. Phases.Select(Changed)], UnitBuses, Network);
        changed.Forecast = Forecast is null ? null : Changed(Forecast);
        return changed;

        Phase Changed(Phase phase) => phase with { Problem = change(phase.Problem) };
    }

    internal Scenario With(IReadOnlyList<Phase> phases, int[] unitBuses, NetworkSpec network) => new(Name, Horizon, network)
    {
        Phases = phases,
        UnitBuses = unitBuses,
        Argument = Argument,
        Actual = Actual,
        Forecast = Forecast,
        Warnings = Warnings,
        Grid = Grid,
        Balances = Balances,
        Simulation = Simulation,
        Dynamics = Dynamics,
        LineLimits = LineLimits,
        SharedLimits = SharedLimits,
        GeneratorCount = GeneratorCount,
        OwnUnitCount = OwnUnitCount,
    };

    /// <summary>Each step's demand over all balances.</summary>
    internal static double[] TotalDemandMw(DispatchProblem problem)
    {
        var totalMw = new double[problem.Steps];
        for (var row = 0; row < problem.DemandMw.Length; row++)
        {
            totalMw[row % problem.Steps] += problem.DemandMw[row];
        }

        return totalMw;
    }

    private Scenario Completed(Scenario draft, bool forceLineLimits)
    {
        var enforcesLines = LineLimits || forceLineLimits;
        var needsFlows = enforcesLines || HasInterfaces;
        var ready = UnservedPrice is { } price ? Unserved.AddTo(draft, price, byBus: needsFlows) : draft;
        if (needsFlows)
        {
            GridLines.RequireFlows(ready, enforcesLines ? "line limits" : "limits on branches");
        }

        var hasRows = enforcesLines || SharedLimits.Count > 0;
        return hasRows ? ready.With([.. ready.Phases.Select(WithRows)], ready.UnitBuses, ready.Network) : ready;

        Phase WithRows(Phase phase) => phase.WithRows(
            enforcesLines ? GridLines.Of(ready, phase, limitedOnly: true) : null,
            SharedLimits.Count > 0 ? [LimitRows.Of(ready, phase)] : []);
    }
}

/// <summary>A set of units that meets a demand of its own: the system, one island of its grid, or a named pool.</summary>
internal sealed record Balance(string Id, bool IsPool);
