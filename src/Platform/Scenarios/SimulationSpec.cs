namespace EdpPlatform.Platform.Scenarios;

/// <summary>A scenario's <c>simulation</c>, as it was read.</summary>
internal sealed record SimulationSpec
{
    /// <summary>A horizon of one step has no length of its own. This is time enough to see a disturbance through.</summary>
    private const double SecondsOfOneStep = 600;

    /// <summary>Null for the default.</summary>
    public double? Seconds { get; init; }

    /// <summary>The step at which the clock starts, from 0.</summary>
    public int StartStep { get; init; }

    public string PlantName { get; init; } = "frequency";

    /// <summary>Null when the plant is a plugin.</summary>
    public FmuSpec? Fmu { get; init; }

    /// <summary>Complains of the plant, at the key that names it.</summary>
    public Func<string, InputException> PlantError { get; init; } = problem => new InputException($"The simulation's plant: {problem}");

    public double NominalHz { get; init; } = 60;

    public double LoadDamping { get; init; } = 1;

    public bool AcFlow { get; init; }

    /// <summary>The standard deviation of the load about the demand, as a share of it.</summary>
    public double LoadNoise { get; init; }

    /// <summary>By rising time.</summary>
    public IReadOnlyList<Disturbance> Disturbances { get; init; } = [];

    /// <summary>How near the nominal frequency it must end.</summary>
    public double BandHz { get; init; } = 0.02;

    /// <summary>How near it must stay.</summary>
    public double LimitHz { get; init; } = 1;

    public static double StepSeconds(Horizon horizon) => horizon.StepHours * TimeSpan.SecondsPerHour;

    /// <summary>The time from the start to the horizon's end.</summary>
    public double SecondsLeftIn(Horizon horizon) => (horizon.Steps - StartStep) * StepSeconds(horizon);

    public double SecondsIn(Horizon horizon) => Seconds ?? (horizon.Steps == 1 ? SecondsOfOneStep : SecondsLeftIn(horizon));
}

/// <summary>Something that strikes a simulation.</summary>
/// <param name="AtSeconds">When.</param>
/// <param name="Name">What charts call it.</param>
/// <param name="Membership">Who is out from then on.</param>
internal sealed record Disturbance(double AtSeconds, string Name, Membership Membership)
{
    /// <summary>The load that it adds, from then on.</summary>
    public double AddMw { get; init; }

    /// <summary>The island of that load, as a balance.</summary>
    public int Island { get; init; }

    /// <summary>Its bus, as an index into the grid's; null to spread it like the other load.</summary>
    public int? Bus { get; init; }

    /// <summary>Whether agents or links may leave or return.</summary>
    public bool ChangesNetwork { get; init; }
}
