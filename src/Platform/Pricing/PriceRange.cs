using System.Diagnostics;
using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Pricing;

/// <summary>
/// All the multipliers that prove one optimal schedule. Moves that can be reversed give equations, which most often leave just the
/// solver's own. Whatever those leave free, the other moves bound.
/// </summary>
internal sealed class PriceRange
{
    /// <summary>A small unit is at a limit only when within this many tolerances of it, as a share of its own range.</summary>
    private const double TolerancesOfOwnRange = 100;

    /// <summary>
    /// Ties between steps are followed this far, which covers a day of quarter hours. On a longer horizon the reach shrinks, so that
    /// steps times reach stays under the next figure and the pricing stays cheaper than the solve.
    /// </summary>
    private const int MostReachSteps = 100;
    private const int LeastReachSteps = 8;
    private const int MostStepsTimesReach = 10_000;

    private readonly DispatchProblem _problem;
    private readonly Solution _solution;
    private readonly double _tolerance;
    private readonly double _allowedMw;
    private readonly int _reachSteps;
    private readonly Polyhedron _region;
    private readonly Dictionary<(Place Place, int Step), Combination> _freeChanges = [];

    /// <summary>Each unknown in terms of those that are free; null when none is.</summary>
    private readonly Combination[]? _inFreeTerms;

    public PriceRange(DispatchProblem problem, GridLines? lines, Solution solution, double tolerance)
    {
        _problem = problem;
        _solution = solution;
        _tolerance = tolerance;
        _allowedMw = tolerance * Auditor.PeakDemandMw(problem);
        _reachSteps = Math.Clamp(MostStepsTimesReach / problem.Steps, LeastReachSteps, MostReachSteps);
        _region = new Polyhedron(_reachSteps);
        Multipliers = new Multipliers(problem, lines, solution, _allowedMw);
        _inFreeTerms = SolveEquations();
        if (_inFreeTerms is not null)
        {
            BoundByUnits();
            BoundByLines(_inFreeTerms);
        }
    }

    public Multipliers Multipliers { get; }

    public bool IsOnePoint => _inFreeTerms is null;

    /// <summary>Whether some price of a balance may differ from the solver's at a step.</summary>
    public bool IsOpen(int balance, int step) =>
        _inFreeTerms is not null
        && (!_inFreeTerms[balance * _problem.Steps + step].IsEmpty
            || Multipliers.FullLinesAt(step).Any(line => !_inFreeTerms[line.Unknown].IsEmpty));

    /// <summary>How far the price at a place can rise, or with a direction of -1 fall.</summary>
    public double Reach(Place place, int step, int direction) => _region.Reach(InFreeTerms(Multipliers.ChangeAt(place, step)), direction);

    /// <summary>How far the size of a line's price can rise or fall.</summary>
    public double Reach(FullLine line, int direction) =>
        _region.Reach(InFreeTerms(Combination.Of(line.Unknown, line.Direction)), direction);

    private Combination[]? SolveEquations()
    {
        var elimination = new Elimination(Multipliers.Unknowns);
        List<Combination> overSeveralSteps = [];
        for (var unit = 0; unit < _problem.Units.Count && !elimination.LeavesNoneFree; unit++)
        {
            foreach (var move in MovesOf(unit).TwoWay())
            {
                var earnings = new Combination();
                foreach (var nudge in move)
                {
                    earnings.Add(Multipliers.ChangeAt(Multipliers.PlaceOf(unit), nudge.Step), nudge.Mw);
                }

                if (move.Length == 1)
                {
                    elimination.Add(earnings);
                }
                else
                {
                    overSeveralSteps.Add(earnings);
                }
            }
        }

        // These come last, which keeps the elimination sparse.
        foreach (var earnings in overSeveralSteps.TakeWhile(_ => !elimination.LeavesNoneFree))
        {
            elimination.Add(earnings);
        }

        return elimination.LeavesNoneFree ? null : elimination.Solve();
    }

    private void BoundByUnits()
    {
        var isOpenRow = new bool[_problem.DemandMw.Length];
        for (var row = 0; row < isOpenRow.Length; row++)
        {
            isOpenRow[row] = IsOpen(row / _problem.Steps, row % _problem.Steps);
        }

        for (var unit = 0; unit < _problem.Units.Count; unit++)
        {
            var place = Multipliers.PlaceOf(unit);
            var moves = MovesOf(unit);
            foreach (var move in moves.OneWay(step => isOpenRow[Multipliers.RowOf(place, step)]))
            {
                Bound(place, moves, move);
            }
        }
    }

    /// <summary>A move may come to earn no more than it loses now.</summary>
    private void Bound(Place place, UnitMoves moves, Nudge[] move)
    {
        var earnings = new Combination();
        foreach (var nudge in move)
        {
            earnings.Add(FreeChangeAt(place, nudge.Step), nudge.Mw);
        }

        if (!earnings.IsEmpty)
        {
            var loss = move.Sum(nudge => moves.Cost(nudge) - nudge.Mw * Multipliers.PriceAt(place, nudge.Step));
            _region.Bound(earnings, Math.Max(0, loss));
        }
    }

    /// <summary>A line's price may fall to nothing, but not change its sign.</summary>
    private void BoundByLines(Combination[] inFreeTerms)
    {
        foreach (var line in Multipliers.FullLines)
        {
            var fall = new Combination();
            fall.Add(inFreeTerms[line.Unknown], -line.Direction);
            _region.Bound(fall, Math.Max(0, line.Direction * line.Multiplier.Price));
        }
    }

    private Combination FreeChangeAt(Place place, int step)
    {
        if (!_freeChanges.TryGetValue((place, step), out var change))
        {
            change = InFreeTerms(Multipliers.ChangeAt(place, step));
            _freeChanges[(place, step)] = change;
        }

        return change;
    }

    private Combination InFreeTerms(Combination sum)
    {
        var free = new Combination();
        foreach (var (unknown, weight) in sum.Weights)
        {
            free.Add(_inFreeTerms?[unknown] ?? new Combination(), weight);
        }

        return free;
    }

    private UnitMoves MovesOf(int index)
    {
        var unit = _problem.Units[index];
        var scheduleMw = _solution.ScheduleMw[(index * _problem.Steps)..((index + 1) * _problem.Steps)];
        var (minMw, maxMw) = unit.RangeMw;
        var nearMw = Math.Min(_allowedMw, TolerancesOfOwnRange * _tolerance * (maxMw - minMw));
        return unit switch
        {
            Storage store => new StorageMoves(store, scheduleMw, nearMw, _problem.StepHours, _reachSteps),
            Generator generator => new GeneratorMoves(generator, scheduleMw, nearMw, _problem.StepHours, _reachSteps),
            _ => throw new UnreachableException(),
        };
    }
}
