namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>Follows the relative error through one pass of the method, and says when the pass is over.</summary>
internal sealed class Progress(double tolerance)
{
    private const int MostIterations = 300;
    private const int MostIterationsWithoutProgress = 25;

    /// <summary>The error at which flows are near enough to their last values to show which lines matter.</summary>
    private const double FlowsSettled = 1e-3;

    private double _bestError = double.PositiveInfinity;
    private double _milestone = double.PositiveInfinity;
    private int _iterations;
    private int _iterationsAtMilestone;
    private bool _hasAskedForFlows;

    /// <summary>The error that leaves the audit a safe margin.</summary>
    public double Enough => 0.2 * tolerance;

    /// <summary>The error beyond which further digits are not worth an iteration, or not to be had.</summary>
    public double Polished => Math.Max(1e-3 * tolerance, Math.Min(1e-11, Enough));

    public double Error { get; private set; } = double.PositiveInfinity;

    public bool IsBest { get; private set; }

    public bool IsOver { get; private set; }

    /// <summary>False once the error has stood still for a dozen iterations, and from then on.</summary>
    public bool IsSteady { get; private set; } = true;

    public void Note(double error)
    {
        // Once the error is small enough, the method goes on only while each iteration gains more than a digit.
        var isDone = error <= Polished || (Math.Min(error, _bestError) <= Enough && !(error < Error / 20));
        (Error, IsBest) = (error, error < _bestError);
        _bestError = IsBest ? error : _bestError;
        (_milestone, _iterationsAtMilestone) = error < 0.9 * _milestone ? (error, _iterations) : (_milestone, _iterationsAtMilestone);
        IsSteady &= _iterations - _iterationsAtMilestone < MostIterationsWithoutProgress / 2;
        IsOver = isDone || double.IsNaN(error) || ++_iterations > MostIterations || _iterations - _iterationsAtMilestone > MostIterationsWithoutProgress;
    }

    /// <summary>Flows are checked once early, to restart sooner, and at the end of any pass that got that far.</summary>
    public bool WantsFlows()
    {
        var isWanted = _bestError <= FlowsSettled && (IsOver || !_hasAskedForFlows);
        _hasAskedForFlows |= isWanted;
        return isWanted;
    }
}
