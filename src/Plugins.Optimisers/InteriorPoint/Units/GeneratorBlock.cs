using System.Numerics;

namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>A generator: its output and, where a ramp can bind, a bounded change that must equal the difference of outputs.</summary>
internal sealed class GeneratorBlock : UnitBlock
{
    /// <summary>Stands in for the compliance of an output that has no choice.</summary>
    private const double Rigid = 1e-60;

    /// <summary>A ramp of zero both ways still needs an inside, and gets this share of the unit's range.</summary>
    private const double SliverShare = 1e-11;

    private readonly Generator _unit;
    private readonly double[] _lowestMw;
    private readonly double[] _highestMw;
    private readonly double _upMw;
    private readonly double _downMw;
    private readonly Quantity _output;
    private readonly Ramps? _ramps;

    /// <summary>Its headroom, when that depends on its output.</summary>
    private readonly Headroom? _tiedHeadroom;
    private Response? _response;

    public GeneratorBlock(Generator unit, int steps, double stepHours, bool givesReserve)
        : base(steps)
    {
        _unit = unit;
        _lowestMw = new double[steps];
        _highestMw = new double[steps];
        unit.FindReachableLimits(stepHours, _lowestMw, _highestMw);
        _upMw = unit.RampUpMwPerHour * stepHours;
        _downMw = unit.RampDownMwPerHour * stepHours;
        _output = new Quantity(_lowestMw, _highestMw, unit.Cost);

        var fallMw = new double[steps];
        var riseMw = new double[steps];
        var canBind = false;
        for (var t = 1; t < steps; t++)
        {
            var mostUpMw = _highestMw[t] - _lowestMw[t - 1];
            var mostDownMw = _highestMw[t - 1] - _lowestMw[t];
            if ((mostUpMw > _upMw || mostDownMw > _downMw) && unit.RampsInto(t))
            {
                var leastMw = _upMw + _downMw > 0 ? 0 : SliverShare * (mostUpMw + mostDownMw);
                fallMw[t] = -double.MinNative(_downMw, mostDownMw) - leastMw;
                riseMw[t] = double.MinNative(_upMw, mostUpMw) + leastMw;
                canBind = true;
            }
        }

        Headroom = givesReserve ? new Headroom(unit, _lowestMw, _highestMw, _upMw) : null;
        _tiedHeadroom = Headroom is { DependsOnOutput: true } ? Headroom : null;
        _ramps = canBind || _tiedHeadroom is not null ? new Ramps(new Quantity(fallMw, riseMw, CostCurve.Zero), steps) : null;
        Quantities = _ramps is null ? [_output] : [_output, _ramps.Change, .. Headroom?.Quantities ?? []];
    }

    public override Quantity[] Quantities { get; }

    public override void Start()
    {
        _ramps?.Change.Price.AsSpan().Clear();
        _tiedHeadroom?.Start();
    }

    public override void AdvanceMultipliers(double dualStep)
    {
        if (_ramps is not null)
        {
            Lanes.AddScaled(_ramps.Change.Price, dualStep, _ramps.Change.PriceStep);
            _tiedHeadroom?.AdvanceMultipliers(dualStep);
        }
    }

    public override void SetPrices()
    {
        Price.CopyTo(_output.Price, 0);
        if (_ramps is not null)
        {
            Lanes.AddScaled(_output.Price, -1, _ramps.Change.Price);
            Lanes.AddScaled(_output.Price.AsSpan(0, Steps - 1), 1, _ramps.Change.Price.AsSpan(1));
            _tiedHeadroom?.SetPrices(_output.Price);
        }
    }

    public override double Factor()
    {
        if (_ramps is not { } ramps)
        {
            return 0;
        }

        _output.Value.CopyTo(ramps.MissMw, 0);
        Lanes.AddScaled(ramps.MissMw.AsSpan(1, Steps - 1), -1, _output.Value);
        var misses = Lanes.Of(ramps.MissMw);
        var ground = Lanes.Of(ramps.Ground);
        var links = Lanes.Of(ramps.Link);
        Vector<double> missedMw = default;
        for (var lane = 0; lane < misses.Length; lane++)
        {
            var give = Lanes.Of(ramps.Change.Compliance)[lane];
            var isLinked = Vector.GreaterThan(give, Vector<double>.Zero);
            ground[lane] = Vector<double>.One / (Lanes.Of(_output.Compliance)[lane] + new Vector<double>(Rigid));
            links[lane] = Vector.ConditionalSelect(isLinked, Vector<double>.One / give, Vector<double>.Zero);
            misses[lane] = Vector.ConditionalSelect(isLinked, misses[lane] - Lanes.Of(ramps.Change.Value)[lane], Vector<double>.Zero);
            missedMw += Vector.Abs(misses[lane]);
        }

        if (_tiedHeadroom is null)
        {
            ramps.Chain.Factor(ramps.Ground, ramps.Link);
            return Vector.Sum(missedMw);
        }

        // Until the next solve, the output's step holds the ground with the headroom's part.
        ramps.Ground.CopyTo(OutputStep, 0);
        var missedByHeadroomMw = _tiedHeadroom.Factor(_output.Value, OutputStep);
        ramps.Chain.Factor(OutputStep, ramps.Link);
        return Vector.Sum(missedMw) + missedByHeadroomMw;
    }

    public override void Solve(Load load)
    {
        var steps = Lanes.Of(OutputStep);
        var drifts = Lanes.Of(DriftOf(_output, load));
        if (_ramps is not { } ramps)
        {
            drifts.CopyTo(steps);
            if (load == Load.PriceMoving)
            {
                PriceStep.CopyTo(_output.PriceStep, 0);
            }

            return;
        }

        // The change's price step first holds the tension in each link with the outputs held.
        var tensions = Lanes.Of(ramps.Change.PriceStep);
        var ground = Lanes.Of(ramps.Ground);
        var links = Lanes.Of(ramps.Link);
        var misses = Lanes.Of(ramps.MissMw);
        var changeDrifts = Lanes.Of(DriftOf(ramps.Change, load));
        var priceSteps = Lanes.Of(PriceStep);
        var missShare = MissShareOf(load);
        var priceShare = PriceShareOf(load);
        for (var lane = 0; lane < steps.Length; lane++)
        {
            tensions[lane] = links[lane] * (misses[lane] * missShare - changeDrifts[lane]);
            steps[lane] = ground[lane] * drifts[lane] - tensions[lane] + priceSteps[lane] * priceShare;
        }

        Lanes.AddScaled(OutputStep.AsSpan(0, Steps - 1), 1, ramps.Change.PriceStep.AsSpan(1));
        _tiedHeadroom?.AddForces(load, OutputStep);
        ramps.Chain.Solve(OutputStep);
        _tiedHeadroom?.Follow(load, OutputStep);
        if (load != Load.PriceMoving)
        {
            return;
        }

        // Both price steps are read back from the output's step, so that rounding lands in the prices and not in the schedule.
        OutputStep.CopyTo(_output.PriceStep, 0);
        Lanes.AddScaled(_output.PriceStep.AsSpan(1, Steps - 1), -1, OutputStep);
        var outputPriceSteps = Lanes.Of(_output.PriceStep);
        for (var lane = 0; lane < steps.Length; lane++)
        {
            tensions[lane] += links[lane] * outputPriceSteps[lane];
            outputPriceSteps[lane] = ground[lane] * (steps[lane] - drifts[lane]);
        }
    }

    public override void AddResponse(UpperTriangle target, int firstRow, Span<double> scratch)
    {
        if (_ramps is not null)
        {
            _ramps.Chain.AddInverse(weights: [], sign: 1, target, firstRow, scratch);
            return;
        }

        for (var t = 0; t < Steps; t++)
        {
            target.Row(firstRow + t)[0] += _output.Compliance[t];
        }
    }

    public override Response Describe()
    {
        _response ??= new Response(Steps, isLinked: _ramps is not null);
        _output.Compliance.AsSpan(0, Steps).CopyTo(_response.Own);
        _ramps?.Chain.Describe(weights: [], sign: 1, _response);
        _response.GivesReserve = Headroom is not null;
        _tiedHeadroom?.Describe(_response);
        return _response;
    }

    public override void CopySchedule(Span<double> scheduleMw)
    {
        for (var t = 0; t < Steps; t++)
        {
            var isTied = t > 0 && _unit.RampsInto(t);
            var mw = isTied ? double.ClampNative(KeptMw[t], scheduleMw[t - 1] - _downMw, scheduleMw[t - 1] + _upMw) : KeptMw[t];
            scheduleMw[t] = double.ClampNative(mw, _lowestMw[t], _highestMw[t]);
        }
    }

    private sealed class Ramps(Quantity change, int steps)
    {
        /// <summary>Each step's output less the one before. Its price is the multiplier of that equation.</summary>
        public Quantity Change => change;

        public Chain Chain { get; } = new(steps);

        public double[] Ground { get; } = Lanes.Series(steps);

        public double[] Link { get; } = Lanes.Series(steps);

        public double[] MissMw { get; } = Lanes.Series(steps);
    }
}
