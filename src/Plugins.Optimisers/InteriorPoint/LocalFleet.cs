namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// All the units in memory, in groups that cores can take one each. The groups depend on the problem alone and their totals are
/// added in order, so the result is the same on any number of cores.
/// </summary>
internal sealed class LocalFleet
{
    private const int MostGroups = 16;

    /// <summary>Units times steps below which a group is not worth handing to another core.</summary>
    private const int LeastWorkPerGroup = 2_500;

    /// <summary>A unit takes about as long over this many limits' rows as over one of its steps.</summary>
    private const int LimitRowsPerStepsWork = 10;

    /// <summary>Each group has a matrix of its own, and together they may hold this many numbers.</summary>
    private const int MostMatrixValues = 8_000_000;

    private readonly DispatchProblem _problem;
    private readonly SharedRows _limits;
    private readonly Heartbeat _heartbeat;
    private readonly Participant[] _units;
    private readonly Totals[] _groupTotals = new Totals[MostGroups];
    private RowLayout _layout;

    public LocalFleet(DispatchProblem problem, SharedRows limits, RowLayout layout, Heartbeat heartbeat)
    {
        _problem = problem;
        _heartbeat = heartbeat;
        _limits = limits;
        _layout = layout;
        _units = new Participant[problem.Units.Count];
        ForEachGroup((_, first, end) =>
        {
            for (var u = first; u < end; u++)
            {
                heartbeat.Beat();
                _units[u] = new(problem.Units[u], layout, problem.StepHours);
            }
        });
        Join(layout);
    }

    public double[] ScheduleMw()
    {
        var scheduleMw = new double[_units.Length * _problem.Steps];
        ForEachGroup((_, first, end) =>
        {
            for (var u = first; u < end; u++)
            {
                _units[u].CopySchedule(scheduleMw.AsSpan(u * _problem.Steps, _problem.Steps));
            }
        });
        return scheduleMw;
    }

    public void Answer(Order order, Totals totals)
    {
        // All keep the point before the user can stop them: one that only some had kept would not balance.
        if (order.KeepsPoint)
        {
            Array.ForEach(_units, unit => unit.KeepPoint());
            order = order with { KeepsPoint = false };
        }

        if (order.Kind == OrderKind.Watch)
        {
            Join(_layout.With(order.Limits));
        }

        _groupTotals[0] = totals;
        var groups = ForEachGroup((group, first, end) =>
        {
            var own = _groupTotals[group] ??= new();
            own.Reset(order, _layout, movedRows: 0);
            for (var u = first; u < end; u++)
            {
                _heartbeat.Beat();
                _units[u].Answer(order, own);
            }
        });
        for (var group = 1; group < groups; group++)
        {
            totals.Add(_groupTotals[group]);
        }

        if (order.Kind == OrderKind.Survey)
        {
            _problem.DemandMw.CopyTo(totals.First);
        }
        else if (order.Kind == OrderKind.Move)
        {
            totals.Reset(order, _layout, _limits.IdleMw.Length);
            _limits.ActivityMw(PresentMw()).CopyTo(totals.First);
            Lanes.AddScaled(totals.First, -1, _limits.IdleMw);
        }
    }

    private double[] PresentMw()
    {
        var presentMw = new double[_limits.Units * _problem.Steps];
        for (var u = 0; u < _limits.Units; u++)
        {
            _units[u].PresentMw.CopyTo(presentMw.AsSpan(u * _problem.Steps));
        }

        return presentMw;
    }

    private void Join(RowLayout layout)
    {
        _layout = layout;
        var byConstraint = Array.ConvertAll(layout.Constraints, constraint =>
        {
            _heartbeat.Beat();
            return _limits.Weights(constraint);
        });
        for (var u = 0; u < _units.Length; u++)
        {
            // The unit that takes up spare reserve comes last, and is in no limit.
            var weights = new double[byConstraint.Length];
            for (var slot = 0; slot < weights.Length && u < _limits.Units; slot++)
            {
                weights[slot] = byConstraint[slot][u];
            }

            _units[u].Join(layout, weights);
        }
    }

    private int ForEachGroup(Action<int, int, int> work)
    {
        var workPerUnit = _problem.Steps + _layout.Limits.Length / LimitRowsPerStepsWork;
        var innerValues = _layout.IsSummed ? UpperTriangle.Length(_layout.InnerRows) : _layout.InnerRows;
        var valuesPerGroup = innerValues + _layout.BorderRows * _layout.Count;
        var groups = (int)Math.Min((long)_units.Length * workPerUnit / LeastWorkPerGroup, MostMatrixValues / valuesPerGroup);
        groups = 1 << int.Log2(Math.Clamp(Math.Min(groups, _units.Length), 1, MostGroups));
        Cores.Share(groups, group => work(group, group * _units.Length / groups, (group + 1) * _units.Length / groups));
        return groups;
    }
}
