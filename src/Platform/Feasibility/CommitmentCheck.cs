namespace EdpPlatform.Platform.Feasibility;

/// <summary>
/// Proves that no commitment serves a day, or that its reserve cannot be held. It has no proof for some such days, on which units that
/// were partly on would do.
/// </summary>
internal sealed class CommitmentCheck(Scenario scenario, Phase phase, Allowance allowance, ReferenceSolver reference)
{
    private readonly DispatchProblem _problem = phase.Problem;
    private readonly Explanations _explain = new(scenario, phase);
    private readonly StepChoices _choices = new(phase.Problem);
    private readonly ShortfallProbe _probe = new(phase, allowance, reference);

    /// <summary>
    /// The problem with no reserve, in which a unit that may be off may also give anything between nothing and its minimum.
    /// </summary>
    public Phase Relaxed() => phase with { Problem = _problem with { Units = [.. _problem.Units.Select(Relaxed)], ReserveMw = [] } };

    /// <param name="ofRelaxed">The failure of that problem, if it has one.</param>
    /// <param name="thorough">Whether to ask the reference solver even when no sum of limits fails.</param>
    public Infeasibility? Run(Infeasibility? ofRelaxed, bool thorough)
    {
        if (ofRelaxed is { HasStuckUnit: true })
        {
            return ofRelaxed;
        }

        if (Earliest(_problem.Units.OfType<Generator>().Select(Stuck)) is { } stuck)
        {
            return stuck;
        }

        var cornered = _problem.Units.Zip(_choices.StatesLeftByDemand(allowance.Mw), Cornered);
        var plain = Earliest([ofRelaxed, FirstFailureOfOneStep(), .. cornered]);
        if (plain is null && !thorough)
        {
            return null;
        }

        return Probe(plain is null ? _problem.Steps : plain.Step - 1 - phase.FirstStep) ?? plain;
    }

    private Unit Relaxed(Unit unit)
    {
        if (unit is not Generator { Commitment: not null } generator)
        {
            return unit;
        }

        var limitsMw = Enumerable.Range(0, _problem.Steps).Select(step => _choices.HullMw(generator, step)).ToList();
        return new Generator
        {
            Id = unit.Id,
            Balance = unit.Balance,
            MinMw = [.. limitsMw.Select(limits => limits.Min)],
            MaxMw = [.. limitsMw.Select(limits => limits.Max)],
        };
    }

    /// <summary>A unit that no schedule of its own can satisfy.</summary>
    private Infeasibility? Stuck(Generator unit)
    {
        if (FirstStepOutOfReach(unit, new bool?[_problem.Steps]) is not { } step)
        {
            return null;
        }

        var why = unit.IsAvailableAt(step)
            ? $"{unit.Id} can be neither on nor off: its state before, its minimum times, its ramps and its limits "
                + "contradict each other. Check its 'mustRun', 'minDownHours', 'initialMw', 'startMw' and 'stopMw'."
            : $"{unit.Id} has to be off, as its maxMw is 0 or under its minMw, and it cannot stop in time. "
                + "Check its 'initialMw', 'rampDownMwPerHour', 'stopMw' and 'minUpHours'.";
        return _explain.At(step, unit.Balance, "commitment", shortMw: 0, why) with { UnitId = unit.Id, HasStuckUnit = true };
    }

    /// <summary>A unit that cannot keep the states that demand leaves it.</summary>
    private Infeasibility? Cornered(Unit unit, bool?[] states)
    {
        if (Array.TrueForAll(states, state => state is null) || FirstStepOutOfReach(unit, states) is not { } step)
        {
            return null;
        }

        var why = $"{unit.Id} cannot be on whenever demand needs it, and off whenever there is no room for its minimum. "
            + "Its minimum times, or the limits of its starts and stops, are in the way. Ease those, or add storage.";
        return _explain.At(step, unit.Balance, "commitment", shortMw: 0, why) with { UnitId = unit.Id };
    }

    /// <summary>The first step up to which a unit that may be off has no schedule with some states.</summary>
    private int? FirstStepOutOfReach(Unit unit, bool?[] states)
    {
        if (unit is not Generator { Commitment: not null } generator)
        {
            return null;
        }

        return Fails(_problem.Steps) ? FirstFailing(_problem.Steps, Fails) - 1 : null;

        bool Fails(int steps)
        {
            var response = new CommittedResponse(generator.Slice(0, steps), _problem.StepHours);
            return double.IsInfinity(response.Solve(new double[steps], required: states.AsSpan(0, steps)));
        }
    }

    private Infeasibility? FirstFailureOfOneStep() => Enumerable.Range(0, _problem.Steps)
        .Select(step => DemandBetweenChoices(step) ?? NoRoomForReserve(step))
        .FirstOrDefault(failure => failure is not null);

    private Infeasibility? DemandBetweenChoices(int step)
    {
        if (_choices.MissBetweenChoices(step, allowance.Mw) is not { } miss)
        {
            return null;
        }

        var demandMw = _problem.DemandMw[miss.Balance * _problem.Steps + step];
        var why = $"no choice of units gives the demand of {demandMw:0.###} MW. The nearest is {Describe(miss.ShortMw)}, "
            + "since a unit is either off or above its minimum. Lower some minMw, or add storage.";
        return _explain.At(step, miss.Balance, "commitment", miss.ShortMw, why) with { BalanceId = scenario.Balances[miss.Balance].Id };
    }

    private Infeasibility? NoRoomForReserve(int step)
    {
        if (_problem.ReserveMw.IsEmpty)
        {
            return null;
        }

        var mostMw = _choices.MostReserveMw(step);
        var shortMw = _problem.ReserveMw[step] - mostMw;
        if (shortMw > allowance.Mw)
        {
            var why = $"reserve is {Figures.Amount(shortMw)} MW short of the {_problem.ReserveMw[step]:0.###} MW needed: "
                + $"with demand met, the units have room for {mostMw:0.###} MW. Add capacity, or lower the reserve.";
            return _explain.At(step, balance: 0, "reserve", shortMw, why);
        }

        return null;
    }

    /// <summary>Has the reference solver look for a failure within the first steps.</summary>
    private Infeasibility? Probe(int steps)
    {
        if (steps == 0 || _probe.Ask(steps) is not { IsInfeasible: true } answer)
        {
            return null;
        }

        steps = FirstFailing(steps, fewer =>
        {
            var shorter = _probe.Ask(fewer);
            answer = shorter is { IsInfeasible: true } ? shorter : answer;
            return shorter is { IsInfeasible: true };
        });
        var isReserve = !_problem.ReserveMw.IsEmpty && _probe.Ask(steps, Relaxation.NoReserve) is not { IsInfeasible: true };
        var why = isReserve
            ? $"the reserve cannot be held: to hold it until then, supply would have to be at least {Describe(answer.ProvenMw)} in all. "
                + "Ramps limit what a unit can give as reserve. Raise some, or lower the reserve."
            : $"no commitment meets demand: until then, supply is at least {Describe(answer.ProvenMw)} in all. "
                + "Minimum times, ramps and the limits of starts and stops are in the way. Ease some, or add storage.";
        return _explain.At(steps - 1, balance: 0, isReserve ? "reserve" : "commitment", answer.ProvenMw, why);
    }

    private static Infeasibility? Earliest(IEnumerable<Infeasibility?> failures) =>
        failures.OfType<Infeasibility>().MinBy(failure => failure.Step);

    private static string Describe(double shortMw) => $"{Figures.Amount(Math.Abs(shortMw))} MW {(shortMw > 0 ? "short" : "over")}";

    /// <summary>The fewest steps that fail, given that so many do.</summary>
    private static int FirstFailing(int steps, Predicate<int> fails)
    {
        for (var least = 1; least < steps;)
        {
            var middle = (least + steps) / 2;
            if (fails(middle))
            {
                steps = middle;
            }
            else
            {
                least = middle + 1;
            }
        }

        return steps;
    }
}
