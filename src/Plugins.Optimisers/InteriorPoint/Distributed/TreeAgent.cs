using System.Diagnostics;

namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// One agent of the distributed method. It answers the same orders with the same mathematics as a unit of <c>central</c>; the sums
/// are added on their way up the tree, and the elected root is the coordinator. An order travels behind the best prices so far.
/// </summary>
internal sealed class TreeAgent : IAgent
{
    private readonly AgentContext _context;
    private readonly Participant _unit;
    private readonly Election _election;
    private readonly TreeLinks _links;
    private readonly double[] _scheduleMw;
    private readonly double[] _prices;
    private Totals _totals = new();

    private RowLayout _layout;
    private bool _hasStarted;

    // Only the root has these.
    private Coordinator? _coordinator;
    private IEnumerator<Order>? _orders;

    public TreeAgent(AgentContext context)
    {
        _context = context;
        _layout = new RowLayout(context.Steps, context.Rows, context.Hints.AgentCount, copies: context.Hints.AgentCount);
        _unit = new Participant(context.Unit, _layout, context.StepHours);
        _election = new Election(context);
        _links = new TreeLinks(context, _election);
        _scheduleMw = new double[context.Steps];
        _prices = context.FirstPrices();
    }

    public ReadOnlySpan<double> ScheduleMw => _scheduleMw;

    public ReadOnlySpan<double> Prices => _prices;

    public IReadOnlyList<LinePrice> LinePrices =>
        Array.ConvertAll(_coordinator?.LimitPrices ?? [], row => new LinePrice(row.Constraint, row.Step, row.Price));

    public IReadOnlyDictionary<string, double> Readings =>
        _coordinator is null ? [] : new Dictionary<string, double> { ["iterations"] = _coordinator.Iterations };

    /// <summary>Whether the last order has reached it.</summary>
    public bool HasFinished { get; private set; }

    private ReadOnlySpan<double> Ptdfs => _context.Lines is { } lines ? lines.TransferFactors.AsSpan() : [];

    public void Step(IMailbox mail)
    {
        var fromParent = _links.NextOrder(mail.Inbox);
        if (IsSound(fromParent))
        {
            CarryOut(fromParent.ToArray());
        }

        // The first order is what tells an agent that the election is over.
        if (_links.Number > 0)
        {
            _links.Gather(mail.Inbox, _totals, _layout);
        }
        else if (!WinsElection(mail))
        {
            return;
        }

        if (_links.HasAllAnswers)
        {
            GiveNextOrder();
        }

        _links.Send(mail, _totals);
    }

    /// <summary>False for no order, and for one so garbled on its way that it fits neither the problem nor this unit's state.</summary>
    private bool IsSound(ReadOnlySpan<double> content)
    {
        if (content.Length < _prices.Length + Order.HeaderLength || Order.Read(content[_prices.Length..]) is not { } order)
        {
            return false;
        }

        var lineCount = Ptdfs.Length;
        return order.Kind switch
        {
            OrderKind.Survey => true,
            OrderKind.Start => order.Rows.Length == _layout.Count,
            OrderKind.Watch => _hasStarted
                && order.Rows.Length == _context.Rows + order.Limits.Length
                && Array.TrueForAll(order.Limits, row => (uint)row.Constraint < lineCount && (uint)row.Step < _context.Steps),
            OrderKind.Predict or OrderKind.Correct => _hasStarted && order.Rows.Length == _layout.Count,
            _ => _hasStarted,
        };
    }

    private bool WinsElection(IMailbox mail)
    {
        _election.Hear(mail.Inbox);
        if (!_election.HasWon)
        {
            _election.Tell(mail);
            return false;
        }

        var lines = new SharedRows(_context.Lines is { } own ? [new OwnLineRows(own)] : [], units: 1, _context.Steps);
        var watched = new WatchedRows(lines, [_context.Unit]);
        _coordinator = new Coordinator(_layout, _context.StepHours, _context.Tolerance, watched, heartbeat: null);
        _totals = _coordinator.Totals;
        _orders = _coordinator.Orders(_context.WarmStart?.Prices.AsMemory() ?? default).GetEnumerator();
        return true;
    }

    private void GiveNextOrder()
    {
        if (_coordinator is null || _orders is null || !_orders.MoveNext())
        {
            return;
        }

        var content = new double[_prices.Length + _orders.Current.Length];
        _coordinator.BalancePrices.CopyTo(content, 0);
        _orders.Current.Write(content.AsSpan(_prices.Length));
        CarryOut(content);
    }

    private void CarryOut(double[] content)
    {
        var order = Order.Read(content.AsSpan(_prices.Length)) ?? throw new UnreachableException();
        _links.PassDown(content);
        HasFinished = order.Kind == OrderKind.Finish;
        _hasStarted |= order.Kind == OrderKind.Start;
        if (order.Kind == OrderKind.Watch)
        {
            _layout = _layout.With(order.Limits);
            _unit.Join(_layout, Array.ConvertAll(_layout.Constraints, line => Ptdfs[line]));
        }

        _totals.Reset(order, _layout, movedRows: Ptdfs.Length * _context.Steps);
        _unit.Answer(order, _totals);
        if (order.KeepsPoint)
        {
            KeepPoint(content.AsSpan(0, _prices.Length));
        }

        if (order.Kind == OrderKind.Survey)
        {
            _context.DemandShareMw.CopyTo(_totals.First);
        }
        else if (order.Kind == OrderKind.Move)
        {
            OwnLineRows.AddFlows(Ptdfs, _unit.PresentMw, _totals.First);
        }
    }

    // Garbled steps can take a unit past its bounds, where the method's numbers are no longer finite.
    private void KeepPoint(ReadOnlySpan<double> prices)
    {
        var scheduleMw = new double[_scheduleMw.Length];
        _unit.CopySchedule(scheduleMw);
        if (Lanes.AreFinite(scheduleMw) && Lanes.AreFinite(prices))
        {
            scheduleMw.CopyTo(_scheduleMw, 0);
            prices.CopyTo(_prices);
        }
    }
}
