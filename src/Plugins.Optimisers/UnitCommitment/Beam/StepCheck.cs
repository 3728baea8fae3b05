namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// Tells from each unit's bounds when a choice of states cannot meet demand or reserve, at its own step or soon after. It leaves out
/// lines, so a choice that passes may still fail.
/// </summary>
internal sealed class StepCheck(Fleet fleet)
{
    /// <summary>Most minimum times are over by then. Looking further costs more than it rules out.</summary>
    public const int StepsAhead = 8;

    private readonly UnitLimits[] _units = fleet.Limits;
    private readonly bool[] _givesReserve = Array.ConvertAll(fleet.Units, unit => unit is Generator { GivesReserve: true });
    private readonly Interval[] _mw = new Interval[fleet.Units.Length];
    private Interval _totalMw;

    /// <summary>At the step that last passed, each unit's own bounds on its output.</summary>
    public ReadOnlySpan<Interval> Mw => _mw;

    /// <summary>The most reserve that the fleet has there.</summary>
    public double ReserveMw { get; private set; }

    /// <summary>Whether a step can be served with some units on.</summary>
    public bool Passes(int step, UnitState[] before, bool[] on)
    {
        RampSums sums = default;
        double headroomMw = 0;
        for (var unit = 0; unit < _units.Length; unit++)
        {
            var mw = _mw[unit] = on[unit] ? _units[unit].Into(step, before[unit]) : default;
            if (fleet.IsEmpty(mw))
            {
                return false;
            }

            sums.Add(before[unit].Mw, mw, on[unit] && before[unit].IsOn ? _units[unit] : null, steps: 1);
            headroomMw += _givesReserve[unit] ? mw.Width : 0;
        }

        var rampedMw = step == 0 ? sums.Mw : sums.TotalMw(fleet.DemandMw[step - 1]);
        _totalMw = sums.Mw;
        ReserveMw = Math.Max(0, Math.Min(rampedMw.High - fleet.DemandMw[step], headroomMw));
        return fleet.MeetsDemand(step, rampedMw) && fleet.MeetsReserve(step, ReserveMw);
    }

    /// <summary>The units' states at the step that last passed, each narrowed to what the others leave of the demand.</summary>
    public void FindStates(int step, UnitState[] before, bool[] on, UnitState[] states)
    {
        for (var unit = 0; unit < _units.Length; unit++)
        {
            states[unit] = _units[unit].At(step, before[unit], on[unit], _mw[unit].AsPartOf(_totalMw, fleet.DemandMw[step]));
        }
    }

    /// <summary>Whether the next steps can be served, when each unit has to keep its state for some of them.</summary>
    public bool CanGoOn(int step, UnitState[] states, int[] heldSteps)
    {
        for (var later = step + 1; later <= step + StepsAhead && later < fleet.Steps; later++)
        {
            Interval totalMw = default;
            for (var unit = 0; unit < _units.Length; unit++)
            {
                totalMw += _units[unit].Ahead(step, later, states[unit], heldSteps[unit]);
            }

            if (!fleet.MeetsDemand(later, totalMw) || !fleet.MeetsReserve(later, totalMw.High - fleet.DemandMw[later]))
            {
                return false;
            }
        }

        return true;
    }
}
