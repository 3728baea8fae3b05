using System.Numerics;
using System.Runtime.CompilerServices;

namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// A bounded quantity at each step, such as an output or an energy, with the barrier's state. It is its lowest value plus one
/// piece for each segment of its cost. To the rest of the unit it looks like a spring: its Newton step is
/// <see cref="Compliance"/> times the step in its price, plus a drift.
/// </summary>
/// <remarks>
/// Each piece's barrier is weighted by its width. The barrier parameter is then a price, and a 1 MW unit is as well centred as
/// one of 1 GW. A piece of no width is all zeros, and stays so.
/// </remarks>
internal sealed class Quantity
{
    /// <summary>
    /// A piece without curvature would become infinitely compliant, and swamp the others in the shared matrix. It takes at least
    /// this share of the typical price to move one across its width in a step. That changes the steps, not where they end.
    /// </summary>
    private const double LeastStiffness = 1e-6;

    /// <summary>A piece narrower than this share of the quantity's size is rounding.</summary>
    private const double SliverShare = 1e-12;

    /// <summary>Keeps the zeros of an empty piece from dividing.</summary>
    private static readonly Vector<double> Tiny = new(1e-150);

    private readonly int _steps;
    private readonly CostCurve _cost;
    private readonly double[] _slopes;
    private readonly Piece[] _pieces;
    private readonly double[] _lowest;

    /// <summary>The price less the smooth cost's slope.</summary>
    private readonly double[] _margin;
    private readonly double[] _curvature;

    /// <summary>The share of the pieces' movement that the smooth cost's curvature leaves.</summary>
    private readonly double[] _damping;
    private readonly double _smoothSlope;
    private readonly double _piecewiseCostAtLowest;
    private double _leastStiffness;

    public Quantity(ReadOnlySpan<double> lowest, ReadOnlySpan<double> highest, CostCurve cost)
    {
        _steps = lowest.Length;
        _cost = cost;
        _lowest = Series();
        _margin = Series();
        _curvature = Series();
        _damping = Series();
        Value = Series();
        Price = Series();
        PriceStep = Series();
        Compliance = Series();
        Drift = Series();
        CorrectionDrift = Series();
        CentringDrift = Series();
        lowest.CopyTo(_lowest);
        (_, _smoothSlope, var curvature) = cost.SmoothAt(0);
        _curvature.AsSpan().Fill(cost.HasConstantCurvature ? curvature : 0);

        var least = double.PositiveInfinity;
        var most = double.NegativeInfinity;
        for (var t = 0; t < _steps; t++)
        {
            least = double.MinNative(least, lowest[t]);
            most = double.MaxNative(most, highest[t]);
        }

        var piecewise = cost.PiecewisePart;
        for (var t = 0; t < _steps; t++)
        {
            _piecewiseCostAtLowest += piecewise.At(lowest[t]);
        }

        var segments = cost.Segments.AsSpan();
        var sliver = SliverShare * Math.Max(Math.Abs(least), Math.Abs(most));
        while (segments.Length > 1 && (segments[0].ToMw <= least + sliver || segments[^1].FromMw >= most - sliver))
        {
            segments = segments[0].ToMw <= least + sliver ? segments[1..] : segments[..^1];
        }

        _slopes = new double[segments.Length];
        _pieces = new Piece[segments.Length * Lanes.Count(_steps)];
        highest.CopyTo(Value);
        for (var k = 0; k < segments.Length; k++)
        {
            _slopes[k] = segments[k].Slope;
            Vector<double> from = new(segments[k].FromMw);
            Vector<double> to = new(segments[k].ToMw);
            for (var lane = 0; lane < Lanes.Count(_steps); lane++)
            {
                var width = Vector.MinNative(Lanes.Of(Value)[lane], to) - Vector.MaxNative(Lanes.Of(_lowest)[lane], from);
                ref var piece = ref _pieces[lane * segments.Length + k];
                var isWide = Vector.GreaterThan(width, new Vector<double>(sliver));
                piece.Used = Vector.ConditionalSelect(isWide, width * 0.5, Vector<double>.Zero);
                piece.Room = piece.Used;
            }
        }

        AddUpValue();
        double[] Series() => Lanes.Series(_steps);
    }

    public double[] Value { get; }

    /// <summary>What one more unit of it earns. Its owner sets this from the multipliers.</summary>
    public double[] Price { get; }

    /// <summary>The Newton step of <see cref="Price"/>, which its owner solves for.</summary>
    public double[] PriceStep { get; }

    public double[] Compliance { get; }

    /// <summary>Its step toward the optimum with its price held.</summary>
    public double[] Drift { get; }

    /// <summary>The further step that makes up for the predictor's second-order error.</summary>
    public double[] CorrectionDrift { get; }

    /// <summary>The further step, per unit of barrier, toward the middle of its range.</summary>
    public double[] CentringDrift { get; }

    /// <summary>Adds the sums from which the start is chosen.</summary>
    public void Survey(Totals totals)
    {
        SetMargin();
        Vector<double> width = default;
        Vector<double> worth = default;
        Vector<double> size = default;
        for (int lane = 0, index = 0; lane < Lanes.Count(_steps); lane++)
        {
            foreach (var slope in _slopes)
            {
                var own = 2 * _pieces[index++].Used;
                var marginal = new Vector<double>(slope) - Lanes.Of(_margin)[lane];
                width += own;
                worth += own * marginal;
                size += own * Vector.Abs(marginal);
            }
        }

        totals.Weight += Vector.Sum(width);
        totals.Worth += Vector.Sum(worth);
        totals.WorthInSize += Vector.Sum(size);
    }

    /// <summary>Puts each piece on the central path for its present price.</summary>
    public void Start(double barrier)
    {
        _leastStiffness = LeastStiffness * barrier;
        foreach (ref var piece in _pieces.AsSpan())
        {
            piece.Used = (piece.Used + piece.Room) * 0.5;
            piece.Room = piece.Used;
        }

        AddUpValue();
        SetMargin();
        var two = new Vector<double>(2);
        for (int lane = 0, index = 0; lane < Lanes.Count(_steps); lane++)
        {
            foreach (var slope in _slopes)
            {
                ref var piece = ref _pieces[index++];
                var width = piece.Used + piece.Room;
                var pull = (Lanes.Of(_margin)[lane] - new Vector<double>(slope)) / barrier;

                // The share of its width by which it stays off the nearer bound: the root of 1/used − 1/room = −pull.
                var lesser = two / (two + Vector.Abs(pull) + Vector.SquareRoot(two + two + pull * pull));
                var isUp = Vector.GreaterThan(pull, Vector<double>.Zero);
                var used = Vector.ConditionalSelect(isUp, Vector<double>.One - lesser, lesser);
                var room = Vector.ConditionalSelect(isUp, lesser, Vector<double>.One - lesser);
                var level = Vector.ConditionalSelect(
                    Vector.GreaterThan(width, Vector<double>.Zero),
                    new Vector<double>(barrier),
                    Vector<double>.Zero);
                piece = new Piece { Used = width * used, Room = width * room, FloorPrice = level / used, CeilingPrice = level / room };
            }
        }

        AddUpValue();
    }

    /// <summary>Moves each piece a share of the way to the middle of its range, at the barrier that the method started from.</summary>
    public void Loosen(double share)
    {
        var pricePerShare = new Vector<double>(2 * share * _leastStiffness / LeastStiffness);
        foreach (ref var piece in _pieces.AsSpan())
        {
            var shift = (piece.Room - piece.Used) * (share / 2);
            var rise = Vector.ConditionalSelect(Vector.GreaterThan(piece.Used, Vector<double>.Zero), pricePerShare, Vector<double>.Zero);
            piece.Used += shift;
            piece.Room -= shift;
            piece.FloorPrice += rise;
            piece.CeilingPrice += rise;
        }

        AddUpValue();
    }

    /// <summary>The state of one step of a quantity that has a single piece.</summary>
    public PieceState StateAt(int step)
    {
        var (lane, place) = Math.DivRem(step, Vector<double>.Count);
        ref var piece = ref _pieces[lane];
        return new PieceState(piece.Used[place], piece.Room[place], piece.FloorPrice[place], piece.CeilingPrice[place]);
    }

    /// <summary>Starts a quantity that has a single piece from given states.</summary>
    public void StartFrom(PieceState[] states, double firstBarrier)
    {
        _leastStiffness = LeastStiffness * firstBarrier;
        for (var step = 0; step < states.Length; step++)
        {
            var (lane, place) = Math.DivRem(step, Vector<double>.Count);
            ref var piece = ref _pieces[lane];
            piece.Used = piece.Used.WithElement(place, states[step].Used);
            piece.Room = piece.Room.WithElement(place, states[step].Room);
            piece.FloorPrice = piece.FloorPrice.WithElement(place, states[step].FloorPrice);
            piece.CeilingPrice = piece.CeilingPrice.WithElement(place, states[step].CeilingPrice);
        }

        AddUpValue();
    }

    /// <summary>Takes the step, but covers at most the share <paramref name="most"/> of any distance to a bound.</summary>
    public void Advance(double primalStep, double dualStep, double most)
    {
        var values = Lanes.Of(Value);
        var lowest = Lanes.Of(_lowest);
        for (var lane = 0; lane < values.Length; lane++)
        {
            var value = lowest[lane];
            foreach (ref var piece in _pieces.AsSpan(lane * _slopes.Length, _slopes.Length))
            {
                var step = Vector.MinNative(Vector.MaxNative(piece.Step * primalStep, piece.Used * -most), piece.Room * most);
                piece.Used += step;
                piece.Room -= step;
                value += piece.Used;
                piece.FloorPrice += Vector.MaxNative(piece.FloorStep * dualStep, piece.FloorPrice * -most);
                piece.CeilingPrice += Vector.MaxNative(piece.CeilingStep * dualStep, piece.CeilingPrice * -most);
            }

            values[lane] = value;
        }
    }

    /// <summary>
    /// Sets <see cref="Compliance"/> and <see cref="Drift"/> at the present point, and adds its cost and its part of the gap.
    /// </summary>
    public void Linearise(Totals totals)
    {
        totals.Cost += SetMargin() + _piecewiseCostAtLowest;
        var margins = Lanes.Of(_margin);
        var curvatures = Lanes.Of(_curvature);
        var dampings = Lanes.Of(_damping);
        var compliances = Lanes.Of(Compliance);
        var drifts = Lanes.Of(Drift);
        Vector<double> slack = default;
        Vector<double> error = default;
        Vector<double> cost = default;
        Vector<double> weight = default;
        for (int lane = 0, index = 0; lane < margins.Length; lane++)
        {
            Vector<double> compliance = default;
            Vector<double> drift = default;
            foreach (var slope in _slopes)
            {
                ref var piece = ref _pieces[index++];
                var gain = margins[lane] - new Vector<double>(slope);
                var width = piece.Used + piece.Room;
                var product = piece.Used * piece.Room;
                var barrierStiffness = (piece.FloorPrice * piece.Room + piece.CeilingPrice * piece.Used) * width;
                piece.Compliance = product * width / (barrierStiffness + product * _leastStiffness + Tiny);
                compliance += piece.Compliance;
                drift += piece.Compliance * gain;
                slack += piece.Used * piece.FloorPrice + piece.Room * piece.CeilingPrice;
                error += Vector.Abs(gain + piece.FloorPrice - piece.CeilingPrice) * width;
                weight += width;
                cost += piece.Used * slope;
            }

            dampings[lane] = Vector<double>.One / (Vector<double>.One + compliance * curvatures[lane]);
            compliances[lane] = compliance * dampings[lane];
            drifts[lane] = drift * dampings[lane];
        }

        totals.Complementarity += Vector.Sum(slack);
        totals.DualError += Vector.Sum(error);
        totals.Weight += 2 * Vector.Sum(weight);
        totals.Cost += Vector.Sum(cost);
    }

    /// <summary>Takes <see cref="PriceStep"/> as the predictor's: notes how far that could go, and sets the two further drifts.</summary>
    public void Predict(Totals totals)
    {
        var corrections = Lanes.Of(CorrectionDrift);
        var centrings = Lanes.Of(CentringDrift);
        var dampings = Lanes.Of(_damping);
        Vector<double> primal = default;
        Vector<double> dual = default;
        Vector<double> first = default;
        Vector<double> second = default;
        var one = Vector<double>.One;
        for (int lane = 0, index = 0; lane < corrections.Length; lane++)
        {
            var margin = MarginAfterStep(lane);
            Vector<double> correction = default;
            Vector<double> centring = default;
            foreach (var slope in _slopes)
            {
                ref var piece = ref _pieces[index++];
                var step = piece.Compliance * (margin - new Vector<double>(slope));
                piece.Step = step;
                var inverse = one / (piece.Used * piece.Room + Tiny);
                var ofUsed = step * piece.Room * inverse;
                var ofRoom = step * piece.Used * inverse;
                var floorStep = -piece.FloorPrice * (one + ofUsed);
                var ceilingStep = -piece.CeilingPrice * (one - ofRoom);
                primal = Vector.MaxNative(primal, Vector.MaxNative(-ofUsed, ofRoom));
                dual = Vector.MaxNative(dual, Vector.MaxNative(one + ofUsed, one - ofRoom));
                first += step * (piece.FloorPrice - piece.CeilingPrice);
                second += step * (floorStep - ceilingStep);
                piece.FloorStep = -ofUsed * floorStep;
                piece.CeilingStep = ofRoom * ceilingStep;
                correction += piece.Compliance * (piece.FloorStep - piece.CeilingStep);
                centring += piece.Compliance * (piece.Used + piece.Room) * (piece.Room - piece.Used) * inverse;
            }

            corrections[lane] = correction * dampings[lane];
            centrings[lane] = centring * dampings[lane];
        }

        totals.NoteRatios(Lanes.Max(primal), Lanes.Max(dual));
        totals.FirstOrderChange += Vector.Sum(first);
        totals.SecondOrderChange += Vector.Sum(second);
    }

    /// <summary>Folds the two further drifts into <see cref="Drift"/>.</summary>
    public void Aim(double correctionShare, double barrier)
    {
        Lanes.AddScaled(Drift, correctionShare, CorrectionDrift);
        Lanes.AddScaled(Drift, barrier, CentringDrift);
    }

    /// <summary>Takes <see cref="PriceStep"/> as the corrector's: sets every piece's step, and notes how far they can go.</summary>
    public void Correct(double correctionShare, double barrier, Totals totals)
    {
        Vector<double> primal = default;
        Vector<double> dual = default;
        Vector<double> size = default;
        for (int lane = 0, index = 0; lane < Lanes.Count(_steps); lane++)
        {
            var margin = MarginAfterStep(lane);
            foreach (var slope in _slopes)
            {
                ref var piece = ref _pieces[index++];
                var inverse = Vector<double>.One / (piece.Used * piece.Room + Tiny);
                var overUsed = piece.Room * inverse;
                var overRoom = piece.Used * inverse;
                var level = (piece.Used + piece.Room) * barrier;
                var floor = level * overUsed + piece.FloorStep * correctionShare;
                var ceiling = level * overRoom + piece.CeilingStep * correctionShare;
                var step = piece.Compliance * (margin - new Vector<double>(slope) + floor - ceiling);
                piece.Step = step;
                piece.FloorStep = floor - piece.FloorPrice - piece.FloorPrice * step * overUsed;
                piece.CeilingStep = ceiling - piece.CeilingPrice + piece.CeilingPrice * step * overRoom;
                primal = Vector.MaxNative(primal, Vector.MaxNative(-step * overUsed, step * overRoom));
                var fall = Vector.MinNative(piece.FloorStep * piece.CeilingPrice, piece.CeilingStep * piece.FloorPrice);
                dual = Vector.MaxNative(dual, -fall / (piece.FloorPrice * piece.CeilingPrice + Tiny));
                size += piece.FloorStep;
            }
        }

        totals.NoteRatios(Lanes.Max(primal), Lanes.Max(dual));

        // A NaN is lost in a maximum, but not in a sum.
        totals.FirstOrderChange += Vector.Sum(size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> MarginAfterStep(int lane) =>
        Lanes.Of(_margin)[lane]
        + Lanes.Of(PriceStep)[lane] * Lanes.Of(_damping)[lane]
        - Lanes.Of(_curvature)[lane] * Lanes.Of(Drift)[lane];

    private void AddUpValue() => Advance(primalStep: 0, dualStep: 0, most: 1);

    /// <summary>Also returns the smooth cost of the present values.</summary>
    private double SetMargin()
    {
        if (!_cost.HasConstantCurvature)
        {
            double total = 0;
            for (var t = 0; t < _steps; t++)
            {
                var (value, slope, curvature) = _cost.SmoothAt(Value[t]);
                _margin[t] = Price[t] - slope;
                _curvature[t] = Math.Max(0, curvature);
                total = total + value;
            }

            return total;
        }

        var margins = Lanes.Of(_margin);
        var values = Lanes.Of(Value);
        var prices = Lanes.Of(Price);
        Vector<double> sum = default;
        Vector<double> linear = new(_smoothSlope);
        for (var lane = 0; lane < margins.Length; lane++)
        {
            var rise = values[lane] * _curvature[0];
            margins[lane] = prices[lane] - linear - rise;
            sum += values[lane] * (linear + rise * 0.5);
        }

        return Vector.Sum(sum) + _steps * (_cost.Coefficients.IsEmpty ? 0 : _cost.Coefficients[0]);
    }

    /// <summary>One segment over a vector of steps. Its distances to both ends are kept, so that neither is a small difference.</summary>
    private struct Piece
    {
        public Vector<double> Used;
        public Vector<double> Room;
        public Vector<double> FloorPrice;
        public Vector<double> CeilingPrice;
        public Vector<double> Compliance;
        public Vector<double> Step;

        /// <summary>The steps of the two prices; between predictor and corrector, their second-order terms.</summary>
        public Vector<double> FloorStep;
        public Vector<double> CeilingStep;
    }
}

/// <summary>A piece's distances to its two bounds, and their prices.</summary>
internal readonly record struct PieceState(double Used, double Room, double FloorPrice, double CeilingPrice)
{
    /// <summary>At the given shares of its width from the two bounds, with the prices that a barrier has there.</summary>
    public static PieceState Centred(double width, double usedShare, double roomShare, double barrier) =>
        new(usedShare * width, roomShare * width, barrier / usedShare, barrier / roomShare);

    /// <summary>Where <see cref="Quantity.Start"/> would put a piece that has a slope and earns nothing.</summary>
    public static PieceState OnCentralPath(double width, double slope, double barrier)
    {
        var pull = Math.Abs(slope) / barrier;
        var lesser = 2 / (2 + pull + Math.Sqrt(4 + pull * pull));
        return slope > 0 ? Centred(width, lesser, 1 - lesser, barrier) : Centred(width, 1 - lesser, lesser, barrier);
    }
}
