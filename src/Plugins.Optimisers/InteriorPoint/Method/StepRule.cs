namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>Where each iteration aims, and how far it goes.</summary>
/// <param name="hasCurvature">
/// With curvature, a price step and an output step belong together; without it, each goes as far as it can.
/// </param>
internal readonly struct StepRule(bool hasCurvature)
{
    /// <summary>Mehrotra's rule: aim at the present complementarity times the share that the predictor leaves, to this power.</summary>
    private const double CentringPower = 3;

    /// <summary>No predictor is trusted to leave less than this share.</summary>
    private const double LeastShareLeft = 0.01;

    /// <summary>The real step gets past its first few bounds, so a predictor is judged as if it had been taken this many times.</summary>
    private const double PredictorRepeats = 3;

    /// <summary>Going nearer the bounds than this share of the final error would only let rounding in.</summary>
    private const double FloorShareOfPolished = 0.3;

    /// <summary>A point that is far nearer its bounds than it is to meeting demand has no room left to meet it.</summary>
    private const double FloorShareOfMisses = 0.01;

    /// <summary>
    /// The predictor's second-order term counts in full once its step is one over this long. After a shorter one it overstates.
    /// </summary>
    private const double CorrectionPerStepLength = 3;

    /// <summary>A textbook step goes this share of the way to the nearest bound, and nearer as the error falls.</summary>
    private const double LeastShareOfRoom = 0.99;
    private const double MostShareOfRoom = 0.9999;

    /// <summary>A step shorter than this is blocked by a few bounds. It is also as much of their room as those few then use.</summary>
    private const double ShortStep = 0.6;

    /// <summary>The real step's order. The less the predictor could reduce complementarity, the more it aims at the centre.</summary>
    public Order Corrector(NewtonSystem system, Totals predicted, Progress progress, double costScale, double missWorth)
    {
        var (primalStep, dualStep) = Lengths(predicted, shareOfRoom: 1);
        if (progress.IsSteady)
        {
            primalStep = 1 - Math.Pow(1 - primalStep, PredictorRepeats);
            dualStep = 1 - Math.Pow(1 - dualStep, PredictorRepeats);
        }

        var now = system.Complementarity;
        var change = predicted.FirstOrderChange;
        var after = now + primalStep * change - dualStep * (now + change) + primalStep * dualStep * predicted.SecondOrderChange;
        var target = Math.Pow(Math.Clamp(after / now, LeastShareLeft, 1), CentringPower) * now;
        var floor = Math.Min(now, Math.Max(FloorShareOfPolished * progress.Polished * costScale, FloorShareOfMisses * missWorth));
        var barrier = Math.Max(target, floor) / system.Weight;
        var correctionShare = Math.Min(1, CorrectionPerStepLength * Math.Sqrt(primalStep * dualStep));
        return new Order(OrderKind.Correct)
        {
            Rows = system.CorrectorStep(correctionShare, predicted.First, barrier, predicted.Second),
            Barrier = barrier,
            CorrectionShare = correctionShare,
        };
    }

    /// <summary>
    /// The order to take that step. Among many thousands of bounds, a few always block it early. So in place of a short step the
    /// whole one is taken, and those few stop short on their own; the next iteration makes up what that leaves unbalanced.
    /// </summary>
    public Order Advance(Totals corrected, Progress progress)
    {
        var (primalStep, dualStep) = Lengths(corrected, Math.Clamp(1 - progress.Error, LeastShareOfRoom, MostShareOfRoom));

        // Should progress falter, the textbook step takes over.
        var takesWholeStep = Math.Min(primalStep, dualStep) < ShortStep && progress.IsSteady;
        return takesWholeStep
            ? new Order(OrderKind.Advance) { PrimalStep = 1, DualStep = 1, MostShareOfRoom = ShortStep }
            : new Order(OrderKind.Advance) { PrimalStep = primalStep, DualStep = dualStep };
    }

    private (double Primal, double Dual) Lengths(Totals totals, double shareOfRoom)
    {
        var primal = Math.Min(1, shareOfRoom / totals.PrimalRatio);
        var dual = Math.Min(1, shareOfRoom / totals.DualRatio);
        var both = Math.Min(primal, dual);
        return hasCurvature ? (both, both) : (primal, dual);
    }
}
