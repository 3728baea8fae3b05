namespace EdpPlatform.Sdk;

/// <summary>
/// Tells all agents to restart an accelerated method in the same rounds, with no leader. Any agent may start the clock. From then
/// on its messages end with the round in which it did, and whoever hears one starts too. The rest follows from counting rounds.
/// </summary>
public sealed class RestartClock
{
    /// <summary>
    /// A restart period lasts this share of all the rounds before it, as in the PDLP and HPR-LP solvers, so it suits any problem in the end.
    /// </summary>
    private const double PeriodShare = 0.15;

    /// <summary>The shortest restart period has room for a change to cross the network a few times, and for a few steps of the method.</summary>
    private const int LeastRounds = 15;
    private const int LeastMixingTimes = 3;
    private const int LeastSteps = 8;

    private readonly TrailerMailbox _mail;
    private readonly int _shortestPeriodRounds;
    private bool _countsAnew = true;
    private int _changeRound;
    private int _startRound;
    private long _nextRestartRound;

    /// <summary>Makes a clock that is not running.</summary>
    /// <param name="context">The agent's context.</param>
    /// <param name="messageLength">The length of the agent's own messages while the clock runs.</param>
    /// <param name="roundsPerStep">The rounds that one step of the method takes.</param>
    public RestartClock(AgentContext context, int messageLength, int roundsPerStep = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(messageLength);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(roundsPerStep);
        _mail = new TrailerMailbox(context, messageLength);
        var crossingRounds = LeastRounds + LeastMixingTimes * context.Hints.MixingRounds;
        _shortestPeriodRounds = (int)Math.Max(crossingRounds, (double)LeastSteps * roundsPerStep);
    }

    /// <summary>Whether this agent, or one that it has heard from, has started the clock.</summary>
    public bool IsRunning { get; private set; }

    /// <summary>Whether the step that is under way ends a restart period. The first step after a start or a change does.</summary>
    public bool IsRestartDue => IsRunning && (!HasRestarted || Round >= _nextRestartRound);

    /// <summary>The steps counted since the last restart.</summary>
    public int StepsSinceRestart { get; private set; }

    /// <summary>False for an agent that never starts, whatever its neighbours do.</summary>
    internal bool Joins { get; init; } = true;

    /// <summary>False until the first restart after a start or a change.</summary>
    internal bool HasRestarted { get; private set; }

    internal int Round { get; private set; }

    internal int RoundsSinceChange => Round - _changeRound;

    internal TrailerMailbox Mail => _mail;

    /// <summary>
    /// Call it first in every round, and use the mailbox that it returns. That one adds and removes the clock's own numbers.
    /// </summary>
    public IMailbox Listen(IMailbox mail)
    {
        Round = mail.Round;
        if (_countsAnew)
        {
            _countsAnew = false;
            _changeRound = Round;
            CountFrom(Round);
        }

        _mail.Open(mail);
        foreach (ref readonly var trailer in _mail.Trailers)
        {
            Hear(trailer);
        }

        return _mail.Prepare(hasTrailer: IsRunning);
    }

    /// <summary>Starts the clock, unless it is running. Messages say so from the next call of <see cref="Listen"/>.</summary>
    public void Start()
    {
        if (!IsRunning)
        {
            IsRunning = true;
            CountFrom(Round);
        }
    }

    /// <summary>Call it at the end of each step of the method.</summary>
    public void CountStep()
    {
        if (!IsRestartDue)
        {
            StepsSinceRestart++;
            return;
        }

        StepsSinceRestart = 0;
        HasRestarted = true;
        FindNextRestart();
    }

    /// <summary>Call it from <see cref="IAgent.Change"/>: the problem is a new one, so restart periods are short again.</summary>
    public void Change() => _countsAnew = true;

    // Where several agents start the clock, the earliest counts. Word from before a change is out of date.
    private void Hear(in Trailer trailer)
    {
        var isNews = !IsRunning || trailer.StartRound < _startRound;
        if (Joins && isNews && trailer.SentRound >= _changeRound)
        {
            IsRunning = true;
            CountFrom(trailer.StartRound);
        }
    }

    private void CountFrom(int startRound)
    {
        _startRound = startRound;
        _nextRestartRound = startRound;
        _mail.StartRound = startRound;
        HasRestarted = false;
    }

    private void FindNextRestart()
    {
        while (_nextRestartRound <= Round)
        {
            var elapsedRounds = _nextRestartRound - _startRound;
            _nextRestartRound += Math.Max(_shortestPeriodRounds, (long)(PeriodShare * elapsedRounds));
        }
    }
}
