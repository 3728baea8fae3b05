namespace EdpPlatform.Sdk;

/// <summary>
/// An agent's <see cref="BestResponse"/>, kept up with its unit through changes and measurements. On a simulation's clock, a unit whose
/// cost is flatter than a typical one is also pulled toward a centre that trails its own answers. Without that, it would jump from limit
/// to limit on prices that are a little out of date, and the frequency would hunt. At rest the pull is zero, so the optimum stays.
/// </summary>
public sealed class TrackingResponse
{
    /// <summary>How far the centre moves in a round. It is slower than prices spread, or the two would chase each other.</summary>
    private const double TrailShare = 0.05;

    private readonly AgentContext _context;
    private Unit _unit;
    private BestResponse _response;
    private bool _isTracking;
    private double _pull;
    private double _centreMw;
    private double _lastMw;

    /// <summary>Prepares for an agent's own unit.</summary>
    public TrackingResponse(AgentContext context)
    {
        _context = context;
        _unit = context.Unit;
        _response = new BestResponse(_unit, context.Steps, context.StepHours);
    }

    /// <summary>Call it from <see cref="IAgent.Change"/>.</summary>
    public void Change(Unit unit)
    {
        _unit = unit;
        _response = new BestResponse(unit, _context.Steps, _context.StepHours);
    }

    /// <summary>Call it from <see cref="IAgent.Measure"/>. It says whether the unit has changed.</summary>
    public bool Follow(Measurement measurement)
    {
        var hasChanged = !ReferenceEquals(measurement.Unit, _unit);
        if (hasChanged)
        {
            Change(measurement.Unit);
        }

        if (hasChanged || !_isTracking)
        {
            var typicalCurvature = 1 / _context.Hints.TypicalResponse;
            _pull = Math.Max(0, typicalCurvature - _unit.LeastCurvature());
        }

        _centreMw = _isTracking ? double.Lerp(_centreMw, _lastMw, TrailShare) : _lastMw;
        _isTracking = true;
        return hasChanged;
    }

    /// <summary>As <see cref="BestResponse"/> does.</summary>
    public void Solve(ReadOnlySpan<double> prices, Span<double> scheduleMw) => Solve(prices, 0, prices, scheduleMw);

    /// <summary>As <see cref="BestResponse"/> does, with a penalty of the method's own.</summary>
    public void Solve(ReadOnlySpan<double> prices, double penalty, ReadOnlySpan<double> centreMw, Span<double> scheduleMw)
    {
        if (_pull == 0)
        {
            _response.Solve(prices, penalty, centreMw, scheduleMw);
        }
        else
        {
            // A simulation has one step, and two pulls are one toward their weighted mean.
            var jointCentreMw = (penalty * centreMw[0] + _pull * _centreMw) / (penalty + _pull);
            _response.Solve(prices, penalty + _pull, [jointCentreMw], scheduleMw);
        }

        _lastMw = scheduleMw[0];
    }
}
