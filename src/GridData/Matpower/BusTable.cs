namespace EdpPlatform.GridData.Matpower;

/// <summary>Reads the bus table, and resolves the other tables' references to it.</summary>
internal sealed class BusTable
{
    public const int LeastColumns = 13;
    private const int NumberColumn = 1, TypeColumn = 2, LoadColumn = 3, ShuntColumn = 5;
    private const int LoadType = 1, ReferenceType = 3, IsolatedType = 4;

    private readonly Table table;
    private readonly Dictionary<int, int> rowOfNumber = [];

    public BusTable(Table table, Omissions omissions)
    {
        this.table = table;
        var droppedLoadMw = 0.0;
        for (var row = 1; row <= table.Rows; row++)
        {
            var number = table.Whole(row, NumberColumn, "the bus number", 1, int.MaxValue);
            if (!rowOfNumber.TryAdd(number, row))
            {
                throw table.Error(
                    row,
                    $"bus {number} is already defined on line {table.LineOf(rowOfNumber[number])}. Give each bus its own number.");
            }

            var type = table.Whole(row, TypeColumn, "the bus type", 1, IsolatedType);
            var bus = new Bus(number, type == ReferenceType, table.Finite(row, LoadColumn, "PD"), table.Finite(row, ShuntColumn, "GS"));
            if (type == IsolatedType)
            {
                droppedLoadMw += bus.LoadMw + bus.ShuntMw;
            }
            else
            {
                Connected.Add(bus);
            }
        }

        if (Connected.Count == 0)
        {
            throw table.Error("has no bus in service. Add one of type 1, 2 or 3.");
        }

        omissions.NoteIsolatedBuses(table.Rows - Connected.Count, droppedLoadMw);
    }

    public List<Bus> Connected { get; } = [];

    public Table Table => table;

    public int RowOf(int number) => rowOfNumber[number];

    /// <summary>Whether its type is 1, so that no unit holds its voltage.</summary>
    public bool IsLoadBus(int number) => table[RowOf(number), TypeColumn] == LoadType;

    /// <summary>The bus that a cell of another table names, or null when that bus is isolated.</summary>
    public int? Resolve(Table other, int row, int column)
    {
        var number = other.Whole(row, column, "the bus number", 1, int.MaxValue);
        if (!rowOfNumber.TryGetValue(number, out var busRow))
        {
            throw other.Error(row, $"bus {number} is not in {table.Name}. Correct the number, or add that bus.");
        }

        return table[busRow, TypeColumn] == IsolatedType ? null : number;
    }
}
