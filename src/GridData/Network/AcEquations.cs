using System.Numerics;
using CSparse.Double;
using CSparse.Double.Factorization;

namespace EdpPlatform.GridData;

/// <summary>
/// The power flow equations in polar form, for one choice of bus types. A PV or PQ bus has an active power equation and an
/// unknown angle, and a PQ bus also has a reactive power equation and an unknown magnitude.
/// </summary>
internal sealed class AcEquations
{
    /// <summary>Prefers the diagonal as the pivot, which keeps the sparsity that the ordering won.</summary>
    private const double PivotThreshold = 1e-3;

    // The most that a damped step moves a bus. Over that much, the equations stay near their tangents.
    private const double DampedStepRadians = 0.5;
    private const double DampedStepPu = 0.1;

    private const int None = -1;

    private readonly AcNetwork _network;

    // A bus's active power equation has the index of its angle, and its reactive one that of its magnitude.
    private readonly int[] _angleIndex;
    private readonly int[] _magnitudeIndex;
    private readonly double[] _mismatchPu;
    private readonly double[] _correction;
    private readonly int[] _naturalOrder;
    private readonly SparseMatrix _jacobian;
    private SparseLU? _factors;

    public AcEquations(AcNetwork network, BusType[] types)
    {
        _network = network;
        Types = types;
        _angleIndex = new int[types.Length];
        _magnitudeIndex = new int[types.Length];
        var count = 0;
        foreach (var bus in network.EliminationOrder)
        {
            _angleIndex[bus] = types[bus] is BusType.PQ or BusType.PV ? count++ : None;
            _magnitudeIndex[bus] = types[bus] is BusType.PQ ? count++ : None;
        }

        _mismatchPu = new double[count];
        _correction = new double[count];
        _naturalOrder = [.. Enumerable.Range(0, count)];

        // Each admittance, and each bus's own current, gives at most a block of two by two.
        _jacobian = new SparseMatrix(count, count, 4 * (network.Admittance.NonZerosCount + types.Length));
    }

    public BusType[] Types { get; }

    public bool HasFactors => _factors is not null;

    /// <summary>Finds each equation's mismatch, and returns the largest, in per unit. NaN comes through.</summary>
    public double UpdateMismatch(BusVoltages voltages, AcInjections injections)
    {
        var puPerMva = 1 / _network.Case.BaseMva;
        for (var bus = 0; bus < Types.Length; bus++)
        {
            var mismatch = voltages.InjectedPu[bus] - injections.NetMva[bus] * puPerMva;
            if (_angleIndex[bus] != None)
            {
                _mismatchPu[_angleIndex[bus]] = mismatch.Real;
            }

            if (_magnitudeIndex[bus] != None)
            {
                _mismatchPu[_magnitudeIndex[bus]] = mismatch.Imaginary;
            }
        }

        var largestPu = 0.0;
        foreach (var mismatchPu in _mismatchPu)
        {
            largestPu = Math.Max(largestPu, Math.Abs(mismatchPu));
        }

        return largestPu;
    }

    /// <summary>Factorises the Jacobian at these voltages. False when it is singular.</summary>
    public bool TryFactorise(BusVoltages voltages)
    {
        foreach (var bus in _network.EliminationOrder)
        {
            // Per radian, a phasor changes by j times itself; per unit of magnitude, by itself over that magnitude.
            FillColumn(_angleIndex[bus], bus, Complex.ImaginaryOne, voltages);
            FillColumn(_magnitudeIndex[bus], bus, 1 / voltages.MagnitudesPu[bus], voltages);
        }

        try
        {
            _factors = SparseLU.Create(_jacobian, _naturalOrder, PivotThreshold);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library throws a plain Exception for a singular matrix.
            _factors = null;
        }

        return HasFactors;
    }

    public void ForgetFactors() => _factors = null;

    /// <summary>Takes Newton's step against the last mismatch, with the last factors.</summary>
    public void Correct(BusVoltages voltages, bool isDamped)
    {
        _factors!.Solve(_mismatchPu, _correction);
        var share = isDamped ? DampedShare() : 1;
        for (var bus = 0; bus < Types.Length; bus++)
        {
            if (_angleIndex[bus] != None)
            {
                voltages.AnglesRadians[bus] -= share * _correction[_angleIndex[bus]];
            }

            if (_magnitudeIndex[bus] != None)
            {
                voltages.MagnitudesPu[bus] -= share * _correction[_magnitudeIndex[bus]];
            }
        }
    }

    /// <summary>The share of the correction that keeps every bus within a damped step.</summary>
    private double DampedShare()
    {
        var excess = 1.0;
        for (var bus = 0; bus < Types.Length; bus++)
        {
            if (_angleIndex[bus] != None)
            {
                excess = Math.Max(excess, Math.Abs(_correction[_angleIndex[bus]]) / DampedStepRadians);
            }

            if (_magnitudeIndex[bus] != None)
            {
                excess = Math.Max(excess, Math.Abs(_correction[_magnitudeIndex[bus]]) / DampedStepPu);
            }
        }

        return 1 / excess;
    }

    /// <summary>The derivatives of S = V·conj(Y·V) by one unknown, which changes its bus's phasor by a multiple of itself.</summary>
    private void FillColumn(int column, int bus, Complex multiple, BusVoltages voltages)
    {
        if (column == None)
        {
            return;
        }

        var admittance = _network.Admittance;
        var change = multiple * voltages.PhasorsPu[bus];
        var next = _jacobian.ColumnPointers[column];
        var ownDerivative = multiple * voltages.InjectedPu[bus];
        for (var entry = admittance.ColumnPointers[bus]; entry < admittance.ColumnPointers[bus + 1]; entry++)
        {
            var other = admittance.RowIndices[entry];
            var derivative = voltages.PhasorsPu[other] * Complex.Conjugate(admittance.Values[entry] * change);
            if (other == bus)
            {
                ownDerivative += derivative;
            }
            else
            {
                Append(other, derivative);
            }
        }

        Append(bus, ownDerivative);
        _jacobian.ColumnPointers[column + 1] = next;

        void Append(int rowBus, Complex derivative)
        {
            AppendPart(_angleIndex[rowBus], derivative.Real);
            AppendPart(_magnitudeIndex[rowBus], derivative.Imaginary);
        }

        void AppendPart(int row, double value)
        {
            if (row != None)
            {
                _jacobian.RowIndices[next] = row;
                _jacobian.Values[next++] = value;
            }
        }
    }
}
