using EdpPlatform.Platform.Plugins;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Scheduling;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>One simulation, from its parts to its figures. Whatever ends it, they are those of the time that was simulated.</summary>
internal sealed class SimulationRun
{
    /// <summary>A plant may be a whole simulator, which takes its time to start.</summary>
    private static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(120);

    private readonly Scenario _scenario;
    private readonly SimulationSpec _spec;
    private readonly InstalledPlant _model;
    private readonly RunMonitor _monitor;
    private readonly ClockLoop _loop;
    private IController? _controller;

    public SimulationRun(Scenario scenario, SimulationSpec spec, Generator[] day, InstalledPlant model, RunOptions options, RunMonitor monitor)
    {
        var roundSeconds = options.Replace(scenario.Network).Clock.RoundSeconds;
        var clock = new SimulationClock(spec.SecondsIn(scenario.Horizon), roundSeconds, model.Info.LongestStepSeconds);
        _scenario = scenario;
        _spec = spec;
        _model = model;
        _monitor = monitor;
        State = new SystemState(scenario, spec, day, options.Seed);
        var setup = new PlantSetup
        {
            StepSeconds = clock.TickSeconds,
            NominalHz = spec.NominalHz,
            LoadDamping = spec.LoadDamping,
            Units = State.PlantUnits,
        };
        Plant = new PlantDriver(model, setup, State.IslandCount, monitor.Watchdog.OpenStandingLane(options.Timeout ?? DefaultPatience));
        _loop = new ClockLoop(spec, clock, State, Plant, monitor)
        {
            Grid = spec.AcFlow ? new GridLosses(scenario, State) : null,
            Outputs = new OutputWatch(scenario, spec, State, Plant),
            Sampler = options.KeepTrace ? new MomentSampler(State.IslandCount) : null,
            Spool = options.AgentTrace is { } trace ? new MomentSpool(trace, clock, State.IslandCount, day.Length) : null,
        };
    }

    public SystemState State { get; }

    public PlantDriver Plant { get; }

    public double Seconds => _loop.Seconds;

    /// <summary>Null stands for one that does not apply.</summary>
    public IEnumerable<string?> Warnings =>
    [
        _loop.Warning,
        .. _model.Warnings,
        .. _controller?.Warnings ?? [],
        .. _loop.Outputs.Warnings,
        .. _loop.Grid?.Warnings ?? [],
        _loop.Spool?.Warning,
    ];

    /// <exception cref="PlantException">The plant failed on the way.</exception>
    public void Run(IController controller)
    {
        using var ownedController = _controller = controller;
        using var ownedPlant = Plant;
        _loop.Settle(controller);
        try
        {
            Plant.Start(State.Inputs);
        }
        catch (PlantException refusal)
        {
            throw _spec.PlantError($"{_model.Info.Name} cannot start: {refusal.Message}");
        }

        _loop.Run(controller);
    }

    /// <summary>Adds its figures and its verdict to a result.</summary>
    public RunResult Complete(RunResult result, bool hasSolver)
    {
        var islands = Array.ConvertAll(_loop.Watches, watch => watch.Result(_loop.LastDisturbanceSeconds));
        var frequency = FrequencyWatch.Worst(islands, _spec.NominalHz);
        var (status, message) = new SimulationVerdict(_scenario, _spec, _loop, State, hasSolver).Judge(frequency);
        var onGrid = _scenario.Problem.Units.Index().Where(unit => !_scenario.Balances[unit.Item.Balance].IsPool);
        _monitor.Rounds = _loop.Rounds;
        return result with
        {
            Status = status,
            Message = message,
            TotalCost = _loop.Account.RunningCost + State.SwitchingCost,
            Gap = _loop.Account.Gap,
            Rounds = _loop.Rounds,
            Messages = _controller?.Traffic ?? MessageCounts.None,
            Simulation = new SimulationResult(_spec, frequency)
            {
                Seconds = _loop.Seconds,
                Islands = islands.Index().Where(_ => islands.Length > 1).ToDictionary(own => _scenario.Balances[own.Index].Id, own => own.Item),
                Regret = _loop.Account.Regret,
                FinalGap = _loop.Account.Gap,
                FinalMw = onGrid.ToDictionary(unit => unit.Item.Id, unit => Plant.OutputMw[unit.Index]),
                SettlingRounds = _controller?.SettlingRounds ?? 0,
                Ac = _loop.Grid?.Result(_loop.Seconds),
                Plant = new PlantOrigin(_model.Info.Name, Path.GetFileName(_model.AssemblyPath), () => _model.BuildId),
                Moments = [.. _loop.Sampler?.Moments ?? []],
                ForEachRow = _loop.Spool is { } spool ? spool.ForEachRow : null,
            },
        };
    }
}
