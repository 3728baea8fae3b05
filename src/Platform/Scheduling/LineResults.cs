using EdpPlatform.Platform.Pricing;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>
/// What a schedule does to the grid's branches: flows and overloads, and under line limits the prices of those that bind.
/// </summary>
internal sealed class LineResults(Scenario scenario, Phase phase, double allowedMw, OverloadAdvice advice)
{
    /// <summary>
    /// A line binds when its flow is this near its limit, as a share, and its price is at least the next share of the highest.
    /// </summary>
    private const double NearLimit = 1e-3;
    private const double LeastPriceShare = 1e-5;

    private const int MostOverloadsNamed = 3;

    private readonly int _steps = phase.Problem.Steps;

    public List<string> Warnings { get; } = [];

    /// <summary>Empty with no grid, or when its flows cannot be had.</summary>
    public List<LineResult> Of(Solution solution, PriceCorrections corrections)
    {
        if (GridLines.Of(scenario, phase, limitedOnly: false) is not { } all || FlowsMw(all, solution) is not { } flowsMw)
        {
            return [];
        }

        var branches = all.Grid.Case.Branches;
        WarnOfOverloads(all, flowsMw);
        if (AngleLimitCheck.Warning(all.Grid, scenario.Horizon, flowsMw, _steps, allowedMw) is { } angles)
        {
            Warnings.Add(angles);
        }

        WarnOfAssumptions(branches);
        var prices = phase.Lines is { } limited ? BindingPrices(limited, solution, corrections, flowsMw) : [];
        return [.. branches.Select((branch, index) => new LineResult(branch, FlowsOf(index, flowsMw), prices.GetValueOrDefault(index)))];
    }

    private double[] FlowsOf(int branch, double[] flowsMw) => flowsMw[(branch * _steps)..((branch + 1) * _steps)];

    private double[]? FlowsMw(GridLines all, Solution solution)
    {
        if ((long)all.Branches.Length * _steps > Limits.BranchSteps)
        {
            Warnings.Add($"Flows are not checked. The run is beyond the limit of {Limits.BranchSteps:N0} branches × steps.");
            return null;
        }

        try
        {
            return all.FlowsMw(solution.ScheduleMw);
        }
        catch (InputException error)
        {
            Warnings.Add($"Flows are not checked. {error.Message}");
            return null;
        }
    }

    private Dictionary<int, double[]> BindingPrices(GridLines limited, Solution solution, PriceCorrections corrections, double[] flowsMw)
    {
        Dictionary<int, double[]> prices = [];
        var leastPrice = LeastPriceShare * solution.Prices.Max(Math.Abs);
        foreach (var (line, step, price) in corrections.LinePrices(solution))
        {
            var branch = limited.Branches[line];
            var isFull = Math.Abs(flowsMw[branch * _steps + step]) >= (1 - NearLimit) * limited.LimitsMw[line];
            if (isFull && Math.Abs(price) > leastPrice)
            {
                prices.TryAdd(branch, new double[_steps]);
                prices[branch][step] += Math.Abs(price);
            }
        }

        return prices;
    }

    private void WarnOfOverloads(GridLines all, double[] flowsMw)
    {
        List<string> overloads = [];
        for (var line = 0; line < all.Branches.Length; line++)
        {
            var ownFlowsMw = flowsMw.AsSpan(line * _steps, _steps);
            var step = WorstStep(ownFlowsMw);
            if (Math.Abs(ownFlowsMw[step]) > all.LimitsMw[line] + allowedMw)
            {
                overloads.Add($"{all.Describe(line)} carries {Math.Abs(ownFlowsMw[step]):0.#} MW at {scenario.Horizon.Describe(step)}");
            }
        }

        if (overloads.Count > 0)
        {
            var count = overloads.Count == 1 ? "1 line is" : $"{overloads.Count} lines are";
            var wayOut = phase.Problem.Lines is null ? $" {advice.Sentence()}" : "";
            Warnings.Add($"{count} overloaded: {Spelling.List(overloads, MostOverloadsNamed)}.{wayOut}");
        }
    }

    // Among steps that differ by rounding alone, the first is named.
    private int WorstStep(ReadOnlySpan<double> flowsMw)
    {
        var worst = 0;
        for (var step = 1; step < flowsMw.Length; step++)
        {
            if (Math.Abs(flowsMw[step]) > Math.Abs(flowsMw[worst]) + allowedMw)
            {
                worst = step;
            }
        }

        return worst;
    }

    private void WarnOfAssumptions(IReadOnlyList<Branch> branches)
    {
        if (GridLines.Unplaced(scenario) is { Count: > 0 } unplaced)
        {
            Warnings.Add($"The flows take {Spelling.List(unplaced)} to be at the reference bus, for want of a 'bus'.");
        }

        if (branches.FirstOrDefault(branch => branch.ReactancePerUnit == 0) is { } shorted)
        {
            Warnings.Add(
                $"Branches with no reactance, first branch {shorted.Row}, "
                + $"are taken to have {DcPowerFlow.LeastReactancePerUnit:0e0} per unit.");
        }
    }
}
