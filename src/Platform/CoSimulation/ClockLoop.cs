using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Scheduling;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>The loop of a simulation. The host owns the clock, and steps the controller, the plant and the grid in turn.</summary>
internal sealed class ClockLoop(SimulationSpec spec, SimulationClock clock, SystemState state, PlantDriver plant, RunMonitor monitor)
{
    /// <summary>Before the clock, shares and losses follow the setpoints until none moves by this share of the peak demand.</summary>
    private const double RestShare = 1e-6;

    /// <summary>Each pass leaves a few per cent of the last one's change in losses.</summary>
    private const int MostSettlingPasses = 8;

    /// <summary>The progress line's text is made anew after this many samples.</summary>
    private const int SamplesPerProgress = 100;

    private int _struck;
    private long _nextFlowTick;

    /// <summary>Null without an AC power flow.</summary>
    public required GridLosses? Grid { get; init; }

    public required OutputWatch Outputs { get; init; }

    /// <summary>Null when no charts are wanted.</summary>
    public required MomentSampler? Sampler { get; init; }

    /// <summary>Null when no CSV is wanted.</summary>
    public required MomentSpool? Spool { get; init; }

    public FrequencyWatch[] Watches { get; } = [.. Enumerable.Range(0, state.IslandCount).Select(_ => new FrequencyWatch(spec))];

    public CostAccount Account { get; } = new(state);

    public ShortfallWatch Shortfall { get; } = new(state);

    /// <summary>The ticks that are done.</summary>
    public long Tick { get; private set; }

    public int Rounds { get; private set; }

    public double Seconds => SimulationClock.Rounded(clock.SecondsAt(Tick));

    public bool IsComplete => Tick == clock.Ticks;

    /// <summary>Tells of the disturbances that come too late for any step of the plant; null when there are none.</summary>
    public string? Warning => spec.Disturbances.Where(one => clock.TickAt(one.AtSeconds) >= clock.Ticks).ToList() is [var first, ..] late
        ? $"The simulation ends before {Figures.Count(late.Count, "disturbance")}, the first at {first.AtSeconds} s."
        : null;

    public double LastDisturbanceSeconds => _struck == 0 ? 0 : clock.SecondsAt(clock.TickAt(spec.Disturbances[_struck - 1].AtSeconds));

    /// <summary>Brings the controller and the losses to rest, with no time passing.</summary>
    public void Settle(IController controller)
    {
        monitor.Stage = "before the clock";
        double[] earlierMw = [.. state.Commands.Select(_ => double.PositiveInfinity)];
        for (var pass = 0; pass < MostSettlingPasses && !monitor.IsInterrupted; pass++)
        {
            var instant = state.Instant();
            var hasSettled = controller.Settle(instant);
            state.Steer(controller.SetpointMw, seconds: double.PositiveInfinity);
            var setpointMw = Array.ConvertAll(state.Commands, command => command.SetpointMw);
            Grid?.Update(seconds: 0, setpointMw);
            Spans.Subtract(earlierMw, setpointMw);

            // Agents that do not converge still get one pass with the shares and losses that the clock will bring.
            if (Spans.AllBelow(earlierMw, RestShare * Auditor.PeakDemandMw(instant.Problem)) || (!hasSettled && pass > 0))
            {
                break;
            }

            earlierMw = setpointMw;
        }

        Grid?.StartClock();
        monitor.ImbalanceMw = null;
    }

    /// <summary>Runs to the end, to a collapse, or until the user stops it.</summary>
    public void Run(IController controller)
    {
        try
        {
            while (!IsComplete && !monitor.IsInterrupted && !Array.Exists(Watches, watch => watch.HasCollapsed))
            {
                Observe(controller, isLast: false);
                StrikeWhatIsDue(controller);
                if (Tick % clock.TicksPerRound == 0)
                {
                    controller.Step(Rounds, Seconds, plant);
                    Rounds++;
                }

                AdvancePlant(controller);
                UpdateGrid();
            }
        }
        finally
        {
            Observe(controller, isLast: true);
        }
    }

    private void StrikeWhatIsDue(IController controller)
    {
        for (; _struck < spec.Disturbances.Count && clock.TickAt(spec.Disturbances[_struck].AtSeconds) <= Tick; _struck++)
        {
            var disturbance = spec.Disturbances[_struck];
            state.Strike(disturbance);
            state.MoveTo(clock.SecondsAt(Tick));
            controller.Strike(disturbance);
            Grid?.Strike(disturbance);
            _nextFlowTick = Tick;
        }
    }

    private void AdvancePlant(IController controller)
    {
        var endSeconds = clock.SecondsAt(Tick + 1);
        state.MoveTo(endSeconds);
        state.Steer(controller.SetpointMw, clock.TickSeconds);
        plant.Advance(state.Inputs);
        Tick++;
        for (var island = 0; island < Watches.Length; island++)
        {
            Watches[island].Note(endSeconds, plant.FrequencyHz[island]);
            Sampler?.NoteFrequency(island, endSeconds, plant.FrequencyHz[island]);
        }
    }

    private void UpdateGrid()
    {
        if (Grid is not null && Tick >= _nextFlowTick)
        {
            Grid.Update(Seconds, plant.OutputMw);
            _nextFlowTick = Tick + clock.TicksIn(GridLosses.IntervalSeconds);
        }
    }

    private void Observe(IController controller, bool isLast)
    {
        var (sample, ticksPastSample) = Math.DivRem(Tick, clock.TicksPerSample);
        var isRowDue = Spool is not null && (isLast || Tick % Spool.Stride == 0);
        var isChartDue = Sampler is not null && (isLast || (ticksPastSample == 0 && Sampler.Wants(sample)));
        if (ticksPastSample == 0 || isLast)
        {
            Account.Look(Seconds, plant.OutputMw);
            Shortfall.Look(Seconds);
            Outputs.Look(Seconds);
        }

        if (isRowDue)
        {
            Spool?.Add(Now(controller));
        }

        if (isChartDue)
        {
            Sampler?.Add(Now(controller));
        }

        if (ticksPastSample == 0 && sample % SamplesPerProgress == 0)
        {
            monitor.Rounds = Rounds;
            monitor.Gap = Account.Gap;
            monitor.Stage = $"{Seconds:N0} of {clock.SecondsAt(clock.Ticks):N0} s simulated, at {plant.FrequencyHz[0]:0.000} Hz";
        }
    }

    private Moment Now(IController controller)
    {
        var islands = state.Inputs.Loads
            .Select((load, island) => new IslandMoment(plant.FrequencyHz[island], load.LoadMw, Account.OptimalPrice(island)));
        var units = state.Commands
            .Select((command, unit) => new UnitMoment(command.SetpointMw, plant.OutputMw[unit], controller.PriceOf(unit)));
        return new Moment(Seconds, Account.CostPerHour, Account.Regret, [.. islands], [.. units]) { Flow = Grid?.Last };
    }
}
