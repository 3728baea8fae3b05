namespace EdpPlatform.GridData;

/// <summary>Takes the rows that "where" asks for, from a table with a row for each time and area.</summary>
internal sealed class RowFilter(ProfileTable table)
{
    private readonly Dictionary<int, ILookup<string, CsvRow>> rowsByCell = [];

    /// <summary>
    /// The rows of each combination of the values asked for, with that combination in words. Each is a series of its own.
    /// </summary>
    public List<(string Name, List<CsvRow> Rows)> Groups(IReadOnlyList<RowCondition> conditions)
    {
        var wanted = conditions.Select(Resolve).ToList();
        if (wanted.DistinctBy(condition => condition.Column).Count() < wanted.Count)
        {
            throw table.Fault(table.Header, "\"where\" names one column twice. Give it a list of values.");
        }

        var (firstColumn, firstCells) = wanted[0];
        var rows = firstCells
            .SelectMany(cell => Index(firstColumn)[cell])
            .Where(row => wanted.TrueForAll(condition => condition.Cells.Contains(row[condition.Column])))
            .ToList();
        foreach (var (column, cells) in wanted)
        {
            if (cells.Except(rows.Select(row => row[column])).FirstOrDefault() is { } unmet)
            {
                var problem = $"no row has {CellText.Quote(unmet)} in column {CellText.Quote(table.Names[column])} "
                    + "together with the other values of \"where\". Remove it, or loosen the others.";
                throw table.Fault(table.Header, problem);
            }
        }

        var columns = wanted.ConvertAll(condition => condition.Column);
        string NameOf(CsvRow row) => string.Join(", ", columns.Select(column => $"{table.Names[column]} {row[column]}"));
        return [.. rows.GroupBy(NameOf).Select(group => (group.Key, group.ToList()))];
    }

    /// <summary>
    /// The way out when <paramref name="first"/> and <paramref name="second"/> are for the same time, and a column tells them apart.
    /// </summary>
    public static string? Advice(ProfileTable table, CsvRow first, CsvRow second, IEnumerable<int> otherColumns, bool isDaily)
    {
        // An area's name or number recurs at every time, which a measured value does not.
        var differing = otherColumns.Where(column => first[column] != second[column]).ToList();
        var areas = differing
            .Select(column => (Column: column, Cells: table.Rows.Select(row => row[column]).Distinct().ToList()))
            .Where(area => NumberText.Parse(first[area.Column], '.') is null || 2 * area.Cells.Count <= table.Rows.Count)
            .OrderBy(area => CellText.StartsAsFigure(first[area.Column]))
            .ThenBy(area => area.Cells.Count);
        if (areas.FirstOrDefault() is not (var column, { } cells))
        {
            return null;
        }

        var name = table.Names[column];
        var finding = $"Column {CellText.Quote(name)} tells them apart ({Spelling.List(cells.ConvertAll(CellText.Quote))}).";

        // Choosing one period of a day would hold its value over all the others.
        var mayBeTime = ColumnName.IsPlace(name)
            ? isDaily && PeriodScheme.UsualPeriodsPerDay(cells.Count) is not null
            : isDaily || ColumnName.IsAboutTime(name) || !cells.Exists(CellText.LacksValue);
        return mayBeTime
            ? $"{finding} If it gives the parts of a day or of an hour, name it in \"timeColumn\", or give each row its full time. "
                + "Only if it names areas or the like, choose among them with \"where\"."
            : $"{finding} Choose with \"where\": {{\"{name}\": \"{first[column]}\"}}, or give a list of values to add up.";
    }

    private (int Column, HashSet<string> Cells) Resolve(RowCondition condition)
    {
        var column = table.ColumnOf(condition.Column, "where");
        HashSet<string> cells = [];
        foreach (var value in condition.Values)
        {
            if (!cells.Add(CellOf(column, CellText.Plain(value))))
            {
                throw table.Fault(table.Header, $"\"where\" lists {CellText.Quote(value)} twice, which would count it twice.");
            }
        }

        return (column, cells);
    }

    /// <summary>The value as the file spells it: in another case, or 7 as 07 or 7.0.</summary>
    private string CellOf(int column, string value)
    {
        if (Index(column).Contains(value))
        {
            return value;
        }

        var known = Index(column).Select(rows => rows.Key).ToList();
        var number = NumberText.Parse(value, '.');
        var alike = known.FindAll(cell =>
            cell.Equals(value, StringComparison.OrdinalIgnoreCase) || (number is not null && NumberText.Parse(cell, '.') == number));
        if (alike is [var only])
        {
            return only;
        }

        var problem = $"\"where\" asks for {CellText.Quote(value)}, but no row has that in column {CellText.Quote(table.Names[column])}.";
        throw table.Fault(table.Header, $"{problem} {Spelling.Suggest(value, known)}");
    }

    private ILookup<string, CsvRow> Index(int column)
    {
        if (!rowsByCell.TryGetValue(column, out var index))
        {
            index = table.Rows.ToLookup(row => row[column]);
            rowsByCell[column] = index;
        }

        return index;
    }
}
