namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>A first guess at the prices, from taking whole units in the order of their mean cost at full output.</summary>
internal static class MeritOrder
{
    /// <summary>One for each step of each balance.</summary>
    public static double[] Prices(DispatchProblem problem)
    {
        var prices = new double[problem.DemandMw.Length];
        var order = problem.Units
            .OfType<Generator>()
            .Select(unit => (Unit: unit, Price: PriceOf(unit)))
            .OrderBy(entry => entry.Price)
            .ToList();
        for (var row = 0; row < prices.Length; row++)
        {
            var (balance, step) = Math.DivRem(row, problem.Steps);
            var restMw = problem.DemandMw[row];
            foreach (var (unit, price) in order)
            {
                if (unit.Balance == balance && restMw > 0 && unit.MaxMw[step] > 0)
                {
                    prices[row] = price;
                    restMw -= unit.MaxMw[step];
                }
            }
        }

        return prices;
    }

    /// <summary>The mean size of those prices. Where free units meet most of the demand, a share of what the others ask.</summary>
    public static double TypicalPrice(DispatchProblem problem, double[] prices)
    {
        const double LeastShareOfMedian = 0.2;
        var asked = problem.Units.OfType<Generator>().Select(unit => Math.Abs(PriceOf(unit))).Where(price => price > 0).Order().ToList();
        var price = Math.Max(prices.Average(Math.Abs), asked.Count > 0 ? LeastShareOfMedian * asked[asked.Count / 2] : 0);
        return price > 0 ? price : 1;
    }

    private static double PriceOf(Generator unit)
    {
        var maxMw = unit.RangeMw.Max;
        return unit.Commitment is not null && maxMw > 0 ? unit.Cost.At(maxMw) / maxMw : unit.Cost.SlopeAt(maxMw);
    }
}
