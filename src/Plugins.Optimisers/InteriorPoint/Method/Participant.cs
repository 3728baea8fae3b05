namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>One unit's side of the method: it carries out orders and adds its answers.</summary>
internal sealed class Participant(Unit unit, RowLayout layout, double stepHours)
{
    // Working space, shared by the units that one thread serves.
    [ThreadStatic]
    private static double[]? _scratch;

    private readonly UnitBlock _block = UnitBlock.For(unit, layout.Steps, stepHours, layout.HasReserve);
    private readonly int _firstRow = unit.Balance * layout.Steps;

    /// <summary>The block counts its cost at 0 MW in every step, but a unit pays none while it is off.</summary>
    private readonly double _costNotPaid =
        unit is Generator generator ? unit.Cost.At(0) * Enumerable.Range(0, layout.Steps).Count(step => !generator.IsOnAt(step)) : 0;
    private RowLayout _layout = layout;
    private double[] _weights = [];

    /// <summary>Its output at the present point, which may not be the best so far.</summary>
    public ReadOnlySpan<double> PresentMw => _block.Quantities[0].Value.AsSpan(0, _block.Steps);

    /// <summary>Whether its cost has more than a constant, a linear and a piecewise part.</summary>
    private bool IsCurved => unit.Cost.Coefficients.Length > 2 || !unit.Cost.Exponentials.IsEmpty;

    public void KeepPoint() => _block.Quantities[0].Value.CopyTo(_block.KeptMw, 0);

    public void CopySchedule(Span<double> scheduleMw) => _block.CopySchedule(scheduleMw);

    /// <summary>Before a start or a watch, gives the new rows, and this unit's weight in each of their constraints.</summary>
    public void Join(RowLayout rows, double[] weights)
    {
        _layout = rows;
        _weights = weights;
    }

    public void Answer(Order order, Totals totals)
    {
        if (order.KeepsPoint)
        {
            KeepPoint();
        }

        switch (order.Kind)
        {
            case OrderKind.Survey:
                _block.Quantities[0].Survey(totals);
                totals.CurvedUnits += IsCurved ? 1 : 0;
                break;
            case OrderKind.Start:
                Start(order);
                break;
            case OrderKind.Advance or OrderKind.Move:
                Advance(order);
                break;
            case OrderKind.Watch:
                Watch(order);
                break;
            case OrderKind.Predict:
                Predict(order, totals);
                break;
            case OrderKind.Correct:
                Correct(order, totals);
                break;
        }

        if (order.Linearises)
        {
            Linearise(totals);
        }
    }

    private void Start(Order order)
    {
        Gather(order.Rows, _block.Price, _block.Headroom?.Price);
        _block.Start();
        _block.SetPrices();
        foreach (var quantity in _block.Quantities)
        {
            quantity.Start(order.Barrier);
        }
    }

    private void Watch(Order order)
    {
        Gather(order.Rows, _block.Price, _block.Headroom?.Price);
        _block.SetPrices();
        foreach (var quantity in _block.Quantities)
        {
            quantity.Loosen(order.Loosening);
        }
    }

    private void Advance(Order order)
    {
        Lanes.AddScaled(_block.Price, order.DualStep, _block.PriceStep);
        if (_block.Headroom is { } headroom)
        {
            Lanes.AddScaled(headroom.Price, order.DualStep, headroom.PriceStep);
        }

        _block.AdvanceMultipliers(order.DualStep);
        _block.SetPrices();
        foreach (var quantity in _block.Quantities)
        {
            quantity.Advance(order.PrimalStep, order.DualStep, order.MostShareOfRoom);
        }
    }

    private void Linearise(Totals totals)
    {
        foreach (var quantity in _block.Quantities)
        {
            quantity.Linearise(totals);
        }

        totals.Cost -= _costNotPaid;
        totals.MissedMw += _block.Factor();
        Scatter(_block.Quantities[0].Value, _block.Headroom?.ReachMw, totals.First);
        _block.Solve(Load.PriceHeld);
        Scatter(_block.OutputStep, _block.Headroom?.ReachStep, totals.Second);
        AddResponse(totals);
        AddToBorder(totals);
    }

    private void Predict(Order order, Totals totals)
    {
        Gather(order.Rows, _block.PriceStep, _block.Headroom?.PriceStep);
        _block.Solve(Load.PriceMoving);
        foreach (var quantity in _block.Quantities)
        {
            quantity.Predict(totals);
        }

        _block.Solve(Load.Correction);
        Scatter(_block.OutputStep, _block.Headroom?.ReachStep, totals.First);
        _block.Solve(Load.Centring);
        Scatter(_block.OutputStep, _block.Headroom?.ReachStep, totals.Second);
    }

    private void Correct(Order order, Totals totals)
    {
        Gather(order.Rows, _block.PriceStep, _block.Headroom?.PriceStep);
        foreach (var quantity in _block.Quantities)
        {
            quantity.Aim(order.CorrectionShare, order.Barrier);
        }

        _block.Solve(Load.PriceMoving);
        foreach (var quantity in _block.Quantities)
        {
            quantity.Correct(order.CorrectionShare, order.Barrier, totals);
        }
    }

    /// <summary>Reads its own price at each step from the shared rows'.</summary>
    private void Gather(ReadOnlySpan<double> rows, Span<double> own, double[]? ofReserve)
    {
        rows.Slice(_firstRow, _block.Steps).CopyTo(own);
        if (ofReserve is not null)
        {
            rows.Slice(_layout.FirstReserveRow, _block.Steps).CopyTo(ofReserve);
            Lanes.AddScaled(own[.._block.Steps], -1, ofReserve);
        }

        if (_weights.Length == 0)
        {
            return;
        }

        var overHorizon = _layout.FromLimits(_block.Steps, _weights, rows);
        for (var step = 0; step < _block.Steps; step++)
        {
            own[step] += _layout.FromLimits(step, _weights, rows) + overHorizon;
        }
    }

    /// <summary>Adds its own power at each step to the shared rows.</summary>
    private void Scatter(ReadOnlySpan<double> own, ReadOnlySpan<double> reach, Span<double> rows)
    {
        Lanes.AddScaled(rows.Slice(_firstRow, _block.Steps), 1, own);
        if (!reach.IsEmpty)
        {
            Lanes.AddScaled(rows.Slice(_layout.FirstReserveRow, _block.Steps), 1, reach);
            Lanes.AddScaled(rows.Slice(_layout.FirstReserveRow, _block.Steps), -1, own);
        }

        if (_weights.Length == 0)
        {
            return;
        }

        double overHorizon = 0;
        for (var step = 0; step < _block.Steps; step++)
        {
            _layout.AddToLimits(step, _weights, own[step], rows);
            overHorizon += own[step];
        }

        _layout.AddToLimits(_block.Steps, _weights, overHorizon, rows);
    }

    /// <summary>Adds how it answers the price of each row that spans the horizon.</summary>
    private void AddToBorder(Totals totals)
    {
        Response? response = null;
        for (var row = _layout.InnerRows; row < _layout.Count && !unit.IsFixed; row++)
        {
            var weight = _weights[_layout.SlotOfLimit[row - _layout.BalanceRows]];
            if (weight == 0)
            {
                continue;
            }

            var scratch = Scratch(2 * _block.Steps);
            var outputs = scratch[.._block.Steps];
            var reaches = scratch[_block.Steps..];
            response ??= _block.Describe();
            response.AnswerFlatPrice(weight, outputs, reaches);
            Scatter(outputs, response.GivesReserve ? reaches : [], totals.BorderColumn(row));
        }
    }

    private void AddResponse(Totals totals)
    {
        if (_layout.IsSummed && _block.Headroom is null)
        {
            _block.AddResponse(totals.Matrix, _firstRow, Scratch(_block.Steps));
        }
        else if (!unit.IsFixed)
        {
            var response = _block.Describe();
            response.Balance = unit.Balance;
            response.Weights = _weights;
            if (_layout.IsSummed)
            {
                ReserveSum.Add(response, totals.Matrix, _layout, Scratch(2 * _block.Steps));
            }
            else
            {
                totals.Responses.Add(response);
            }
        }
    }

    private static Span<double> Scratch(int length)
    {
        if (_scratch is null || _scratch.Length < length)
        {
            _scratch = new double[length];
        }

        return _scratch.AsSpan(0, length);
    }
}
