using System.Collections.Immutable;

namespace EdpPlatform.Plugins.Admm;

/// <summary>
/// One agent of ADMM. It runs the paper's iteration for as long as that will do, and hands over to the anchored one when some cost
/// has no curvature, or the prices get nowhere or run off.
/// </summary>
internal sealed class AdmmAgent : IAgent
{
    /// <summary>A price this many times the typical one has run off. The paper's iteration does come back from smaller swings.</summary>
    private const double RunawayPriceFactor = 1e12;

    private readonly double _runawayPrice;
    private readonly double[] _prices;
    private readonly double[] _scheduleMw;
    private readonly PaperIteration _paper;
    private readonly AnchoredIteration _anchored;

    /// <param name="context">The agent's context.</param>
    /// <param name="selectsBlocks">Whether an iteration updates only the blocks that are selected, and not all.</param>
    public AdmmAgent(AgentContext context, bool selectsBlocks)
    {
        _runawayPrice = RunawayPriceFactor * context.Hints.TypicalPrice;
        _prices = context.FirstPrices();
        _scheduleMw = new double[context.Steps];
        _paper = new PaperIteration(context, _prices, _scheduleMw, selectsBlocks ? new BlockSelection(context) : null);
        _anchored = new AnchoredIteration(context, _prices, _scheduleMw, selectsBlocks ? new BlockSelection(context) : null);
    }

    public ReadOnlySpan<double> ScheduleMw => _scheduleMw;

    public ReadOnlySpan<double> Prices => _prices;

    public void Step(IMailbox mail)
    {
        mail = _anchored.Listen(mail);
        if (_anchored.IsOn)
        {
            _anchored.Step(mail);
            return;
        }

        _paper.Step(mail);
        if (HasRunawayPrice())
        {
            _anchored.Start();
        }
    }

    public void Change(Unit unit, ImmutableArray<double> demandShareMw)
    {
        if (!_anchored.IsOn)
        {
            _paper.Change(unit, demandShareMw);
        }

        _anchored.Change(unit, demandShareMw);
    }

    public void Measure(Measurement measurement)
    {
        if (!_anchored.IsOn)
        {
            _paper.Measure(measurement);
        }

        _anchored.Measure(measurement);
    }

    private bool HasRunawayPrice()
    {
        foreach (var price in _prices)
        {
            if (Math.Abs(price) >= _runawayPrice)
            {
                return true;
            }
        }

        return false;
    }
}
