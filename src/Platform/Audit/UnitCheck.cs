namespace EdpPlatform.Platform.Audit;

/// <summary>Holds one unit's schedule to its limits, ramps and energy bounds.</summary>
internal static class UnitCheck
{
    /// <summary>In MW or MWh, whatever the run's tolerance.</summary>
    public const double Allowance = 1e-6;

    /// <summary>The first limit that the schedule breaks.</summary>
    public static Breach? FirstBreach(Unit unit, ReadOnlySpan<double> mw, double stepHours)
    {
        for (var t = 0; t < mw.Length; t++)
        {
            var (minMw, maxMw) = unit.LimitsMw(t);
            if (!(mw[t] >= minMw - Allowance && mw[t] <= maxMw + Allowance))
            {
                return mw[t] < minMw ? new(unit.Id, t, "lower limit", minMw - mw[t], "MW") : new(unit.Id, t, "upper limit", mw[t] - maxMw, "MW");
            }
        }

        return unit is Storage storage ? FirstEnergyBreach(storage, mw, stepHours) : FirstRampBreach((Generator)unit, mw, stepHours);
    }

    private static Breach? FirstRampBreach(Generator unit, ReadOnlySpan<double> mw, double stepHours)
    {
        var beforeMw = unit.InitialMw ?? mw[0];
        for (var t = 0; t < mw.Length; beforeMw = mw[t++])
        {
            double tooFastUpMw = mw[t] - beforeMw - unit.RampUpMwPerHour * stepHours, tooFastDownMw = beforeMw - mw[t] - unit.RampDownMwPerHour * stepHours;
            if (tooFastUpMw > Allowance || tooFastDownMw > Allowance)
            {
                return new(unit.Id, t, tooFastUpMw > Allowance ? "ramp up" : "ramp down", Math.Max(tooFastUpMw, tooFastDownMw), "MW");
            }
        }

        return null;
    }

    private static Breach? FirstEnergyBreach(Storage unit, ReadOnlySpan<double> mw, double stepHours)
    {
        var energyMwh = StoragePath.Of(unit, mw, stepHours).EnergyMwh;
        for (var t = 0; t < mw.Length; t++)
        {
            if (energyMwh[t] > unit.CapacityMwh + Allowance)
            {
                return new(unit.Id, t, "energy capacity", energyMwh[t] - unit.CapacityMwh, "MWh");
            }

            if (energyMwh[t] < unit.MinMwh - Allowance)
            {
                return new(unit.Id, t, "minimum energy", unit.MinMwh - energyMwh[t], "MWh");
            }
        }

        return energyMwh[^1] < unit.FinalMwh - Allowance ? new(unit.Id, mw.Length - 1, "final energy", unit.FinalMwh - energyMwh[^1], "MWh") : null;
    }
}

internal sealed record Breach(string UnitId, int Step, string Limit, double Amount, string Measure);
