using System.Text.Json;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>How a unit behaves in a simulation.</summary>
/// <param name="Machine">Null for a unit that follows its setpoint at once.</param>
/// <param name="SetpointMwPerSecond">How fast its setpoint may move.</param>
internal sealed record UnitDynamics(Dynamics? Machine, double SetpointMwPerSecond = double.PositiveInfinity)
{
    /// <summary>No valve or turbine is faster than this.</summary>
    private const double LeastSeconds = 1e-3;

    public static UnitDynamics None { get; } = new(Machine: null);

    /// <summary>A generator that can give power is a machine of its largest output.</summary>
    public static UnitDynamics DefaultFor(Unit unit) => unit is Generator { RangeMw.Max: > 0 and var mw } ? new(new Dynamics(mw)) : None;

    public static UnitDynamics Read(JsonInput? keys, Unit unit) => keys?.Kind switch
    {
        JsonValueKind.False => None,
        JsonValueKind.True or null => DefaultFor(unit),
        JsonValueKind.Object => new(ReadMachine(keys, unit), keys["setpointMwPerSecond"]?.Positive() ?? double.PositiveInfinity),
        _ => throw keys.Mismatch("an object in { }, or false"),
    };

    private static Dynamics ReadMachine(JsonInput keys, Unit unit)
    {
        keys.WithKeys("ratedMw", "inertiaSeconds", "droop", "valveSeconds", "leadSeconds", "lagSeconds", "setpointMwPerSecond");
        var usual = new Dynamics(keys["ratedMw"]?.Positive() ?? Math.Max(0, unit.RangeMw.Max));
        return usual with
        {
            InertiaSeconds = keys["inertiaSeconds"]?.NotNegative() ?? usual.InertiaSeconds,
            Droop = keys["droop"] is { } droop ? ReadDroop(droop) : usual.Droop,
            ValveSeconds = keys["valveSeconds"] is { } valve ? ReadTimeConstant(valve) : usual.ValveSeconds,
            LeadSeconds = keys["leadSeconds"]?.NotNegative() ?? usual.LeadSeconds,
            LagSeconds = keys["lagSeconds"] is { } lag ? ReadTimeConstant(lag) : usual.LagSeconds,
        };
    }

    // A droop of 4 or 5 is a percentage. One of thousands is the usual way to block a governor.
    private static double ReadDroop(JsonInput droop) => droop.Positive() is <= 1 or >= 100
        ? droop.RawNumber
        : throw droop.Error($"{droop.RawNumber} looks like a percentage. Give a share, such as 0.05; or 1e6, to block the governor.");

    private static double ReadTimeConstant(JsonInput seconds) => seconds.Number() >= LeastSeconds
        ? seconds.RawNumber
        : throw seconds.Error($"{seconds.RawNumber} is too short. Give {LeastSeconds} seconds or more, or \"dynamics\": false.");
}
