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
    private readonly Stretch[] _stretches;
    private readonly int[] _firstGain;
    private readonly Polyline _holdingSlope = new();
    private readonly Polyline _gainSlope = new();
    private readonly Polyline _mergedSlope = new();
    private readonly Polyline _mergedGain = new();

    /// <summary>For each step in turn, the energy gained in it against the energy held after it.</summary>
    private readonly Polyline _gains = new();

    public StoragePlanner(Storage unit, int steps, double stepHours)
    {
        (_unit, _stepHours) = (unit, stepHours);
        _segments = [.. unit.Cost.Segments];
        _firstGain = new int[steps + 1];

        // Stretches run from full discharge down to full charge, so that the energy gained rises along them.
        var stretches = new List<Stretch>();
        var overlapTurnMw = unit.DischargeMw - unit.ChargeMw;
        double storing = stepHours * unit.ChargeEfficiency, releasing = stepHours / unit.DischargeEfficiency;
        for (var topMw = unit.DischargeMw; topMw > -unit.ChargeMw;)
        {
            var segment = _segments.Length - 1;
            while (_segments[segment].FromMw >= topMw)
            {
                segment--;
            }

            var bottomMw = Math.Max(_segments[segment].FromMw, topMw > 0 ? 0 : -unit.ChargeMw);
            bottomMw = topMw > overlapTurnMw ? Math.Max(bottomMw, overlapTurnMw) : bottomMw;
            stretches.Add(new(bottomMw, topMw, _segments[segment].Slope, topMw > 0 ? releasing : storing, topMw > overlapTurnMw ? storing : releasing));
            topMw = bottomMw;
        }

        _stretches = [.. stretches];
    }

    public void Minimise(ReadOnlySpan<double> slopeAtZero, ReadOnlySpan<double> curvature, Span<double> scheduleMw)
    {
        _holdingSlope.Count = _gains.Count = 0;
        _holdingSlope.Add(_unit.InitialMwh, 0);
        for (var t = 0; t < scheduleMw.Length; t++)
        {
            // With no cost and no price, every output is as good; the store then rests.
            var isFlat = curvature[t] == 0 && _segments.Length == 1 && slopeAtZero[t] + _segments[0].Slope == 0;
            scheduleMw[t] = isFlat ? 0 : IPlanner.BestOfStep(slopeAtZero[t], curvature[t], _segments, -_unit.ChargeMw, _unit.DischargeMw);
            BuildGainSlope(slopeAtZero[t], curvature[t], scheduleMw[t]);
            Merge();

            var merged = _mergedSlope.Points;
            var floorMwh = t == scheduleMw.Length - 1 ? Math.Max(_unit.MinMwh, _unit.FinalMwh) : _unit.MinMwh;
            var highMwh = Math.Min(_unit.CapacityMwh, merged[^1].X);
            var lowMwh = Math.Min(Math.Max(floorMwh, merged[0].X), highMwh);
            _holdingSlope.Count = 0;
            _holdingSlope.AddClipped(merged, lowMwh, highMwh);
            _gains.AddClipped(_mergedGain.Points, lowMwh, highMwh);
            _firstGain[t + 1] = _gains.Count;
        }

        var energyMwh = Polyline.XAt(_holdingSlope.Points, Polyline.FirstNotNegative(_holdingSlope.Points), 0);
        for (var t = scheduleMw.Length - 1; t >= 0; t--)
        {
            var gains = _gains.Points[_firstGain[t].._firstGain[t + 1]];
            var next = 0;
            while (next < gains.Length && gains[next].X < energyMwh)
            {
                next++;
            }

            var gainMwh = Polyline.YAt(gains, next, energyMwh);
            scheduleMw[t] = OutputThatGains(gainMwh / _stepHours, scheduleMw[t]);
            energyMwh -= gainMwh;
        }
    }

    // The slope of one step's cost against the energy gained. Below what the step's own best output gains, the store first
    // burns energy for nothing by charging and discharging at once, and only then raises its output.
    private void BuildGainSlope(double slopeAtZero, double curvature, double bestMw)
    {
        _gainSlope.Count = 0;
        foreach (ref readonly var stretch in _stretches.AsSpan())
        {
            if (stretch.TopMw > bestMw)
            {
                double bottomMw = Math.Max(stretch.BottomMw, bestMw), slope = slopeAtZero + stretch.Slope;
                AddGain(_unit.LeastGainMw(stretch.TopMw), Math.Min(0, -(slope + curvature * stretch.TopMw) / stretch.OverlappedMwhPerMw));
                AddGain(_unit.LeastGainMw(bottomMw), Math.Min(0, -(slope + curvature * bottomMw) / stretch.OverlappedMwhPerMw));
            }
        }

        AddGain(_unit.LeastGainMw(bestMw), 0);
        AddGain(_unit.MostGainMw(bestMw), 0);
        foreach (ref readonly var stretch in _stretches.AsSpan())
        {
            if (stretch.BottomMw < bestMw)
            {
                double topMw = Math.Min(stretch.TopMw, bestMw), slope = slopeAtZero + stretch.Slope;
                AddGain(_unit.MostGainMw(topMw), -(slope + curvature * topMw) / stretch.MwhPerMw);
                AddGain(_unit.MostGainMw(stretch.BottomMw), -(slope + curvature * stretch.BottomMw) / stretch.MwhPerMw);
            }
        }
    }

    private void AddGain(double gainMw, double slope)
    {
        var gainMwh = gainMw * _stepHours;
        if (_gainSlope.Count > 0)
        {
            var last = _gainSlope.Points[^1];
            (gainMwh, slope) = (double.MaxNative(gainMwh, last.X), double.MaxNative(slope, last.Y));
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
        ReadOnlySpan<Polyline.Point> held = _holdingSlope.Points, gained = _gainSlope.Points;
        var slopes = _mergedSlope.Reserve(held.Length + gained.Length);
        var gains = _mergedGain.Reserve(held.Length + gained.Length);
        var count = 0;
        for (int i = 0, j = 0; i < held.Length || j < gained.Length;)
        {
            double slope, heldMwh, gainMwh;
            if (j == gained.Length || (i < held.Length && held[i].Y <= gained[j].Y))
            {
                (heldMwh, slope) = (held[i].X, held[i++].Y);
                gainMwh = Polyline.XAt(gained, j, slope);
            }
            else
            {
                (gainMwh, slope) = (gained[j].X, gained[j++].Y);
                heldMwh = Polyline.XAt(held, i, slope);
            }

            var totalMwh = heldMwh + gainMwh;
            count -= count >= 2 && slopes[count - 2].X == totalMwh ? 1 : 0;
            slopes[count] = new(totalMwh, slope);
            gains[count++] = new(totalMwh, gainMwh);
        }

        _mergedSlope.Count = _mergedGain.Count = count;
    }

    private double OutputThatGains(double gainMw, double bestMw)
    {
        var (chargeEfficiency, dischargeEfficiency) = (_unit.ChargeEfficiency, _unit.DischargeEfficiency);
        var mostMw = gainMw > 0 ? -gainMw / chargeEfficiency : -gainMw * dischargeEfficiency;
        var leastMw = Math.Max(
            (_unit.ChargeMw * chargeEfficiency - gainMw) * dischargeEfficiency - _unit.ChargeMw,
            _unit.DischargeMw - (gainMw + _unit.DischargeMw / dischargeEfficiency) / chargeEfficiency);
        return Math.Min(Math.Max(bestMw, leastMw), mostMw);
    }

    /// <summary>A range of net output over which the cost's slope and the energy lost per MW, without and with overlap, are constant.</summary>
    private readonly record struct Stretch(double BottomMw, double TopMw, double Slope, double MwhPerMw, double OverlappedMwhPerMw);
}
