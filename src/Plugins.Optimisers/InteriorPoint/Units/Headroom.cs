namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// How far a generator could reach at each step, of which its reserve is what its output leaves. Where a ramp can be the limit, the
/// reach is a bounded quantity, and so is its rise above the output before. Both are eliminated into that earlier step.
/// </summary>
internal sealed class Headroom
{
    /// <summary>
    /// A response over two steps is written with one over the share that the first follows the second, so that may not be zero.
    /// </summary>
    private const double LeastFollows = 1e-30;

    /// <summary>A reach that the output can move by less than this share of their size is taken as constant.</summary>
    private const double LeastShareOfRange = 1e-10;

    private readonly int _steps;
    private readonly Quantity _reach;

    /// <summary>The reach less the output before. Its price is the multiplier of that equation.</summary>
    private readonly Quantity _rise;

    /// <summary>With which the two hold the output before; zero where no ramp can be the limit.</summary>
    private readonly double[] _stiffness;
    private readonly double[] _missMw;

    public Headroom(Generator unit, double[] lowestMw, double[] highestMw, double upMw)
    {
        _steps = lowestMw.Length;
        var (leastReachMw, mostReachMw) = (new double[_steps], new double[_steps]);
        var (leastRiseMw, mostRiseMw) = (new double[_steps], new double[_steps]);
        for (var t = 0; t < _steps; t++)
        {
            var (lowMw, highMw) = t == 0 ? (unit.InitialMw ?? 0, unit.InitialMw ?? 0) : (lowestMw[t - 1], highestMw[t - 1]);
            var fromLowMw = unit.RampsInto(t) ? Math.Min(unit.ReachMw(t), lowMw + upMw) : unit.ReachMw(t);
            mostReachMw[t] = unit.RampsInto(t) ? Math.Min(unit.ReachMw(t), highMw + upMw) : unit.ReachMw(t);
            leastReachMw[t] = mostReachMw[t];
            if (mostReachMw[t] - fromLowMw > LeastShareOfRange * (Math.Abs(highMw) + upMw))
            {
                // The lower bounds only give the two an inside, and never bind.
                leastReachMw[t] = fromLowMw - (highMw - lowMw);
                leastRiseMw[t] = leastReachMw[t] - highMw;
                mostRiseMw[t] = upMw;
                DependsOnOutput = true;
            }
        }

        _reach = new Quantity(leastReachMw, mostReachMw, CostCurve.Zero);
        _rise = new Quantity(leastRiseMw, mostRiseMw, CostCurve.Zero);
        _stiffness = new double[_steps];
        _missMw = new double[_steps];
        Price = Lanes.Series(_steps);
        PriceStep = Lanes.Series(_steps);
        ReachStep = Lanes.Series(_steps);
    }

    /// <summary>False when the reach is a constant at every step.</summary>
    public bool DependsOnOutput { get; }

    public Quantity[] Quantities => DependsOnOutput ? [_reach, _rise] : [];

    public double[] ReachMw => _reach.Value;

    /// <summary>The price of reserve.</summary>
    public double[] Price { get; }

    public double[] PriceStep { get; }

    /// <summary>The step in its reach that the last solve found.</summary>
    public double[] ReachStep { get; }

    public void Start() => _rise.Price.AsSpan().Clear();

    public void AdvanceMultipliers(double dualStep) => Lanes.AddScaled(_rise.Price, dualStep, _rise.PriceStep);

    public void SetPrices(double[] outputPrices)
    {
        Price.CopyTo(_reach.Price, 0);
        Lanes.AddScaled(_reach.Price, -1, _rise.Price);
        Lanes.AddScaled(outputPrices.AsSpan(0, _steps - 1), 1, _rise.Price.AsSpan(1));
    }

    /// <summary>Adds its stiffness to that of the outputs, and returns the MW by which its equations are missed in all.</summary>
    public double Factor(double[] outputMw, double[] ground)
    {
        double missedMw = 0;
        for (var t = 1; t < _steps; t++)
        {
            var isTied = _rise.Compliance[t] > 0;
            _stiffness[t] = isTied ? 1 / (_reach.Compliance[t] + _rise.Compliance[t]) : 0;
            _missMw[t] = isTied ? _reach.Value[t] - _rise.Value[t] - outputMw[t - 1] : 0;
            ground[t - 1] += _stiffness[t];
            missedMw += Math.Abs(_missMw[t]);
        }

        return missedMw;
    }

    /// <summary>Adds what it pulls the outputs with while they are held.</summary>
    public void AddForces(Load load, double[] forces)
    {
        for (var t = 1; t < _steps; t++)
        {
            forces[t - 1] += _stiffness[t] * StretchMw(load, t);
        }
    }

    /// <summary>Follows the outputs' steps.</summary>
    public void Follow(Load load, double[] outputStep)
    {
        var drifts = UnitBlock.DriftOf(_reach, load);
        for (var t = 1; t < _steps; t++)
        {
            var multiplierStep = _stiffness[t] * (StretchMw(load, t) - outputStep[t - 1]);
            var ownPriceStep = PriceStep[t] * UnitBlock.PriceShareOf(load) - multiplierStep;
            ReachStep[t] = _reach.Compliance[t] * ownPriceStep + drifts[t];
            if (load == Load.PriceMoving)
            {
                _rise.PriceStep[t] = multiplierStep;
                _reach.PriceStep[t] = ownPriceStep;
            }
        }
    }

    /// <summary>Adds the reach to a response that holds the outputs'.</summary>
    public void Describe(Response response)
    {
        var reach = response.Reach ??= new ReachResponse(_steps);
        for (var t = 1; t < _steps; t++)
        {
            // The share of a step in the output before that the reach follows.
            var share = _reach.Compliance[t] * _stiffness[t];
            var follows = response.Follows[t - 1] = Math.Max(response.Follows[t - 1], share > 0 ? LeastFollows : 0);
            reach.Earlier[t] = share * follows;
            reach.Later[t] = share > 0 ? share * response.Own[t - 1] / follows : 0;
            reach.Own[t] = share * (share * response.Own[t - 1] + _rise.Compliance[t]);
        }
    }

    /// <summary>How far the reach less the rise would move from the output before, if nothing tied them.</summary>
    private double StretchMw(Load load, int t) =>
        _reach.Compliance[t] * PriceStep[t] * UnitBlock.PriceShareOf(load)
        + UnitBlock.DriftOf(_reach, load)[t]
        - UnitBlock.DriftOf(_rise, load)[t]
        + _missMw[t] * UnitBlock.MissShareOf(load);
}
