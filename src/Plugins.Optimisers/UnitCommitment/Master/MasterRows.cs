using System.Numerics;
using System.Runtime.CompilerServices;
using EdpPlatform.Plugins.InteriorPoint;

namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// The rows of the master problem, step by step: each balance, the reserve, and then the step's <see cref="SharedRows"/>. So whatever
/// covers consecutive steps has its entries side by side. Rows that span the horizon come last, as if in one more step. A row is either
/// an equation or must reach its target, so a constraint with two bounds has a row for each.
/// </summary>
internal sealed class MasterRows
{
    /// <summary>Relieving a step's worst violations often relieves the others.</summary>
    private const int MostJoiningPerStep = 3;

    private readonly DispatchProblem _problem;
    private readonly SharedRows _shared;
    private readonly int _balances;

    /// <summary>For each step, and then for the horizon, the bounds of shared constraints that have a row.</summary>
    private readonly Side[][] _sides;
    private readonly int[] _firstOfStep;
    private readonly int[] _firstSideOfStep;

    private MasterRows(DispatchProblem problem, SharedRows shared, Side[][] sides)
    {
        _problem = problem;
        _shared = shared;
        _balances = problem.DemandMw.Length / problem.Steps;
        _sides = sides;
        _firstOfStep = new int[sides.Length + 1];
        _firstSideOfStep = new int[sides.Length];
        List<(double TargetMw, bool IsExact, double PenaltyPrice)> rows = [];
        for (var step = 0; step < sides.Length; step++)
        {
            for (var balance = 0; balance < _balances && step != Horizon; balance++)
            {
                rows.Add((problem.DemandMw[balance * problem.Steps + step], true, double.PositiveInfinity));
            }

            if (HasReserve && step != Horizon)
            {
                rows.Add((problem.ReserveMw[step], false, double.PositiveInfinity));
            }

            _firstSideOfStep[step] = rows.Count;
            rows.AddRange(sides[step].Select(side => (side.TargetMw, side.IsExact, shared.PenaltyPrice(side.Constraint))));
            _firstOfStep[step + 1] = rows.Count;
        }

        TargetsMw = [.. rows.Select(row => row.TargetMw)];
        IsExact = [.. rows.Select(row => row.IsExact)];
        PenaltyPrices = [.. rows.Select(row => row.PenaltyPrice)];
    }

    public double[] TargetsMw { get; }

    /// <summary>False for a row that may be exceeded, whose price is then never negative.</summary>
    public bool[] IsExact { get; }

    /// <summary>The price at which the problem lets each row be broken; infinity for one that must hold.</summary>
    public double[] PenaltyPrices { get; }

    public int Count => TargetsMw.Length;

    /// <summary>Whether there is any constraint whose rows could join.</summary>
    public bool CanGrow => _shared.Count > 0;

    private bool HasReserve => !_problem.ReserveMw.IsEmpty;

    /// <summary>The step after the last, which holds the rows that span the horizon.</summary>
    private int Horizon => _problem.Steps;

    /// <summary>All the rows that are not lazy. If those are too many, every shared constraint is taken as lazy.</summary>
    public static MasterRows First(DispatchProblem problem, SharedRows shared, int mostRows)
    {
        var eager = Enumerable.Range(0, shared.Count).Where(constraint => !shared.IsLazy(constraint)).ToList();
        var sides = new Side[problem.Steps + 1][];
        for (var step = 0; step < sides.Length; step++)
        {
            sides[step] = [.. eager.Where(constraint => HasRowAt(shared, constraint, step)).SelectMany(own => SidesOf(shared, own, step))];
        }

        var rows = new MasterRows(problem, shared, sides);
        return rows.Count <= mostRows ? rows : new MasterRows(problem, shared, Array.ConvertAll<Side[], Side[]>(sides, _ => []));
    }

    /// <summary>The rows with those that a schedule violates most added; null when it violates none that is left out.</summary>
    public MasterRows? WithViolationsOf(double[] scheduleMw, double allowedMw)
    {
        var activityMw = _shared.ActivityMw(scheduleMw);
        var sides = new Side[_sides.Length][];
        for (var step = 0; step < sides.Length; step++)
        {
            var joining = Violations(activityMw, step, allowedMw)
                .OrderByDescending(violation => violation.Share)
                .Take(MostJoiningPerStep)
                .Select(violation => SidesOf(_shared, violation.Constraint, step).First(side => side.Opposes(violation.ExcessMw)));
            sides[step] = [.. _sides[step], .. joining];
        }

        var wider = new MasterRows(_problem, _shared, sides);
        return wider.Count > Count ? wider : null;
    }

    /// <summary>Prices of rows that these have grown from. A row that has joined since has none.</summary>
    public RowPrices Carried(RowPrices prices)
    {
        var values = Lanes.Series(Count);
        for (var step = 0; step < _sides.Length; step++)
        {
            var theirs = prices.Rows._firstOfStep;
            prices.Values.AsSpan(theirs[step]..theirs[step + 1]).CopyTo(values.AsSpan(_firstOfStep[step]));
        }

        return new RowPrices(this, values);
    }

    /// <summary>The rows' prices, with each balance's given and all others zero.</summary>
    public RowPrices WithEnergyPrices(ReadOnlySpan<double> prices)
    {
        var values = Lanes.Series(Count);
        for (var row = 0; row < prices.Length; row++)
        {
            values[_firstOfStep[row % _problem.Steps] + row / _problem.Steps] = prices[row];
        }

        return new RowPrices(this, values);
    }

    /// <summary>What a MW of a unit's output earns at a step.</summary>
    public double PriceOf(int unit, int balance, int step, double[] prices)
    {
        var price = prices[_firstOfStep[step] + balance];
        price = WithSidesOf(step, price);
        return WithSidesOf(Horizon, price);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double WithSidesOf(int own, double sum)
        {
            var sides = _sides[own];
            for (var place = 0; place < sides.Length; place++)
            {
                sum += prices[_firstSideOfStep[own] + place] * sides[place].Sign * sides[place].Weights[unit];
            }

            return sum;
        }
    }

    public double ReservePriceOf(int step, double[] prices) => HasReserve ? prices[_firstOfStep[step] + _balances] : 0;

    /// <summary>What an offer adds to the rows, from the first to which it adds anything to the last.</summary>
    public (int FirstRow, double[] Entries) EntriesOf(Offer offer)
    {
        var (units, firstStep, steps) = (offer.Bidder.Units, offer.Bidder.FirstStep, offer.Bidder.Steps);
        var (first, end) = offer.ActiveSteps();
        var firstRow = _firstOfStep[firstStep + first] / Vector<double>.Count * Vector<double>.Count;
        var endRow = CountsOverHorizon(units) ? Count : _firstOfStep[firstStep + end];
        var entries = Lanes.Series(endRow - firstRow);
        for (var place = 0; place < units.Length; place++)
        {
            var balance = _problem.Units[units[place]].Balance;
            double totalMw = 0;
            for (var own = first; own < end; own++)
            {
                var mw = offer.Mw[place * steps + own];
                entries[_firstOfStep[firstStep + own] - firstRow + balance] += mw;
                AddToSides(firstStep + own, units[place], mw);
                totalMw += mw;
            }

            if (endRow == Count)
            {
                AddToSides(Horizon, units[place], totalMw);
            }
        }

        for (var own = first; own < end && HasReserve; own++)
        {
            entries[_firstOfStep[firstStep + own] - firstRow + _balances] = offer.ReserveMw[own];
        }

        return (firstRow, entries);

        void AddToSides(int step, int unit, double mw)
        {
            var sides = _sides[step];
            for (var place = 0; place < sides.Length; place++)
            {
                entries[_firstSideOfStep[step] - firstRow + place] += sides[place].Sign * sides[place].Weights[unit] * mw;
            }
        }
    }

    /// <summary>A schedule with the rows' prices, as the host takes them.</summary>
    public Solution SolutionAt(double[] prices, double[] scheduleMw)
    {
        var steps = Enumerable.Range(0, _problem.Steps).ToList();
        var energy = Enumerable.Range(0, _balances).SelectMany(_ => steps, (balance, step) => prices[_firstOfStep[step] + balance]);
        var solution = new Solution(scheduleMw, [.. energy])
        {
            ReservePrices = HasReserve ? [.. steps.Select(step => ReservePriceOf(step, prices))] : [],
        };
        return _shared.WithPrices(solution, Enumerable.Range(0, _sides.Length).SelectMany(step => MultipliersAt(step, prices)));
    }

    private static bool HasRowAt(SharedRows shared, int constraint, int step) => shared.SpansHorizon(constraint) == (step == shared.Steps);

    /// <summary>The rows that hold a constraint at a step, or over the horizon.</summary>
    private static IEnumerable<Side> SidesOf(SharedRows shared, int constraint, int step)
    {
        var (minMw, maxMw) = BoundsMw(shared, constraint, step);
        var idleMw = SumAt(shared, shared.IdleMw, constraint, step);
        var isExact = minMw == maxMw;
        if (double.IsFinite(minMw))
        {
            yield return new Side(constraint, Sign: 1, isExact, minMw - idleMw, shared.Weights(constraint));
        }

        if (double.IsFinite(maxMw) && !isExact)
        {
            yield return new Side(constraint, Sign: -1, isExact, idleMw - maxMw, shared.Weights(constraint));
        }
    }

    /// <summary>A row of the horizon bounds the sum of the steps, not their mean, so that its price is that of each step.</summary>
    private static (double Min, double Max) BoundsMw(SharedRows shared, int constraint, int step)
    {
        if (step < shared.Steps)
        {
            return shared.BoundsMw(constraint, step);
        }

        var (minMw, maxMw) = shared.BoundsMw(constraint, step: 0);
        return (shared.Steps * minMw, shared.Steps * maxMw);
    }

    private static double SumAt(SharedRows shared, double[] activityMw, int constraint, int step) =>
        step < shared.Steps ? activityMw[constraint * shared.Steps + step] : activityMw.Skip(constraint * shared.Steps).Take(step).Sum();

    /// <summary>The violated bounds that have no row, each with its excess as a share of the bound.</summary>
    private IEnumerable<(int Constraint, double ExcessMw, double Share)> Violations(double[] activityMw, int step, double allowedMw)
    {
        for (var constraint = 0; constraint < _shared.Count; constraint++)
        {
            if (!HasRowAt(_shared, constraint, step))
            {
                continue;
            }

            var (minMw, maxMw) = BoundsMw(_shared, constraint, step);
            var sumMw = SumAt(_shared, activityMw, constraint, step);
            var boundMw = Math.Clamp(sumMw, minMw, maxMw);
            var excessMw = sumMw - boundMw;
            if (Math.Abs(excessMw) > allowedMw && !IsHeld(constraint, step, excessMw))
            {
                yield return (constraint, excessMw, Math.Abs(excessMw / boundMw));
            }
        }
    }

    private bool IsHeld(int constraint, int step, double excessMw) =>
        Array.Exists(_sides[step], side => side.Constraint == constraint && side.Opposes(excessMw));

    private bool CountsOverHorizon(int[] units)
    {
        foreach (var side in _sides[Horizon])
        {
            foreach (var unit in units)
            {
                if (side.Weights[unit] != 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>A constraint's multiplier is the price of its upper bound less that of its lower.</summary>
    private IEnumerable<RowPrice> MultipliersAt(int step, double[] prices) =>
        _sides[step].Index()
            .AggregateBy(row => row.Item.Constraint, 0.0, (sum, row) => sum - row.Item.Sign * prices[_firstSideOfStep[step] + row.Index])
            .Where(multiplier => multiplier.Value != 0)
            .Select(multiplier => new RowPrice(multiplier.Key, step, multiplier.Value));

    /// <summary>One bound of a shared constraint: the sign times the units' weighted sum must reach the target, or equal it.</summary>
    private sealed record Side(int Constraint, int Sign, bool IsExact, double TargetMw, double[] Weights)
    {
        /// <summary>Whether it rules out a sum that is too high or, with a negative excess, too low.</summary>
        public bool Opposes(double excessMw) => IsExact || Sign * excessMw < 0;
    }
}

/// <summary>A price for each of some rows.</summary>
internal sealed record RowPrices(MasterRows Rows, double[] Values);
