namespace EdpPlatform.Sdk;

/// <summary>
/// Halpern's anchoring with restarts, for a method that circles the optimum where costs have no curvature. After each step the
/// agent's state is pulled back toward where it stood at the last restart, ever more weakly, and at each restart the steps are
/// scaled to the problem. Neither moves the optimum.
/// </summary>
/// <remarks>
/// It stays out of the way until some agent has a cost without curvature, or sees its prices get nowhere. Word of that then spreads
/// in two numbers added to each message. Call <see cref="Listen"/> first in each round, and <see cref="Pull"/> after each step
/// but before sending.
/// </remarks>
public sealed class Anchoring
{
    private readonly RestartClock _clock;
    private readonly Anchor _prices;
    private readonly Anchor _powers;
    private readonly StepBalance? _balance;
    private readonly ProgressWatch _progress;
    private readonly bool[] _isAnchored;
    private bool _isTracking;

    /// <summary>Prepares for one agent. It obeys <see cref="Parameter"/> if the solver declares that.</summary>
    public Anchoring(AgentContext context, AnchoredMethod method)
    {
        var choice = context.Parameters.Values.GetValueOrDefault(Parameter.Name, ParameterValues.Auto);
        var isAllowed = choice == "on" || (choice == ParameterValues.Auto && !method.HasFixedSteps);
        _clock = new RestartClock(context, method.MessageLength, method.RoundsPerStep) { Joins = isAllowed };
        _clock.Mail.HearsOnlyTrailers = method.HearsOnlyAnchored;
        _prices = new Anchor([method.Prices]);
        _powers = new Anchor(method.PowersMw);
        _balance = method.HasFixedSteps ? null : new StepBalance(context.Hints, method.MwPerPrice);
        _progress = new ProgressWatch(context.Hints, method.Prices);
        _isAnchored = new bool[context.Neighbours.Count];
        if (choice == "on" || !context.Unit.HasCurvature())
        {
            Start();
        }
    }

    /// <summary>The setting <c>anchoring</c>, for a solver to list among its parameters.</summary>
    public static ChoiceParameter Parameter { get; } = new(
        "anchoring",
        "Anchoring with restarts, which is not the paper's. Auto starts it for costs without curvature, or when progress stops, "
        + "unless a step is fixed.",
        ParameterValues.Auto,
        "on",
        "off");

    /// <summary>Whether the agent is anchored. Once it is, it stays so.</summary>
    public bool IsOn => _clock.IsRunning;

    /// <summary>The factor for the method's steps in MW per unit of price. Divide by it a penalty in price per MW.</summary>
    public double StepScale { get; private set; } = 1;

    /// <summary>
    /// Whether the step that is under way gives the next anchor, as every step does on a simulation's clock. An over-relaxed method
    /// should take that one plain.
    /// </summary>
    public bool IsRestartDue => _clock.IsRestartDue || (_isTracking && IsOn);

    /// <summary>Whether a neighbour has been heard to be anchored, and so scales its steps alike.</summary>
    public bool IsAnchored(int neighbour) => _isAnchored[neighbour];

    /// <summary>Call it first in every round, and use the mailbox that it returns. That one adds and removes the two numbers.</summary>
    public IMailbox Listen(IMailbox mail)
    {
        var stripped = _clock.Listen(mail);
        if (!IsOn && !_isTracking && _progress.SeesNoProgress(_clock.RoundsSinceChange))
        {
            Start();
            stripped = _clock.Mail.Prepare(hasTrailer: IsOn);
        }

        if (IsOn)
        {
            foreach (ref readonly var trailer in _clock.Mail.Trailers)
            {
                _isAnchored[trailer.From] = true;
            }

            if (!_isTracking)
            {
                _balance?.Agree(_clock.Mail.Trailers);
                AdoptScale();
            }
        }

        return stripped;
    }

    /// <summary>
    /// Call it after each step of the method. It pulls the state toward the anchor, or restarts; unless anchored, it does nothing.
    /// </summary>
    public void Pull()
    {
        if (_isTracking)
        {
            return;
        }

        if (IsRestartDue)
        {
            Restart();
        }
        else if (IsOn)
        {
            // Halpern's weight: z ← (k + 1)/(k + 2)·Tz + 1/(k + 2)·z₀.
            var share = 1.0 / (_clock.StepsSinceRestart + 2);
            _prices.Pull(share);
            _powers.Pull(share);
        }

        _clock.CountStep();
    }

    /// <summary>
    /// Anchors all agents for a reason of the method's own, unless the user has ruled that out. Call it outside a round, or last in
    /// one.
    /// </summary>
    public void Start()
    {
        if (_clock.Joins)
        {
            _clock.Start();
        }
    }

    /// <summary>Call it from <see cref="IAgent.Change"/>, with the unit as it is now.</summary>
    public void Change(Unit unit)
    {
        _clock.Change();
        if (!unit.HasCurvature())
        {
            Start();
        }
    }

    /// <summary>
    /// Call it from <see cref="IAgent.Measure"/>. An anchor suits a problem that stands still, so from then on nothing is pulled, and
    /// the steps have their first scale. <see cref="TrackingResponse"/> steadies flat costs instead.
    /// </summary>
    public void Release()
    {
        _isTracking = true;
        StepScale = 1;
    }

    private void Restart()
    {
        var movedPrice = _prices.Drop();
        var movedMw = _powers.Drop();
        if (_clock.HasRestarted)
        {
            _balance?.Propose(movedMw, movedPrice, _clock.Round);
            _clock.Mail.Proposal = _balance?.LogScale ?? 0;
        }
    }

    private void AdoptScale()
    {
        _clock.Mail.Proposal = _balance?.LogScale ?? 0;
        StepScale = Math.Exp(_clock.Mail.Proposal);
    }
}
