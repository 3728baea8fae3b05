namespace EdpPlatform.Platform.Output.Mps;

/// <summary>A linear program with a diagonal quadratic objective, and its free-format MPS text.</summary>
internal sealed class LinearProgram
{
    private readonly List<Column> _columns = [];
    private readonly List<(string Name, double Least, double Most)> _rows = [];

    public Column AddColumn(string name, double least, double most, double linearCost = 0, double curvature = 0)
    {
        _columns.Add(new(name, least, most, linearCost, curvature));
        return _columns[^1];
    }

    /// <summary>An integer variable.</summary>
    public Column AddIntegerColumn(string name, int least, int most, double linearCost)
    {
        _columns.Add(new Column(name, least, most, linearCost, Curvature: 0) { IsInteger = true });
        return _columns[^1];
    }

    /// <summary>Adds the row least ≤ Σ terms ≤ most, of which one side may be infinite.</summary>
    public void AddRow(string name, double least, double most, params IEnumerable<(Column Column, double Factor)> terms)
    {
        _rows.Add((name, least, most));
        foreach (var (column, factor) in terms)
        {
            // MPS allows a column one entry per row.
            if (column.Entries is [.., var last] && ReferenceEquals(last.Row, name))
            {
                column.Entries[^1] = (name, last.Factor + factor);
            }
            else
            {
                column.Entries.Add((name, factor));
            }
        }
    }

    public void Write(TextWriter mps)
    {
        mps.WriteLine("NAME dispatch FREE\nROWS\n N cost");
        _rows.ForEach(row => mps.WriteLine($" {Sense(row.Least, row.Most)} {row.Name}"));
        mps.WriteLine("COLUMNS");
        WriteColumns(mps, _columns.Where(column => !column.IsInteger));
        if (_columns.Exists(column => column.IsInteger))
        {
            mps.WriteLine(" whole 'MARKER' 'INTORG'");
            WriteColumns(mps, _columns.Where(column => column.IsInteger));
            mps.WriteLine(" whole 'MARKER' 'INTEND'");
        }

        mps.WriteLine("RHS");
        _rows.ForEach(row => mps.WriteLine($" rhs {row.Name} {Figures.Exact(double.IsFinite(row.Most) ? row.Most : row.Least)}"));
        var ranged = _rows.Where(row => row.Most - row.Least is > 0 and < double.PositiveInfinity);
        Section(mps, "RANGES", ranged.Select(row => $" range {row.Name} {Figures.Exact(row.Most - row.Least)}"));
        Section(mps, "BOUNDS", _columns.Select(Bounds));
        var curved = _columns.Where(column => column.Curvature != 0);
        Section(mps, "QUADOBJ", curved.Select(column => $" {column.Name} {column.Name} {Figures.Exact(column.Curvature)}"));
        mps.WriteLine("ENDATA");
    }

    private static void WriteColumns(TextWriter mps, IEnumerable<Column> columns)
    {
        foreach (var column in columns)
        {
            mps.WriteLine($" {column.Name} cost {Figures.Exact(column.LinearCost)}");
            column.Entries.ForEach(entry => mps.WriteLine($" {column.Name} {entry.Row} {Figures.Exact(entry.Factor)}"));
        }
    }

    private static char Sense(double least, double most)
    {
        if (least == most)
        {
            return 'E';
        }

        return double.IsFinite(most) ? 'L' : 'G';
    }

    private static string Bounds(Column column)
    {
        if (column.Least == column.Most)
        {
            return $" FX bound {column.Name} {Figures.Exact(column.Least)}";
        }

        if (double.IsInfinity(column.Least))
        {
            return $" FR bound {column.Name}";
        }

        var upper = double.IsFinite(column.Most) ? $"\n UP bound {column.Name} {Figures.Exact(column.Most)}" : "";
        return $" LO bound {column.Name} {Figures.Exact(column.Least)}{upper}";
    }

    private static void Section(TextWriter mps, string title, IEnumerable<string> lines)
    {
        foreach (var (index, line) in lines.Index())
        {
            mps.WriteLine(index == 0 ? $"{title}\n{line}" : line);
        }
    }

    /// <summary>A variable that adds LinearCost·x + Curvature·x²/2 to the objective. With an upper bound it has a lower one.</summary>
    internal sealed record Column(string Name, double Least, double Most, double LinearCost, double Curvature)
    {
        public bool IsInteger { get; init; }

        public List<(string Row, double Factor)> Entries { get; } = [];
    }
}
