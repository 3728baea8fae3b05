using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Scheduling;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>The AC power flow in the loop: it takes the units' outputs, and gives the plant its losses.</summary>
internal sealed class GridLosses(Scenario scenario, SystemState state)
{
    /// <summary>Losses move as slowly as the turbines do, except at a disturbance, which gets a flow of its own.</summary>
    public const double IntervalSeconds = 1;

    private readonly AcGrid _flow = new(scenario);
    private readonly double[] _addedMw = new double[scenario.Grid?.Case.Buses.Count ?? 0];
    private readonly double[] _busLoadMw = new double[scenario.Grid?.Case.Buses.Count ?? 0];
    private readonly bool[] _isOnline = new bool[state.Commands.Length];
    private AcRecorder? _recorder;
    private FlowMoment? _extremes;
    private double _lossesMwh;
    private double _lastSeconds;
    private int _failures;
    private double _firstFailureSeconds;

    /// <summary>The last flow that converged.</summary>
    public FlowMoment? Last { get; private set; }

    /// <summary>Null stands for one that does not apply.</summary>
    public IEnumerable<string?> Warnings =>
        [FailureWarning, .. _recorder is null ? [] : new AcWarnings(_flow.Network, _recorder, second => $" at {second:N0} s").OutOfRange];

    private string? FailureWarning => _failures == 0
        ? null
        : $"The AC power flow did not converge {Figures.Count(_failures, "time")}, first at {_firstFailureSeconds:0.##} s. "
            + "The losses then stayed as they were, and voltages and loadings are not known.";

    /// <summary>Null when no flow converged.</summary>
    public SimulatedFlow? Result(double seconds) => (_extremes, Last) is ({ } worst, { } last)
        ? new SimulatedFlow(LossesMwh(seconds), last.LossesMw, worst.LowestVoltagePu, worst.HighestVoltagePu, worst.HighestLoadingShare)
        : null;

    public void Strike(Disturbance disturbance)
    {
        if (disturbance.Bus is { } bus)
        {
            _addedMw[bus] += disturbance.AddMw;
        }
    }

    /// <summary>Forgets the flows from before the clock started, but for the last.</summary>
    public void StartClock()
    {
        _extremes = Last;
        _failures = 0;
        _recorder = new AcRecorder(_flow.Network, steps: 0);
    }

    /// <summary>Solves the flow at some outputs, and puts its losses into the state.</summary>
    public void Update(double seconds, ReadOnlySpan<double> outputMw)
    {
        _lossesMwh = LossesMwh(seconds);
        _lastSeconds = seconds;
        SpreadLoad();
        for (var unit = 0; unit < _isOnline.Length; unit++)
        {
            _isOnline[unit] = state.Commands[unit].IsOnline;
        }

        if (_flow.Solve(_busLoadMw, outputMw, _isOnline) is not { } flow)
        {
            _firstFailureSeconds = _failures == 0 ? seconds : _firstFailureSeconds;
            _failures++;
            return;
        }

        _recorder?.NoteViolations((int)Math.Round(seconds), flow.Solution);
        var loads = state.Inputs.Loads;
        for (var island = 0; island < loads.Length; island++)
        {
            loads[island] = loads[island] with { LossesMw = flow.LossesMwByBalance[island] };
        }

        var now = new FlowMoment(loads.Sum(load => load.LossesMw), flow.LowestVoltagePu, flow.HighestVoltagePu, flow.HighestLoadingShare);
        var worst = _extremes ?? now;
        Last = now;
        _extremes = now with
        {
            LowestVoltagePu = Math.Min(now.LowestVoltagePu, worst.LowestVoltagePu),
            HighestVoltagePu = Math.Max(now.HighestVoltagePu, worst.HighestVoltagePu),
            HighestLoadingShare = Math.Max(now.HighestLoadingShare, worst.HighestLoadingShare),
        };
    }

    private double LossesMwh(double seconds) => _lossesMwh + (Last?.LossesMw ?? 0) * (seconds - _lastSeconds) / TimeSpan.SecondsPerHour;

    /// <summary>Load that was added at no bus goes where the other load is.</summary>
    private void SpreadLoad()
    {
        if (scenario is not { Grid: { } grid, Phases: [{ BusDemand: { } demand }, ..] })
        {
            return;
        }

        var placedMw = new double[state.IslandCount];
        var positiveMw = new double[state.IslandCount];
        for (var bus = 0; bus < _busLoadMw.Length; bus++)
        {
            if (grid.BalanceOfBus(bus) is >= 0 and var island)
            {
                _busLoadMw[bus] = state.DemandAtBusMw(demand, bus, island) + _addedMw[bus];
                placedMw[island] += _busLoadMw[bus];
                positiveMw[island] += Math.Max(0, _busLoadMw[bus]);
            }
        }

        for (var bus = 0; bus < _busLoadMw.Length; bus++)
        {
            if (_busLoadMw[bus] > 0 && grid.BalanceOfBus(bus) is >= 0 and var island)
            {
                _busLoadMw[bus] *= 1 + (state.Inputs.Loads[island].LoadMw - placedMw[island]) / positiveMw[island];
            }
        }
    }
}
