namespace EdpPlatform.Sdk;

/// <summary>What stays the same throughout a simulation.</summary>
public sealed class PlantSetup
{
    internal PlantSetup()
    {
    }

    /// <summary>The length of every step.</summary>
    public double StepSeconds { get; internal init; }

    /// <summary>The frequency at rest.</summary>
    public double NominalHz { get; internal init; }

    /// <summary>The per cent by which load rises for each per cent of frequency.</summary>
    public double LoadDamping { get; internal init; }

    /// <summary>The units on the grid, in the order of <see cref="PlantInputs"/>.</summary>
    public IReadOnlyList<PlantUnit> Units { get; internal init; } = [];
}

/// <summary>A unit as a plant sees it.</summary>
/// <param name="Id">Its name in the scenario.</param>
/// <param name="Island">The island that it feeds, from 0.</param>
/// <param name="Dynamics">Null for one that follows its setpoint at once, as stores and loads do.</param>
public sealed record PlantUnit(string Id, int Island, Dynamics? Dynamics);

/// <summary>A synchronous machine, and its turbine governor in the terms of TGOV1.</summary>
/// <param name="RatedMw">S, the base of its inertia and its droop.</param>
public sealed record Dynamics(double RatedMw)
{
    /// <summary>H.</summary>
    public double InertiaSeconds { get; init; } = 5;

    /// <summary>R: the share by which frequency falls when the governor adds the whole rating.</summary>
    public double Droop { get; init; } = 0.05;

    /// <summary>T1.</summary>
    public double ValveSeconds { get; init; } = 0.3;

    /// <summary>T2.</summary>
    public double LeadSeconds { get; init; } = 2.1;

    /// <summary>T3.</summary>
    public double LagSeconds { get; init; } = 7;
}

/// <summary>What drives a plant through one step. The host reuses the instance, so copy what you keep.</summary>
public sealed class PlantInputs
{
    internal PlantInputs(int units, int islands)
    {
        Commands = new UnitCommand[units];
        Loads = new IslandLoad[islands];
    }

    /// <summary>By unit.</summary>
    public ReadOnlySpan<UnitCommand> Units => Commands;

    /// <summary>By island.</summary>
    public ReadOnlySpan<IslandLoad> Islands => Loads;

    internal UnitCommand[] Commands { get; }

    internal IslandLoad[] Loads { get; }
}

/// <summary>What a unit is told to give, and what it can.</summary>
/// <param name="IsOnline">False while it has tripped, has left or is off. The other three are then zero.</param>
/// <param name="SetpointMw">It lies within the limits.</param>
/// <param name="MinMw">The least that its turbine can give.</param>
/// <param name="MaxMw">The most.</param>
public readonly record struct UnitCommand(bool IsOnline, double SetpointMw, double MinMw, double MaxMw);

/// <summary>What an island draws.</summary>
/// <param name="LoadMw">Its load at the nominal frequency.</param>
/// <param name="LossesMw">Its grid's losses, which do not follow the frequency.</param>
public readonly record struct IslandLoad(double LoadMw, double LossesMw);
