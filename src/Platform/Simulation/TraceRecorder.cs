using EdpPlatform.Platform.Audit;

namespace EdpPlatform.Platform.Simulation;

/// <summary>Keeps the convergence trace. Whenever it is full it drops every other point, so it stays bounded however long the run.</summary>
internal sealed class TraceRecorder
{
    public const int MostPoints = 1_000;
    public const int MostAgents = 24;

    private readonly List<TracePoint> _points = [];
    private int _stride = 1;
    private int _roundsBefore;

    // An auditor of its own: sharing the run's would change that one's warm starts, and with them the last bits of the result.
    private Auditor? _auditor;
    private int _peakRow;

    public IReadOnlyList<TracePoint> Points => _points;

    public IReadOnlyList<string> AgentIds { get; private set; } = [];

    /// <summary>Starts a phase or slice. A slice counts its rounds from zero, so it passes the rounds of those before.</summary>
    public void Begin(DispatchProblem problem, double tolerance, int roundsBefore)
    {
        (_auditor, _roundsBefore, _peakRow) = (new(problem, tolerance), roundsBefore, 0);
        for (var row = 0; row < problem.DemandMw.Length; row++)
        {
            _peakRow = Math.Abs(problem.DemandMw[row]) > Math.Abs(problem.DemandMw[_peakRow]) ? row : _peakRow;
        }
    }

    public bool Wants(int rounds) => (_roundsBefore + rounds) % _stride == 0;

    public void Add(int rounds, Solution solution, Observation? agents = null, IReadOnlyList<string>? agentIds = null, bool[]? isPresent = null)
    {
        if (_auditor is null || (_points.Count > 0 && _points[^1].Round == _roundsBefore + rounds))
        {
            return;
        }

        var (rows, count) = (solution.Prices.Length, agentIds?.Count ?? 0);
        double PriceOf(int agent) => isPresent?[agent] == true && agents is not null ? agents.Prices[agent * rows + _peakRow] : double.NaN;
        var all = Enumerable.Range(0, count).Select(PriceOf).Where(double.IsFinite).DefaultIfEmpty(solution.Prices[_peakRow]).ToList();
        var shown = Enumerable.Range(0, Math.Min(count, MostAgents)).Select(k => (int)((long)k * count / Math.Min(count, MostAgents))).ToList();
        AgentIds = shown.ConvertAll(agent => agentIds?[agent] ?? "");
        var verdict = _auditor.Judge(solution);
        _points.Add(new(_roundsBefore + rounds, verdict.MaxImbalanceMw, verdict.TotalCost, verdict.LowerBound, verdict.Gap, all.Min(), all.Max())
        {
            AgentPrices = shown.ConvertAll(PriceOf),
        });
        while (_points.Count >= MostPoints)
        {
            _stride *= 2;
            var last = _points[^1];
            _points.RemoveAll(point => point.Round % _stride != 0 && point.Round > 1 && !ReferenceEquals(point, last));
        }
    }
}
