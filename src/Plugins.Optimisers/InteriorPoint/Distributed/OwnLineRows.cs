namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>The lines as one agent knows them: a family of rows over its own unit alone.</summary>
internal sealed class OwnLineRows(AgentLines lines) : IRowFamily
{
    public string Name => "line";

    public int Count => lines.LimitsMw.Length;

    public bool IsLazy => true;

    public (double Min, double Max) BoundsMw(int constraint, int step) => (-lines.LimitsMw[constraint], lines.LimitsMw[constraint]);

    public double[] Weights(int constraint) => [lines.TransferFactors[constraint]];

    public double[] ActivityMw(ReadOnlySpan<double> scheduleMw)
    {
        double[] flowsMw = [.. lines.IdleFlowsMw];
        AddFlows(lines.TransferFactors.AsSpan(), scheduleMw, flowsMw);
        return flowsMw;
    }

    public string Describe(int constraint) => "a line's limit";

    /// <summary>Adds what one unit's schedule causes on every line.</summary>
    public static void AddFlows(ReadOnlySpan<double> ptdfs, ReadOnlySpan<double> scheduleMw, Span<double> flowsMw)
    {
        for (var line = 0; line < ptdfs.Length; line++)
        {
            Lanes.AddScaled(flowsMw.Slice(line * scheduleMw.Length, scheduleMw.Length), ptdfs[line], scheduleMw);
        }
    }
}
