namespace EdpPlatform.Platform.Audit;

/// <summary>
/// The Lagrangian dual function: what the demand is worth at some prices, less the most that each unit could earn at them.
/// Whatever the prices, no feasible schedule costs less.
/// </summary>
internal sealed class DualBound(DispatchProblem problem)
{
    /// <summary>Taken off per unit of the terms' size, so that huge prices cannot raise the bound through rounding.</summary>
    private const double Rounding = 1e-15;

    private readonly BestResponse?[] _responses = new BestResponse?[problem.Units.Count];
    private readonly double[] _losses = new double[problem.Units.Count];
    private readonly double[] _sizes = new double[problem.Units.Count];
    private double[]? _idleFlowsMw;

    public double At(double[] prices, IReadOnlyList<LinePrice> linePrices)
    {
        var steps = problem.Steps;
        double sum = 0, size = 0;
        for (var row = 0; row < prices.Length; row++)
        {
            sum += prices[row] * problem.DemandMw[row];
            size += Math.Abs(prices[row] * problem.DemandMw[row]);
        }

        double[]? congestion = null;
        if (problem.Lines is { } lines && linePrices.Count > 0)
        {
            congestion = new double[problem.Units.Count * steps];
            _idleFlowsMw ??= lines.FlowsMw(congestion);
            foreach (var ofLine in linePrices.GroupBy(price => price.Line))
            {
                var factors = lines.TransferFactors(ofLine.Key);
                foreach (var (line, step, price) in ofLine)
                {
                    sum += price * _idleFlowsMw[line * steps + step] - Math.Abs(price) * lines.LimitsMw[line];
                    size += Math.Abs(price) * lines.LimitsMw[line];
                    for (var u = 0; u < factors.Length; u++)
                    {
                        congestion[u * steps + step] += price * factors[u];
                    }
                }
            }
        }

        UnitGroups.ForEach(problem, (first, end) => Respond(first, end, prices, congestion));
        for (var u = 0; u < _responses.Length; u++)
        {
            (sum, size) = (sum + _losses[u], size + _sizes[u]);
        }

        return problem.StepHours * (sum - Rounding * size);
    }

    private void Respond(int firstUnit, int endUnit, double[] prices, double[]? congestion)
    {
        var steps = problem.Steps;
        double[] ownPrices = new double[steps], bestMw = new double[steps];
        for (var u = firstUnit; u < endUnit; u++)
        {
            var unit = problem.Units[u];
            for (var t = 0; t < steps; t++)
            {
                ownPrices[t] = prices[unit.Balance * steps + t] - (congestion?[u * steps + t] ?? 0);
            }

            (_responses[u] ??= new(unit, steps, problem.StepHours)).Solve(ownPrices, bestMw);
            double loss = 0, size = 0;
            for (var t = 0; t < steps; t++)
            {
                loss += unit.Cost.At(bestMw[t]) - ownPrices[t] * bestMw[t];
                size += Math.Abs(ownPrices[t] * bestMw[t]);
            }

            (_losses[u], _sizes[u]) = (loss, size);
        }
    }
}
