using System.Composition;
using EdpPlatform.Sdk;

namespace MySolverPlugin;

[Export(typeof(ISolver))]
public sealed class Solver : IDistributedSolver
{
    public SolverInfo Info { get; } = new("my-solver", "Each agent raises its price while its share of demand is unmet, and trades with its neighbours.")
    {
        Capabilities = Capabilities.ChangingLinks | Capabilities.Loss | Capabilities.Delay,
        Parameters = [new NumberParameter("coupling", "Scales how hard neighbours' prices pull on each other.", 1) { Above = 0 }],
    };

    public IAgent CreateAgent(AgentContext context) => new Agent(context);
}

/// <summary>A dual gradient method. A message holds the sender's prices, then what it imports over that link.</summary>
internal sealed class Agent(AgentContext context) : IAgent
{
    private readonly BestResponse _response = new(context.Unit, context.Steps, context.StepHours);
    private readonly LatestMessages _heard = new(context, 2 * context.Rows);
    private readonly double[] _prices = context.FirstPrices();
    private readonly double[] _scheduleMw = new double[context.Steps];
    private readonly double[] _unmetMw = new double[context.Rows];
    private readonly double[][] _importsMw = [.. context.Neighbours.Select(_ => new double[context.Rows])];

    // Taken from the hints, the steps suit a microgrid and a continent alike.
    private readonly double _gainMwPerPrice = context.Parameters.Number("coupling") * context.Hints.TypicalResponse
        * Math.Sqrt(1 + context.Hints.MixingRounds) / Math.Max(1, context.Hints.LargestDegree);
    private readonly double _tradeRate = context.Hints.LinksAreReliable ? 0.5 : 1 / (1 + context.Hints.MixingRounds);

    public ReadOnlySpan<double> ScheduleMw => _scheduleMw;

    public ReadOnlySpan<double> Prices => _prices;

    public void Step(IMailbox mail)
    {
        // Power flows toward the higher price. Both ends average their views of a trade, so a lost message leaves no bias.
        _heard.Collect(mail);
        context.DemandShareMw.CopyTo(_unmetMw);
        foreach (var (link, importMw) in _importsMw.Index().Where(pair => _heard.Has(pair.Index)))
        {
            var theirs = _heard[link];
            for (var row = 0; row < context.Rows; row++)
            {
                var pullMw = _gainMwPerPrice * (_prices[row] - theirs[row]);
                importMw[row] = (importMw[row] - theirs[context.Rows + row]) / 2 + _tradeRate * pullMw;
                _unmetMw[row] -= importMw[row] + pullMw;
            }
        }

        // The penalty makes the unit answer the price as it will be after this step, which is stable however flat its cost.
        var stepPricePerMw = 0.72 / (_gainMwPerPrice * Math.Max(1, context.Neighbours.Count));
        var ownUnmetMw = _unmetMw.AsSpan(context.FirstOwnRow, context.Steps);
        _response.Solve(_prices.AsSpan(context.FirstOwnRow, context.Steps), stepPricePerMw, ownUnmetMw, _scheduleMw);
        for (var step = 0; step < context.Steps; step++)
        {
            ownUnmetMw[step] -= _scheduleMw[step];
        }

        for (var row = 0; row < context.Rows; row++)
        {
            _prices[row] += stepPricePerMw * _unmetMw[row];
        }

        for (var link = 0; link < _importsMw.Length; link++)
        {
            var message = mail.Send(link, 2 * context.Rows);
            _prices.CopyTo(message);
            _importsMw[link].CopyTo(message[context.Rows..]);
        }
    }
}
