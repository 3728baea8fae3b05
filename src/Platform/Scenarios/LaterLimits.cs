namespace EdpPlatform.Platform.Scenarios;

/// <summary>
/// Keeps a generator that may be off able to meet its own limits after a window. Being off is always safe. If it is on at the window's
/// end, it must be at an output from which it can go on, and in a run that is old enough by the time that it has to stop.
/// </summary>
internal sealed class LaterLimits
{
    /// <summary>A start is barred by a limit this far under the minimum, which is well clear of any rounding.</summary>
    private const double BarMw = 1;

    private readonly Generator _unit;
    private readonly SwitchingRules _rules;
    private readonly double _stepHours;

    /// <summary>For each step, the way on that stays on for longest; null where it cannot be on.</summary>
    private readonly Continuation?[] _longest;

    private LaterLimits(Generator unit, double stepHours)
    {
        _unit = unit;
        _rules = new SwitchingRules(unit, stepHours);
        _stepHours = stepHours;
        _longest = new Continuation?[Steps + 1];
        for (var step = Steps - 1; step >= 0; step--)
        {
            var limitsMw = unit.LimitsMw(step);
            _longest[step] = unit.IsAvailableAt(step) ? GoingOn(limitsMw, _longest[step + 1]) ?? Ending(limitsMw, step) : null;
        }
    }

    private int Steps => _unit.MinMw.Length;

    /// <summary>Null for a unit that has no commitment, or the same limits throughout.</summary>
    public static LaterLimits? Of(Unit unit, double stepHours) =>
        unit is Generator { Commitment: not null } generator && (Varies(generator.MinMw.AsSpan()) || Varies(generator.MaxMw.AsSpan()))
            ? new LaterLimits(generator, stepHours)
            : null;

    /// <summary>The unit over a window that begins at a step, held to the first way on that it has a schedule for.</summary>
    public Generator Narrow(Generator window, int firstStep)
    {
        var lastStep = firstStep + window.MinMw.Length - 1;
        if (lastStep == Steps - 1 || !window.IsAvailableAt(lastStep - firstStep))
        {
            return window;
        }

        var heldSteps = window.Commitment is { InitiallyOn: true } state ? _rules.StepsIn(state.MinUpHours - state.InitialHours) : 0;
        var choices = Continuations(window.LimitsMw(lastStep - firstStep), lastStep)
            .OfType<Continuation>()
            .Where(way => way.StopStep - firstStep >= heldSteps)
            .Select(way => HeldTo(way, window, firstStep));
        if (!_rules.Terms.MustRun && heldSteps < window.MinMw.Length)
        {
            choices = choices.Append(WithLastLimits(window, 0, 0, 0));
        }

        // With none, a forecast has misled it, and a later slice says so.
        return choices.FirstOrDefault(HasSchedule) ?? window;
    }

    /// <summary>An output that misses the way on by no more than the leeway, moved onto it.</summary>
    public double WithoutRounding(double mw, int step, double leewayMw)
    {
        var nearestMw = _longest[step] is { } way ? Math.Clamp(mw, way.MinMw, way.MaxMw) : mw;
        return Math.Abs(nearestMw - mw) <= leewayMw ? nearestMw : mw;
    }

    private static bool Varies(ReadOnlySpan<double> limitsMw) => limitsMw.ContainsAnyExcept(limitsMw[0]);

    private static Continuation? Between(double minMw, double maxMw, int stopStep) =>
        minMw <= maxMw + Generator.RoundingMw ? new Continuation(Math.Min(minMw, maxMw), maxMw, stopStep) : null;

    private static Generator WithLastLimits(Generator window, double minMw, double maxMw, double reachMw)
    {
        var last = window.MinMw.Length - 1;
        var narrowed = window.Narrowed(window.MinMw.SetItem(last, minMw), window.MaxMw.SetItem(last, maxMw));
        return narrowed with { ReachesMw = narrowed.ReachesMw.SetItem(last, reachMw) };
    }

    /// <summary>The longest, and then one for each step at which it could stop. Those matter where a rising minimum is out of reach.</summary>
    private IEnumerable<Continuation?> Continuations((double Min, double Max) limitsMw, int step)
    {
        yield return GoingOn(limitsMw, _longest[step + 1]);
        yield return Ending(limitsMw, step);
        for (var lastOn = step + 1; lastOn < Steps && _unit.IsAvailableAt(lastOn); lastOn++)
        {
            var way = Ending(_unit.LimitsMw(lastOn), lastOn);
            for (var earlier = lastOn - 1; earlier > step && way is not null; earlier--)
            {
                way = GoingOn(_unit.LimitsMw(earlier), way);
            }

            yield return GoingOn(limitsMw, way);
        }
    }

    private Continuation? GoingOn((double Min, double Max) limitsMw, Continuation? next) => next is { } way
        ? Between(Math.Max(limitsMw.Min, way.MinMw - _rules.UpMw), Math.Min(limitsMw.Max, way.MaxMw + _rules.DownMw), way.StopStep)
        : null;

    /// <summary>The way in which a step is the last that it is on.</summary>
    private Continuation? Ending((double Min, double Max) limitsMw, int step)
    {
        if (step == Steps - 1)
        {
            return new Continuation(limitsMw.Min, limitsMw.Max, StopStep: int.MaxValue);
        }

        return _rules.MustRunAt(step + 1) ? null : Between(limitsMw.Min, Math.Min(limitsMw.Max, _rules.StopLimitMw(limitsMw.Min)), step + 1);
    }

    private Generator HeldTo(Continuation way, Generator window, int firstStep)
    {
        var steps = window.MinMw.Length;
        var own = new SwitchingRules(window, _stepHours);
        var latestStart = way.StopStep - firstStep - _rules.UpSteps;
        var reachMw = own.ReachMw(steps - 1, starts: false, stops: way.StopStep == firstStep + steps);

        // Limits of exactly zero would mean an outage.
        var maxMw = Generator.LeavesRoomToRun(way.MinMw, way.MaxMw) ? way.MaxMw : Generator.RoundingMw;
        return WithLastLimits(window, way.MinMw, maxMw, reachMw) with
        {
            StartLimitsMw =
                [.. Enumerable.Range(0, steps).Select(step => step > latestStart ? window.MinMw[step] - BarMw : own.StartLimitMw(step))],
        };
    }

    private bool HasSchedule(Generator window) =>
        double.IsFinite(new CommittedResponse(window, _stepHours).Solve(new double[window.MinMw.Length]));

    /// <summary>The outputs at some step from which it can stay on until another, which is its first off.</summary>
    private readonly record struct Continuation(double MinMw, double MaxMw, int StopStep);
}
