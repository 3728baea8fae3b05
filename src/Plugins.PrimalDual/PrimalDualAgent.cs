using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace EdpPlatform.Plugins.PrimalDual;

/// <summary>
/// One agent of equations (28) and (29). The paper's λ is minus the price, and its edge variable, signed from this agent's side,
/// is the power that the agent expects to import over a link.
/// </summary>
internal sealed class PrimalDualAgent : IAgent
{
    private readonly AgentContext _context;
    private readonly LatestMessages _heard;
    private readonly StepSizes _steps;
    private readonly double _relaxation;
    private readonly double[] _prices;
    private readonly double[] _earlierPrices;
    private readonly double[] _scheduleMw;
    private readonly double[] _neededMw;
    private readonly double[][] _importsMw;
    private ImmutableArray<double> _demandShareMw;
    private BestResponse _response;

    public PrimalDualAgent(AgentContext context)
    {
        (_context, _heard, _steps, _relaxation) = (context, new(context, 2 * context.Rows + 1), new(context), context.Parameters.Number("alpha"));
        (_prices, _earlierPrices, _scheduleMw, _neededMw) = (context.FirstPrices(), context.FirstPrices(), new double[context.Steps], new double[context.Rows]);
        _importsMw = [.. context.Neighbours.Select(_ => new double[context.Rows])];
        Change(context.Unit, context.DemandShareMw);
    }

    public ReadOnlySpan<double> ScheduleMw => _scheduleMw;

    public ReadOnlySpan<double> Prices => _prices;

    private Span<double> OwnPrices => _prices.AsSpan(_context.FirstOwnRow, _scheduleMw.Length);

    [MemberNotNull(nameof(_response))]
    public void Change(Unit unit, ImmutableArray<double> demandShareMw)
    {
        (_demandShareMw, _response) = (demandShareMw, new(unit, _context.Steps, _context.StepHours));
        _steps.Suit(unit);
        _response.Solve(OwnPrices, _scheduleMw);
    }

    public void Step(IMailbox mail)
    {
        _heard.Collect(mail);
        _demandShareMw.CopyTo(_neededMw);
        for (var link = 0; link < _importsMw.Length; link++)
        {
            if (_heard.Has(link))
            {
                Trade(_importsMw[link], _heard[link], _steps.Kappas[link]);
            }
            else if (!mail.IsPresent(link))
            {
                Array.Clear(_importsMw[link]);
            }
        }

        var ownNeedMw = _neededMw.AsSpan(_context.FirstOwnRow, _scheduleMw.Length);
        if (_steps.IsImplicit)
        {
            // The response at the price that the step below will reach.
            _response.Solve(OwnPrices, _steps.Tau, ownNeedMw, _scheduleMw);
        }

        for (var t = 0; t < ownNeedMw.Length; t++)
        {
            ownNeedMw[t] -= _scheduleMw[t];
        }

        var priceStep = _relaxation * _steps.Tau;
        if ((mail.Round + 1) % _steps.RoundsPerAdaptation == 0)
        {
            Adapt(mail.Round);
        }

        for (var row = 0; row < _prices.Length; row++)
        {
            _prices[row] += priceStep * _neededMw[row]; // (28)
        }

        if (!_steps.IsImplicit)
        {
            _response.Solve(OwnPrices, _scheduleMw); // (29)
        }

        for (var link = 0; link < _importsMw.Length; link++)
        {
            var message = mail.Send(link, 2 * _prices.Length + 1);
            _prices.CopyTo(message);
            _importsMw[link].CopyTo(message[_prices.Length..]);
            message[^1] = _steps.Scale;
        }
    }

    // (26), and that link's terms of (28).
    private void Trade(double[] importMw, ReadOnlySpan<double> theirs, double kappa)
    {
        var theirImportMw = theirs[_prices.Length..];
        var row = 0;
        for (; row <= _prices.Length - Vector<double>.Count; row += Vector<double>.Count)
        {
            var own = new Vector<double>(importMw, row);
            var change = kappa * (new Vector<double>(_prices, row) - new Vector<double>(theirs[row..])) - own - new Vector<double>(theirImportMw[row..]);
            (new Vector<double>(_neededMw, row) - (own + change)).CopyTo(_neededMw, row);
            (own + _relaxation / 2 * change).CopyTo(importMw, row);
        }

        for (; row < _prices.Length; row++)
        {
            var change = kappa * (_prices[row] - theirs[row]) - importMw[row] - theirImportMw[row];
            _neededMw[row] -= importMw[row] + change;
            importMw[row] += _relaxation / 2 * change;
        }
    }

    private void Adapt(int round)
    {
        double disagreement = 0, move = 0, scale = _steps.Scale, heard = 0, age = 0;
        for (var link = 0; link < _importsMw.Length; link++)
        {
            if (_heard.Has(link))
            {
                var theirs = _heard[link];
                for (var row = 0; row < _prices.Length; row++)
                {
                    disagreement += (_prices[row] - theirs[row]) * (_prices[row] - theirs[row]);
                }

                (scale, heard, age) = (scale + theirs[^1], heard + 1, age + round - _heard.SentRound(link));
            }
        }

        for (var row = 0; row < _prices.Length; row++)
        {
            move += (_prices[row] - _earlierPrices[row]) * (_prices[row] - _earlierPrices[row]);
        }

        _prices.CopyTo(_earlierPrices, 0);
        if (heard > 0 || _importsMw.Length == 0)
        {
            _steps.Adapt(Math.Sqrt(disagreement / Math.Max(1, heard)), Math.Sqrt(move) / _steps.RoundsPerAdaptation, age / Math.Max(1, heard), scale / (heard + 1));
        }
    }
}
