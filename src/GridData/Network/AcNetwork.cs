using System.Numerics;
using CSparse;
using CSparse.Ordering;
using CSparse.Storage;

namespace EdpPlatform.GridData;

/// <summary>A case's admittances in per unit: each branch as a pi model behind its transformer, and the bus admittance matrix.</summary>
internal sealed class AcNetwork
{
    private readonly BranchModel[] _branches;

    /// <exception cref="InputException">A value that only an AC power flow needs is bad.</exception>
    public AcNetwork(GridCase grid, DcNetwork topology)
    {
        Case = grid;
        Data = grid.Ac;
        Topology = topology;
        _branches = new BranchModel[grid.Branches.Count];
        var entries = new CoordinateStorage<Complex>(BusCount, BusCount, 4 * _branches.Length + BusCount);
        for (var branch = 0; branch < _branches.Length; branch++)
        {
            var model = _branches[branch] = ModelOf(branch);
            var (from, to) = topology.EndsOf(branch);
            entries.At(from, from, model.FromFrom);
            entries.At(from, to, model.FromTo);
            entries.At(to, from, model.ToFrom);
            entries.At(to, to, model.ToTo);
        }

        for (var bus = 0; bus < BusCount; bus++)
        {
            entries.At(bus, bus, new Complex(grid.Buses[bus].ShuntMw, Data.Buses[bus].ShuntMvar) / grid.BaseMva);
        }

        Admittance = CompressedColumnStorage<Complex>.OfIndexed(entries);

        // The library cannot order a matrix with no entries.
        EliminationOrder = Admittance.NonZerosCount == 0
            ? [.. Enumerable.Range(0, BusCount)]
            : AMD.Generate(Admittance, ColumnOrdering.MinimumDegreeAtPlusA)[..BusCount];
    }

    public GridCase Case { get; }

    public AcData Data { get; }

    public DcNetwork Topology { get; }

    public int BusCount => Case.Buses.Count;

    /// <summary>Y, where the currents injected at the buses are Y·V.</summary>
    public CompressedColumnStorage<Complex> Admittance { get; }

    /// <summary>The buses in an order that keeps the factors of every Jacobian sparse, whichever buses hold their voltage.</summary>
    public int[] EliminationOrder { get; }

    /// <summary>Whether a branch is so near a short circuit that it is given the DC model's least reactance.</summary>
    public bool IsShorted(int branch) => ImpedanceOf(branch).Magnitude < DcPowerFlow.LeastReactancePerUnit;

    /// <summary>The power that enters a branch at each of its ends.</summary>
    public BranchFlow FlowOf(int branch, ReadOnlySpan<Complex> voltagesPu)
    {
        var (from, to) = Topology.EndsOf(branch);
        ref readonly var model = ref _branches[branch];
        var fromCurrent = model.FromFrom * voltagesPu[from] + model.FromTo * voltagesPu[to];
        var toCurrent = model.ToFrom * voltagesPu[from] + model.ToTo * voltagesPu[to];
        return new BranchFlow(
            Case.BaseMva * voltagesPu[from] * Complex.Conjugate(fromCurrent),
            Case.BaseMva * voltagesPu[to] * Complex.Conjugate(toCurrent));
    }

    private Complex ImpedanceOf(int branch) => new(Data.Branches[branch].ResistancePerUnit, Case.Branches[branch].ReactancePerUnit);

    private BranchModel ModelOf(int index)
    {
        var branch = Case.Branches[index];
        var series = 1 / (IsShorted(index) ? new Complex(0, DcPowerFlow.LeastReactancePerUnit) : ImpedanceOf(index));
        var atEnd = series + new Complex(0, Data.Branches[index].ChargingPerUnit / 2);
        var ratio = Complex.FromPolarCoordinates(branch.TapRatio, double.DegreesToRadians(branch.ShiftDegrees));
        return new BranchModel(
            FromFrom: atEnd / (branch.TapRatio * branch.TapRatio),
            FromTo: -series / Complex.Conjugate(ratio),
            ToFrom: -series / ratio,
            ToTo: atEnd);
    }

    /// <summary>The current into the end named first, for each unit of voltage at the end named second.</summary>
    private readonly record struct BranchModel(Complex FromFrom, Complex FromTo, Complex ToFrom, Complex ToTo);
}

/// <summary>The MW and Mvar that enter a branch at each end.</summary>
internal readonly record struct BranchFlow(Complex FromMva, Complex ToMva)
{
    public double LossMw => FromMva.Real + ToMva.Real;

    /// <summary>The apparent power at the end that carries more.</summary>
    public double Mva => Math.Sqrt(Math.Max(Squared(FromMva), Squared(ToMva)));

    private static double Squared(Complex power) => power.Real * power.Real + power.Imaginary * power.Imaginary;
}
