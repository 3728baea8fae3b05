namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// Forward dynamic programming over a fleet's states, which keeps only the best few at each step. It ranks them by their regret at the
/// bound's prices, which looks ahead to the end of the day. The tighter a day is, the fewer states there are, so it does best where
/// branching on the relaxation does worst.
/// </summary>
internal sealed class BeamSearch
{
    /// <summary>The choices that may be tried at each step, for each unit that may be off and each place in the beam.</summary>
    private const int TriesPerUnitAndPlace = 16;

    /// <summary>Its ranking is rough, so it proposes more than its best.</summary>
    private const int MostProposals = 8;

    /// <summary>About the nanoseconds of trying one unit's choice, and of each unit in one pass over the fleet.</summary>
    private const int WorkPerTry = 10;
    private const int WorkPerUnit = 10;

    /// <summary>The passes over the fleet that a choice takes to be ranked, and then to be checked against the steps around it.</summary>
    private const int PassesToRank = 2;
    private const int PassesToCheck = StepCheck.StepsAhead + 3 * RampWindow.MostSteps;

    private readonly Fleet _fleet;
    private readonly Heartbeat _heartbeat;
    private readonly StepCheck _check;
    private readonly RampWindow _window;
    private readonly Histories[] _histories;
    private readonly RowPrices _prices;

    // The choice in hand, by unit. The first two cover only those that may be off.
    private readonly History[] _next;
    private readonly Interval[] _eitherMw;
    private readonly bool[] _on;
    private readonly int[] _heldSteps;
    private readonly UnitState[] _states;

    private long _triesLeft;
    private long _ownWork;

    public BeamSearch(SearchProblem problem, Fleet fleet, RowPrices prices)
    {
        _fleet = fleet;
        _heartbeat = problem.Heartbeat;
        _check = new StepCheck(fleet);
        _window = new RampWindow(fleet);
        _histories = Array.ConvertAll(fleet.Choosers, bidder => new Histories(bidder, problem, prices));
        _prices = prices;
        _next = new History[_histories.Length];
        _eitherMw = new Interval[_histories.Length];
        _on = Array.ConvertAll(fleet.Units, _ => true);
        _heldSteps = Array.ConvertAll(fleet.Units, _ => StepCheck.StepsAhead);
        _states = new UnitState[_on.Length];
    }

    /// <summary>About how many nanoseconds it has taken so far.</summary>
    public long Work => _ownWork + _histories.Sum(histories => histories.Work);

    /// <summary>Whether a run has left nothing out for want of room, so that no wider one would find more.</summary>
    public bool HasSeenAll { get; private set; }

    /// <summary>Commitments of the whole horizon, the most promising first, from the last run that found any.</summary>
    public List<List<Rule>> Proposals { get; private set; } = [];

    /// <summary>Goes through the horizon once. False when its work reaches a limit before the end.</summary>
    public bool TryRun(int width, double mostRegret, long untilWork)
    {
        var initial = Array.ConvertAll(_fleet.Limits, unit => unit.Initial);
        PartialPlan[] plans = [new(before: null, Array.ConvertAll(_histories, histories => histories.Empty), initial, regret: 0)];
        var wasCut = false;
        for (var step = 0; step < _fleet.Steps && plans.Length > 0; step++)
        {
            var layer = new Layer(step, new StepRegret(_fleet, _prices, step), width, mostRegret);
            var tries = (long)TriesPerUnitAndPlace * _histories.Length * width;
            foreach (var (place, plan) in plans.Index())
            {
                if (Work >= untilWork)
                {
                    return false;
                }

                // What one leaves of its share goes to those after it.
                var share = _triesLeft = tries / (plans.Length - place);
                Extend(plan, layer);
                tries -= share - _triesLeft;
                wasCut |= _triesLeft == 0;
            }

            plans = layer.Best();
            wasCut |= layer.WasCut;
        }

        HasSeenAll = !wasCut;
        Proposals = plans.Length > 0 ? [.. plans.Take(MostProposals).Select(RulesOf)] : Proposals;
        return true;
    }

    private List<Rule> RulesOf(PartialPlan whole)
    {
        List<Rule> rules = [.. _fleet.Choosers.Select(bidder => new Rule(bidder.Index, new bool?[_fleet.Steps]))];
        for (var plan = whole; plan.Before is not null; plan = plan.Before)
        {
            foreach (var (unit, history) in plan.Histories.Index())
            {
                rules[unit].States[history.Step] = history.IsOn;
            }
        }

        return rules;
    }

    /// <summary>Adds to a layer the ways in which a plan can go on through its step.</summary>
    private void Extend(PartialPlan plan, Layer layer)
    {
        Interval totalMw = default;
        for (var unit = 0; unit < _histories.Length; unit++)
        {
            _eitherMw[unit] = Interval.None;
            foreach (var (next, _) in _histories[unit].ChoicesAfter(plan.Histories[unit]))
            {
                _eitherMw[unit] = _eitherMw[unit].Or(OutputMw(plan, layer, unit, next.IsOn));
            }

            totalMw += _eitherMw[unit];
        }

        for (var unit = _histories.Length; unit < _on.Length; unit++)
        {
            totalMw += OutputMw(plan, layer, unit, isOn: true);
        }

        _heartbeat.Beat();
        _ownWork += WorkPerUnit * _on.Length;
        Choose(plan, layer, unit: 0, totalMw, plan.Regret);
    }

    private Interval OutputMw(PartialPlan plan, Layer layer, int unit, bool isOn) =>
        isOn ? _fleet.Limits[unit].Into(layer.Step, plan.States[unit]) : default;

    /// <summary>
    /// Tries each choice of one unit, depth first, while demand stays within what the later units can make of the total.
    /// </summary>
    private void Choose(PartialPlan plan, Layer layer, int unit, Interval totalMw, double regret)
    {
        if (unit == _histories.Length)
        {
            Consider(plan, layer, regret);
            return;
        }

        foreach (var (next, added) in _histories[unit].ChoicesAfter(plan.Histories[unit]))
        {
            if (_triesLeft == 0 || regret + added >= layer.MostRegret)
            {
                return;
            }

            _triesLeft--;
            _ownWork += WorkPerTry;
            _next[unit] = next;
            _on[unit] = next.IsOn;
            var narrowedMw = totalMw - _eitherMw[unit] + OutputMw(plan, layer, unit, next.IsOn);
            if (_fleet.MeetsDemand(layer.Step, narrowedMw))
            {
                Choose(plan, layer, unit + 1, narrowedMw, regret + added);
            }
        }
    }

    /// <summary>Adds the choice in hand, unless one of the checks rules it out. The cheap ones come first.</summary>
    private void Consider(PartialPlan plan, Layer layer, double regret)
    {
        _heartbeat.Beat();
        _ownWork += PassesToRank * WorkPerUnit * _on.Length;
        if (!_check.Passes(layer.Step, plan.States, _on))
        {
            return;
        }

        var key = History.KeyOf(_next);
        regret += layer.StepRegret.Of(_check.Mw, _check.ReserveMw);
        if (!layer.Wants(key, regret))
        {
            return;
        }

        for (var unit = 0; unit < _histories.Length; unit++)
        {
            _heldSteps[unit] = _histories[unit].HeldStepsAfter(_next[unit]);
        }

        _ownWork += PassesToCheck * WorkPerUnit * _on.Length;
        _check.FindStates(layer.Step, plan.States, _on, _states);
        if (_window.TryNarrow(layer.Step, _states, plan) && _check.CanGoOn(layer.Step, _states, _heldSteps))
        {
            layer.Add(key, new PartialPlan(plan, [.. _next], [.. _states], regret));
        }
    }
}
