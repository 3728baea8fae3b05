namespace EdpPlatform.GridData;

/// <summary>Reads the cells of one column as numbers, all under the same decimal mark.</summary>
internal sealed class NumberColumn(ProfileTable table, int column, char? statedMark)
{
    private (char Mark, CsvRow Row)? firstMarked;

    public double Read(CsvRow row)
    {
        table.CheckAlignment(row, column);
        var cell = row[column];
        if (cell.Length == 0)
        {
            throw table.Fault(
                row,
                $"the cell in column {CellText.Quote(table.Names[column])} is empty. Fill it in, with 0 only where there truly was none.");
        }

        var withPoint = NumberText.Parse(cell, '.');
        var withComma = NumberText.Parse(cell, ',');
        if (withPoint == withComma)
        {
            return withPoint
                ?? throw Fault(row, CellText.SpreadsheetFault(cell) ?? "is not a number. Write a plain number, without a unit.");
        }

        char? onlyMark = (withPoint, withComma) switch
        {
            (_, null) => '.',
            (null, _) => ',',
            _ => null,
        };
        var mark = statedMark ?? onlyMark ?? table.Marks.Settle(cell, column)
            ?? throw Fault(row, "is ambiguous: its mark may set off decimals or thousands. Set \"decimal\" to \".\" or \",\".");
        firstMarked ??= (mark, row);
        if (firstMarked is var (firstMark, firstRow) && firstMark != mark)
        {
            throw Fault(
                row,
                $"has another decimal mark than {CellText.Quote(firstRow[column])} on line {firstRow.Line}. "
                + "Use one mark throughout; \"decimal\" states which.");
        }

        return (mark == '.' ? withPoint : withComma) ?? throw Fault(row, $"is not a number when \"decimal\" is \"{mark}\".");
    }

    private InputException Fault(CsvRow row, string problem) =>
        table.Fault(row, $"{CellText.Quote(row[column])} in column {CellText.Quote(table.Names[column])} {problem}");
}
