using EdpPlatform.Platform.Audit;

namespace EdpPlatform.Platform.Simulation;

/// <summary>
/// Tells a run that is getting nowhere from one that is slow. It compares means over spells of rounds, since a run that circles
/// the optimum passes close to it now and then.
/// </summary>
internal sealed class StallWatch
{
    /// <summary>Progress is an imbalance or a gap that has fallen to this share of what it was at the last such step.</summary>
    private const double RequiredShrink = 0.7;

    /// <summary>
    /// Prices can be on their way for a long time before any output moves. So it is also progress when the bound rises by this
    /// share of the gap, and by the next of its own size.
    /// </summary>
    private const double RequiredShareOfGap = 0.05;
    private const double RequiredShareOfBound = 1e-5;

    /// <summary>A run has stalled after this share of its rounds with no progress, and no sooner than its patience allows.</summary>
    private const double IdleShare = 0.75;

    /// <summary>The patience, in agents times rows times rounds: a few seconds' work. A slow network adds to it.</summary>
    private const double PatienceWork = 1e8;
    private const int LeastPatienceRounds = 5_000;
    private const int MostPatienceRounds = 20_000;
    private const int PatienceMixingTimes = 500;

    private const int SpellsInPatience = 8;
    private const int SamplesPerSpell = 16;

    private readonly double _patienceRounds;
    private readonly int _roundsPerSample;
    private readonly List<Verdict> _spell = [];
    private double _imbalanceToBeatMw = double.PositiveInfinity;
    private double _gapToBeat = double.PositiveInfinity;
    private double _boundToBeat = double.NegativeInfinity;
    private int _roundsAtProgress;

    public StallWatch(ScaleHints hints, int rows)
    {
        var affordableRounds = PatienceWork / hints.AgentCount / rows;
        _patienceRounds = Math.Clamp(affordableRounds, LeastPatienceRounds, MostPatienceRounds) + PatienceMixingTimes * hints.MixingRounds;

        // An odd spacing sees both ends of a swing that takes two rounds.
        _roundsPerSample = (int)(_patienceRounds / SpellsInPatience / SamplesPerSpell) | 1;
    }

    public bool WantsSample(int rounds) => rounds % _roundsPerSample == 0;

    /// <summary>Takes in the audit of a round that it wanted, and says whether the run has stalled.</summary>
    public bool HasStalled(int rounds, Verdict sample)
    {
        _spell.Add(sample);
        if (_spell.Count < SamplesPerSpell)
        {
            return false;
        }

        if (ImbalanceFell(sample.AllowedImbalanceMw) | GapFell(sample.Tolerance) | BoundRose())
        {
            _roundsAtProgress = rounds;
        }

        _spell.Clear();
        return rounds - _roundsAtProgress > Math.Max(_patienceRounds, IdleShare * rounds);
    }

    /// <summary>A measure that already passed gains nothing by falling further.</summary>
    private static bool Fell(double now, ref double toBeat, double passing)
    {
        var hasFallen = toBeat > passing && now < RequiredShrink * toBeat;
        if (hasFallen)
        {
            toBeat = now;
        }

        return hasFallen;
    }

    private bool ImbalanceFell(double allowedMw)
    {
        var meanMw = _spell.Average(verdict => verdict.LargestMissMw);
        return Fell(meanMw, ref _imbalanceToBeatMw, allowedMw);
    }

    private bool GapFell(double tolerance) => Fell(_spell.Average(verdict => verdict.Gap), ref _gapToBeat, tolerance);

    private bool BoundRose()
    {
        // With demand met, a bound above the cost only gets further from it by rising.
        if (_spell.TrueForAll(verdict => verdict.IsFeasible && verdict.LowerBound > verdict.TotalCost))
        {
            return false;
        }

        var bound = _spell.Average(verdict => verdict.LowerBound);
        var gap = _spell.Average(verdict => Math.Abs(verdict.TotalCost - verdict.LowerBound));
        var hasRisen = bound - _boundToBeat > Math.Max(RequiredShareOfGap * gap, RequiredShareOfBound * Math.Abs(bound));
        if (hasRisen)
        {
            _boundToBeat = bound;
        }

        return hasRisen;
    }
}
