namespace EdpPlatform.Sdk;

/// <summary>
/// Scales a method's steps so that powers and prices have equally far to go: PDLP's primal weight. When powers move far and prices
/// little, as between two units of nearly equal cost, the scale rises. When prices cross a gap in the merit order, it falls.
/// </summary>
internal sealed class StepBalance(ScaleHints hints, double firstMwPerPrice)
{
    /// <summary>Each restart goes this share of the way, in logarithm, to what the last restart period suggests.</summary>
    private const double Smoothing = 0.5;

    /// <summary>A restart period in which one side stood still suggests no scale at all, so it counts as e to this power.</summary>
    private const double LargestSurprise = 3;

    /// <summary>The scale stays within e to this power of the first, ten thousand million times, so that the steps stay finite.</summary>
    private const double WidestLogScale = 23;

    /// <summary>A move under this share of a typical value is rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A proposal is <see cref="Smoothing"/> times the logarithm of a move, so e to this times it is the move's square.</summary>
    private const double SquaringPower = 2 / Smoothing;

    private int _proposedRound;

    /// <summary>The logarithm of the scale. It is this agent's own proposal at a restart, and soon after the one that all share.</summary>
    public double LogScale { get; private set; }

    /// <summary>Proposes a scale from how far this agent's state moved in the last restart period.</summary>
    public void Propose(double movedMw, double movedPrice, int round)
    {
        var mwPerPrice = (movedMw + Rounding * hints.TypicalMw) / (movedPrice + Rounding * hints.TypicalPrice);
        var surprise = Math.Log(mwPerPrice / firstMwPerPrice) - LogScale;

        // One unit may make the whole fleet's move, which is √N times the mean.
        var oneForAll = Math.Log(hints.AgentCount) / 2;
        surprise = Math.Clamp(surprise, -LargestSurprise, LargestSurprise + oneForAll);
        LogScale = Math.Clamp(LogScale + Smoothing * surprise, -WidestLogScale, WidestLogScale);
        _proposedRound = round;
    }

    /// <summary>
    /// Averages with the neighbours' proposals. Most units rest at a limit, so what is averaged is the squared moves behind the
    /// proposals, in which the few that move are not outvoted.
    /// </summary>
    public void Agree(ReadOnlySpan<Trailer> trailers)
    {
        // Squares are taken relative to this agent's own.
        double squares = 1;
        var count = 1;
        foreach (ref readonly var trailer in trailers)
        {
            // A late message from before the restart would undo it.
            if (trailer.SentRound >= _proposedRound)
            {
                var proposal = Math.Clamp(trailer.Proposal, -WidestLogScale, WidestLogScale);
                squares += Math.Exp(SquaringPower * (proposal - LogScale));
                count++;
            }
        }

        LogScale += Math.Log(squares / count) / SquaringPower;
    }
}
