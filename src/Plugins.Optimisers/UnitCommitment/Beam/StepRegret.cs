namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// What the units lose at one step by meeting its demand, against each giving what it likes best at fixed prices. It dispatches them in
/// merit order, with each cost taken as a few straight pieces. A store is taken to be indifferent.
/// </summary>
internal sealed class StepRegret
{
    /// <summary>Enough to rank commitments, and the best are then solved exactly.</summary>
    private const int PiecesOfACurve = 6;

    private readonly double _demandMw;
    private readonly double _neededReserveMw;
    private readonly double _reservePrice;

    /// <summary>By rising reduced cost.</summary>
    private readonly Piece[] _pieces;

    public StepRegret(Fleet fleet, RowPrices prices, int step)
    {
        _demandMw = fleet.DemandMw[step];
        _neededReserveMw = fleet.ReserveMw[step];
        _reservePrice = prices.Rows.ReservePriceOf(step, prices.Values);
        _pieces = [.. fleet.Units.SelectMany(PiecesOf).OrderBy(piece => piece.ReducedCost)];

        IEnumerable<Piece> PiecesOf(Unit unit, int index)
        {
            var (minMw, maxMw) = unit.LimitsMw(step);
            var count = unit.Cost is { Coefficients.Length: <= 2, Exponentials: [], Segments: [_] } ? 1 : PiecesOfACurve;
            var price = prices.Rows.PriceOf(fleet.Places[index], unit.Balance, step, prices.Values);
            price -= unit is Generator { GivesReserve: true } ? _reservePrice : 0;
            for (var place = 0; place < count && minMw < maxMw; place++)
            {
                var mw = new Interval(double.Lerp(minMw, maxMw, (double)place / count), double.Lerp(minMw, maxMw, (place + 1.0) / count));
                yield return new Piece(index, mw, unit is Storage ? 0 : unit.Cost.SlopeAt((mw.Low + mw.High) / 2) - price);
            }
        }
    }

    /// <summary>With each unit's output within bounds, and some reserve, of which only what is needed earns its price.</summary>
    public double Of(ReadOnlySpan<Interval> mw, double reserveMw)
    {
        var restMw = _demandMw;
        foreach (var own in mw)
        {
            restMw -= own.Low;
        }

        var regret = _reservePrice * (reserveMw - _neededReserveMw);
        foreach (var (unit, pieceMw, reducedCost) in _pieces)
        {
            var offeredMw = mw[unit].Within(pieceMw.Low, pieceMw.High).Width;
            if (offeredMw > 0)
            {
                var takenMw = double.ClampNative(restMw, 0, offeredMw);
                restMw -= takenMw;
                regret += reducedCost * (reducedCost > 0 ? takenMw : takenMw - offeredMw);
            }
        }

        return regret;
    }

    private readonly record struct Piece(int Unit, Interval Mw, double ReducedCost);
}
