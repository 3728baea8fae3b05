namespace EdpPlatform.Plugins.NodalAdmm;

/// <summary>
/// One bus. Each of its units and lines is a terminal with an inflow, and each line also has a copy of the bus's angle. In a round, each
/// terminal answers a wish on its own, and then the bus makes the inflows meet its load and the copies agree. What that takes is its price.
/// </summary>
/// <remarks>A message has a part for the inflows and one for the angles. Each holds this end's wish, and what its coupling tells.</remarks>
internal sealed class BusAgent : IAgent
{
    /// <summary>Anchoring gains most from twice the plain step. A little less lets what swings from round to round die out.</summary>
    private const double Reflection = 1.9;

    /// <summary>A reflection of out-of-date messages can expand, so on unreliable links the step stays well short of one.</summary>
    private const double CautiousReflection = 1.5;

    /// <summary>A line's angles weigh this times its susceptance times a typical one. It is only a start, as their κ adapts.</summary>
    private const double AngleWeight = 0.03;

    private readonly AgentContext _context;
    private readonly int _steps;

    /// <summary>The units that have a choice, each with its place among the bus's.</summary>
    private readonly (BestResponse Response, int Place)[] _units;

    private readonly Corridor[] _lines;
    private readonly LatestMessages _heard;
    private readonly RestartPeriods _periods;

    /// <summary>The terminals' inflows, the units' first, and the bus's price.</summary>
    private readonly Coupling _power;

    /// <summary>The bus's angle, and the price of each line's copy of it.</summary>
    private readonly Coupling _angle;

    /// <summary>The MW that a radian counts as: for each line's copy, and for the bus's angle, which stands for them all.</summary>
    private readonly double[] _mwPerRadian;

    private readonly double _busMwPerRadian;

    // How far each terminal's answer lies from its inflow, and each line's from the angle.
    private readonly double[] _movesMw;
    private readonly double[] _copyMovesMw;

    /// <summary>With which each line's limit holds it back.</summary>
    private readonly double[] _forces;

    private readonly double[] _penalties;
    private readonly double[] _scheduleMw;

    public BusAgent(AgentContext context, GridBus bus)
    {
        var hints = context.Hints;
        var givenKappa = context.Parameters.NumberOrAuto("kappa");
        var kappa = givenKappa ?? hints.TypicalResponse * Math.Sqrt(1 + hints.MixingRounds);
        _context = context;
        _steps = context.Steps;
        _units =
        [
            .. bus.Units.Select((unit, place) => (new BestResponse(unit, _steps, context.StepHours), place))
                .Where(unit => !bus.Units[unit.place].IsFixed),
        ];
        _lines = [.. context.Neighbours.Select((_, neighbour) => new Corridor(bus, neighbour))];
        _mwPerRadian = Array.ConvertAll(_lines, line => Math.Sqrt(AngleWeight * line.Strength * hints.TypicalSusceptanceMwPerRadian));
        _busMwPerRadian = Math.Sqrt(_mwPerRadian.Sum(weight => weight * weight));
        _power = new Coupling(_steps, Terminals, priceSeries: 1, kappa) { Adapts = givenKappa is null, TerminalsPerPrice = Terminals };
        _angle = new Coupling(_steps, valueSeries: 1, _lines.Length, kappa) { Adapts = givenKappa is null };
        _periods = new RestartPeriods(hints);
        _heard = new LatestMessages(context, 2 * PartLength);
        _movesMw = new double[Terminals * _steps];
        _copyMovesMw = new double[_lines.Length * _steps];
        _forces = new double[_lines.Length * _steps];
        _penalties = new double[_steps];
        _scheduleMw = new double[bus.Units.Count * _steps];
        StartBalanced(bus);
    }

    public ReadOnlySpan<double> ScheduleMw => _scheduleMw;

    public ReadOnlySpan<double> Prices => _power.Prices;

    public IReadOnlyList<LinePrice> LinePrices =>
    [
        .. Enumerable.Range(0, _forces.Length)
            .Where(place => _forces[place] != 0)
            .Select(place => _lines[place / _steps].PriceOf(_forces[place], step: place % _steps)),
    ];

    private int Terminals => _units.Length + _lines.Length;

    private int PartLength => (1 + Coupling.MessageSeries) * _steps;

    public void Step(IMailbox mail)
    {
        Listen(mail);
        AskUnits();
        for (var line = 0; line < _lines.Length; line++)
        {
            AskLine(line);
        }

        var reflection = _context.Hints.LinksAreReliable ? Reflection : CautiousReflection;
        var relaxation = _periods.IsRestartDue(mail.Round) ? 1 : reflection;
        BalancePower(relaxation);
        AgreeOnAngle(relaxation);
        _periods.Follow(mail.Round, _power, _angle);
        Tell(mail);
    }

    private Span<double> Series(double[] values, int index) => values.AsSpan(index * _steps, _steps);

    /// <summary>Starts at the first prices, with what the units then leave of the load spread over all terminals.</summary>
    private void StartBalanced(GridBus bus)
    {
        _context.FirstPrices().CopyTo(_power.Prices, 0);
        for (var place = 0; place < bus.Units.Count; place++)
        {
            new BestResponse(bus.Units[place], _steps, _context.StepHours).Solve(_power.Prices, Series(_scheduleMw, place));
        }

        for (var step = 0; step < _steps; step++)
        {
            var suppliedMw = Enumerable.Range(0, bus.Units.Count).Sum(place => Series(_scheduleMw, place)[step]);
            var unmetMw = _context.DemandShareMw[step] - suppliedMw;
            for (var terminal = 0; terminal < Terminals; terminal++)
            {
                var ownMw = terminal < _units.Length ? Series(_scheduleMw, _units[terminal].Place)[step] : 0;
                Series(_power.ValuesMw, terminal)[step] = ownMw + unmetMw / Terminals;
            }
        }
    }

    private void Listen(IMailbox mail)
    {
        _heard.Collect(mail);
        var count = 1;
        foreach (ref readonly var message in mail.Inbox)
        {
            if (_periods.HasMeasured && message.SentRound >= _periods.MeasureRound)
            {
                count++;
                _power.Hear(message.Values[_steps..], share: 1.0 / count);
                _angle.Hear(message.Values[(PartLength + _steps)..], share: 1.0 / count);
            }
        }
    }

    /// <summary>Each unit's best response to the price, near its inflow.</summary>
    private void AskUnits()
    {
        for (var step = 0; step < _steps && _units.Length > 0; step++)
        {
            _penalties[step] = 1 / _power.Kappas[step];
        }

        for (var unit = 0; unit < _units.Length; unit++)
        {
            var inflowMw = Series(_power.ValuesMw, unit);
            var scheduleMw = Series(_scheduleMw, _units[unit].Place);
            var moveMw = Series(_movesMw, unit);
            _units[unit].Response.SolveWithPenalties(_power.Prices, _penalties, inflowMw, scheduleMw);
            for (var step = 0; step < _steps; step++)
            {
                moveMw[step] = scheduleMw[step] - inflowMw[step];
            }
        }
    }

    /// <summary>The flow and the angles nearest to the wishes of both its ends. The end with the larger κ yields more.</summary>
    private void AskLine(int line)
    {
        if (!_heard.Has(line))
        {
            return;
        }

        var theirPower = _heard[line][..PartLength];
        var theirAngle = _heard[line][PartLength..];
        var inflowMw = Series(_power.ValuesMw, _units.Length + line);
        var moveMw = Series(_movesMw, _units.Length + line);
        var copyMoveMw = Series(_copyMovesMw, line);
        var forces = Series(_forces, line);
        var weight = _mwPerRadian[line];
        for (var step = 0; step < _steps; step++)
        {
            var theirKappa = KappaIn(theirPower, step, _power);
            var angleKappas = _angle.Kappas[step] + KappaIn(theirAngle, step, _angle);
            var ownShare = _power.Kappas[step] / (_power.Kappas[step] + theirKappa);
            var (ownMw, ownRadians) = Wish(line, step);
            var wishedMw = ownShare * theirPower[step] - (1 - ownShare) * ownMw;
            var wishedRadians = ownRadians - theirAngle[step];
            var angleWeight = angleKappas / (weight * weight);
            var (flowMw, radians, force) = _lines[line].Project(wishedMw, ownShare * theirKappa, wishedRadians, angleWeight);
            var copyRadians = ownRadians + _angle.Kappas[step] / angleKappas * (radians - wishedRadians);
            moveMw[step] = -flowMw - inflowMw[step];
            copyMoveMw[step] = (copyRadians - _angle.ValuesMw[step] / _busMwPerRadian) * weight;
            forces[step] = force;
        }
    }

    // A faulty link can make it zero or negative.
    private double KappaIn(ReadOnlySpan<double> part, int step, Coupling own) =>
        part[_steps + step] > 0 ? part[_steps + step] : own.Kappas[step];

    /// <summary>What this end would have of a line: its inflow and its angle, each pushed on by its price.</summary>
    private (double InflowMw, double Radians) Wish(int line, int step) => (
        _power.ValuesMw[(_units.Length + line) * _steps + step] + _power.Kappas[step] * _power.Prices[step],
        _angle.ValuesMw[step] / _busMwPerRadian + _angle.Kappas[step] * _angle.Prices[line * _steps + step] / _mwPerRadian[line]);

    /// <summary>Moves each inflow toward its terminal's answer, and shifts all alike until they meet the load again.</summary>
    private void BalancePower(double relaxation)
    {
        for (var step = 0; step < _steps && Terminals > 0; step++)
        {
            double excessMw = 0;
            for (var place = step; place < _movesMw.Length; place += _steps)
            {
                excessMw += relaxation * _movesMw[place];
            }

            var shiftMw = -excessMw / Terminals;
            _power.Prices[step] += shiftMw / _power.Kappas[step];
            for (var place = step; place < _movesMw.Length; place += _steps)
            {
                _power.ValuesMw[place] += relaxation * _movesMw[place] + shiftMw;
            }
        }
    }

    /// <summary>Moves the angle by the weighted mean of its copies' moves. What each copy is denied goes into its price.</summary>
    private void AgreeOnAngle(double relaxation)
    {
        for (var step = 0; step < _steps; step++)
        {
            double moveRadians = 0;
            for (var line = 0; line < _lines.Length; line++)
            {
                moveRadians += relaxation * _copyMovesMw[line * _steps + step] * _mwPerRadian[line] / (_busMwPerRadian * _busMwPerRadian);
            }

            _angle.ValuesMw[step] += moveRadians * _busMwPerRadian;
            for (var line = 0; line < _lines.Length; line++)
            {
                var deniedMw = moveRadians * _mwPerRadian[line] - relaxation * _copyMovesMw[line * _steps + step];
                _angle.Prices[line * _steps + step] += deniedMw / _angle.Kappas[step];
            }
        }
    }

    private void Tell(IMailbox mail)
    {
        for (var line = 0; line < _lines.Length; line++)
        {
            var message = mail.Send(line, 2 * PartLength);
            for (var step = 0; step < _steps; step++)
            {
                (message[step], message[PartLength + step]) = Wish(line, step);
            }

            _power.Tell(message[_steps..]);
            _angle.Tell(message[(PartLength + _steps)..]);
        }
    }
}
