using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Network;

namespace EdpPlatform.Platform.Simulation;

/// <summary>Works out the few figures that every agent is told about the whole system.</summary>
internal static class HintMaker
{
    private const int SamplesPerUnit = 8;

    /// <summary>The share of the fleet's range, at each end of the merit order, that is too cheap or dear to be typical.</summary>
    private const double OutlierShare = 0.1;

    public static ScaleHints OfNetwork(CommunicationGraph graph) => new()
    {
        AgentCount = graph.AgentIds.Count,
        LargestDegree = graph.Ports.Max(ports => ports.Length),
        MixingRounds = MixingTime.Rounds(graph),
        LinksAreTwoWay = graph.FirstOneWay is null,
        LinksAreReliable = graph.IsReliable,
    };

    public static ScaleHints WithFleet(ScaleHints network, DispatchProblem problem)
    {
        var units = problem.Units;

        // Cases give a slack unit a limit far beyond any use, which says nothing of the system's size.
        var usefulMw = Auditor.PeakDemandMw(problem);
        foreach (var unit in units)
        {
            usefulMw += unit is Storage || unit.RangeMw.Max <= 0 ? -unit.RangeMw.Min : 0;
        }

        double[] slopes = new double[units.Count * SamplesPerUnit], widthsMw = new double[slopes.Length];
        double rangeMw = 0, worth = 0;
        for (var u = 0; u < units.Count; u++)
        {
            var (minMw, maxMw) = units[u].RangeMw;
            (minMw, maxMw) = (Math.Max(minMw, Math.Min(maxMw, 0) - usefulMw), Math.Min(maxMw, Math.Max(minMw, 0) + usefulMw));
            var widthMw = units[u].IsFixed ? 0 : maxMw - minMw;
            rangeMw += widthMw;
            worth += widthMw * Math.Abs(units[u].Cost.SlopeAt((minMw + maxMw) / 2));
            for (var k = 0; k < SamplesPerUnit; k++)
            {
                slopes[u * SamplesPerUnit + k] = units[u].Cost.SlopeAt(minMw + (k + 0.5) / SamplesPerUnit * widthMw);
                widthsMw[u * SamplesPerUnit + k] = widthMw / SamplesPerUnit;
            }
        }

        rangeMw = rangeMw > 0 ? rangeMw : usefulMw;
        var spread = Spread(slopes, widthsMw, rangeMw);
        var price = Math.Max(worth / rangeMw, spread / 4) is > 0 and var typical ? typical : 1;
        return network with
        {
            TypicalMw = rangeMw / network.AgentCount,
            TypicalPrice = price,
            TypicalResponse = (1 - 2 * OutlierShare) * rangeMw / Math.Max(spread, price / 100) / network.AgentCount,
        };
    }

    private static double Spread(double[] slopes, double[] widthsMw, double rangeMw)
    {
        Array.Sort(slopes, widthsMw);
        double belowMw = 0, low = 0, high = 0;
        for (var k = 0; k < slopes.Length; belowMw += widthsMw[k++])
        {
            low = belowMw <= OutlierShare * rangeMw ? slopes[k] : low;
            high = belowMw <= (1 - OutlierShare) * rangeMw ? slopes[k] : high;
        }

        return high - low;
    }
}
