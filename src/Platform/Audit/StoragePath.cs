namespace EdpPlatform.Platform.Audit;

/// <summary>
/// What a store's net output implies: its charge, discharge and energy, with the least overlap of the two that keeps the energy
/// under its capacity. That is also the highest path, so if it falls below a floor, every path does.
/// </summary>
internal sealed record StoragePath(double[] ChargeMw, double[] DischargeMw, double[] EnergyMwh)
{
    /// <summary>An excess this small is rounding, and not worth burning off.</summary>
    private const double RoundingMwh = 1e-7;

    public static StoragePath Of(Storage unit, ReadOnlySpan<double> netMw, double stepHours)
    {
        var path = new StoragePath(new double[netMw.Length], new double[netMw.Length], new double[netMw.Length]);

        // Energy that later steps cannot burn off in time must go earlier.
        var ceilingMwh = path.EnergyMwh;
        for (var t = netMw.Length - 1; t >= 0; t--)
        {
            ceilingMwh[t] = t == netMw.Length - 1 ? unit.CapacityMwh : Math.Min(unit.CapacityMwh, ceilingMwh[t + 1] - stepHours * unit.LeastGainMw(netMw[t + 1]));
        }

        var burnMwhPerMw = stepHours * (1 / unit.DischargeEfficiency - unit.ChargeEfficiency);
        var energyMwh = unit.InitialMwh;
        for (var t = 0; t < netMw.Length; t++)
        {
            double chargeMw = Math.Max(-netMw[t], 0), dischargeMw = Math.Max(netMw[t], 0);
            energyMwh += stepHours * unit.MostGainMw(netMw[t]);
            var roomMw = Math.Min(unit.ChargeMw - chargeMw, unit.DischargeMw - dischargeMw);
            var overlapMw = energyMwh > ceilingMwh[t] + RoundingMwh && burnMwhPerMw > 0 && roomMw > 0 ? Math.Min(roomMw, (energyMwh - ceilingMwh[t]) / burnMwhPerMw) : 0;
            energyMwh -= overlapMw * burnMwhPerMw;
            (path.ChargeMw[t], path.DischargeMw[t], path.EnergyMwh[t]) = (chargeMw + overlapMw, dischargeMw + overlapMw, energyMwh);
        }

        return path;
    }
}
