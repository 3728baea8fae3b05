namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// A store: net output, charge, discharge and energy. Two equations tie them at each step: output is discharge less charge, whose
/// multiplier is the terminal price, and the energy balance, whose multiplier is the value of stored energy.
/// </summary>
internal sealed class StorageBlock : UnitBlock
{
    /// <summary>The response is a difference of large terms; this share of them keeps rounding from making it negative.</summary>
    private const double RoundingGuard = 1e-15;

    private readonly Storage _unit;
    private readonly double _stepHours;

    // The MWh that a step adds for each MW of charge, and takes for each MW of discharge.
    private readonly double _storing;
    private readonly double _releasing;
    private readonly Quantity _output;
    private readonly Quantity _charge;
    private readonly Quantity _discharge;
    private readonly Quantity _energy;
    private readonly Chain _chain;
    private readonly StepState[] _states;
    private readonly double[] _valueStep;
    private readonly double[] _coupling;
    private BestResponse? _projection;
    private Response? _response;

    public StorageBlock(Storage unit, int steps, double stepHours)
        : base(steps)
    {
        _unit = unit;
        _stepHours = stepHours;
        _storing = stepHours * unit.ChargeEfficiency;
        _releasing = stepHours / unit.DischargeEfficiency;
        _output = new Quantity(Constant(-unit.ChargeMw), Constant(unit.DischargeMw), unit.Cost);
        _charge = new Quantity(Constant(0), Constant(unit.ChargeMw), CostCurve.Zero);
        _discharge = new Quantity(Constant(0), Constant(unit.DischargeMw), CostCurve.Zero);

        // Bounds far beyond what the power limits can reach would only slow the method; twice the reach cannot bind.
        double[] floorMwh = Constant(unit.MinMwh);
        double[] ceilingMwh = Constant(unit.CapacityMwh);
        floorMwh[^1] = Math.Max(unit.MinMwh, unit.FinalMwh);
        for (var t = 0; t < steps; t++)
        {
            var reachMwh = 2 * (t + 1) * (_storing * unit.ChargeMw + _releasing * unit.DischargeMw);
            ceilingMwh[t] = Math.Min(ceilingMwh[t], unit.InitialMwh + reachMwh);
            floorMwh[t] = Math.Min(ceilingMwh[t], Math.Max(floorMwh[t], unit.InitialMwh - reachMwh));
        }

        _energy = new Quantity(floorMwh, ceilingMwh, CostCurve.Zero);
        Quantities = [_output, _charge, _discharge, _energy];
        _chain = new Chain(steps);
        _states = new StepState[steps];
        _valueStep = new double[steps];
        _coupling = new double[steps];

        double[] Constant(double value)
        {
            var values = new double[steps];
            values.AsSpan().Fill(value);
            return values;
        }
    }

    public override Quantity[] Quantities { get; }

    public override void Start()
    {
        for (var t = 0; t < Steps; t++)
        {
            _states[t].TerminalPrice = Price[t];
            _states[t].EnergyValue = Price[t] / _stepHours;
        }
    }

    public override void AdvanceMultipliers(double dualStep)
    {
        for (var t = 0; t < Steps; t++)
        {
            _states[t].TerminalPrice += dualStep * _states[t].TerminalStep;
            _states[t].EnergyValue += dualStep * _valueStep[t];
        }
    }

    public override void SetPrices()
    {
        for (var t = 0; t < Steps; t++)
        {
            var terminal = _states[t].TerminalPrice;
            var value = _states[t].EnergyValue;
            _output.Price[t] = Price[t] - terminal;
            _charge.Price[t] = _storing * value - terminal;
            _discharge.Price[t] = terminal - _releasing * value;
            _energy.Price[t] = (t + 1 < Steps ? _states[t + 1].EnergyValue : 0) - value;
        }
    }

    public override double Factor()
    {
        // Until the next solve, these two serve as the chain's ground and links.
        double[] ground = _valueStep;
        double[] links = OutputStep;
        double missedMw = 0;
        var loss = _releasing - _storing;
        for (var t = 0; t < Steps; t++)
        {
            ref var state = ref _states[t];
            var output = _output.Compliance[t];
            var charge = _charge.Compliance[t];
            var discharge = _discharge.Compliance[t];
            state.InverseSum = 1 / (output + charge + discharge);
            state.Conversion = _storing * charge + _releasing * discharge;
            _coupling[t] = state.Conversion * output * state.InverseSum;
            var throughOutput = output * (_storing * _storing * charge + _releasing * _releasing * discharge);
            var throughOverlap = charge * discharge * loss * loss;
            ground[t] = (throughOutput + throughOverlap) * state.InverseSum;
            links[t] = t == 0 ? 0 : _energy.Compliance[t - 1];
            state.TerminalMissMw = _discharge.Value[t] - _charge.Value[t] - _output.Value[t];
            var beforeMwh = t == 0 ? _unit.InitialMwh : _energy.Value[t - 1];
            state.EnergyMissMwh = beforeMwh + _storing * _charge.Value[t] - _releasing * _discharge.Value[t] - _energy.Value[t];
            missedMw += Math.Abs(state.TerminalMissMw) + Math.Abs(state.EnergyMissMwh) / _stepHours;
        }

        ground[Steps - 1] += _energy.Compliance[Steps - 1];
        _chain.Factor(ground, links);
        return missedMw;
    }

    public override void Solve(Load load)
    {
        double[] output = DriftOf(_output, load);
        double[] charge = DriftOf(_charge, load);
        double[] discharge = DriftOf(_discharge, load);
        double[] energy = DriftOf(_energy, load);
        var missShare = MissShareOf(load);
        var priceShare = PriceShareOf(load);
        for (var t = 0; t < Steps; t++)
        {
            // The terminal price's step with the energy's value held, and the energy that then goes unaccounted for.
            ref var state = ref _states[t];
            var byPriceMw = _output.Compliance[t] * PriceStep[t] * priceShare;
            var excessMw = byPriceMw + output[t] + charge[t] - discharge[t] - state.TerminalMissMw * missShare;
            state.TerminalStep = excessMw * state.InverseSum;
            var gainMwh = _storing * charge[t] - _releasing * discharge[t] - state.Conversion * state.TerminalStep;
            _valueStep[t] = energy[t] - (t == 0 ? 0 : energy[t - 1]) - gainMwh - state.EnergyMissMwh * missShare;
        }

        _chain.Solve(_valueStep);
        for (var t = 0; t < Steps; t++)
        {
            ref var state = ref _states[t];
            state.TerminalStep += state.Conversion * state.InverseSum * _valueStep[t];
            var terminalStep = state.TerminalStep;
            _output.PriceStep[t] = PriceStep[t] * priceShare - terminalStep;
            _charge.PriceStep[t] = _storing * _valueStep[t] - terminalStep;
            _discharge.PriceStep[t] = terminalStep - _releasing * _valueStep[t];
            _energy.PriceStep[t] = (t + 1 < Steps ? _valueStep[t + 1] : 0) - _valueStep[t];
            OutputStep[t] = _output.Compliance[t] * _output.PriceStep[t] + output[t];
        }
    }

    public override void AddResponse(UpperTriangle target, int firstRow, Span<double> scratch)
    {
        _chain.AddInverse(_coupling, -1, target, firstRow, scratch);
        for (var t = 0; t < Steps; t++)
        {
            target.Row(firstRow + t)[0] += ResponseWithFreeEnergy(t);
        }
    }

    public override Response Describe()
    {
        _response ??= new Response(Steps, isLinked: true);
        _chain.Describe(_coupling, -1, _response);
        for (var t = 0; t < Steps; t++)
        {
            _response.Own[t] += ResponseWithFreeEnergy(t);
        }

        return _response;
    }

    // The best response to no price and no cost, about a centre, is the nearest schedule within the limits.
    public override void CopySchedule(Span<double> scheduleMw)
    {
        _projection ??= new BestResponse(_unit with { Cost = CostCurve.Zero }, Steps, _stepHours);
        _projection.Solve(prices: new double[Steps], penalty: 1, KeptMw.AsSpan(0, Steps), scheduleMw);
    }

    private double ResponseWithFreeEnergy(int t) =>
        (1 + RoundingGuard) * _output.Compliance[t] * (_charge.Compliance[t] + _discharge.Compliance[t]) * _states[t].InverseSum;

    private struct StepState
    {
        public double TerminalPrice;
        public double EnergyValue;
        public double TerminalStep;
        public double InverseSum;
        public double Conversion;
        public double TerminalMissMw;
        public double EnergyMissMwh;
    }
}
