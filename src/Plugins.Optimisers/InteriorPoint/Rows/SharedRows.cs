namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// The constraints of several families, numbered as one list: constraint <c>c</c>'s step <c>t</c> is at <c>c * Steps + t</c>.
/// Threads may share it.
/// </summary>
internal sealed class SharedRows
{
    private readonly IRowFamily[] _families;
    private readonly (IRowFamily Family, int Place)[] _constraints;
    private readonly double[]?[] _weights;

    public SharedRows(IEnumerable<IRowFamily> families, int units, int steps)
    {
        _families = [.. families];
        _constraints = new (IRowFamily, int)[_families.Sum(family => family.Count)];
        var next = 0;
        foreach (var family in _families)
        {
            for (var place = 0; place < family.Count; place++)
            {
                _constraints[next++] = (family, place);
            }
        }

        _weights = new double[Count][];
        Units = units;
        Steps = steps;
        IdleMw = Count == 0 ? [] : ActivityMw(new double[units * steps]);
    }

    public int Count => _constraints.Length;

    public int Units { get; }

    public int Steps { get; }

    /// <summary>Every row's sum with all units at zero.</summary>
    public double[] IdleMw { get; }

    /// <summary>A problem's families that sum outputs, but for the balances, which come first and which a solver holds itself.</summary>
    public static SharedRows Of(DispatchProblem problem) =>
        new(problem.RowFamilies().Skip(1).Where(family => family.Summand == Summand.Output), problem.Units.Count, problem.Steps);

    public bool IsLazy(int constraint) => _constraints[constraint].Family.IsLazy;

    public bool SpansHorizon(int constraint) => _constraints[constraint].Family.SpansHorizon(_constraints[constraint].Place);

    public double PenaltyPrice(int constraint) => _constraints[constraint].Family.PenaltyPrice(_constraints[constraint].Place);

    public (double Min, double Max) BoundsMw(int constraint, int step) =>
        _constraints[constraint].Family.BoundsMw(_constraints[constraint].Place, step);

    /// <summary>One for each unit. They are kept, since a line's PTDFs take a solve of the network.</summary>
    public double[] Weights(int constraint) =>
        _weights[constraint] ??= _constraints[constraint].Family.Weights(_constraints[constraint].Place);

    /// <summary>Every row's sum under a schedule, in a new array.</summary>
    public double[] ActivityMw(ReadOnlySpan<double> scheduleMw)
    {
        double[] activityMw = [];
        foreach (var family in _families)
        {
            var ownMw = family.ActivityMw(scheduleMw);
            activityMw = activityMw.Length == 0 ? ownMw : [.. activityMw, .. ownMw];
        }

        return activityMw;
    }

    /// <summary>Hands each family its multipliers. A constraint that spans the horizon is listed once, at any step.</summary>
    public Solution WithPrices(Solution solution, IEnumerable<RowPrice> prices)
    {
        foreach (var family in _families)
        {
            solution = solution.WithPrices(family, PricesIn(family, prices));
        }

        return solution;
    }

    private IEnumerable<RowPrice> PricesIn(IRowFamily family, IEnumerable<RowPrice> prices)
    {
        foreach (var (constraint, ownStep, price) in prices)
        {
            var (owner, place) = _constraints[constraint];
            var (firstStep, lastStep) = SpansHorizon(constraint) ? (0, Steps - 1) : (ownStep, ownStep);
            for (var step = firstStep; step <= lastStep && ReferenceEquals(owner, family); step++)
            {
                yield return new RowPrice(place, step, price);
            }
        }
    }
}
