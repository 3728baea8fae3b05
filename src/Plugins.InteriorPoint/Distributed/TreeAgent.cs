namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// One agent of the distributed method. It answers the same orders with the same mathematics as a unit of <c>central</c>; the sums
/// are added on their way up the tree, and the elected root is the coordinator.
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
    private Coordinator? _coordinator;
    private IEnumerator<Order>? _orders;
    private int _rows;

    public TreeAgent(AgentContext context)
    {
        (_context, _unit, _election) = (context, new(context.Unit, context.Steps, context.StepHours, context.FirstOwnRow), new(context));
        (_links, _scheduleMw, _prices, _rows) = (new(context, _election), new double[context.Steps], context.FirstPrices(), context.Rows);
    }

    public ReadOnlySpan<double> ScheduleMw => _scheduleMw;

    public ReadOnlySpan<double> Prices => _prices;

    public IReadOnlyList<LinePrice> LinePrices => _coordinator?.LinePrices ?? [];

    public IReadOnlyDictionary<string, double> Readings => _coordinator is null ? [] : new Dictionary<string, double> { ["iterations"] = _coordinator.Iterations };

    public void Step(IMailbox mail)
    {
        if (_links.NextOrder(mail.Inbox) is [_, ..] content)
        {
            CarryOut(content.ToArray());
        }

        if (_links.Number > 0)
        {
            _links.Gather(mail.Inbox, _totals);
        }
        else if (!HoldElection(mail))
        {
            return;
        }

        if (_coordinator is not null && _links.HasAllAnswers && _orders?.MoveNext() == true)
        {
            // The best prices so far go down with every order.
            var next = new double[_prices.Length + _orders.Current.Length];
            _coordinator.BalancePrices.CopyTo(next, 0);
            _orders.Current.Write(next.AsSpan(_prices.Length));
            CarryOut(next);
        }

        _links.Send(mail, _totals);
    }

    private bool HoldElection(IMailbox mail)
    {
        _election.Hear(mail.Inbox);
        if (!_election.HasWon)
        {
            _election.Tell(mail);
            return false;
        }

        var lines = _context.Lines is { } own ? new WatchedLines(own.LimitsMw, own.IdleFlowsMw, _context.Steps) : null;
        _coordinator = new(_context.Rows, _context.StepHours, _context.Tolerance, lines);
        (_totals, _orders) = (_coordinator.Totals, _coordinator.Orders(_context.WarmStart?.Prices.AsMemory() ?? default).GetEnumerator());
        return true;
    }

    private void CarryOut(double[] content)
    {
        _links.PassDown(content);
        var order = Order.Read(content.AsSpan(_prices.Length));
        var factors = _context.Lines?.TransferFactors ?? [];
        if (order.Kind == OrderKind.Start)
        {
            _unit.JoinLines(order.Lines, Array.ConvertAll(order.Lines, row => factors[row.Line]), _context.Rows);
            _rows = _context.Rows + order.Lines.Length;
        }

        _totals.Reset(order.Kind, order.Kind == OrderKind.Flows ? factors.Length * _context.Steps : _rows);
        _unit.Answer(order, _totals);
        if (order.KeepsPoint)
        {
            _unit.CopySchedule(_scheduleMw);
            content.AsSpan(0, _prices.Length).CopyTo(_prices);
        }

        if (order.Kind == OrderKind.Survey)
        {
            _context.DemandShareMw.CopyTo(_totals.First);
        }

        for (var line = 0; order.Kind == OrderKind.Flows && line < factors.Length; line++)
        {
            Lanes.AddScaled(_totals.First.Slice(line * _context.Steps, _context.Steps), factors[line], _scheduleMw);
        }
    }
}
