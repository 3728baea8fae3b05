using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace EdpPlatform.Plugins.Surplus;

/// <summary>
/// One agent of Algorithm 1. Surplus is demand that no unit has taken on yet: it raises an agent's price, and prices only ever
/// fall toward those of neighbours. Algorithm 2 is the same update on a level in place of a price, so it runs through here too.
/// A message holds the running sums of surplus, the prices or levels, and a count of calm rounds.
/// </summary>
internal sealed class SurplusAgent : IAgent
{
    /// <summary>Sent in place of a count of calm rounds, once the sender has left Algorithm 2.</summary>
    private const double Started = -1;

    private readonly AgentContext _context;
    private readonly MassExchange _surplus;
    private readonly Gains _gains;
    private readonly FeasibleStart _start;
    private readonly Anchoring _anchoring;
    private readonly double[] _prices;
    private readonly double[] _levels;
    private readonly double[] _scheduleMw;

    /// <summary>The output that has been taken off the surplus. It is the schedule, until an anchor pulls it away.</summary>
    private readonly double[] _takenMw;
    private readonly double[] _earlierTakenMw;

    /// <summary>For each row, the mean of the values heard and this agent's own, less its own.</summary>
    private readonly double[] _lead;
    private readonly double[] _told;

    private readonly TrackingResponse _response;
    private ImmutableArray<double> _demandShareMw;
    private Unit _unit;
    private bool _hasStarted;
    private double _calmRounds;
    private double _keptShare = 1;
    private double _leastSurplusMw = double.PositiveInfinity;

    public SurplusAgent(AgentContext context)
    {
        _context = context;
        _surplus = new MassExchange(context, context.Rows);
        _response = new TrackingResponse(context);
        _gains = new Gains(context);
        _start = new FeasibleStart(context);
        _prices = context.FirstPrices();
        _levels = _start.FirstLevels();
        _scheduleMw = new double[context.Steps];
        _takenMw = new double[context.Steps];
        _earlierTakenMw = new double[context.Steps];
        _lead = new double[context.Rows];
        _told = new double[context.Rows + 1];
        _demandShareMw = [.. new double[context.Rows]];
        _anchoring = new Anchoring(context, new AnchoredMethod
        {
            Prices = _prices,
            PowersMw = [_takenMw],
            MwPerPrice = _gains.AnchoredMwPerPrice,
            MessageLength = context.Rows + _told.Length,
            HasFixedSteps = !_gains.IsImplicit,
        });
        Change(context.Unit, context.DemandShareMw);
        if (context.WarmStart is not null)
        {
            Start();
        }
        else if (context.Parameters.Choice("start") == "lowest")
        {
            StartAt([.. Enumerable.Range(0, context.Steps).Select(step => _unit.LimitsMw(step).Min)]);
        }
    }

    public ReadOnlySpan<double> ScheduleMw => _scheduleMw;

    public ReadOnlySpan<double> Prices => _prices;

    public IReadOnlyDictionary<string, double> Readings =>
        new Dictionary<string, double>(_start.Readings()) { ["leastSurplusMw"] = _leastSurplusMw };

    /// <summary>What the agent tells and hears: levels in Algorithm 2, and then prices.</summary>
    private double[] Values => _hasStarted ? _prices : _levels;

    private Span<double> OwnValues => Values.AsSpan(_context.FirstOwnRow, _context.Steps);

    private double Stiffness => _gains.IsImplicit ? _gains.Stiffness / _anchoring.StepScale : 0;

    [MemberNotNull(nameof(_unit))]
    public void Change(Unit unit, ImmutableArray<double> demandShareMw)
    {
        TakeShare(demandShareMw);
        _unit = unit;
        _response.Change(unit);
        _gains.Suit(unit);
        _anchoring.Change(unit);
        Respond(_anchoring.IsOn ? Stiffness : 0);
        ChargeSurplus();
    }

    public void Measure(Measurement measurement)
    {
        TakeShare(measurement.DemandShareMw);
        _anchoring.Release();
        if (_response.Follow(measurement))
        {
            _unit = measurement.Unit;
            _gains.Suit(_unit);
        }
    }

    public void Step(IMailbox mail)
    {
        mail = _anchoring.Listen(mail);
        if (_anchoring.IsOn && !_hasStarted)
        {
            LeaveFeasibleStart(mail.Round);
        }

        var fewestCalmRounds = Hear(mail);
        if (mail.Round > 0)
        {
            MoveValues();
        }

        _surplus.Collect(mail);
        Respond(Stiffness);
        _anchoring.Pull();
        ChargeSurplus();
        if (!_hasStarted)
        {
            CountCalm(fewestCalmRounds);
        }

        Tell(mail);
        if (!_hasStarted && mail.Round >= _start.MostRounds)
        {
            _anchoring.Start();
        }
    }

    private void TakeShare(ImmutableArray<double> demandShareMw)
    {
        for (var row = 0; row < _context.Rows; row++)
        {
            _surplus.Mass[row] += demandShareMw[row] - _demandShareMw[row];
        }

        _demandShareMw = demandShareMw;
    }

    // An anchored surplus may go negative, so a start that keeps it positive is of no use.
    private void LeaveFeasibleStart(int round)
    {
        _hasStarted = true;
        if (round < _start.MostRounds)
        {
            _start.ForgetLevels();
        }
    }

    /// <summary>Works out the neighbours' lead, and returns the lowest count of calm rounds among them and this agent.</summary>
    private double Hear(IMailbox mail)
    {
        var values = Values;
        var fewestCalmRounds = _calmRounds;
        var voices = 1;
        Array.Clear(_lead);
        foreach (ref readonly var message in mail.Inbox)
        {
            var theirs = message.Values[_context.Rows..];
            fewestCalmRounds = Math.Min(fewestCalmRounds, theirs[^1]);
            var theyHaveStarted = theirs[^1] == Started;
            if (theyHaveStarted == _hasStarted)
            {
                voices++;
                for (var row = 0; row < _lead.Length; row++)
                {
                    _lead[row] += theirs[row] - values[row];
                }
            }
        }

        for (var row = 0; row < _lead.Length; row++)
        {
            _lead[row] /= voices;
        }

        return fewestCalmRounds;
    }

    // (9a) and (14a). What the agent holds is b·s, the part that it kept last round.
    private void MoveValues()
    {
        var keptMw = _surplus.Mass;
        if (_anchoring.IsOn)
        {
            // Surplus now has either sign, so a price follows its neighbours' up as well as down.
            var risePerKeptMw = _gains.AnchoredRisePerMw / _anchoring.StepScale / _keptShare;
            for (var row = 0; row < _lead.Length; row++)
            {
                _prices[row] += _lead[row] + risePerKeptMw * keptMw[row];
            }

            return;
        }

        var values = Values;
        for (var row = 0; row < _lead.Length; row++)
        {
            var risePerMw = _hasStarted ? _gains.RisePerMw : _start.RisePerMw(_unit, row);
            values[row] += double.MinNative(0, _lead[row]) + risePerMw * keptMw[row];
        }
    }

    // (9b) or (14b).
    private void Respond(double stiffness)
    {
        _takenMw.CopyTo(_earlierTakenMw, 0);
        if (_hasStarted)
        {
            // With stiffness, output that is taken on holds the price back at once.
            var ownPrices = OwnValues;
            _response.Solve(ownPrices, stiffness, _earlierTakenMw, _scheduleMw);
            for (var step = 0; step < ownPrices.Length; step++)
            {
                ownPrices[step] -= stiffness * (_scheduleMw[step] - _earlierTakenMw[step]);
            }
        }
        else
        {
            FeasibleStart.Respond(_unit, OwnValues, _scheduleMw);
        }

        _scheduleMw.CopyTo(_takenMw, 0);
    }

    // The last term of (9c).
    private void ChargeSurplus()
    {
        var ownSurplusMw = _surplus.Mass.Slice(_context.FirstOwnRow, _context.Steps);
        for (var step = 0; step < ownSurplusMw.Length; step++)
        {
            ownSurplusMw[step] -= _takenMw[step] - _earlierTakenMw[step];
        }
    }

    private void CountCalm(double fewestCalmRounds)
    {
        _calmRounds = _start.IsCalm(_unit, OwnValues, _surplus.Mass) ? fewestCalmRounds + 1 : 0;
        if (fewestCalmRounds == Started || _calmRounds >= _start.CalmRoundsNeeded)
        {
            _start.HasSucceeded = true;
            StartAt(_scheduleMw);
        }
    }

    // (8): each price is the marginal cost of the output that the agent starts from.
    private void StartAt(ReadOnlySpan<double> outputMw)
    {
        for (var step = 0; step < outputMw.Length && !_unit.IsFixed; step++)
        {
            var (minMw, maxMw) = _unit.LimitsMw(step);
            _prices[_context.FirstOwnRow + step] = _unit.Cost.SlopeAt(Math.Clamp(outputMw[step], minMw, maxMw));
        }

        Start();
    }

    private void Start()
    {
        _hasStarted = true;
        Respond(stiffness: 0);
        ChargeSurplus();
    }

    private void Tell(IMailbox mail)
    {
        foreach (var mw in _surplus.Mass)
        {
            _leastSurplusMw = double.MinNative(_leastSurplusMw, mw);
        }

        Values.CopyTo(_told, 0);
        _told[^1] = _hasStarted ? Started : _calmRounds;
        _keptShare = _surplus.Share(mail, _told);
    }
}
