namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>Follows the relative error through the method, and says when it is over.</summary>
internal sealed class Progress(double tolerance)
{
    /// <summary>Several times what the largest problems take.</summary>
    private const int MostIterations = 300;

    /// <summary>Progress is a trend under this share of the last one that counted.</summary>
    private const double RequiredShrink = 0.9;
    private const int MostIterationsWithoutProgress = 25;

    /// <summary>The shares of the tolerance that are <see cref="Enough"/> and <see cref="Polished"/>.</summary>
    private const double EnoughShare = 0.2;
    private const double PolishedShare = 1e-3;

    /// <summary>Rounding keeps the error from going much lower.</summary>
    private const double LeastReachableError = 1e-11;

    /// <summary>Once the error is small enough, the method goes on only while each iteration divides it by this.</summary>
    private const double WorthwhileGain = 20;

    private double _trendAtProgress = double.PositiveInfinity;
    private int _iterations;
    private int _iterationsWithoutProgress;

    /// <summary>The error that leaves the audit a safe margin.</summary>
    public double Enough => EnoughShare * tolerance;

    /// <summary>The error beyond which further digits are not worth an iteration, or not to be had.</summary>
    public double Polished => Math.Max(PolishedShare * tolerance, Math.Min(LeastReachableError, Enough));

    public double Error { get; private set; } = double.PositiveInfinity;

    public double BestError { get; private set; } = double.PositiveInfinity;

    public bool IsBest { get; private set; }

    public bool IsOver { get; private set; }

    /// <summary>False once the error has stood still for half the iterations that end the method, and from then on.</summary>
    public bool IsSteady { get; private set; } = true;

    public void Note(double error, double trend)
    {
        var gainsMuch = error < Error / WorthwhileGain;
        Error = error;
        IsBest = error < BestError;
        if (IsBest)
        {
            BestError = error;
        }

        if (trend < RequiredShrink * _trendAtProgress)
        {
            _trendAtProgress = trend;
            _iterationsWithoutProgress = 0;
        }

        IsSteady &= _iterationsWithoutProgress < MostIterationsWithoutProgress / 2;
        _iterations++;
        _iterationsWithoutProgress++;
        var isDone = error <= Polished || (BestError <= Enough && !gainsMuch);
        var isLost = double.IsNaN(error) || _iterations > MostIterations || _iterationsWithoutProgress > MostIterationsWithoutProgress;
        IsOver = isDone || isLost;
    }

    /// <summary>An overloaded limit has joined, so the errors so far were those of an easier problem.</summary>
    public void NoteSetback() => _trendAtProgress = double.PositiveInfinity;
}
