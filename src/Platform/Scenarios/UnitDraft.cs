namespace EdpPlatform.Platform.Scenarios;

/// <summary>A unit while it is being read: the case sets its values, then the scenario and each event replace some.</summary>
internal abstract class UnitDraft(string id, Func<string, InputException> error)
{
    public string Id => id;

    public int? Bus { get; set; }

    /// <summary>Whether the scenario gave it that bus, and not the case.</summary>
    public bool NamesBus { get; private set; }

    public JsonInput? Pool { get; private set; }

    public JsonInput? Dynamics { get; private set; }

    public CostSpec? Cost { get; set; }

    /// <summary>Complains at the place that last set any of its values.</summary>
    public Func<string, InputException> Error { get; private set; } = error;

    /// <summary>The largest power that its finite limits name.</summary>
    public abstract double FiniteReachMw { get; }

    public void Apply(JsonInput keys, SeriesReader series)
    {
        ApplyOwnKeys(keys, series);
        Error = keys.Error;
        Bus = keys["bus"]?.Whole(0, int.MaxValue) ?? Bus;
        NamesBus |= keys["bus"] is not null;
        Pool = keys["pool"] ?? Pool;
        Dynamics = keys["dynamics"] ?? Dynamics;
    }

    public abstract Unit Build(UnitSettings settings, int balance);

    protected abstract void ApplyOwnKeys(JsonInput keys, SeriesReader series);
}

/// <summary>What the scenario says of all its units.</summary>
/// <param name="Horizon">The steps.</param>
/// <param name="EmissionPrice">The weight of emissions in the objective.</param>
/// <param name="DefaultRampSharePerHour">The ramp of units that have none, as a share of their largest output.</param>
/// <param name="UnlimitedMw">What stands in for an infinite limit: more than all the demand and finite limits together.</param>
internal sealed record UnitSettings(Horizon Horizon, double EmissionPrice, double? DefaultRampSharePerHour, double UnlimitedMw);
