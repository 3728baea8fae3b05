using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation;

/// <summary>One agent with its mailbox. Every call into the plugin goes through here, so that any fault gets a name and a round.</summary>
internal sealed class AgentSeat(AgentContext context, AgentPlan plan, Mailbox mailbox)
{
    private readonly CommunicationGraph _graph = plan.Graph;
    private readonly Distortion? _distortion = Distortion.For(context.Index, plan, mailbox);
    private readonly Sensor _sensor = new(context);
    private readonly string _id = context.Unit.Id;
    private readonly (int Start, int Length) _schedule = context.SchedulePlace;
    private readonly bool _mayBeOff = (context.Bus?.Units ?? [context.Unit]).Any(unit => unit.MayBeOff);
    private IAgent? _agent;

    public int Index => context.Index;

    public Mailbox Mailbox => mailbox;

    public bool IsPresent { get; set; }

    /// <summary>What the agent said after its last step.</summary>
    public bool IsDone { get; private set; }

    private IAgent Agent => _agent ?? throw new InvalidOperationException("CreateAgent returned null.");

    public void Create(Watchdog.Lane lane, IDistributedSolver solver) =>
        Guard(lane, SolverFailure.BeforeFirstRound, () => _agent = solver.CreateAgent(context));

    public void Change(Watchdog.Lane lane, int round, AgentChange change)
    {
        IsDone = false;
        _sensor.Take(change.Unit);
        Guard(lane, round, () => Agent.Change(change.Unit, change.DemandShareMw));
    }

    public void MoveLogTo(List<LogLine> lines, int round)
    {
        if (context.Log.HasLines)
        {
            lines.AddRange(context.Log.Take().Select(text => new LogLine(Index, round, text)));
        }
    }

    /// <summary>Adds its readings, its commitment report, and its line prices unless an earlier agent has given those of all lines.</summary>
    public void Report(Watchdog.Lane lane, List<LinePrice> linePrices, List<Reading> readings, List<CommitmentReport> commitments) =>
        Guard(lane, mailbox.Round, () => Report(linePrices, readings, commitments));

    private void Report(List<LinePrice> linePrices, List<Reading> readings, List<CommitmentReport> commitments)
    {
        if (_mayBeOff || !context.ReserveShareMw.IsEmpty)
        {
            commitments.Add(CheckedCommitment());
        }

        if (context.Bus is { } bus)
        {
            linePrices.AddRange(Agent.LinePrices.Select(price => AtEndOf(bus, price)));
        }
        else if (linePrices.Count == 0)
        {
            linePrices.AddRange(Agent.LinePrices);
        }

        foreach (var (name, value) in Agent.Readings)
        {
            readings.Add(new Reading(Index, name, value));
        }
    }

    public void Step(Watchdog.Lane lane, int round, Measurements? measured, Observation observation)
    {
        if (measured is not null)
        {
            _distortion?.NoteClock(round);
        }

        var isAwake = _graph.IsAwake(Index, round);
        mailbox.Open(round, isAwake);
        if (isAwake)
        {
            StepAgent(lane, round, measured, observation);
        }

        mailbox.Close();
    }

    // This is Guard written out, since a delegate for each agent and round would be garbage to collect.
    private void StepAgent(Watchdog.Lane lane, int round, Measurements? measured, Observation observation)
    {
        bool sentFiniteNumbers;
        lane.Enter(_id, round);
        try
        {
            if (measured is not null)
            {
                Agent.Measure(_sensor.Read(measured));
            }

            Agent.Step((IMailbox?)_distortion ?? mailbox);
            Keep(Agent.ScheduleMw, observation.ScheduleMw.AsSpan(_schedule.Start, _schedule.Length), "schedule", round);
            Keep(Agent.Prices, observation.Prices.AsSpan(Index * context.Rows, context.Rows), "prices", round);
            IsDone = context.StopsItself && Agent.IsDone;
            sentFiniteNumbers = _distortion?.TryPost() ?? mailbox.SentOnlyFiniteNumbers();
        }
        catch (Exception error)
        {
            throw SolverFailure.From(error, plan.Build.Name, _id, round);
        }
        finally
        {
            lane.Leave();
        }

        if (!sentFiniteNumbers)
        {
            throw new SolverFailure(_id, round, "sent a non-finite number (NaN or infinity)");
        }
    }

    private CommitmentReport CheckedCommitment()
    {
        var commitment = new CommitmentReport(Index, new bool[Agent.On.Length], new double[Agent.ReservePrices.IsEmpty ? 0 : context.Steps]);
        if (_mayBeOff && commitment.On.Length != _schedule.Length)
        {
            throw new SolverFailure(_id, mailbox.Round, $"had {commitment.On.Length} states in its On instead of {_schedule.Length}");
        }

        Agent.On.CopyTo(commitment.On);
        Keep(Agent.ReservePrices, commitment.ReservePrices, "reserve prices", mailbox.Round);
        return commitment;
    }

    private LinePrice AtEndOf(GridBus bus, LinePrice price) =>
        (uint)price.Line < bus.Ends.Count && (uint)price.Step < context.Steps && double.IsFinite(price.Price)
            ? price with { Line = bus.Ends[price.Line] }
            : throw new SolverFailure(_id, mailbox.Round, "gave a line price that is non-finite or names no branch and step of its own");

    private void Keep(ReadOnlySpan<double> values, Span<double> target, string what, int round)
    {
        if (values.Length != target.Length)
        {
            throw new SolverFailure(_id, round, $"had {values.Length} values in its {what} instead of {target.Length}");
        }

        if (!Spans.AllFinite(values))
        {
            throw new SolverFailure(_id, round, $"had a non-finite number (NaN or infinity) in its {what}");
        }

        values.CopyTo(target);
    }

    private void Guard(Watchdog.Lane lane, int round, Action call)
    {
        lane.Enter(_id, round);
        try
        {
            call();
        }
        catch (Exception error)
        {
            throw SolverFailure.From(error, plan.Build.Name, _id, round);
        }
        finally
        {
            lane.Leave();
        }
    }
}
