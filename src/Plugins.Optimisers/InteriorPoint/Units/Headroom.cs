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

    /// <summary>How stiffly the reach and the rise hold the output before; zero where no ramp can be the limit.</summary>
    private readonly double[] _stiffness;
    private readonly double[] _missMw;

    public Headroom(Generator unit, double[] lowestMw, double[] highestMw, double upMw)
    {
        _steps = lowestMw.Length;
        var leastReachMw = new double[_steps];
        var mostReachMw = new double[_steps];
        var leastRiseMw = new double[_steps];
        var mostRiseMw = new double[_steps];
        for (var t = 0; t < _steps; t++)
        {
            var (lowMw, highMw) = OutputBefore(t);
            var rampMw = unit.RampsInto(t) ? upMw : double.PositiveInfinity;
            var fromLowMw = Math.Min(unit.ReachMw(t), lowMw + rampMw);
            var fromHighMw = Math.Min(unit.ReachMw(t), highMw + rampMw);
            leastReachMw[t] = fromHighMw;
            mostReachMw[t] = fromHighMw;
            var followsOutput = fromHighMw - fromLowMw > LeastShareOfRange * (Math.Abs(highMw) + upMw);
            if (followsOutput)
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

        (double LowMw, double HighMw) OutputBefore(int t) =>
            t == 0 ? (unit.InitialMw ?? 0, unit.InitialMw ?? 0) : (lowestMw[t - 1], highestMw[t - 1]);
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
        response.Reach ??= new ReachResponse(_steps);
        var reach = response.Reach;
        for (var t = 1; t < _steps; t++)
        {
            // The share of a step in the output before that the reach follows.
            var share = _reach.Compliance[t] * _stiffness[t];
            if (share > 0)
            {
                response.Follows[t - 1] = Math.Max(response.Follows[t - 1], LeastFollows);
            }

            var follows = response.Follows[t - 1];
            var toEarlierPrice = share * response.Own[t - 1];
            reach.Earlier[t] = share * follows;
            reach.Later[t] = share > 0 ? toEarlierPrice / follows : 0;
            reach.Own[t] = share * (toEarlierPrice + _rise.Compliance[t]);
        }
    }

    /// <summary>How far the reach less the rise would move from the output before, if nothing tied them.</summary>
    private double StretchMw(Load load, int t)
    {
        var byPriceMw = _reach.Compliance[t] * PriceStep[t] * UnitBlock.PriceShareOf(load);
        var reachStepMw = byPriceMw + UnitBlock.DriftOf(_reach, load)[t];
        var riseStepMw = UnitBlock.DriftOf(_rise, load)[t];
        return reachStepMw - riseStepMw + _missMw[t] * UnitBlock.MissShareOf(load);
    }
}
