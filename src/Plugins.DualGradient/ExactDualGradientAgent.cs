using System.Collections.Immutable;

namespace EdpPlatform.Plugins.DualGradient;

/// <summary>
/// One agent of the flow (12), less the integral of each link's disagreement. That integral is the power that the agent expects to
/// import over the link. A message holds the prices, and then the import.
/// </summary>
internal sealed class ExactDualGradientAgent : IAgent
{
    /// <summary>The integral's gain, as a share of the coupling's.</summary>
    private const double IntegralShare = 0.5;

    /// <summary>With that share, a link pulls this much harder than its coupling alone, and the step is that much shorter.</summary>
    private const double PullWithIntegral = 1 + IntegralShare / 2;

    private readonly AgentContext _context;
    private readonly PriceFlow _flow;
    private readonly LatestMessages _heard;
    private readonly Anchoring _anchoring;
    private readonly double _firstGain;
    private readonly double _plainIntegralShare;
    private readonly double[][] _importsMw;

    public ExactDualGradientAgent(AgentContext context)
    {
        var hints = context.Hints;
        var givenGain = context.Parameters.NumberOrAuto("gain");
        _context = context;
        _firstGain = givenGain ?? hints.TypicalResponse / Math.Max(1, hints.LargestDegree) * Math.Sqrt(1 + hints.MixingRounds);

        // Out-of-date prices make a fast integral swing, unless an anchor holds it.
        _plainIntegralShare = hints.LinksAreReliable ? IntegralShare : 1 / (1 + hints.MixingRounds);
        _flow = new PriceFlow(context);
        _heard = new LatestMessages(context, MessageLength);
        _importsMw = [.. context.Neighbours.Select(_ => new double[context.Rows])];
        _anchoring = new Anchoring(context, new AnchoredMethod
        {
            Prices = _flow.Prices,
            PowersMw = _importsMw,
            MwPerPrice = _firstGain,
            MessageLength = MessageLength,
            HasFixedSteps = givenGain is not null,
        });
    }

    public ReadOnlySpan<double> ScheduleMw => _flow.ScheduleMw;

    public ReadOnlySpan<double> Prices => _flow.Prices;

    private int MessageLength => 2 * _context.Rows;

    public void Change(Unit unit, ImmutableArray<double> demandShareMw)
    {
        _flow.Change(unit, demandShareMw);
        _anchoring.Change(unit);
    }

    public void Measure(Measurement measurement)
    {
        _flow.Measure(measurement);
        _anchoring.Release();
    }

    public void Step(IMailbox mail)
    {
        mail = _anchoring.Listen(mail);
        _heard.Collect(mail);
        _flow.BeginStep();
        var largestGain = _firstGain * _anchoring.StepScale;
        for (var link = 0; link < _importsMw.Length; link++)
        {
            if (!_heard.Has(link))
            {
                Array.Clear(_importsMw[link]);
                continue;
            }

            // Both ends of a link must use the same gains.
            var isAnchored = _anchoring.IsAnchored(link);
            var gain = isAnchored ? _firstGain * _anchoring.StepScale : _firstGain;
            var integralShare = isAnchored ? IntegralShare : _plainIntegralShare;
            _flow.Couple(_heard[link], gain);
            Integrate(_importsMw[link], _heard[link], gain * integralShare);
            largestGain = Math.Max(largestGain, gain);
        }

        // This variant needs no common clock, so each agent's step suits its own links.
        var links = Math.Max(1, _importsMw.Length);
        _flow.Advance(PriceFlow.StepShare / (largestGain * (PullWithIntegral * links)));
        _anchoring.Pull();
        Tell(mail);
    }

    // Both ends keep the integral and average their two views, so that what is lost leaves no lasting bias.
    private void Integrate(double[] importMw, ReadOnlySpan<double> theirs, double integralGain)
    {
        var prices = _flow.Prices;
        var drift = _flow.Drift;
        var theirImportMw = theirs[prices.Length..];
        for (var row = 0; row < importMw.Length; row++)
        {
            var agreedMw = (importMw[row] - theirImportMw[row]) / 2;
            importMw[row] = agreedMw + integralGain * (prices[row] - theirs[row]);
            drift[row] -= importMw[row];
        }
    }

    private void Tell(IMailbox mail)
    {
        for (var link = 0; link < _importsMw.Length; link++)
        {
            var message = mail.Send(link, MessageLength);
            _flow.Prices.CopyTo(message);
            _importsMw[link].CopyTo(message[_context.Rows..]);
        }
    }
}
