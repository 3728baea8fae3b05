namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// Bound propagation over the last few steps of a partial plan. Where ramps are slow, a choice narrows outputs long before its own step.
/// </summary>
internal sealed class RampWindow(Fleet fleet)
{
    /// <summary>Its time grows with their square, and more of them rule out little more.</summary>
    public const int MostSteps = 8;

    private readonly UnitLimits[] _units = fleet.Limits;

    /// <summary>By the steps back from the last, and then by unit.</summary>
    private readonly UnitState[][] _states = [.. Enumerable.Range(0, MostSteps).Select(_ => new UnitState[fleet.Units.Length])];
    private readonly bool[] _staysOn = new bool[fleet.Units.Length];
    private int _last;

    /// <summary>Narrows the states at a step by those that led to them. False when they cannot all hold.</summary>
    public bool TryNarrow(int step, UnitState[] states, PartialPlan before)
    {
        var count = 1;
        _last = step;
        states.CopyTo(_states[0], 0);
        for (var plan = before; plan.Before is not null && count < MostSteps; plan = plan.Before)
        {
            plan.States.CopyTo(_states[count], 0);
            if (!TryNarrowByLater(count++))
            {
                return false;
            }
        }

        for (var back = count - 2; back >= 0; back--)
        {
            if (!TryNarrowByEarlier(back) || !CanRampInto(back, count))
            {
                return false;
            }
        }

        _states[0].CopyTo(states, 0);
        return true;
    }

    private bool TryNarrowByLater(int back)
    {
        var (own, later) = (_states[back], _states[back - 1]);
        for (var unit = 0; unit < own.Length; unit++)
        {
            if (own[unit].IsOn)
            {
                var mw = later[unit].IsOn
                    ? own[unit].Mw.Within(later[unit].Mw.Low - _units[unit].UpMw, later[unit].Mw.High + _units[unit].DownMw)
                    : own[unit].Mw.Within(double.NegativeInfinity, _units[unit].MostBeforeStopMw(_last - back));
                own[unit] = own[unit] with { Mw = mw };
            }
        }

        return TryBalance(back);
    }

    private bool TryNarrowByEarlier(int back)
    {
        var (own, earlier) = (_states[back], _states[back + 1]);
        for (var unit = 0; unit < own.Length; unit++)
        {
            if (own[unit].IsOn && earlier[unit].IsOn)
            {
                var mw = own[unit].Mw.Within(earlier[unit].Mw.Low - _units[unit].DownMw, earlier[unit].Mw.High + _units[unit].UpMw);
                own[unit] = own[unit] with { Mw = mw };
            }
        }

        return TryBalance(back);
    }

    private bool TryBalance(int back)
    {
        var own = _states[back];
        Interval totalMw = default;
        foreach (var state in own)
        {
            totalMw += state.Mw;
            if (fleet.IsEmpty(state.Mw))
            {
                return false;
            }
        }

        foreach (ref var state in own.AsSpan())
        {
            state = state with { Mw = state.Mw.AsPartOf(totalMw, fleet.DemandMw[_last - back]) };
        }

        return fleet.MeetsDemand(_last - back, totalMw);
    }

    /// <summary>Whether the fleet can move to the demand of one step from that of each earlier one.</summary>
    private bool CanRampInto(int back, int count)
    {
        var own = _states[back];
        Array.Fill(_staysOn, true);
        for (var from = back + 1; from < count; from++)
        {
            var earlier = _states[from];
            RampSums sums = default;
            for (var unit = 0; unit < own.Length; unit++)
            {
                _staysOn[unit] &= own[unit].IsOn && earlier[unit].IsOn;
                sums.Add(earlier[unit].Mw, own[unit].Mw, _staysOn[unit] ? _units[unit] : null, from - back);
            }

            if (!fleet.MeetsDemand(_last - back, sums.TotalMw(fleet.DemandMw[_last - from])))
            {
                return false;
            }
        }

        return true;
    }
}
