using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Simulation;

/// <summary>Works out the few figures that every agent is told about the whole system.</summary>
internal static class HintMaker
{
    /// <summary>The merit order is drawn from each unit's marginal cost at this many outputs.</summary>
    private const int SamplesPerUnit = 8;

    /// <summary>The share of the fleet's range, at each end of the merit order, that is too cheap or dear to be typical.</summary>
    private const double OutlierShare = 0.1;

    /// <summary>Where marginal costs lie around zero, the typical price is their spread over this.</summary>
    private const double SpreadsPerPrice = 4;

    /// <summary>
    /// Where they are all alike, their spread is taken to be the typical price over this, so that the response is finite.
    /// </summary>
    private const double PricesPerSpread = 100;

    /// <summary>A message usually holds a price and a power for each row, and a few numbers for tuning.</summary>
    private const double TypicalNumbersPerRow = 2;
    private const double TypicalExtraNumbers = 4;

    public static ScaleHints OfNetwork(CommunicationGraph graph) => new()
    {
        AgentCount = graph.AgentIds.Count,
        LargestDegree = graph.Ports.Max(ports => ports.Length),
        MixingRounds = MixingTime.Rounds(graph),
        LinksAreTwoWay = graph.FirstOneWay is null,
        LinksAreReliable = graph.IsReliable,
    };

    /// <summary>Links that take several rounds over a message mix that much more slowly, and what they deliver has queued.</summary>
    public static ScaleHints WithCapacity(ScaleHints network, CommunicationGraph graph, int rows)
    {
        if (graph.Clock.BitsPerSecond is not { } bitsPerSecond)
        {
            return network;
        }

        var messageBits = (TypicalNumbersPerRow * rows + TypicalExtraNumbers) * graph.Impairments.Bits;
        var roundsPerMessage = Math.Min(Limits.DelayRounds, messageBits / (bitsPerSecond * graph.Clock.RoundSeconds));
        return roundsPerMessage <= 1
            ? network
            : network with { MixingRounds = (network.MixingRounds + graph.Clock.QueueMessages) * roundsPerMessage };
    }

    public static ScaleHints WithFleet(ScaleHints network, DispatchProblem problem)
    {
        var units = problem.Units;
        var usefulMw = UsefulMw(problem);
        var slopes = new double[units.Count * SamplesPerUnit];
        var widthsMw = new double[slopes.Length];
        double rangeMw = 0;
        double worth = 0;
        foreach (var (index, unit) in units.Index())
        {
            var (minMw, maxMw) = UsefulRangeMw(unit, usefulMw);
            var widthMw = unit.IsFixed ? 0 : maxMw - minMw;
            rangeMw += widthMw;
            worth += widthMw * Math.Abs(unit.Cost.SlopeAt((minMw + maxMw) / 2));
            for (var sample = 0; sample < SamplesPerUnit; sample++)
            {
                slopes[index * SamplesPerUnit + sample] = unit.Cost.SlopeAt(minMw + (sample + 0.5) / SamplesPerUnit * widthMw);
                widthsMw[index * SamplesPerUnit + sample] = widthMw / SamplesPerUnit;
            }
        }

        // A fleet that is fixed, or costs nothing, must have hints above zero too.
        rangeMw = rangeMw > 0 ? rangeMw : usefulMw;
        var spread = Spread(slopes, widthsMw, rangeMw);
        var price = Math.Max(worth / rangeMw, spread / SpreadsPerPrice);
        price = price > 0 ? price : 1;
        return network with
        {
            TypicalMw = rangeMw / network.AgentCount,
            TypicalPrice = price,
            TypicalResponse = (1 - 2 * OutlierShare) * rangeMw / Math.Max(spread, price / PricesPerSpread) / network.AgentCount,
        };
    }

    /// <summary>The peak of demand, with all that stores and responsive loads can draw.</summary>
    private static double UsefulMw(DispatchProblem problem)
    {
        var usefulMw = Auditor.PeakMw(problem.DemandMw.AsSpan(), problem.Steps);
        foreach (var unit in problem.Units)
        {
            if (unit is Storage || unit.RangeMw.Max <= 0)
            {
                usefulMw -= unit.RangeMw.Min;
            }
        }

        return usefulMw;
    }

    // Cases give a slack unit a limit far beyond any use, which says nothing of the system's size.
    private static (double Min, double Max) UsefulRangeMw(Unit unit, double usefulMw)
    {
        var (minMw, maxMw) = unit.RangeMw;
        var lowestMw = Math.Min(maxMw, 0) - usefulMw;
        var highestMw = Math.Max(minMw, 0) + usefulMw;
        return (Math.Max(minMw, lowestMw), Math.Min(maxMw, highestMw));
    }

    /// <summary>How far marginal costs rise along the merit order, without its outliers.</summary>
    private static double Spread(double[] slopes, double[] widthsMw, double rangeMw)
    {
        Array.Sort(slopes, widthsMw);
        double cheaperMw = 0;
        double lowSlope = 0;
        double highSlope = 0;
        for (var sample = 0; sample < slopes.Length; sample++)
        {
            lowSlope = cheaperMw <= OutlierShare * rangeMw ? slopes[sample] : lowSlope;
            highSlope = cheaperMw <= (1 - OutlierShare) * rangeMw ? slopes[sample] : highSlope;
            cheaperMw += widthsMw[sample];
        }

        return highSlope - lowSlope;
    }
}
