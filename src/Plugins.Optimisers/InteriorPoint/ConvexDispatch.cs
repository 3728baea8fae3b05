namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>The interior-point method on a problem with no commitment left to choose, with every unit in this process.</summary>
internal sealed class ConvexDispatch
{
    private readonly DispatchProblem _problem;
    private readonly SharedRows _limits;
    private readonly LocalFleet _fleet;
    private readonly Coordinator _coordinator;

    public ConvexDispatch(DispatchProblem problem, double tolerance, Heartbeat heartbeat)
    {
        var hasReserve = !problem.ReserveMw.IsEmpty;
        var extended = hasReserve ? WithReserveAsBalance(problem) : problem;
        var balances = new RowLayout(problem.Steps, extended.DemandMw.Length, extended.Units.Count, copies: 1) { HasReserve = hasReserve };
        _problem = problem;
        _limits = SharedRows.Of(problem);
        var watched = new WatchedRows(_limits, problem.Units);
        var layout = balances.With(watched.Rows);
        _fleet = new LocalFleet(extended, _limits, layout, heartbeat);
        _coordinator = new Coordinator(layout, problem.StepHours, tolerance, watched, heartbeat);
    }

    /// <summary>Its own estimate, from above, of the least tolerance that its best point passes.</summary>
    public double Error => _coordinator.BestError;

    /// <summary>The best point so far.</summary>
    public Solution Current()
    {
        var scheduleMw = _fleet.ScheduleMw();
        var rows = _problem.DemandMw.Length;
        Array.Resize(ref scheduleMw, _problem.Units.Count * _problem.Steps);
        var solution = new Solution(scheduleMw, _coordinator.BalancePrices[..rows]) { ReservePrices = _coordinator.BalancePrices[rows..] };
        return _limits.WithPrices(solution, _coordinator.LimitPrices);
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
