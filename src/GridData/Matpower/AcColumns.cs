namespace EdpPlatform.GridData.Matpower;

/// <summary>Reads the columns that only an AC power flow needs. It runs when one is asked for, so their faults stop no dispatch.</summary>
internal sealed class AcColumns(BusTable buses, Table generators, Table branches)
{
    // Columns of mpc.bus, counted from 1 as MATPOWER does.
    private const int LoadMvarColumn = 4;
    private const int ShuntMvarColumn = 6;
    private const int MagnitudeColumn = 8;
    private const int AngleColumn = 9;
    private const int MaxVoltageColumn = 12;
    private const int MinVoltageColumn = 13;

    // Columns of mpc.gen.
    private const int OutputMwColumn = 2;
    private const int OutputMvarColumn = 3;
    private const int SetpointColumn = 6;

    // Columns of mpc.branch.
    private const int ResistanceColumn = 3;
    private const int ChargingColumn = 5;

    public AcData Read(GridCase grid) =>
        new([.. grid.Buses.Select(ReadBus)], [.. grid.Generators.Select(ReadGenerator)], [.. grid.Branches.Select(ReadBranch)]);

    private AcBus ReadBus(Bus bus)
    {
        var table = buses.Table;
        var row = buses.RowOf(bus.Number);
        var minPu = table.Number(row, MinVoltageColumn, "VMIN");
        var givenMaxPu = table.Number(row, MaxVoltageColumn, "VMAX");
        var maxPu = givenMaxPu == 0 ? double.PositiveInfinity : givenMaxPu;
        if (minPu > maxPu)
        {
            throw table.Error(row, $"VMIN {Table.Show(minPu)} is above VMAX {Table.Show(maxPu)}. Correct them: VMAX comes first.");
        }

        // A case that was never solved may leave VM at 0, where no iteration can start.
        var magnitudePu = table.Finite(row, MagnitudeColumn, "VM");
        return new AcBus(
            table.Finite(row, LoadMvarColumn, "QD"),
            table.Finite(row, ShuntMvarColumn, "BS"),
            magnitudePu > 0 ? magnitudePu : 1,
            double.DegreesToRadians(table.Finite(row, AngleColumn, "VA")),
            minPu,
            maxPu);
    }

    private AcGenerator ReadGenerator(GridGenerator unit)
    {
        var mw = generators.Finite(unit.Row, OutputMwColumn, "PG");
        if (buses.IsLoadBus(unit.Bus))
        {
            return new AcGenerator(mw, generators.Finite(unit.Row, OutputMvarColumn, "QG"), SetpointPu: null);
        }

        var setpointPu = generators[unit.Row, SetpointColumn];
        return setpointPu is > 0 and < double.PositiveInfinity
            ? new AcGenerator(mw, Mvar: 0, setpointPu)
            : throw generators.Invalid(unit.Row, SetpointColumn, "VG", "the voltage that the unit holds, in per unit, such as 1");
    }

    private AcBranch ReadBranch(Branch branch) =>
        new(branches.Finite(branch.Row, ResistanceColumn, "BR_R"), branches.Finite(branch.Row, ChargingColumn, "BR_B"));
}
