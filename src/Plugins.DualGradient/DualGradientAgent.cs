using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace EdpPlatform.Plugins.DualGradient;

/// <summary>
/// One agent of the flow (12): its price moves at the rate of its own unmet demand, plus the gain times its neighbours' lead.
/// A round is one step of time. The unit's response is taken at the step's end, which is stable however flat its cost.
/// </summary>
internal sealed class DualGradientAgent : IAgent
{
    /// <summary>The share of the longest stable step that is taken.</summary>
    private const double StepShare = 0.9;

    private readonly AgentContext _context;
    private readonly LatestMessages _heard;
    private readonly bool _isExact;
    private readonly double _gain;
    private readonly double _integralGain;
    private readonly double _timeStep;
    private readonly double[] _prices;
    private readonly double[] _drift;
    private readonly double[] _scheduleMw;

    /// <summary>For each link, the integral of its disagreement: the power that this agent expects over it. Empty unless exact.</summary>
    private readonly double[][] _importsMw;
    private ImmutableArray<double> _demandShareMw;
    private BestResponse _response;

    public DualGradientAgent(AgentContext context, bool isExact)
    {
        var (hints, degree) = (context.Hints, Math.Max(1, context.Hints.LargestDegree));
        var settlingRounds = Math.Sqrt(1 + hints.MixingRounds);
        _gain = context.Parameters.NumberOrAuto("gain") ?? hints.TypicalResponse / degree * (isExact ? settlingRounds : 4 * (25 + hints.MixingRounds));
        _integralGain = _gain * (hints.LinksAreReliable ? 0.5 : 1 / (1 + hints.MixingRounds));

        // The drift shows the shortfall only when all agents keep the same time. The exact variant needs no common clock.
        _timeStep = StepShare / (_gain * (isExact ? 1.25 * Math.Max(1, context.Neighbours.Count) : degree));
        (_context, _heard) = (context, new(context, isExact ? 2 * context.Rows : context.Rows));
        (_prices, _drift, _scheduleMw) = (context.FirstPrices(), new double[context.Rows], new double[context.Steps]);
        _importsMw = [.. context.Neighbours.Select(_ => new double[isExact ? context.Rows : 0])];
        _isExact = isExact;
        Change(context.Unit, context.DemandShareMw);
    }

    public ReadOnlySpan<double> ScheduleMw => _scheduleMw;

    public ReadOnlySpan<double> Prices => _prices;

    /// <summary>Corollary 3: when demand cannot be met, every price comes to drift at (demand − capacity) / N.</summary>
    public IReadOnlyDictionary<string, double> Readings => _isExact
        ? []
        : new Dictionary<string, double> { ["priceDrift"] = FastestDrift, ["shortfallMw"] = FastestDrift * _context.Hints.AgentCount };

    private double FastestDrift => _drift.MaxBy(Math.Abs);

    [MemberNotNull(nameof(_response))]
    public void Change(Unit unit, ImmutableArray<double> demandShareMw) => (_demandShareMw, _response) = (demandShareMw, new(unit, _context.Steps, _context.StepHours));

    public void Step(IMailbox mail)
    {
        _heard.Collect(mail);
        _demandShareMw.CopyTo(_drift);
        for (var link = 0; link < _importsMw.Length; link++)
        {
            if (_heard.Has(link))
            {
                Couple(_heard[link], _importsMw[link]);
            }
            else
            {
                Array.Clear(_importsMw[link]);
            }
        }

        var ownDrift = _drift.AsSpan(_context.FirstOwnRow, _scheduleMw.Length);
        _response.Solve(_prices.AsSpan(_context.FirstOwnRow, _scheduleMw.Length), _timeStep, ownDrift, _scheduleMw); // (5)
        for (var t = 0; t < ownDrift.Length; t++)
        {
            ownDrift[t] -= _scheduleMw[t];
        }

        for (var row = 0; row < _prices.Length; row++)
        {
            _prices[row] += _timeStep * _drift[row];
        }

        Tell(mail);
    }

    private void Couple(ReadOnlySpan<double> theirs, double[] importMw)
    {
        for (var row = 0; row < _prices.Length; row++)
        {
            _drift[row] += _gain * (theirs[row] - _prices[row]);
        }

        // Both ends keep the integral and average their two views, so that what is lost leaves no lasting bias.
        for (var row = 0; row < importMw.Length; row++)
        {
            importMw[row] = (importMw[row] - theirs[_prices.Length + row]) / 2 + _integralGain * (_prices[row] - theirs[row]);
            _drift[row] -= importMw[row];
        }
    }

    private void Tell(IMailbox mail)
    {
        if (!_isExact)
        {
            _prices.CopyTo(mail.Broadcast(_prices.Length));
            return;
        }

        for (var link = 0; link < _importsMw.Length; link++)
        {
            var message = mail.Send(link, 2 * _prices.Length);
            _prices.CopyTo(message);
            _importsMw[link].CopyTo(message[_prices.Length..]);
        }
    }
}
