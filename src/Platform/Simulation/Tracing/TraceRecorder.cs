using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Network;

namespace EdpPlatform.Platform.Simulation.Tracing;

/// <summary>
/// Takes down the convergence trace. It sees every round, but the audit is dear, so only the rounds that a bucket keeps are audited.
/// </summary>
/// <param name="agentIds">The run's agents; none for a central solver.</param>
/// <param name="units">Its units.</param>
/// <param name="focus">What to follow.</param>
internal sealed class TraceRecorder(IReadOnlyList<string> agentIds, IReadOnlyList<Unit> units, Focus focus)
{
    /// <summary>Of more agents or units, it follows this many that are evenly spread.</summary>
    public const int MostFollowed = 200;

    private readonly int[] _agents = Spread(agentIds.Count);
    private readonly int[] _units = Spread(units.Count);
    private readonly TraceBuckets _buckets = new();
    private readonly List<Candidate> _candidates = [];
    private readonly Stack<Solution> _spareSolutions = [];

    /// <summary>Those of the open bucket: the mismatch, then the agents' prices, then the units' outputs.</summary>
    private Extremes[] _figures = [];

    private Subject? _subject;
    private MessageCounts _messagesBefore = MessageCounts.None;
    private int _latestRound = -1;

    /// <summary>Starts a phase or slice. A slice counts its rounds from zero, so it passes the rounds of those before.</summary>
    public void Begin(Phase phase, double tolerance, int roundsBefore)
    {
        CloseBucket();
        _spareSolutions.Clear();

        // An auditor of its own: sharing the run's would change that one's warm starts, and with them the last bits of the result.
        _subject = new Subject(phase.Problem, new Auditor(phase.Problem, tolerance), focus.RowIn(phase), roundsBefore);
    }

    /// <summary>Ends a solve, whose messages the next does not count again.</summary>
    public void EndSolve(MessageCounts messages) => _messagesBefore = _messagesBefore.Plus(messages);

    /// <summary>Adds a central solver's iterate.</summary>
    public void Add(int rounds, Solution solution) => Add(rounds, solution, agentPrices: [], MessageCounts.None);

    /// <summary>Adds a round of agents.</summary>
    public void Add(int rounds, IGatherer agents, Presence presence, MessageCounts messages)
    {
        var prices = new double[agentIds.Count];
        for (var agent = 0; agent < prices.Length; agent++)
        {
            prices[agent] = presence.Agents[agent] ? agents.PriceOf(agent, _subject?.Row ?? 0) : double.NaN;
        }

        Add(rounds, agents.Solution(), prices, messages);
    }

    /// <summary>Null when no round was seen.</summary>
    public RunTrace? Finish()
    {
        CloseBucket();
        if (_latestRound < 0)
        {
            return null;
        }

        var firstOutput = 1 + _agents.Length;
        return new RunTrace([.. _buckets.Points], _buckets.Curve("Supply less demand", figure: 0))
        {
            Prices = [.. _agents.Select((agent, place) => _buckets.Curve(agentIds[agent], 1 + place))],
            Outputs = [.. _units.Select((unit, place) => _buckets.Curve(units[unit].Id, firstOutput + place))],
        };
    }

    private static int[] Spread(int count)
    {
        var followed = Math.Min(count, MostFollowed);
        return [.. Enumerable.Range(0, followed).Select(place => (int)((long)place * count / followed))];
    }

    private static (double Lowest, double Highest) RangeOf(double[] prices)
    {
        var (lowest, highest) = (double.NaN, double.NaN);
        foreach (var price in prices)
        {
            lowest = double.MinNumber(lowest, price);
            highest = double.MaxNumber(highest, price);
        }

        return (lowest, highest);
    }

    private void Add(int rounds, Solution solution, double[] agentPrices, MessageCounts messages)
    {
        if (_subject is not { } subject || subject.RoundsBefore + rounds <= _latestRound)
        {
            return;
        }

        var round = subject.RoundsBefore + rounds;
        if (!_buckets.AreTogether(_latestRound, round))
        {
            CloseBucket();
        }

        _latestRound = round;
        var (lowest, highest) = RangeOf(agentPrices.Length > 0 ? agentPrices : [solution.Prices[subject.Row]]);
        var imbalanceMw = subject.Auditor.MaxImbalanceMw(solution.ScheduleMw);
        var point = new TracePoint(round, imbalanceMw, Cost: double.NaN, LowerBound: double.NaN, Gap: double.NaN, lowest, highest)
        {
            AgentPrices = Array.ConvertAll(_agents, agent => agentPrices[agent]),
            MismatchMw = subject.Auditor.SurplusMw(subject.Row),
            Messages = _messagesBefore.Plus(messages),
        };
        NoteFigures(point, solution, subject);
        _candidates.Add(new Candidate(point, CopyOf(solution)));
        TraceBuckets.KeepNotable(_candidates, candidate => candidate.Point, dropped => _spareSolutions.Push(dropped.Solution));
    }

    private void NoteFigures(TracePoint point, Solution solution, Subject subject)
    {
        var isFirst = _candidates.Count == 0;
        _figures = isFirst ? new Extremes[1 + _agents.Length + _units.Length] : _figures;
        var figure = 0;
        Note(point.MismatchMw);
        for (var place = 0; place < _agents.Length; place++)
        {
            Note(point.AgentPrices[place]);
        }

        var steps = subject.Problem.Steps;
        foreach (var unit in _units)
        {
            Note(solution.ScheduleMw[unit * steps + subject.Row % steps]);
        }

        void Note(double value)
        {
            var now = Extremes.Of(point.Round, value);
            _figures[figure] = isFirst ? now : _figures[figure].Then(now);
            figure++;
        }
    }

    private Solution CopyOf(Solution solution)
    {
        if (!_spareSolutions.TryPop(out var copy))
        {
            copy = new Solution(new double[solution.ScheduleMw.Length], new double[solution.Prices.Length]);
        }

        solution.ScheduleMw.CopyTo(copy.ScheduleMw, 0);
        solution.Prices.CopyTo(copy.Prices, 0);
        return copy with { LinePrices = [.. solution.LinePrices], On = solution.On, ReservePrices = solution.ReservePrices };
    }

    private void CloseBucket()
    {
        if (_subject is null || _candidates.Count == 0)
        {
            return;
        }

        List<TracePoint> points = [];
        foreach (var (point, solution) in _candidates)
        {
            var verdict = _subject.Auditor.Judge(solution);
            points.Add(point with { Cost = verdict.TotalCost, LowerBound = verdict.LowerBound, Gap = verdict.Gap });
            _spareSolutions.Push(solution);
        }

        _candidates.Clear();
        _buckets.Add(points, _figures);
    }

    /// <summary>The problem that is being solved, and the row of it that is followed.</summary>
    private sealed record Subject(DispatchProblem Problem, Auditor Auditor, int Row, int RoundsBefore);

    /// <summary>A round that the open bucket may keep, with what its audit will need.</summary>
    private sealed record Candidate(TracePoint Point, Solution Solution);
}
