namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// The Cholesky factors of the inner rows' matrix, found without forming it. Steps meet only through ramps and stored energy, so all
/// that earlier steps mean to later ones fits in one matrix over the linked units, as in a Kalman filter. Time and memory grow in
/// proportion to the steps.
/// </summary>
/// <remarks>
/// With A a step's rows against the units, and Q that memory: Z = (A·Later)·Q, the step's own block is
/// D = (A·Own − Z·Later)·Aᵀ = UᵀU, it hands on Y = U⁻ᵀ·(A·Earlier − Z), and Q ← Follows·(Q + YᵀY)·Follows.
/// </remarks>
internal sealed class StepwiseFactors(Heartbeat? heartbeat)
{
    /// <summary>
    /// As in <see cref="UpperTriangle"/>: each pivot gains this share of its diagonal, and a row with no diagonal takes no step.
    /// </summary>
    private const double PivotGuard = 1e-14;

    private const double LeastDiagonal = 1e-40;

    /// <summary>The rows of a block that are eliminated one by one, between two products: a multiple of any vector's width.</summary>
    private const int PanelRows = 16;

    /// <summary>The factors then take 3 GB.</summary>
    private const long MostValues = 400_000_000;

    private RowLayout _layout = new(steps: 1, balanceRows: 1, units: 0, copies: 0);

    /// <summary>The linked units come first.</summary>
    private Response[] _units = [];

    private int _linkedCount;

    /// <summary>For each step, U with the inverse of its diagonal, and Y beside it.</summary>
    private double[] _factors = [];

    private int[] _offsets = [];

    // Working space.
    private double[] _memory = [];
    private double[] _rows = [];
    private double[] _weighted = [];
    private double[] _explained = [];
    private double[] _diagonal = [];

    /// <param name="layout">The rows.</param>
    /// <param name="responses">Every unit's.</param>
    /// <param name="slackCompliance">How the slack of each limit's row answers its price.</param>
    public void Factor(RowLayout layout, List<Response> responses, ReadOnlySpan<double> slackCompliance)
    {
        _layout = layout;
        _units = [.. responses.FindAll(unit => unit.IsLinked), .. responses.FindAll(unit => !unit.IsLinked)];
        _linkedCount = responses.FindAll(unit => unit.IsLinked).Count;
        MakeRoom();
        var memory = Block.In(ref _memory, _linkedCount, _linkedCount);
        memory.Clear();
        for (var step = 0; step < layout.Steps; step++)
        {
            var factors = FactorsAt(step);
            Assemble(step, memory, factors, slackCompliance);
            Eliminate(factors);
            if (step + 1 < layout.Steps)
            {
                Remember(step, memory, HandedOn(factors));
            }
        }
    }

    /// <summary>Turns each row's miss into its price step.</summary>
    public void Solve(Span<double> rows)
    {
        var carried = new double[_linkedCount];
        for (var step = 0; step < _layout.Steps; step++)
        {
            SolveForward(step, rows, carried);
        }

        Array.Clear(carried);
        for (var step = _layout.Steps - 1; step >= 0; step--)
        {
            SolveBackward(step, rows, carried);
        }
    }

    /// <summary>Its place among a step's rows, when there is one.</summary>
    private int ReserveRow => _layout.Balances - 1;

    private int RowsAt(int step) => _layout.Balances + _layout.LimitsAt(step).Count;

    private int WidthFor(int rows) => Block.Padded(rows) + Block.Padded(_linkedCount);

    private Block FactorsAt(int step)
    {
        var rows = RowsAt(step);
        return new Block(_factors, _offsets[step], rows, WidthFor(rows), WidthFor(rows));
    }

    private Block HandedOn(Block factors) => factors.Part(0, factors.Rows, Block.Padded(factors.Rows), _linkedCount);

    private void MakeRoom()
    {
        _offsets = _offsets.Length == _layout.Steps ? _offsets : new int[_layout.Steps];
        long length = 0;
        var mostRows = 0;
        for (var step = 0; step < _layout.Steps; step++)
        {
            var rows = RowsAt(step);
            _offsets[step] = (int)length;
            length += (long)rows * WidthFor(rows);
            mostRows = Math.Max(mostRows, rows);
        }

        if (length + (long)_linkedCount * _linkedCount + 2L * mostRows * _units.Length > MostValues)
        {
            throw new SolverRefusedException(
                $"its {_layout.Count:N0} shared rows (steps × balances, and watched limits) over {_linkedCount:N0} units with ramps or "
                + $"storage are beyond the limit of {MostValues:N0} numbers. Use --lookahead, or longer steps.");
        }

        // Rows come and go, so there is some room to spare.
        _factors = _factors.Length >= length ? _factors : new double[length + (_layout.Limits.Length > 0 ? length / 4 : 0)];
        _diagonal = _diagonal.Length >= mostRows ? _diagonal : new double[mostRows];
    }

    /// <summary>Puts D and A·Earlier − Z in the place of the step's factors.</summary>
    private void Assemble(int step, Block memory, Block factors, ReadOnlySpan<double> slackCompliance)
    {
        var count = factors.Rows;
        var rows = RowsAgainstUnits(step, count);
        var weighted = Block.In(ref _weighted, _units.Length, count);
        for (var unit = 0; unit < _linkedCount; unit++)
        {
            Lanes.SetScaled(weighted[unit], _units[unit].Later[step], rows[unit]);
            weighted[unit][ReserveRow] += _units[unit].Reach?.Later[step] ?? 0;
        }

        var explained = Block.In(ref _explained, _linkedCount, count);
        explained.Clear();
        if (step > 0)
        {
            explained.AddProduct(1, memory, weighted.Part(0, _linkedCount, 0, count));
        }

        factors.Clear();
        Array.Clear(_diagonal);
        var handedOn = HandedOn(factors);
        for (var unit = 0; unit < _units.Length; unit++)
        {
            var response = _units[unit];
            var own = rows[unit];
            var target = weighted[unit];
            for (var row = 0; row < count; row++)
            {
                target[row] = response.Own[step] * own[row];
                _diagonal[row] += target[row] * own[row];
            }

            if (unit < _linkedCount)
            {
                var known = explained[unit];
                var (earlier, later) = (response.Earlier[step], response.Later[step]);
                for (var row = 0; row < count; row++)
                {
                    target[row] -= later * known[row];
                    _factors[handedOn.Offset + row * handedOn.Stride + unit] = earlier * own[row] - known[row];
                }
            }
        }

        factors.Part(0, count, 0, count).AddProduct(1, weighted, rows, upperOnly: true);
        for (var unit = 0; unit < _linkedCount && _layout.HasReserve; unit++)
        {
            AddReach(step, unit, rows[unit], explained[unit], factors);
        }

        var (firstLimit, limits) = _layout.LimitsAt(step);
        for (var limit = 0; limit < limits; limit++)
        {
            var row = _layout.Balances + limit;
            factors[row][row] += slackCompliance[firstLimit + limit];
            _diagonal[row] += slackCompliance[firstLimit + limit];
        }
    }

    /// <summary>Adds what a unit's reach, which is in the reserve's row alone, means to a step's block and to later ones.</summary>
    private void AddReach(int step, int unit, ReadOnlySpan<double> own, ReadOnlySpan<double> known, Block factors)
    {
        if (_units[unit].Reach is not { } reach)
        {
            return;
        }

        var withOutput = reach.Earlier[step] * _units[unit].Later[step];
        for (var row = 0; row <= ReserveRow; row++)
        {
            factors[row][ReserveRow] += withOutput * own[row] - reach.Later[step] * known[row];
        }

        Lanes.AddScaled(factors[ReserveRow][ReserveRow..own.Length], withOutput, own[ReserveRow..]);
        factors[ReserveRow][ReserveRow] += reach.Own[step];
        _diagonal[ReserveRow] += reach.Own[step];
        HandedOn(factors)[ReserveRow][unit] += reach.Earlier[step];
    }

    /// <summary>Aᵀ: what a MW of each unit adds to each of a step's rows.</summary>
    private Block RowsAgainstUnits(int step, int count)
    {
        var rows = Block.In(ref _rows, _units.Length, count);
        var (firstLimit, limits) = _layout.LimitsAt(step);
        var slots = _layout.SlotOfLimit.AsSpan(firstLimit, limits);
        rows.Clear();
        for (var unit = 0; unit < _units.Length; unit++)
        {
            var own = rows[unit];
            var weights = _units[unit].Weights;
            own[_units[unit].Balance] = 1;
            own[ReserveRow] -= _units[unit].GivesReserve ? 1 : 0;
            for (var limit = 0; limit < slots.Length; limit++)
            {
                own[count - limits + limit] = weights[slots[limit]];
            }
        }

        return rows;
    }

    private void Eliminate(Block factors)
    {
        for (var first = 0; first < factors.Rows; first += PanelRows)
        {
            heartbeat?.Beat();
            var count = Math.Min(PanelRows, factors.Rows - first);
            var width = factors.Columns - first;
            if (first > 0)
            {
                var above = factors.Part(0, first, first, count);
                factors.Part(first, count, first, width).AddProduct(-1, above, factors.Part(0, first, first, width));
            }

            for (var row = first; row < first + count; row++)
            {
                var own = factors[row][row..];
                var inverse = _diagonal[row] > LeastDiagonal ? 1 / Math.Sqrt(Math.Abs(own[0]) + PivotGuard * _diagonal[row]) : 0;
                Lanes.SetScaled(own, inverse, own);
                own[0] = inverse;
                for (var below = 1; row + below < first + count; below++)
                {
                    Lanes.AddScaled(factors[row + below][(row + below)..], -own[below], own[below..]);
                }
            }
        }
    }

    private void Remember(int step, Block memory, Block handedOn)
    {
        memory.AddProduct(1, handedOn, handedOn, upperOnly: true);
        var values = memory.Values;
        var follows = Block.In(ref _explained, 1, _linkedCount)[0];
        for (var unit = 0; unit < _linkedCount; unit++)
        {
            follows[unit] = _units[unit].Follows[step];
        }

        for (var one = 0; one < _linkedCount; one++)
        {
            for (var other = one; other < _linkedCount; other++)
            {
                var kept = values[one * memory.Stride + other] * follows[one] * follows[other];
                values[one * memory.Stride + other] = kept;
                values[other * memory.Stride + one] = kept;
            }
        }
    }

    private void SolveForward(int step, Span<double> rows, double[] carried)
    {
        for (var unit = 0; unit < _linkedCount; unit++)
        {
            var response = _units[unit];
            var mw = -response.Later[step] * carried[unit];
            rows[response.Balance * _layout.Steps + step] += mw;
            _layout.AddToLimits(step, response.Weights, mw, rows);
            if (response.GivesReserve)
            {
                rows[_layout.FirstReserveRow + step] -= mw + (response.Reach?.Later[step] ?? 0) * carried[unit];
            }
        }

        var factors = FactorsAt(step);
        var own = Take(step, rows);
        for (var row = 0; row < own.Length; row++)
        {
            own[row] *= factors[row][row];
            Lanes.AddScaled(own[(row + 1)..], -own[row], factors[row][(row + 1)..]);
            Lanes.AddScaled(carried, own[row], HandedOn(factors)[row]);
        }

        PutBack(step, own, rows);
        for (var unit = 0; unit < _linkedCount; unit++)
        {
            carried[unit] *= _units[unit].Follows[step];
        }
    }

    private void SolveBackward(int step, Span<double> rows, double[] carried)
    {
        for (var unit = 0; unit < _linkedCount; unit++)
        {
            carried[unit] *= _units[unit].Follows[step];
        }

        var factors = FactorsAt(step);
        var own = Take(step, rows);
        for (var row = own.Length - 1; row >= 0; row--)
        {
            var known = Lanes.Dot(carried, HandedOn(factors)[row]) + Lanes.Dot(own[(row + 1)..], factors[row][(row + 1)..]);
            own[row] = (own[row] - known) * factors[row][row];
        }

        PutBack(step, own, rows);
        for (var unit = 0; unit < _linkedCount; unit++)
        {
            var response = _units[unit];
            var price = rows[response.Balance * _layout.Steps + step] + _layout.FromLimits(step, response.Weights, rows);
            var reservePrice = response.GivesReserve ? rows[_layout.FirstReserveRow + step] : 0;
            carried[unit] += response.Later[step] * (price - reservePrice) + (response.Reach?.Later[step] ?? 0) * reservePrice;
        }
    }

    /// <summary>A step's rows side by side, in working space.</summary>
    private Span<double> Take(int step, Span<double> rows)
    {
        var (firstLimit, limits) = _layout.LimitsAt(step);
        var own = _diagonal.AsSpan(0, RowsAt(step));
        for (var balance = 0; balance < own.Length - limits; balance++)
        {
            own[balance] = rows[balance * _layout.Steps + step];
        }

        rows.Slice(_layout.BalanceRows + firstLimit, limits).CopyTo(own[^limits..]);
        return own;
    }

    private void PutBack(int step, Span<double> own, Span<double> rows)
    {
        var (firstLimit, limits) = _layout.LimitsAt(step);
        for (var balance = 0; balance < own.Length - limits; balance++)
        {
            rows[balance * _layout.Steps + step] = own[balance];
        }

        own[^limits..].CopyTo(rows[(_layout.BalanceRows + firstLimit)..]);
    }
}
