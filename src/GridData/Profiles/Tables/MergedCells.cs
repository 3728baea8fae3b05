using ExcelDataReader;

namespace EdpPlatform.GridData;

/// <summary>Repeats a cell that is merged over several rows in each of them. A workbook holds it only in the first.</summary>
internal sealed class MergedCells(CellRange[] ranges, int width)
{
    // The library counts rows from 0.
    private readonly ILookup<int, CellRange> rangesByLine =
        ranges.Where(range => range.FromColumn < width).ToLookup(range => range.FromRow + 1);

    private readonly (int LastLine, string Text)[] openByColumn = new (int, string)[width];

    /// <summary>Takes the rows in order, and says whether it filled a cell. An empty row stays empty.</summary>
    public bool Fill(int line, string[] cells)
    {
        var isEmpty = Array.TrueForAll(cells, cell => cell.Length == 0);
        var isFilled = false;
        for (var column = 0; column < width && !isEmpty; column++)
        {
            if (line <= openByColumn[column].LastLine)
            {
                cells[column] = openByColumn[column].Text;
                isFilled = true;
            }
        }

        foreach (var range in rangesByLine[line])
        {
            openByColumn[range.FromColumn] = (range.ToRow + 1, cells[range.FromColumn]);
        }

        return isFilled;
    }
}
