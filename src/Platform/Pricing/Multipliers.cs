using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Pricing;

/// <summary>Where power has a price: in a balance and, where lines matter, at a bus. Otherwise the bus is -1.</summary>
internal readonly record struct Place(int Balance, int Bus);

/// <summary>A line that is at its limit at one step.</summary>
/// <param name="Multiplier">Its line, its step, and the solver's price for it.</param>
/// <param name="Direction">The sign of its flow, which its price must have too.</param>
/// <param name="Unknown">The number of the change to that price.</param>
internal sealed record FullLine(LinePrice Multiplier, int Direction, int Unknown);

/// <summary>
/// A solution's multipliers, and the changes to them as numbered unknowns: one for each row, then one for each full line.
/// </summary>
internal sealed class Multipliers
{
    private readonly DispatchProblem _problem;
    private readonly Solution _solution;
    private readonly GridLines? _lines;
    private readonly ILookup<int, LinePrice> _linePricesAt;
    private readonly ILookup<int, FullLine> _fullLinesAt;
    private readonly Dictionary<int, double[]> _busFactorsOfLine = [];

    public Multipliers(DispatchProblem problem, GridLines? lines, Solution solution, double nearMw)
    {
        _problem = problem;
        _solution = solution;
        _lines = lines;
        _linePricesAt = solution.LinePrices.ToLookup(price => price.Step);
        FullLines = _lines is null ? [] : FindFullLines(_lines, nearMw);
        _fullLinesAt = FullLines.ToLookup(line => line.Multiplier.Step);
    }

    public List<FullLine> FullLines { get; }

    public int Unknowns => _solution.Prices.Length + FullLines.Count;

    public Place PlaceOf(int unit) => new(_problem.Units[unit].Balance, _lines?.UnitBuses[unit] ?? -1);

    public int RowOf(Place place, int step) => place.Balance * _problem.Steps + step;

    public IEnumerable<FullLine> FullLinesAt(int step) => _fullLinesAt[step];

    /// <summary>The price at a place by the solver's multipliers.</summary>
    public double PriceAt(Place place, int step)
    {
        var price = _solution.Prices[RowOf(place, step)];
        foreach (var linePrice in _linePricesAt[step])
        {
            price -= linePrice.Price * TransferFactor(linePrice.Line, place);
        }

        return price;
    }

    /// <summary>How that price follows the unknowns.</summary>
    public Combination ChangeAt(Place place, int step)
    {
        var change = Combination.Of(RowOf(place, step));
        foreach (var line in _fullLinesAt[step])
        {
            change.Add(line.Unknown, -TransferFactor(line.Multiplier.Line, place));
        }

        return change;
    }

    private double TransferFactor(int line, Place place)
    {
        if (_lines is null || place.Bus < 0)
        {
            return 0;
        }

        if (!_busFactorsOfLine.TryGetValue(line, out var factors))
        {
            factors = _lines.BusTransferFactors(line);
            _busFactorsOfLine[line] = factors;
        }

        return factors[place.Bus];
    }

    // A line can be full though the solver has no price for it.
    private List<FullLine> FindFullLines(GridLines lines, double nearMw)
    {
        List<FullLine> full = [];
        var flowsMw = lines.FlowsMw(_solution.ScheduleMw);
        for (var index = 0; index < flowsMw.Length; index++)
        {
            var (line, step) = Math.DivRem(index, _problem.Steps);
            if (Math.Abs(flowsMw[index]) >= lines.LimitsMw[line] - nearMw)
            {
                var price = _linePricesAt[step].Where(priced => priced.Line == line).Sum(priced => priced.Price);
                var direction = flowsMw[index] < 0 ? -1 : 1;
                full.Add(new FullLine(new LinePrice(line, step, price), direction, _solution.Prices.Length + full.Count));
            }
        }

        return full;
    }
}
