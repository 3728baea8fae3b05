namespace EdpPlatform.Plugins.Admm;

/// <summary>
/// Adapts the penalty by balancing ADMM's two residuals. When x stays far from y, prices move too slowly and the penalty should
/// rise; when y keeps moving, it should fall. Each agent votes from the residuals that have reached it, and all use the mean vote.
/// </summary>
internal sealed class PenaltyTuner(double initialPenalty)
{
    /// <summary>The first penalty, as a share of the curvature of a typical unit's cost.</summary>
    public const double FirstShare = 0.6;

    private const double BalancedRatio = 1.4;
    private const double Gain = 0.1;
    private const double FadeIterations = 100;

    /// <summary>The penalty stays within e to this power of where it began.</summary>
    private const double WidestVote = 7;

    private int _iterations;

    /// <summary>This agent's vote: the logarithm of the factor by which the first penalty should change.</summary>
    public double Vote { get; private set; }

    public double Penalty(double meanVote) => initialPenalty * Math.Exp(Math.Clamp(meanVote, -WidestVote, WidestVote));

    public void Restart() => _iterations = 0;

    // The gain's sum is finite, so the penalty settles, and the proof for a fixed one takes over.
    public void Weigh(double squaredMismatchMw, double squaredMoveMw)
    {
        var fade = 1 / (1 + _iterations++ / FadeIterations);
        if (squaredMismatchMw > 0 || squaredMoveMw > 0)
        {
            var imbalance = Math.Log(Math.Max(squaredMismatchMw, 1e-300) / Math.Max(squaredMoveMw, 1e-300)) / 2 - Math.Log(BalancedRatio);
            Vote = Math.Clamp(Vote + Gain * fade * Math.Sqrt(fade) * Math.Clamp(imbalance, -1, 1), -WidestVote, WidestVote);
        }
    }
}
