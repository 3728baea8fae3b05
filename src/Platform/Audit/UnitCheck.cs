using System.Diagnostics;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Audit;

/// <summary>Holds one unit's schedule to its limits, ramps and energy bounds.</summary>
internal static class UnitCheck
{
    /// <summary>What a limit may be broken by, in MW or MWh, whatever the run's tolerance.</summary>
    public const double Leeway = 1e-6;

    /// <summary>The first limit that the schedule breaks.</summary>
    public static Breach? FirstBreach(Unit unit, ReadOnlySpan<double> mw, double stepHours)
    {
        if (FirstPowerBreach(unit, mw) is { } breach)
        {
            return breach;
        }

        return unit switch
        {
            Storage store => FirstEnergyBreach(store, mw, stepHours),
            Generator generator => FirstRampBreach(generator, mw, stepHours),
            _ => throw new UnreachableException(),
        };
    }

    private static Breach? FirstPowerBreach(Unit unit, ReadOnlySpan<double> mw)
    {
        for (var step = 0; step < mw.Length; step++)
        {
            var (minMw, maxMw) = unit.LimitsMw(step);
            if (mw[step] < minMw - Leeway)
            {
                return new Breach(unit.Id, step, "lower limit", minMw - mw[step], "MW");
            }

            // Written so that a NaN is a breach too.
            if (!(mw[step] <= maxMw + Leeway))
            {
                return new Breach(unit.Id, step, "upper limit", mw[step] - maxMw, "MW");
            }
        }

        return null;
    }

    private static Breach? FirstRampBreach(Generator unit, ReadOnlySpan<double> mw, double stepHours)
    {
        var beforeMw = unit.InitialMw ?? mw[0];
        for (var step = 0; step < mw.Length; step++)
        {
            var tooFastUpMw = mw[step] - beforeMw - unit.RampUpMwPerHour * stepHours;
            if (tooFastUpMw > Leeway && unit.RampsInto(step))
            {
                return new Breach(unit.Id, step, "ramp up", tooFastUpMw, "MW");
            }

            var tooFastDownMw = beforeMw - mw[step] - unit.RampDownMwPerHour * stepHours;
            if (tooFastDownMw > Leeway && unit.RampsInto(step))
            {
                return new Breach(unit.Id, step, "ramp down", tooFastDownMw, "MW");
            }

            beforeMw = mw[step];
        }

        return null;
    }

    private static Breach? FirstEnergyBreach(Storage unit, ReadOnlySpan<double> mw, double stepHours)
    {
        var energyMwh = StoragePath.Of(unit, mw, stepHours).EnergyMwh;
        for (var step = 0; step < mw.Length; step++)
        {
            if (energyMwh[step] > unit.CapacityMwh + Leeway)
            {
                return new Breach(unit.Id, step, "energy capacity", energyMwh[step] - unit.CapacityMwh, "MWh");
            }

            if (energyMwh[step] < unit.MinMwh - Leeway)
            {
                return new Breach(unit.Id, step, "minimum energy", unit.MinMwh - energyMwh[step], "MWh");
            }
        }

        var endsShort = energyMwh[^1] < unit.FinalMwh - Leeway;
        return endsShort ? new Breach(unit.Id, mw.Length - 1, "final energy", unit.FinalMwh - energyMwh[^1], "MWh") : null;
    }
}

/// <summary>A limit that a unit breaks, and by how many of its measure: MW, MWh or hours.</summary>
internal sealed record Breach(string UnitId, int Step, string Limit, double Amount, string Measure)
{
    public string Describe(Horizon horizon, int firstStep) =>
        $"{UnitId} breaks its {Limit} by {Amount:G4} {Measure} at {horizon.Describe(firstStep + Step)}";
}
