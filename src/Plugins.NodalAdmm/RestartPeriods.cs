namespace EdpPlatform.Plugins.NodalAdmm;

/// <summary>The rounds in which all buses restart, and in which they measure their moves before that. They follow from counting.</summary>
internal sealed class RestartPeriods(ScaleHints hints)
{
    /// <summary>
    /// A period lasts this share of the rounds before it. That is more than <see cref="RestartClock"/> gives, since two full lines
    /// that nearly depend on each other set off a slow swing, which only a period of about its length averages out.
    /// </summary>
    private const double PeriodShare = 0.25;

    /// <summary>Moves are measured this far into a period: late enough to be news, with rounds left to average them.</summary>
    private const double MeasuredShare = 0.9;

    /// <summary>The shortest period is this many rounds and one mixing time.</summary>
    private const int LeastRounds = 30;

    private readonly int _shortestRounds = (int)(LeastRounds + hints.MixingRounds);
    private long _restartRound;
    private int _stepsSinceRestart;

    /// <summary>The round from which messages carry the present period's moves.</summary>
    public long MeasureRound { get; private set; } = long.MaxValue;

    public bool HasMeasured { get; private set; }

    /// <summary>Whether the step of a round gives the next anchor.</summary>
    public bool IsRestartDue(int round) => round >= _restartRound;

    /// <summary>Call it after each step. It restarts, or pulls by Halpern's weight: z ← (k + 1)/(k + 2)·Tz + 1/(k + 2)·z₀.</summary>
    public void Follow(int round, params ReadOnlySpan<Coupling> couplings)
    {
        var measures = !HasMeasured && round >= MeasureRound;
        foreach (var coupling in couplings)
        {
            if (IsRestartDue(round))
            {
                coupling.Restart(rescales: HasMeasured);
                continue;
            }

            coupling.Pull(1.0 / (_stepsSinceRestart + 2));
            if (measures)
            {
                coupling.Measure();
            }
        }

        HasMeasured |= measures;
        _stepsSinceRestart++;

        // An agent may have slept through a whole period.
        while (IsRestartDue(round))
        {
            var rounds = Math.Max(_shortestRounds, (long)(PeriodShare * _restartRound));
            MeasureRound = _restartRound + (long)(MeasuredShare * rounds);
            _restartRound += rounds;
            _stepsSinceRestart = 0;
            HasMeasured = false;
        }
    }
}
