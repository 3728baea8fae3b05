namespace EdpPlatform.GridData;

/// <summary>
/// Newton's method for the AC power flow, with no reactive limits. Each solve starts from the last answer and its factors,
/// so an instance serves one thread.
/// </summary>
internal sealed class AcPowerFlow
{
    /// <summary>The largest mismatch of a solution, which is MATPOWER's default.</summary>
    private const double TolerancePu = 1e-8;

    /// <summary>Rounding leaves a mismatch of up to this share of the largest admittance, so a near short circuit needs more.</summary>
    private const double RoundingShare = 4e-15;
    private const double LoosestTolerancePu = 1e-6;

    /// <summary>Newton's method needs about five. The rest are for old factors, and for a grid near voltage collapse.</summary>
    private const int MostIterations = 30;

    /// <summary>A step from afar may raise the mismatch. More such steps than this mean that the iteration is wandering.</summary>
    private const int MostSetbacks = 3;

    /// <summary>Old factors are kept while each step leaves at most this share of the mismatch. New ones cost several steps.</summary>
    private const double ReuseContraction = 0.05;

    private readonly AcNetwork _network;
    private readonly double _tolerancePu;
    private readonly BusVoltages _voltages;
    private readonly BusType[] _types;
    private readonly int[] _slackOfIsland;
    private readonly Start _caseStart;
    private readonly Start _lastAnswer;
    private bool _hasAnswer;
    private AcEquations _equations;

    public AcPowerFlow(AcNetwork network)
    {
        _network = network;
        var largestAdmittancePu = network.Admittance.EnumerateIndexed().Select(entry => entry.Item3.Magnitude).DefaultIfEmpty().Max();
        _tolerancePu = Math.Clamp(RoundingShare * largestAdmittancePu, TolerancePu, LoosestTolerancePu);
        _voltages = new BusVoltages(network);
        _types = new BusType[network.BusCount];
        _slackOfIsland = new int[network.Topology.IslandCount];
        _caseStart = new Start([.. network.Data.Buses.Select(bus => bus.StartPu)], [.. network.Data.Buses.Select(bus => bus.StartRadians)]);
        _lastAnswer = new Start(new double[network.BusCount], new double[network.BusCount]);
        _equations = new AcEquations(network, [.. _types]);
    }

    /// <summary>Null when it does not converge. The next solve then starts from the last that did.</summary>
    public AcSolution? Solve(AcInjections injections)
    {
        injections.Classify(_types, _slackOfIsland);
        if (!_types.AsSpan().SequenceEqual(_equations.Types))
        {
            _equations = new AcEquations(_network, [.. _types]);
        }

        var iterations = _hasAnswer ? Iterate(_lastAnswer, injections, isWarm: true) : null;
        iterations ??= Iterate(_caseStart, injections, isWarm: false);
        if (iterations is null)
        {
            _equations.ForgetFactors();
            return null;
        }

        _voltages.MagnitudesPu.CopyTo(_lastAnswer.MagnitudesPu, 0);
        _voltages.AnglesRadians.CopyTo(_lastAnswer.AnglesRadians, 0);
        _hasAnswer = true;
        return Solution(injections, iterations.Value);
    }

    /// <summary>The number of steps to convergence; null when there is none from this start.</summary>
    private int? Iterate(Start start, AcInjections injections, bool isWarm)
    {
        for (var bus = 0; bus < _types.Length; bus++)
        {
            var holdsVoltage = _types[bus] is BusType.PV or BusType.Slack;
            _voltages.MagnitudesPu[bus] = holdsVoltage ? injections.SetpointPu(bus) : start.MagnitudesPu[bus];
            _voltages.AnglesRadians[bus] = start.AnglesRadians[bus];
        }

        var previousPu = double.PositiveInfinity;
        var setbacks = 0;
        for (var iteration = 0; iteration <= MostIterations; iteration++)
        {
            _voltages.Update();
            var mismatchPu = _equations.UpdateMismatch(_voltages, injections);
            setbacks += mismatchPu >= previousPu ? 1 : 0;
            var hasDiverged = !double.IsFinite(mismatchPu) || setbacks > MostSetbacks || _voltages.MagnitudesPu.Min() <= 0;
            if (hasDiverged)
            {
                return null;
            }

            if (mismatchPu <= _tolerancePu)
            {
                return iteration;
            }

            var keepsFactors = isWarm && _equations.HasFactors && mismatchPu <= ReuseContraction * previousPu;
            if (!keepsFactors && !_equations.TryFactorise(_voltages))
            {
                return null;
            }

            // After an answer near voltage collapse, a full step can leap to the equations' other, low-voltage solution.
            _equations.Correct(_voltages, isDamped: isWarm);
            previousPu = mismatchPu;
        }

        return null;
    }

    private AcSolution Solution(AcInjections injections, int iterations)
    {
        var voltagesPu = new double[_types.Length];
        var anglesRadians = new double[_types.Length];
        var slackMw = 0.0;
        for (var bus = 0; bus < _types.Length; bus++)
        {
            if (_types[bus] == BusType.Dead)
            {
                _voltages.PhasorsPu[bus] = 0;
                continue;
            }

            // A bus that became the slack after a warm start has kept the angle that it had then.
            var slack = _slackOfIsland[_network.Topology.IslandOf(bus)];
            var turnRadians = _caseStart.AnglesRadians[slack] - _voltages.AnglesRadians[slack];
            anglesRadians[bus] = _voltages.AnglesRadians[bus] + turnRadians;
            voltagesPu[bus] = _voltages.MagnitudesPu[bus];
            if (_types[bus] == BusType.Slack)
            {
                slackMw += _voltages.InjectedPu[bus].Real * _network.Case.BaseMva - injections.NetMva[bus].Real;
            }
        }

        var flows = new BranchFlow[_network.Case.Branches.Count];
        for (var branch = 0; branch < flows.Length; branch++)
        {
            flows[branch] = _network.FlowOf(branch, _voltages.PhasorsPu);
        }

        return new AcSolution(_network.Case, _equations.Types, voltagesPu, flows)
        {
            AnglesRadians = anglesRadians,
            SlackMw = slackMw,
            Iterations = iterations,
        };
    }

    private sealed record Start(double[] MagnitudesPu, double[] AnglesRadians);
}
