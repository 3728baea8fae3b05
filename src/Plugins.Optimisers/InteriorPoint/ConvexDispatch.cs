namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>The interior-point method on a problem with no commitment left to choose, with every unit in this process.</summary>
internal sealed class ConvexDispatch
{
    private readonly DispatchProblem _problem;
    private readonly LocalFleet _fleet;
    private readonly Coordinator _coordinator;

    public ConvexDispatch(DispatchProblem problem, double tolerance, Heartbeat heartbeat)
    {
        var hasReserve = !problem.ReserveMw.IsEmpty;
        var whole = hasReserve ? WithReserveAsBalance(problem) : problem;
        var balances = new RowLayout(whole.Steps, whole.DemandMw.Length, whole.Units.Count, copies: 1) { HasReserve = hasReserve };
        _problem = problem;
        _fleet = new LocalFleet(whole, balances, heartbeat);
        var lines = problem.Lines is { } limits ? new WatchedLines(limits.LimitsMw, _fleet.IdleFlowsMw, problem.Steps) : null;
        _coordinator = new Coordinator(balances, problem.StepHours, tolerance, lines, heartbeat);
    }

    /// <summary>Its own estimate, from above, of the least tolerance that its best point passes.</summary>
    public double Error => _coordinator.BestError;

    /// <summary>The best point so far.</summary>
    public Solution Current()
    {
        var scheduleMw = _fleet.ScheduleMw();
        var rows = _problem.DemandMw.Length;
        Array.Resize(ref scheduleMw, _problem.Units.Count * _problem.Steps);
        return new Solution(scheduleMw, _coordinator.BalancePrices[..rows])
        {
            LinePrices = _coordinator.LinePrices,
            ReservePrices = _coordinator.BalancePrices[rows..],
        };
    }

    /// <summary>Runs the method for as long as the caller reads on. It gives the number of each iteration that ends.</summary>
    public IEnumerable<int> Iterations(ReadOnlyMemory<double> warmPrices)
    {
        foreach (var order in _coordinator.Orders(warmPrices))
        {
            _fleet.Answer(order, _coordinator.Totals);

            // A predictor follows once the last iteration's point has been weighed.
            if (order.Kind is OrderKind.Predict or OrderKind.Finish)
            {
                yield return _coordinator.Iterations;
            }
        }
    }

    /// <summary>Runs the method to its end, from a cold start.</summary>
    public void Solve()
    {
        foreach (var order in _coordinator.Orders(warmPrices: default))
        {
            _fleet.Answer(order, _coordinator.Totals);
        }
    }

    /// <summary>The need for reserve becomes one more balance, with a unit of its own that takes up what is to spare.</summary>
    private static DispatchProblem WithReserveAsBalance(DispatchProblem problem)
    {
        var givers = problem.Units.OfType<Generator>().Where(unit => unit.GivesReserve).ToList();
        var mostSpareMw = problem.ReserveMw.Select((neededMw, t) => neededMw + givers.Sum(unit => unit.ReachMw(t) - unit.MinMw[t]));
        var spare = new Generator
        {
            Id = "spare reserve",
            Balance = problem.DemandMw.Length / problem.Steps,
            MinMw = [.. mostSpareMw.Select(mw => -mw)],
            MaxMw = [.. new double[problem.Steps]],
            GivesReserve = false,
        };
        return problem with { Units = [.. problem.Units, spare], DemandMw = [.. problem.DemandMw, .. problem.ReserveMw] };
    }
}
