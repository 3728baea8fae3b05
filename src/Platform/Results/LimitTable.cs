namespace EdpPlatform.Platform;

/// <summary>The columns under which the terminal and the report show a limit.</summary>
internal static class LimitTable
{
    public static readonly string[] Titles = ["Limit", "Over", "Lowest", "Highest", "Largest price", "Cost of breaking"];

    public static string[] Cells(LimitResult limit) =>
    [
        limit.Id,
        limit.SpansHorizon ? "horizon" : "step",
        Figures.Mw(limit.Values.Min()),
        Figures.Mw(limit.Values.Max()),
        Figures.Mw(limit.Prices.MaxBy(Math.Abs)),
        Figures.Number(limit.PenaltyCost, "#,0.##"),
    ];
}
