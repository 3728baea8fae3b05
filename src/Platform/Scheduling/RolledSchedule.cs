using System.Diagnostics;
using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Pricing;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>The whole horizon's schedule and prices, as time slices fill them in.</summary>
internal sealed class RolledSchedule(DispatchProblem problem, RollingView view)
{
    private readonly double[] _scheduleMw = new double[problem.Units.Count * problem.Steps];
    private readonly bool[] _on = new bool[problem.HasCommitment ? problem.Units.Count * problem.Steps : 0];

    /// <summary>By the name of each further family, its rows' activity.</summary>
    private readonly Dictionary<string, double[]> _activityMw =
        problem.FurtherRows.ToDictionary(rows => rows.Name, rows => new double[rows.Count * problem.Steps]);

    // By the first step of the window that they came from; multipliers then by their family's name.
    private readonly Dictionary<string, RowPrice[]>?[] _multipliers = new Dictionary<string, RowPrice[]>[problem.Steps];
    private readonly PriceCorrections?[] _corrections = new PriceCorrections[problem.Steps];

    /// <summary>The steps that are committed so far.</summary>
    public int Steps { get; private set; }

    public PriceCorrections PriceCorrections => new(
        [.. _corrections.SelectMany(corrections => corrections?.Places ?? [])],
        [.. _corrections.SelectMany(corrections => corrections?.Lines ?? [])]);

    /// <summary>The steps so far, as a solution of the problem of that many.</summary>
    public Solution SolutionOf(DispatchProblem opening)
    {
        var solution = new Solution(Committed(_scheduleMw), Prices: []) { On = Committed(_on) };
        foreach (var family in opening.RowFamilies())
        {
            List<RowPrice> multipliers = [];
            Array.ForEach(_multipliers, ofWindow => multipliers.AddRange(ofWindow?.GetValueOrDefault(family.Name) ?? []));
            solution = solution.WithPrices(family, multipliers);
        }

        return solution;
    }

    /// <summary>A window whose budgets are shares of what the steps before it have left.</summary>
    public Phase WithBudgetsShared(Phase window) =>
        window.WithRows(window.Lines, window.FurtherRows.Select(rows => rows.After(_activityMw[rows.Name])));

    /// <summary>Takes over the first steps of a window's solution, in place of what that window committed before.</summary>
    public void Commit(Solution solution, PriceCorrections corrections, Phase window, int steps)
    {
        var first = window.FirstStep;
        CopySteps(solution.ScheduleMw, window, steps, _scheduleMw);
        foreach (var rows in window.FurtherRows)
        {
            CopySteps(rows.ActivityMw(solution.ScheduleMw), window, steps, _activityMw[rows.Name]);
        }

        // The step beyond is only a plan, which the next window replaces.
        CopySteps(_on.Length > 0 ? solution.On : [], window, Math.Min(steps + 1, window.Problem.Steps), _on);
        _multipliers[first] = window.Problem.RowFamilies().ToDictionary(family => family.Name, MultipliersOf);
        var places = corrections.Places.Where(price => price.Step < steps).Select(price => price with { Step = first + price.Step });
        var lines = corrections.Lines.Where(price => price.Step < steps).Select(price => price with { Step = first + price.Step });
        _corrections[first] = new PriceCorrections([.. places], [.. lines]);
        Steps = first + steps;

        RowPrice[] MultipliersOf(IRowFamily family)
        {
            var committed = Array.FindAll(solution.PricesOf(family), price => price.Step < steps);
            return Array.ConvertAll(committed, price => price with { Step = first + price.Step });
        }
    }

    /// <summary>The units as a slice's first step leaves them.</summary>
    public Unit[] UnitsAfter(Slice slice, double allowedMw)
    {
        var step = slice.FirstStep;
        Unit[] after = [.. slice.Units.Select((unit, index) => After(unit, index, step, _scheduleMw[index * problem.Steps + step]))];
        if (_on.Length == 0 || problem.ReserveMw.IsEmpty)
        {
            return after;
        }

        foreach (var index in OwingReserve(step, slice.Window.Problem.Units, allowedMw))
        {
            if (after[index] is Generator { Commitment: { } terms } unit)
            {
                after[index] = unit with { Commitment = terms with { StaysOnForFirstStep = true } };
            }
        }

        return after;
    }

    /// <summary>
    /// A unit that stops gives less reserve in its last step. These are the units that cannot, since a committed step needs theirs.
    /// </summary>
    private List<int> OwingReserve(int step, IReadOnlyList<Unit> unitsOfWindow, double allowedMw)
    {
        var spareMw = allowedMw - problem.ReserveMw[step];
        List<(int Unit, double LostMw)> losses = [];
        foreach (var (index, unit) in unitsOfWindow.Index())
        {
            if (unit is not Generator generator)
            {
                continue;
            }

            var place = index * problem.Steps + step;
            var now = generator.Slice(0, 1);
            var decided = now.Commitment is null ? now : now.WithCommitmentFixed([_on[place]], problem.StepHours);
            var givenMw = decided.ReserveMw([_scheduleMw[place]], 0, problem.StepHours);
            spareMw += givenMw;

            var reachMw = _scheduleMw[place] + givenMw;
            var stopMw = now.Commitment?.StopMw ?? double.PositiveInfinity;
            if (givenMw > 0 && reachMw > stopMw)
            {
                losses.Add((index, Math.Min(reachMw - stopMw, givenMw)));
            }
        }

        // Those that plan to stop get the first claim on what is to spare.
        var claims = losses.OrderBy(loss => _on[loss.Unit * problem.Steps + step + 1]).ThenBy(loss => loss.LostMw);
        List<int> owing = [];
        foreach (var (unit, lostMw) in claims)
        {
            spareMw -= lostMw;
            if (spareMw < 0)
            {
                owing.Add(unit);
            }
        }

        return owing;
    }

    private Unit After(Unit unit, int index, int step, double mw) => unit switch
    {
        Storage store => store with { InitialMwh = StoragePath.Of(store, [mw], problem.StepHours).EnergyMwh[0] },
        Generator { Commitment: { } terms } generator => After(generator, terms, index, step, mw),
        Generator generator when generator.IsOnAt(step) => generator with { InitialMw = WithinLimits(generator, index, step, mw) },
        Generator generator => generator with { InitialMw = null },
        _ => throw new UnreachableException(),
    };

    private Generator After(Generator unit, Commitment terms, int index, int step, double mw)
    {
        var isOn = _on[index * problem.Steps + step];
        var realMinMw = problem.Units[index].LimitsMw(step).Min;
        var stopLimitMw = SwitchingCheck.StopLimitMw(unit, terms, realMinMw, problem.StepHours);
        var isTooHighToStop = isOn && mw > stopLimitMw + UnitCheck.Leeway;

        // A dispatch that means to stop may end a rounding error above its limit.
        var (minMw, maxMw) = LimitsMw(unit, index, step);
        var mostMw = isTooHighToStop ? maxMw : Math.Max(minMw, stopLimitMw);
        var exactMw = view.LaterLimits[index]?.WithoutRounding(mw, step, UnitCheck.Leeway) ?? mw;
        return unit with
        {
            InitialMw = isOn ? Math.Clamp(exactMw, minMw, mostMw) : null,
            Commitment = terms with
            {
                InitiallyOn = isOn,
                InitialHours = HoursInStateBefore(terms, isOn) + problem.StepHours,
                StaysOnForFirstStep = isTooHighToStop,
                MinMwBefore = realMinMw,
            },
        };
    }

    private static double HoursInStateBefore(Commitment terms, bool isOn)
    {
        // A unit with no state before has been as it is for ever.
        if (terms.InitiallyOn is not { } wasOn)
        {
            return double.PositiveInfinity;
        }

        return isOn == wasOn ? terms.InitialHours : 0;
    }

    /// <summary>Under a forecast, a window's unit has the expected limits, and the horizon's has the actual ones.</summary>
    private (double Min, double Max) LimitsMw(Unit unit, int index, int step) =>
        (view.Forecast is null ? unit : problem.Units[index]).LimitsMw(step);

    private double WithinLimits(Unit unit, int index, int step, double mw)
    {
        var (minMw, maxMw) = LimitsMw(unit, index, step);
        return Math.Clamp(mw, minMw, maxMw);
    }

    private T[] Committed<T>(T[] ofHorizon) =>
        Steps == problem.Steps ? ofHorizon : [.. ofHorizon.Chunk(problem.Steps).SelectMany(series => series[..Steps])];

    private void CopySteps<T>(T[] ofWindow, Phase window, int steps, T[] ofHorizon)
    {
        var windowSteps = window.Problem.Steps;
        for (var series = 0; series < ofWindow.Length / windowSteps; series++)
        {
            ofWindow.AsSpan(series * windowSteps, steps).CopyTo(ofHorizon.AsSpan(series * problem.Steps + window.FirstStep));
        }
    }
}
