namespace EdpPlatform.Platform.Audit;

/// <summary>Holds a generator's starts and stops to its commitment.</summary>
internal static class SwitchingCheck
{
    /// <summary>The first rule on being on and off that it breaks, whatever its output.</summary>
    public static Breach? FirstBreach(Generator unit, Commitment terms, ReadOnlySpan<bool> on, double stepHours)
    {
        var wasOn = terms.InitiallyOn ?? on[0];
        var hoursInState = terms.InitiallyOn is null ? double.PositiveInfinity : terms.InitialHours;
        for (var step = 0; step < on.Length; step++)
        {
            var isAvailable = unit.IsAvailableAt(step);
            if (on[step] && !isAvailable)
            {
                return new Breach(unit.Id, step, "outage", stepHours, "h");
            }

            if (!on[step] && ((terms.MustRun && isAvailable) || (step == 0 && terms.StaysOnForFirstStep)))
            {
                return new Breach(unit.Id, step, "duty to run", stepHours, "h");
            }

            var leastHours = wasOn ? terms.MinUpHours : terms.MinDownHours;
            if (on[step] != wasOn && hoursInState < leastHours - Commitment.RoundingHours)
            {
                return new Breach(unit.Id, step, wasOn ? "minimum up time" : "minimum down time", leastHours - hoursInState, "h");
            }

            hoursInState = stepHours + (on[step] == wasOn ? hoursInState : 0);
            wasOn = on[step];
        }

        var stopsAtOnce = terms.InitiallyOn == true && !on[0];
        var stopLimitMw = StopLimitMw(unit, terms, terms.MinMwBefore ?? unit.MinMw[0], stepHours);
        return stopsAtOnce && unit.InitialMw - stopLimitMw is > UnitCheck.Leeway and var overMw
            ? new Breach(unit.Id, 0, "stop limit", overMw, "MW")
            : null;
    }

    /// <summary>The first output that is too high for a start or a stop, or that is given while off.</summary>
    public static Breach? FirstOutputBreach(
        Generator unit, Commitment terms, ReadOnlySpan<bool> on, ReadOnlySpan<double> mw, double stepHours)
    {
        for (var step = 0; step < on.Length; step++)
        {
            if (!on[step] && Math.Abs(mw[step]) > UnitCheck.Leeway)
            {
                return new Breach(unit.Id, step, "limit of zero while off", Math.Abs(mw[step]), "MW");
            }

            var starts = on[step] && (step == 0 ? terms.InitiallyOn == false : !on[step - 1]);
            var overStartMw = mw[step] - StartLimitMw(unit, terms, step, stepHours);
            if (starts && overStartMw > UnitCheck.Leeway)
            {
                return new Breach(unit.Id, step, "start limit", overStartMw, "MW");
            }

            var stops = on[step] && step + 1 < on.Length && !on[step + 1];
            var overStopMw = mw[step] - StopLimitMw(unit, terms, unit.MinMw[step], stepHours);
            if (stops && overStopMw > UnitCheck.Leeway)
            {
                return new Breach(unit.Id, step, "stop limit", overStopMw, "MW");
            }
        }

        return null;
    }

    public static double StopLimitMw(Generator unit, Commitment terms, double minMw, double stepHours) =>
        Math.Min(terms.StopMw, minMw + unit.RampDownMwPerHour * stepHours);

    private static double StartLimitMw(Generator unit, Commitment terms, int step, double stepHours) => unit.StartLimitsMw.IsEmpty
        ? Math.Min(terms.StartMw, unit.MinMw[step] + unit.RampUpMwPerHour * stepHours)
        : unit.StartLimitsMw[step];
}
