using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Output.Charts;

namespace EdpPlatform.Platform.Output.Reports;

/// <summary>Who can send to whom.</summary>
internal static class NetworkChart
{
    private const string Title = "Communication graph";

    private static readonly Stroke TwoWay = new("#999999", 1.2);
    private static readonly Stroke OneWay = new("#0077BB", 1.2, HasArrow: true);
    private static readonly Look WithUnit = new("#BBDDF5", IsSquare: true);
    private static readonly Look WithoutUnit = new("#FFFFFF", IsSquare: false);
    private static readonly Look Faulty = new("#FF8877", IsSquare: true);

    /// <param name="page">The report.</param>
    /// <param name="graph">Null for a run with no agents.</param>
    /// <param name="units">How many of the agents, from the first on, have a unit, unless they are buses.</param>
    public static void AddTo(ReportPage page, CommunicationGraph? graph, int units)
    {
        if (graph is not { AgentIds: { Count: > 1 } ids })
        {
            return;
        }

        var size = $"{Figures.Count(ids.Count, "agent")} and {Figures.Count(graph.Links.Length, "link")}, counting each direction.";
        if (!GraphLayout.CanDraw(ids.Count, graph.Links.Length / 2))
        {
            page.Heading(Title).Note($"{size} That is too many to draw.");
            return;
        }

        var picture = new GraphDrawing(ChartFiles.Network, new GraphLayout(ids.Count, graph.Links.Select(link => (link.From, link.To))));
        var pairs = graph.Links.Select(link => (link.From, link.To)).ToHashSet();
        var strokes = Array.ConvertAll(graph.Links, link => pairs.Contains((link.To, link.From)) ? TwoWay : OneWay);
        foreach (var (link, stroke) in graph.Links.Zip(strokes).Where(edge => edge.Second == OneWay || edge.First.From < edge.First.To))
        {
            picture.Edge(link.From, link.To, stroke, $"{ids[link.From]} {(stroke == OneWay ? "→" : "↔")} {ids[link.To]}");
        }

        var faulty = graph.Impairments.FaultyAgents.Select(agent => agent.Id).ToHashSet();
        var looks = ids.Select((id, agent) => faulty.Contains(id) ? Faulty : HonestLook(agent)).ToList();
        foreach (var (agent, id) in ids.Index())
        {
            picture.Node(agent, id, looks[agent], tip: id);
        }

        AddLegend(picture, strokes, looks);
        page.Figure(picture.Drawing.Finish(Title, csv => WriteCsv(csv, graph)), size);

        Look HonestLook(int agent) => (graph.Buses is { } buses ? buses[agent].Units > 0 : agent < units) ? WithUnit : WithoutUnit;
    }

    private static void AddLegend(GraphDrawing picture, Stroke[] strokes, List<Look> looks)
    {
        (string Text, Look Look)[] agents = [("with a unit", WithUnit), ("with load only", WithoutUnit), ("faulty", Faulty)];
        picture.LegendHeading("Agents");
        foreach (var (text, look) in agents.Where(kind => looks.Contains(kind.Look)))
        {
            picture.Legend(text, look);
        }

        (string Text, Stroke Stroke)[] links = [("two-way", TwoWay), ("one-way", OneWay)];
        picture.LegendHeading("Links");
        foreach (var (text, stroke) in links.Where(kind => strokes.Contains(kind.Stroke)))
        {
            picture.Legend(text, stroke);
        }
    }

    private static void WriteCsv(CsvOutput csv, CommunicationGraph graph)
    {
        csv.Text(Chart.FirstColumn, "from", "to", "loss", "delay", "phases").EndRow();
        foreach (var link in graph.Links)
        {
            csv.Text("link", graph.AgentIds[link.From], graph.AgentIds[link.To])
                .Numbers(link.Loss, link.Delay)
                .Text(string.Join(' ', link.Phases ?? []))
                .EndRow();
        }
    }
}
