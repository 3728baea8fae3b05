namespace EdpPlatform.Sdk;

/// <summary>
/// The best choice of a generator that may be off: it minimises running, start and stop costs less what its output and its reserve earn,
/// within its limits, ramps and minimum times. An instance reuses its buffers, so it serves one thread.
/// </summary>
/// <remarks>
/// The answer is exact for piecewise and quadratic costs. Any other is taken by 128 tangents from below, so that the value is still a
/// true bound. For a penalty of ρ/2·(p − centre)², add ρ/2·p² to the unit's cost and ρ·centre to the prices.
/// </remarks>
public sealed class CommittedResponse
{
    private readonly Generator _unit;
    private readonly double _stepHours;
    private readonly SwitchingRules _rules;
    private readonly PricedSteps _steps;
    private readonly Pauses _pauses;
    private readonly IRuns _runs;
    private readonly bool[] _on;
    private readonly double[] _scheduleMw;
    private readonly double[] _reserveMw;
    private readonly double[] _switchingCosts;

    /// <summary>Prepares for one generator, which must have a <see cref="Generator.Commitment"/>.</summary>
    public CommittedResponse(Generator unit, double stepHours)
    {
        var steps = unit.MinMw.Length;
        _unit = unit;
        _stepHours = stepHours;
        _rules = new SwitchingRules(unit, stepHours);
        _steps = new PricedSteps(unit, _rules);
        _pauses = new Pauses(_rules, steps, stepHours);
        _runs = UnrampedRuns.Suit(unit, _rules) ? new UnrampedRuns(_rules, _steps) : new RampedRuns(unit, _rules, _steps, stepHours);
        _on = new bool[steps];
        _scheduleMw = new double[steps];
        _reserveMw = new double[steps];
        _switchingCosts = new double[steps];
    }

    /// <summary>Whether the last answer is on at each step.</summary>
    public ReadOnlySpan<bool> On => _on;

    /// <summary>Its output at each step.</summary>
    public ReadOnlySpan<double> ScheduleMw => _scheduleMw;

    /// <summary>The reserve that it gives at each step.</summary>
    public ReadOnlySpan<double> ReserveMw => _reserveMw;

    /// <summary>What it costs over the horizon, with its starts and stops.</summary>
    public double Cost { get; private set; }

    /// <summary>Finds the best choice, and returns its cost less its earnings over the horizon; infinity when it has none.</summary>
    /// <param name="prices">Money per MWh, for each step.</param>
    /// <param name="reservePrices">Zero or more for each step, per MW and hour; or empty.</param>
    /// <param name="required">For each step the state that it must be in, or null; or empty. A search branches with these.</param>
    public double Solve(ReadOnlySpan<double> prices, ReadOnlySpan<double> reservePrices = default, ReadOnlySpan<bool?> required = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(prices.Length, _on.Length, nameof(prices));
        _steps.SetPrices(prices, reservePrices);
        var best = ShortestPath(required);
        if (double.IsPositiveInfinity(best.Loss))
        {
            return best.Loss;
        }

        WalkBack(best);
        _runs.Dispatch(_on, _scheduleMw);
        AddUpReserveAndCost();
        return best.Loss * _stepHours;
    }

    /// <summary>
    /// Runs and pauses take turns. Each step may open a run after the best pause, and close the best run that is old enough.
    /// </summary>
    private ClosedRun ShortestPath(ReadOnlySpan<bool?> required)
    {
        _pauses.Begin(required);
        _runs.Begin();
        for (var step = 0; step < _on.Length; step++)
        {
            var openingLoss = _pauses.BestOpening(step);
            if (!_unit.IsAvailableAt(step) || (!required.IsEmpty && required[step] == false))
            {
                _runs.Skip(step);
                continue;
            }

            var closed = _runs.Advance(step, openingLoss, mayClose: _pauses.MayBeOff(step + 1), lossToBeat: _pauses.BestToTheEnd.Loss);
            _pauses.NoteStop(step + 1, closed);
        }

        var (loss, opening) = _runs.BestOpen();
        return loss < _pauses.BestToTheEnd.Loss ? new ClosedRun(loss, opening, _on.Length) : _pauses.BestToTheEnd;
    }

    private void WalkBack(ClosedRun last)
    {
        Array.Clear(_on);
        for (var run = last; run.Stop > 0; run = _pauses.RunBefore(run.Opening))
        {
            _on.AsSpan(run.Opening..run.Stop).Fill(true);
        }
    }

    private void AddUpReserveAndCost()
    {
        _rules.FindSwitchingCosts(_on, _switchingCosts);
        Cost = 0;
        for (var step = 0; step < _on.Length; step++)
        {
            Cost += _switchingCosts[step] + (_on[step] ? _stepHours * _unit.Cost.At(_scheduleMw[step]) : 0);
            _reserveMw[step] = _on[step] && _unit.GivesReserve ? ReachedMw(step) - _scheduleMw[step] : 0;
        }
    }

    private double ReachedMw(int step)
    {
        var (starts, stops) = _rules.PlaceInRun(_on, step);
        var beforeMw = step == 0 ? _unit.InitialMw ?? double.PositiveInfinity : _scheduleMw[step - 1];
        var reachMw = _rules.ReachMw(step, starts, stops);
        return starts ? reachMw : double.MinNative(reachMw, beforeMw + _rules.UpMw);
    }
}
