using System.Text;

namespace EdpPlatform.Cli.Terminal;

/// <summary>Plain columns: the first few aligned left and the rest, which hold numbers, right.</summary>
internal sealed class Table(int leftColumns)
{
    private const int MostRows = 120;

    private readonly List<string[]> _rows = [];

    public Table Add(params string[] cells)
    {
        _rows.Add(Array.ConvertAll(cells, Text.Plain));
        return this;
    }

    /// <summary>Drops the middle of a table that is too long to read.</summary>
    public Table Shortened()
    {
        if (_rows.Count - MostRows is > 1 and var dropped)
        {
            _rows.RemoveRange(MostRows / 2, dropped);
            _rows.Insert(MostRows / 2, [$"({dropped:N0} more)"]);
        }

        return this;
    }

    public override string ToString()
    {
        var widths = new int[_rows.Count == 0 ? 0 : _rows[0].Length];
        foreach (var row in _rows)
        {
            for (var column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        var text = new StringBuilder();
        foreach (var row in _rows)
        {
            var line = new StringBuilder();
            for (var column = 0; column < row.Length; column++)
            {
                line.Append(column < leftColumns ? row[column].PadRight(widths[column]) : row[column].PadLeft(widths[column])).Append("  ");
            }

            text.AppendLine(line.ToString().TrimEnd());
        }

        return text.ToString();
    }
}
