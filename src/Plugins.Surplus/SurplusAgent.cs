using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace EdpPlatform.Plugins.Surplus;

/// <summary>
/// One agent of Algorithm 1. Surplus is demand that no unit has taken on yet: it raises an agent's price, and prices only ever
/// fall toward those of neighbours. Algorithm 2 is the same update on a level in place of a price, so it runs through here too.
/// </summary>
internal sealed class SurplusAgent : IAgent
{
    /// <summary>Sent in place of a count of calm rounds, once the sender has left Algorithm 2.</summary>
    private const double Started = -1;

    /// <summary>Of a typical cost's curvature. A price that outruns its neighbours' is only pulled back, so more gains nothing.</summary>
    private const double StiffnessShare = 0.2;

    /// <summary>On a network slower than this, prices rise more gently, so that surplus has time to spread.</summary>
    private const double BriskMixingRounds = 10;

    private readonly AgentContext _context;
    private readonly MassExchange _surplus;
    private readonly double _gain;
    private readonly bool _isImplicit;

    /// <summary>The most that a MW of surplus raises a price.</summary>
    private readonly double _stiffness;
    private readonly double[] _prices;
    private readonly double[] _scheduleMw;
    private readonly double[] _earlierMw;
    private readonly double[] _pull;

    /// <summary>ĉ for each row: the rise in price, or level, per MW of surplus kept.</summary>
    private readonly double[] _risePerMw;

    /// <summary>The prices, or the levels of Algorithm 2, followed by the count of calm rounds.</summary>
    private readonly double[] _told;
    private readonly FeasibleStart _start;
    private ImmutableArray<double> _demandShareMw;
    private Unit _unit;
    private BestResponse _response;
    private bool _hasStarted;
    private double _leastSurplusMw = double.PositiveInfinity;

    public SurplusAgent(AgentContext context)
    {
        (_context, _surplus, _gain, _start) = (context, new(context, context.Rows), context.Parameters.Number("gain"), new(context));
        (_prices, _scheduleMw, _earlierMw) = (context.FirstPrices(), new double[context.Steps], new double[context.Steps]);
        (_pull, _risePerMw, _told) = (new double[context.Rows], new double[context.Rows], new double[context.Rows + 1]);
        _isImplicit = context.Parameters.Choice("step") == "implicit";
        _stiffness = StiffnessShare * Math.Min(1, BriskMixingRounds / context.Hints.MixingRounds) / context.Hints.TypicalResponse;
        _demandShareMw = [.. _pull];
        _start.Begin(Values);
        Change(context.Unit, context.DemandShareMw);
        if (context.WarmStart is not null || context.Parameters.Choice("start") == "lowest")
        {
            for (var t = 0; t < _scheduleMw.Length; t++)
            {
                _earlierMw[t] = _unit.LimitsMw(t).Min;
            }

            StartAt(_earlierMw, keepsPrices: context.WarmStart is not null);
        }
    }

    public ReadOnlySpan<double> ScheduleMw => _scheduleMw;

    public ReadOnlySpan<double> Prices => _hasStarted ? Values : _prices;

    public IReadOnlyDictionary<string, double> Readings => new Dictionary<string, double>(_start.Readings(_hasStarted)) { ["leastSurplusMw"] = _leastSurplusMw };

    private Span<double> Values => _told.AsSpan(0, _pull.Length);

    private Span<double> OwnValues => _told.AsSpan(_context.FirstOwnRow, _scheduleMw.Length);

    [MemberNotNull(nameof(_unit), nameof(_response))]
    public void Change(Unit unit, ImmutableArray<double> demandShareMw)
    {
        for (var row = 0; row < _pull.Length; row++)
        {
            _surplus.Mass[row] += demandShareMw[row] - _demandShareMw[row];
        }

        (_unit, _demandShareMw, _response) = (unit, demandShareMw, new(unit, _context.Steps, _context.StepHours));
        SetGains();
        Respond();
    }

    public void Step(IMailbox mail)
    {
        Array.Clear(_pull);
        double heard = 0, calmRounds = _told[^1];
        foreach (ref readonly var message in mail.Inbox)
        {
            var theirs = message.Values[_pull.Length..];
            calmRounds = Math.Min(calmRounds, theirs[^1]);
            if (_hasStarted == (theirs[^1] == Started))
            {
                heard++;
                for (var row = 0; row < _pull.Length; row++)
                {
                    _pull[row] += theirs[row] - _told[row];
                }
            }
        }

        // (9a) and (14a). What the agent holds is b·s, the part that it kept last round.
        var keptMw = _surplus.Mass;
        for (var row = 0; row < _pull.Length && mail.Round > 0; row++)
        {
            _told[row] += double.MinNative(0, _pull[row] / (heard + 1)) + _risePerMw[row] * keptMw[row];
        }

        _surplus.Collect(mail);
        Respond(_isImplicit ? _stiffness : 0);
        if (!_hasStarted)
        {
            _told[^1] = _start.IsCalm(_unit, OwnValues, _surplus.Mass) ? calmRounds + 1 : 0;
            if (calmRounds == Started || _told[^1] >= _start.CalmRoundsNeeded)
            {
                StartAt(_scheduleMw, keepsPrices: false);
            }
        }

        foreach (var mw in _surplus.Mass)
        {
            _leastSurplusMw = double.MinNative(_leastSurplusMw, mw);
        }

        _surplus.Share(mail, _told);
    }

    // (8): each price is the marginal cost of the output that the agent starts from.
    private void StartAt(ReadOnlySpan<double> outputMw, bool keepsPrices)
    {
        (_hasStarted, _told[^1]) = (true, Started);
        _prices.CopyTo(Values);
        for (var t = 0; t < outputMw.Length && !keepsPrices && !_unit.IsFixed; t++)
        {
            var (minMw, maxMw) = _unit.LimitsMw(t);
            OwnValues[t] = _unit.Cost.SlopeAt(Math.Clamp(outputMw[t], minMw, maxMw));
        }

        SetGains();
        Respond();
    }

    // An explicit step keeps surplus from going negative only with ĉ under the cost's curvature; an implicit one does with any ĉ.
    private void SetGains()
    {
        var pricePerMw = _isImplicit ? _stiffness : Math.Min(_unit.LeastCurvature(), 1 / _context.Hints.TypicalResponse);
        Array.Fill(_risePerMw, _hasStarted ? _gain * pricePerMw : _start.Gain / _context.Hints.TypicalMw);
        for (var t = 0; t < _scheduleMw.Length && !_hasStarted; t++)
        {
            var (minMw, maxMw) = _unit.LimitsMw(t);
            _risePerMw[_context.FirstOwnRow + t] = _start.Gain / Math.Max(maxMw - minMw, _context.Hints.TypicalMw);
        }
    }

    // (9b) or (14b), and the last term of (9c).
    private void Respond(double stiffness = 0)
    {
        var surplusMw = _surplus.Mass.Slice(_context.FirstOwnRow, _scheduleMw.Length);
        _scheduleMw.CopyTo(_earlierMw, 0);
        if (_hasStarted)
        {
            // With stiffness, output that is taken on holds the price back at once.
            _response.Solve(OwnValues, stiffness, _earlierMw, _scheduleMw);
            for (var t = 0; t < surplusMw.Length; t++)
            {
                OwnValues[t] -= stiffness * (_scheduleMw[t] - _earlierMw[t]);
            }
        }
        else
        {
            FeasibleStart.Respond(_unit, OwnValues, _scheduleMw);
        }

        for (var t = 0; t < surplusMw.Length; t++)
        {
            surplusMw[t] -= _scheduleMw[t] - _earlierMw[t];
        }
    }
}
