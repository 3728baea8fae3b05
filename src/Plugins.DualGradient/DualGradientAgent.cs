using System.Collections.Immutable;

namespace EdpPlatform.Plugins.DualGradient;

/// <summary>
/// One agent of the flow (12): its price moves at the rate of its own unmet demand, plus the gain times its neighbours' lead.
/// A round is one step of time, and a message holds the prices.
/// </summary>
internal sealed class DualGradientAgent : IAgent
{
    /// <summary>With momentum, the longest stable step is two thirds of the plain one.</summary>
    private const double MomentumStepShare = 2.0 / 3;

    /// <summary>Nesterov's momentum after k steps is k / (k + 3).</summary>
    private const double MomentumLag = 3;

    /// <summary>
    /// The default gain, in typical responses per link, is this times the sum of the next constant and the network's mixing rounds.
    /// The gap falls, and the rounds grow, in proportion.
    /// </summary>
    private const double GainPerMixingRound = 4;
    private const double LeastMixingRounds = 25;

    private readonly AgentContext _context;
    private readonly PriceFlow _flow;
    private readonly LatestMessages _heard;
    private readonly RestartClock _momentumClock;
    private readonly bool _allowsMomentum;
    private readonly double _gain;
    private readonly double _timeStep;

    /// <summary>The prices that the last step reached, before momentum carried them on.</summary>
    private readonly double[] _earlierPrices;

    public DualGradientAgent(AgentContext context)
    {
        var hints = context.Hints;
        var degree = Math.Max(1, hints.LargestDegree);
        var defaultGain = hints.TypicalResponse / degree * (GainPerMixingRound * (LeastMixingRounds + hints.MixingRounds));
        _context = context;
        _gain = context.Parameters.NumberOrAuto("gain") ?? defaultGain;

        // The drift shows the shortfall only when all agents keep the same time.
        _timeStep = PriceFlow.StepShare / (_gain * degree);
        _flow = new PriceFlow(context);
        _heard = new LatestMessages(context, context.Rows);
        _earlierPrices = new double[context.Rows];
        _momentumClock = new RestartClock(context, context.Rows);

        // Momentum on out-of-date prices is unstable.
        _allowsMomentum = context.Parameters.Choice("momentum") == "auto" && hints.LinksAreReliable;
        StartMomentumIfFlat(context.Unit);
    }

    public ReadOnlySpan<double> ScheduleMw => _flow.ScheduleMw;

    public ReadOnlySpan<double> Prices => _flow.Prices;

    /// <summary>Corollary 3: when demand cannot be met, every price comes to drift at (demand − capacity) / N.</summary>
    public IReadOnlyDictionary<string, double> Readings
    {
        get
        {
            var fastestDrift = _flow.Drift.MaxBy(Math.Abs);
            return new Dictionary<string, double>
            {
                ["priceDrift"] = fastestDrift,
                ["shortfallMw"] = fastestDrift * _context.Hints.AgentCount,
            };
        }
    }

    public void Change(Unit unit, ImmutableArray<double> demandShareMw)
    {
        _flow.Change(unit, demandShareMw);
        _momentumClock.Change();
        StartMomentumIfFlat(unit);
    }

    // Momentum suits a problem that stands still, and a change in every round keeps it at zero.
    public void Measure(Measurement measurement)
    {
        _flow.Measure(measurement);
        _momentumClock.Change();
    }

    public void Step(IMailbox mail)
    {
        mail = _momentumClock.Listen(mail);
        _heard.Collect(mail);
        _flow.BeginStep();
        for (var link = 0; link < _context.Neighbours.Count; link++)
        {
            if (_heard.Has(link))
            {
                _flow.Couple(_heard[link], _gain);
            }
        }

        if (_momentumClock.IsRunning)
        {
            _flow.Advance(MomentumStepShare * _timeStep);
            AddMomentum();
        }
        else
        {
            _flow.Advance(_timeStep);
        }

        _flow.Prices.CopyTo(mail.Broadcast(_context.Rows));
    }

    // Between two flat costs no output answers the price, so it has far to go on little unmet demand.
    private void StartMomentumIfFlat(Unit unit)
    {
        if (_allowsMomentum && !unit.HasCurvature())
        {
            _momentumClock.Start();
        }
    }

    private void AddMomentum()
    {
        _momentumClock.CountStep();
        var steps = _momentumClock.StepsSinceRestart;
        var momentum = steps / (steps + MomentumLag);
        var prices = _flow.Prices;
        for (var row = 0; row < prices.Length; row++)
        {
            var move = prices[row] - _earlierPrices[row];
            _earlierPrices[row] = prices[row];
            prices[row] += momentum * move;
        }
    }
}
