namespace EdpPlatform.Sdk;

/// <summary>
/// Dynamic programming over stored energy. It carries forward the slope of the least cost of holding each amount, notes how much
/// of each amount the step itself gained, and walks back from the best final amount.
/// </summary>
internal sealed class StoragePlanner : IPlanner
{
    private readonly Storage _unit;
    private readonly double _stepHours;
    private readonly CostSegment[] _segments;
    private readonly Piece[] _pieces;
    private readonly int[] _firstGain;

    /// <summary>The slope of the least cost so far, against the energy held.</summary>
    private readonly Polyline _holdingSlope = new();

    /// <summary>The slope of one step's cost, against the energy gained in it.</summary>
    private readonly Polyline _gainSlope = new();
    private readonly Polyline _mergedSlope = new();
    private readonly Polyline _mergedGain = new();

    /// <summary>For each step in turn, the energy gained in it against the energy held after it.</summary>
    private readonly Polyline _gains = new();

    public StoragePlanner(Storage unit, int steps, double stepHours)
    {
        _unit = unit;
        _stepHours = stepHours;
        _segments = [.. unit.Cost.Segments];
        _firstGain = new int[steps + 1];
        _pieces = FindPieces();
    }

    public void Minimise(ReadOnlySpan<double> slopeAtZero, ReadOnlySpan<double> curvature, Span<double> scheduleMw)
    {
        _gains.Count = 0;
        _holdingSlope.Count = 0;
        _holdingSlope.Add(_unit.InitialMwh, 0);
        for (var step = 0; step < scheduleMw.Length; step++)
        {
            scheduleMw[step] = BestAlone(slopeAtZero[step], curvature[step]);
            BuildGainSlope(slopeAtZero[step], curvature[step], scheduleMw[step]);
            Merge();
            ClipToEnergyBounds(isLastStep: step == scheduleMw.Length - 1);
            _firstGain[step + 1] = _gains.Count;
        }

        WalkBack(scheduleMw);
    }

    // They run from full discharge down to full charge, so that the energy gained rises along them.
    private Piece[] FindPieces()
    {
        var storingMwhPerMw = _stepHours * _unit.ChargeEfficiency;
        var releasingMwhPerMw = _stepHours / _unit.DischargeEfficiency;

        // Above this output the most overlap is bounded by the discharge limit, and below it by the charge limit.
        var overlapTurnMw = _unit.DischargeMw - _unit.ChargeMw;
        List<Piece> pieces = [];
        var topMw = _unit.DischargeMw;
        while (topMw > -_unit.ChargeMw)
        {
            var segment = SegmentBelow(topMw);
            var isDischarging = topMw > 0;
            var isAboveTurn = topMw > overlapTurnMw;
            var bottomMw = Math.Max(segment.FromMw, isDischarging ? 0 : -_unit.ChargeMw);
            if (isAboveTurn)
            {
                bottomMw = Math.Max(bottomMw, overlapTurnMw);
            }

            pieces.Add(new Piece(
                bottomMw,
                topMw,
                segment.Slope,
                MwhPerMw: isDischarging ? releasingMwhPerMw : storingMwhPerMw,
                OverlappedMwhPerMw: isAboveTurn ? storingMwhPerMw : releasingMwhPerMw));
            topMw = bottomMw;
        }

        return [.. pieces];
    }

    private CostSegment SegmentBelow(double mw)
    {
        var index = _segments.Length - 1;
        while (_segments[index].FromMw >= mw)
        {
            index--;
        }

        return _segments[index];
    }

    /// <summary>
    /// One step's best output if energy were no concern. With no cost and no price every output is as good, and it rests.
    /// </summary>
    private double BestAlone(double slopeAtZero, double curvature)
    {
        var isIndifferent = curvature == 0 && _segments.Length == 1 && slopeAtZero + _segments[0].Slope == 0;
        return isIndifferent ? 0 : IPlanner.BestOfStep(slopeAtZero, curvature, _segments, -_unit.ChargeMw, _unit.DischargeMw);
    }

    private void ClipToEnergyBounds(bool isLastStep)
    {
        var merged = _mergedSlope.Points;
        var floorMwh = isLastStep ? Math.Max(_unit.MinMwh, _unit.FinalMwh) : _unit.MinMwh;
        var highMwh = Math.Min(_unit.CapacityMwh, merged[^1].X);
        var lowMwh = Math.Min(Math.Max(floorMwh, merged[0].X), highMwh);
        _holdingSlope.Count = 0;
        _holdingSlope.AddClipped(merged, lowMwh, highMwh);
        _gains.AddClipped(_mergedGain.Points, lowMwh, highMwh);
    }

    /// <summary>Turns each step's best output alone into the one that leads to the best final energy.</summary>
    private void WalkBack(Span<double> scheduleMw)
    {
        var energyMwh = Polyline.XAt(_holdingSlope.Points, Polyline.FirstNotNegative(_holdingSlope.Points), 0);
        for (var step = scheduleMw.Length - 1; step >= 0; step--)
        {
            var gains = _gains.Points[_firstGain[step].._firstGain[step + 1]];
            var next = 0;
            while (next < gains.Length && gains[next].X < energyMwh)
            {
                next++;
            }

            var gainMwh = Polyline.YAt(gains, next, energyMwh);
            scheduleMw[step] = OutputThatGains(gainMwh / _stepHours, scheduleMw[step]);
            energyMwh -= gainMwh;
        }
    }

    // The slope of one step's cost against the energy gained. Below what the step's own best output gains, the store first
    // burns energy for nothing by charging and discharging at once, and only then raises its output.
    private void BuildGainSlope(double slopeAtZero, double curvature, double bestMw)
    {
        _gainSlope.Count = 0;
        foreach (ref readonly var piece in _pieces.AsSpan())
        {
            if (piece.TopMw > bestMw)
            {
                var bottomMw = Math.Max(piece.BottomMw, bestMw);
                var slope = slopeAtZero + piece.Slope;
                AddGain(_unit.LeastGainMw(piece.TopMw), Math.Min(0, -(slope + curvature * piece.TopMw) / piece.OverlappedMwhPerMw));
                AddGain(_unit.LeastGainMw(bottomMw), Math.Min(0, -(slope + curvature * bottomMw) / piece.OverlappedMwhPerMw));
            }
        }

        AddGain(_unit.LeastGainMw(bestMw), 0);
        AddGain(_unit.MostGainMw(bestMw), 0);
        foreach (ref readonly var piece in _pieces.AsSpan())
        {
            if (piece.BottomMw < bestMw)
            {
                var topMw = Math.Min(piece.TopMw, bestMw);
                var slope = slopeAtZero + piece.Slope;
                AddGain(_unit.MostGainMw(topMw), -(slope + curvature * topMw) / piece.MwhPerMw);
                AddGain(_unit.MostGainMw(piece.BottomMw), -(slope + curvature * piece.BottomMw) / piece.MwhPerMw);
            }
        }
    }

    // Rounding must not make the curve turn back.
    private void AddGain(double gainMw, double slope)
    {
        var gainMwh = gainMw * _stepHours;
        if (_gainSlope.Count > 0)
        {
            var last = _gainSlope.Points[^1];
            gainMwh = double.MaxNative(gainMwh, last.X);
            slope = double.MaxNative(slope, last.Y);
            if (gainMwh == last.X && slope == last.Y)
            {
                return;
            }
        }

        _gainSlope.Add(gainMwh, slope);
    }

    // The cheapest way to hold an amount has the same slope before the step and within it, so the two curves add at equal slope.
    private void Merge()
    {
        ReadOnlySpan<Polyline.Point> held = _holdingSlope.Points;
        ReadOnlySpan<Polyline.Point> gained = _gainSlope.Points;
        var slopes = _mergedSlope.Reserve(held.Length + gained.Length);
        var gains = _mergedGain.Reserve(held.Length + gained.Length);
        var count = 0;
        var nextHeld = 0;
        var nextGained = 0;
        while (nextHeld < held.Length || nextGained < gained.Length)
        {
            double slope;
            double heldMwh;
            double gainMwh;
            if (nextGained == gained.Length || (nextHeld < held.Length && held[nextHeld].Y <= gained[nextGained].Y))
            {
                slope = held[nextHeld].Y;
                heldMwh = held[nextHeld].X;
                gainMwh = Polyline.XAt(gained, nextGained, slope);
                nextHeld++;
            }
            else
            {
                slope = gained[nextGained].Y;
                gainMwh = gained[nextGained].X;
                heldMwh = Polyline.XAt(held, nextHeld, slope);
                nextGained++;
            }

            // Of three points at one amount, the middle one says nothing.
            var totalMwh = heldMwh + gainMwh;
            if (count >= 2 && slopes[count - 2].X == totalMwh)
            {
                count--;
            }

            slopes[count] = new Polyline.Point(totalMwh, slope);
            gains[count] = new Polyline.Point(totalMwh, gainMwh);
            count++;
        }

        _mergedSlope.Count = count;
        _mergedGain.Count = count;
    }

    /// <summary>The output nearest to the step's best at which the store can gain energy at this rate, with or without overlap.</summary>
    private double OutputThatGains(double gainMw, double bestMw)
    {
        var chargeEfficiency = _unit.ChargeEfficiency;
        var dischargeEfficiency = _unit.DischargeEfficiency;
        var mostMw = gainMw > 0 ? -gainMw / chargeEfficiency : -gainMw * dischargeEfficiency;
        var atFullChargeMw = (_unit.ChargeMw * chargeEfficiency - gainMw) * dischargeEfficiency - _unit.ChargeMw;
        var atFullDischargeMw = _unit.DischargeMw - (gainMw + _unit.DischargeMw / dischargeEfficiency) / chargeEfficiency;
        var leastMw = Math.Max(atFullChargeMw, atFullDischargeMw);
        return Math.Min(Math.Max(bestMw, leastMw), mostMw);
    }

    /// <summary>
    /// A range of net output over which the cost's slope and the energy lost per MW, without and with overlap, are constant.
    /// </summary>
    private readonly record struct Piece(double BottomMw, double TopMw, double Slope, double MwhPerMw, double OverlappedMwhPerMw);
}
