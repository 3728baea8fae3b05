using System.Collections.Immutable;
using System.Numerics;

namespace EdpPlatform.Plugins.PrimalDual;

/// <summary>
/// One agent of equations (26) to (29). The paper's λ is minus the price, and its edge variable, signed from this agent's side,
/// is the power that the agent expects to import over a link. A message holds the prices, that import, and the scale of κ.
/// </summary>
internal sealed class PrimalDualAgent : IAgent
{
    /// <summary>Twice the plain step is a reflection, the longest step that does not expand. Anchoring gains most there.</summary>
    private const double Reflection = 2;

    /// <summary>A reflection of out-of-date messages can expand, so on unreliable links the step stays well short of one.</summary>
    private const double CautiousReflection = 1.5;

    private readonly AgentContext _context;
    private readonly LatestMessages _heard;
    private readonly StepSizes _steps;
    private readonly KappaTuner _tuner;
    private readonly Anchoring _anchoring;
    private readonly double _alpha;
    private readonly double[] _prices;
    private readonly double[] _scheduleMw;
    private readonly double[] _unmetMw;
    private readonly double[][] _importsMw;
    private readonly TrackingResponse _response;
    private ImmutableArray<double> _demandShareMw;
    private bool _isOnClock;

    public PrimalDualAgent(AgentContext context)
    {
        _context = context;
        _alpha = context.Parameters.Number("alpha");
        _prices = context.FirstPrices();
        _scheduleMw = new double[context.Steps];
        _unmetMw = new double[context.Rows];
        _importsMw = [.. context.Neighbours.Select(_ => new double[context.Rows])];
        _response = new TrackingResponse(context);
        _heard = new LatestMessages(context, MessageLength);
        _steps = new StepSizes(context);
        _tuner = new KappaTuner(context, _heard, _prices);
        _anchoring = new Anchoring(context, new AnchoredMethod
        {
            Prices = _prices,
            PowersMw = _importsMw,
            MwPerPrice = _steps.FirstKappa,
            MessageLength = MessageLength,
            HasFixedSteps = _steps.AreFixed,
        });
        Change(context.Unit, context.DemandShareMw);
    }

    public ReadOnlySpan<double> ScheduleMw => _scheduleMw;

    public ReadOnlySpan<double> Prices => _prices;

    private int MessageLength => 2 * _context.Rows + 1;

    private Span<double> OwnPrices => _prices.AsSpan(_context.FirstOwnRow, _context.Steps);

    public void Change(Unit unit, ImmutableArray<double> demandShareMw)
    {
        _demandShareMw = demandShareMw;
        _response.Change(unit);
        _steps.Suit(unit);
        _tuner.Restart();
        _anchoring.Change(unit);
        _response.Solve(OwnPrices, _scheduleMw);
    }

    public void Measure(Measurement measurement)
    {
        _demandShareMw = measurement.DemandShareMw;
        if (_response.Follow(measurement))
        {
            _steps.Suit(measurement.Unit);
        }

        // Steps that were tuned to one operating point may be far too slow for the next.
        if (!_isOnClock)
        {
            _isOnClock = true;
            _anchoring.Release();
            _steps.ScaleKappas(logScale: 0);
        }
    }

    public void Step(IMailbox mail)
    {
        mail = _anchoring.Listen(mail);
        _heard.Collect(mail);
        if (_anchoring.IsOn && !_steps.AreFixed)
        {
            _steps.ScaleKappas(Math.Log(_anchoring.StepScale));
        }

        var relaxation = Relaxation();
        TradeOverLinks(mail, relaxation);
        SubtractOwnOutput();

        var priceStep = relaxation * _steps.Tau;
        if (!_anchoring.IsOn && !_isOnClock && _tuner.Adapt(mail.Round, _steps.LogScale) is { } logScale)
        {
            _steps.ScaleKappas(logScale);
        }

        for (var row = 0; row < _prices.Length; row++)
        {
            _prices[row] += priceStep * _unmetMw[row]; // (28), the price's step
        }

        _anchoring.Pull();
        if (!_steps.IsImplicit)
        {
            _response.Solve(OwnPrices, _scheduleMw); // (29)
        }

        Tell(mail);
    }

    private double Relaxation()
    {
        if (!_anchoring.IsOn || _anchoring.IsRestartDue || !_steps.IsImplicit)
        {
            return _alpha;
        }

        return _alpha * (_context.Hints.LinksAreReliable ? Reflection : CautiousReflection);
    }

    /// <summary>Updates each link's import, and leaves the share of demand that the imports do not meet.</summary>
    private void TradeOverLinks(IMailbox mail, double relaxation)
    {
        _demandShareMw.CopyTo(_unmetMw);
        for (var link = 0; link < _importsMw.Length; link++)
        {
            if (_heard.Has(link))
            {
                Trade(_importsMw[link], _heard[link], _steps.Kappas[link], relaxation);
            }
            else if (!mail.IsPresent(link))
            {
                Array.Clear(_importsMw[link]);
            }
        }
    }

    private void Trade(double[] importMw, ReadOnlySpan<double> message, double kappa, double relaxation)
    {
        var rows = _prices.Length;
        var inBlocks = RowBlock.RowsInBlocks(rows);
        if (inBlocks > 0)
        {
            Trade<RowBlock>(first: 0, inBlocks, importMw, message, kappa, relaxation);
        }

        if (inBlocks < rows)
        {
            Trade<double>(first: inBlocks, rows - inBlocks, importMw, message, kappa, relaxation);
        }
    }

    /// <summary>One link's part of a round, for some rows. <typeparamref name="T"/> is one row's number, or a block of them.</summary>
    private void Trade<T>(int first, int count, double[] importMw, ReadOnlySpan<double> message, double kappa, double relaxation)
        where T : struct, IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>, IMultiplyOperators<T, double, T>
    {
        var prices = RowBlock.View<T>(_prices.AsSpan(first, count));
        var theirPrices = RowBlock.View<T>(message.Slice(first, count));
        var ownMw = RowBlock.View<T>(importMw.AsSpan(first, count));
        var theirMw = RowBlock.View<T>(message.Slice(_prices.Length + first, count));
        var unmetMw = RowBlock.View<T>(_unmetMw.AsSpan(first, count));
        var halfRelaxation = relaxation / 2;
        for (var row = 0; row < prices.Length; row++)
        {
            var changeMw = (prices[row] - theirPrices[row]) * kappa - ownMw[row] - theirMw[row]; // (26), as 2(w̄ − w)
            unmetMw[row] -= ownMw[row] + changeMw; // (28), the term 2w̄ − w of the price's step
            ownMw[row] += changeMw * halfRelaxation; // (28), w ← w + α(w̄ − w)
        }
    }

    private void SubtractOwnOutput()
    {
        var ownUnmetMw = _unmetMw.AsSpan(_context.FirstOwnRow, _context.Steps);
        if (_steps.IsImplicit)
        {
            // The penalty makes this the response to the price that (28) is about to reach.
            _response.Solve(OwnPrices, _steps.Tau, ownUnmetMw, _scheduleMw);
        }

        for (var step = 0; step < ownUnmetMw.Length; step++)
        {
            ownUnmetMw[step] -= _scheduleMw[step];
        }
    }

    private void Tell(IMailbox mail)
    {
        for (var link = 0; link < _importsMw.Length; link++)
        {
            var message = mail.Send(link, MessageLength);
            _prices.CopyTo(message);
            _importsMw[link].CopyTo(message[_prices.Length..]);
            message[^1] = _steps.LogScale;
        }
    }
}
