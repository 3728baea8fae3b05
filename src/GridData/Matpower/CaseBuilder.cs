namespace EdpPlatform.GridData.Matpower;

/// <summary>Gives the finished tables MATPOWER's meaning, and keeps what is in service.</summary>
internal sealed class CaseBuilder(Workspace workspace)
{
    // Columns of mpc.gen, counted from 1 as MATPOWER does.
    private const int GenBusColumn = 1;
    private const int GenStatusColumn = 8;
    private const int MaxColumn = 9;
    private const int MinColumn = 10;
    private const int RampAgcColumn = 17;
    private const int Ramp30Column = 19;
    private const int VersionTwoGenColumns = 21;

    // Columns of mpc.branch.
    private const int FromColumn = 1;
    private const int ToColumn = 2;
    private const int ReactanceColumn = 4;
    private const int RateColumn = 6;
    private const int TapColumn = 9;
    private const int ShiftColumn = 10;
    private const int BranchStatusColumn = 11;
    private const int AngleMinColumn = 12;
    private const int AngleMaxColumn = 13;

    /// <summary>An angle limit of a full turn is none.</summary>
    private const double FullTurnDegrees = 360;

    private readonly Omissions omissions = new(workspace);

    public GridCase Build()
    {
        var buses = new BusTable(Table.Required(workspace, "bus", BusTable.LeastColumns), omissions);
        var storage = workspace.StructName is null ? null : Table.Optional(workspace, "storage", StorageTable.LeastColumns);
        omissions.NoteExtensions();
        var baseMva = ReadBaseMva();
        var generatorTable = Table.Required(workspace, "gen", MinColumn);
        var generators = ReadGenerators(generatorTable, buses);
        var branchTable = Table.Required(workspace, "branch", BranchStatusColumn);
        var branches = ReadBranches(branchTable, buses);

        // In version 1 the columns after the status hold flows, and there are never just two of them.
        var hasAngleLimits = branchTable.Columns == AngleMaxColumn
            || (branchTable.Columns > AngleMaxColumn && IsVersionTwo(generatorTable));
        return new GridCase(new AcColumns(buses, generatorTable, branchTable).Read)
        {
            BaseMva = baseMva,
            Buses = buses.Connected,
            Generators = generators,
            Branches = branches,
            AngleLimits = hasAngleLimits ? ReadAngleLimits(branchTable, branches) : [],
            Storage = storage is null ? [] : new StorageTable(storage).Read(buses, omissions),
            Warnings = omissions.Warnings,
            SwitchingCostWarning = omissions.SwitchingCostWarning,
        };
    }

    private static List<Branch> ReadBranches(Table table, BusTable buses)
    {
        var branches = new List<Branch>(table.Rows);
        for (var row = 1; row <= table.Rows; row++)
        {
            var from = buses.Resolve(table, row, FromColumn);
            var to = buses.Resolve(table, row, ToColumn);
            if (from is null || to is null || !table.IsInService(row, BranchStatusColumn))
            {
                continue;
            }

            var tap = table.Finite(row, TapColumn, "TAP");
            var rateMw = table.NotNegative(row, RateColumn, "RATE_A");
            branches.Add(new Branch(
                row, from.Value, to.Value, table.Finite(row, ReactanceColumn, "BR_X"), tap == 0 ? 1 : tap,
                table.Finite(row, ShiftColumn, "SHIFT"), rateMw == 0 ? double.PositiveInfinity : rateMw));
        }

        return branches;
    }

    /// <summary>As in MATPOWER, two zeros are no limit, but one zero beside another number is.</summary>
    private static List<AngleLimit> ReadAngleLimits(Table table, List<Branch> branches)
    {
        List<AngleLimit> limits = [];
        foreach (var (index, branch) in branches.Index())
        {
            var least = table[branch.Row, AngleMinColumn];
            var most = table[branch.Row, AngleMaxColumn];
            var hasLeast = least > -FullTurnDegrees;
            var hasMost = most < FullTurnDegrees;
            if ((hasLeast || hasMost) && (least, most) != (0, 0))
            {
                limits.Add(new AngleLimit(index, hasLeast ? least : double.NegativeInfinity, hasMost ? most : double.PositiveInfinity));
            }
        }

        return limits;
    }

    private static (double MinMw, double MaxMw) ReadOutputLimits(Table table, int row)
    {
        var minMw = table.Number(row, MinColumn, "PMIN");
        var maxMw = table.Number(row, MaxColumn, "PMAX");
        if (minMw > maxMw)
        {
            throw table.Error(
                row,
                $"PMIN {Table.Show(minMw)} is above PMAX {Table.Show(maxMw)}. Correct the limits, or set the status to 0.");
        }

        return minMw == maxMw ? (table.Finite(row, MinColumn, "PMIN"), maxMw) : (minMw, maxMw);
    }

    private static double ReadRampMwPerHour(Table table, int row)
    {
        var mwPerMinute = table.Columns >= RampAgcColumn ? table.NotNegative(row, RampAgcColumn, "RAMP_AGC") : 0;
        var mwPerHalfHour = table.Columns >= Ramp30Column ? table.NotNegative(row, Ramp30Column, "RAMP_30") : 0;
        var mwPerHour = Math.Max(60 * mwPerMinute, 2 * mwPerHalfHour);
        return mwPerHour > 0 ? mwPerHour : double.PositiveInfinity;
    }

    private double ReadBaseMva()
    {
        var table = Table.Required(workspace, "baseMVA", 1);
        return table is { Rows: 1, Columns: 1 } && table[1, 1] is > 0 and < double.PositiveInfinity
            ? table[1, 1]
            : throw table.Error("must be one finite number above 0. The usual value is 100.");
    }

    private List<GridGenerator> ReadGenerators(Table table, BusTable buses)
    {
        var costs = Table.Optional(workspace, "gencost", CostTable.LeastColumns) is { Rows: > 0 } costRows
            ? new CostTable(costRows, table)
            : null;
        var hasRamps = IsVersionTwo(table);
        var generators = new List<GridGenerator>(table.Rows);
        var switchingCostCount = 0;
        for (var row = 1; row <= table.Rows; row++)
        {
            if (buses.Resolve(table, row, GenBusColumn) is { } bus && table.IsInService(row, GenStatusColumn))
            {
                var (minMw, maxMw) = ReadOutputLimits(table, row);
                var rampMwPerHour = hasRamps ? ReadRampMwPerHour(table, row) : double.PositiveInfinity;
                var cost = costs?.Read(row, isFixed: minMw == maxMw);
                var (startCost, stopCost) = costs?.SwitchingCosts(row) ?? default;
                var generator = new GridGenerator(row, table.LineOf(row), bus, minMw, maxMw, rampMwPerHour, cost);
                generators.Add(generator with { StartCost = startCost, StopCost = stopCost });
                switchingCostCount += startCost != 0 || stopCost != 0 ? 1 : 0;
            }
        }

        omissions.NoteSwitchingCosts(switchingCostCount);
        return generators;
    }

    // In version 1 the generator columns after the tenth hold results. With no version given, their number tells.
    private bool IsVersionTwo(Table generators) => (workspace.StructName is null ? null : workspace.Field("version")) switch
    {
        null => generators.Columns >= VersionTwoGenColumns,
        { Text: "2" } or { Numbers.Cells: [2] } => true,
        { Text: "1" } or { Numbers.Cells: [1] } when generators.Columns < VersionTwoGenColumns => false,
        { Text: "1" } or { Numbers.Cells: [1] } =>
            throw generators.Error("has the columns of format version 2, but the case says version 1. Set the version to '2'."),
        var other =>
            throw InputException.At(workspace.FileName, other.Line, "this format version is not known. Save the case as version '2'."),
    };
}
