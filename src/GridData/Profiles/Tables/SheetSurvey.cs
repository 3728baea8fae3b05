using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace EdpPlatform.GridData;

/// <summary>What ExcelDataReader does not tell of an .xlsx sheet: how far its content reaches, and which cells lack a value.</summary>
internal sealed class SheetSurvey
{
    private const int LettersInAlphabet = 26;

    private readonly List<(int Row, int Column)> zeroFormulas = [];
    private bool hasComputedFormula;

    /// <summary>The last row with content. Cells that only have a style do not count.</summary>
    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>The texts for errors, and for formulas that were never computed. Rows count from 1, and columns from 0.</summary>
    public Dictionary<(int Row, int Column), string> Faults { get; } = [];

    /// <summary>Null for a workbook whose sheets are not XML.</summary>
    public static SheetSurvey? Of(ZipArchive archive, string tab)
    {
        if (Load(archive, "workbook.xml") is not { } workbook || Load(archive, "workbook.xml.rels") is not { } relations)
        {
            return null;
        }

        var id = Attribute(workbook.Find(element => element.Name.LocalName == "sheet" && Attribute(element, "name") == tab), "id");
        var target = Attribute(relations.Find(element => Attribute(element, "Id") == id), "Target");
        if (target is null || Open(archive, target) is not { } xml)
        {
            return null;
        }

        var survey = new SheetSurvey();
        using (xml)
        {
            survey.Scan(xml);
        }

        // Some programs write 0 for every formula, and ask the spreadsheet to compute them when it opens the file.
        if (!survey.hasComputedFormula && workbook.Exists(element => Attribute(element, "fullCalcOnLoad") is "1" or "true"))
        {
            survey.zeroFormulas.ForEach(place => survey.Faults[place] = CellText.UnsavedFormula);
        }

        return survey;
    }

    private static XmlReader? Open(ZipArchive archive, string path)
    {
        bool IsIt(ZipArchiveEntry entry) =>
            $"/{entry.FullName}".Replace('\\', '/').EndsWith($"/{path.TrimStart('/')}", StringComparison.OrdinalIgnoreCase);
        return archive.Entries.FirstOrDefault(IsIt) is { } found
            ? XmlReader.Create(found.Open(), new XmlReaderSettings { CloseInput = true, IgnoreWhitespace = true })
            : null;
    }

    private static List<XElement>? Load(ZipArchive archive, string path)
    {
        using var xml = Open(archive, path);
        return xml is null ? null : [.. XDocument.Load(xml).Descendants()];
    }

    private static string? Attribute(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    /// <summary>The column of a reference such as AB12, from 0.</summary>
    private static int ColumnOf(string reference)
    {
        var digits = reference.TakeWhile(char.IsAsciiLetter).Select(letter => char.ToUpperInvariant(letter) - 'A' + 1);
        return digits.Aggregate(0, (sum, digit) => (sum * LettersInAlphabet) + digit) - 1;
    }

    private void Scan(XmlReader xml)
    {
        var row = 0;
        var column = -1;
        while (xml.Read())
        {
            // A row or a cell that does not give its place follows the one before.
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                row = int.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out var number) ? number : row + 1;
                column = -1;
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is { } reference ? ColumnOf(reference) : column + 1;
                ScanCell(xml, row, column);
            }
        }
    }

    private void ScanCell(XmlReader xml, int row, int column)
    {
        var type = xml.GetAttribute("t");
        var depth = xml.Depth;
        var hasChildren = !xml.IsEmptyElement;
        var isFormula = false;
        var part = "";
        string? value = null;
        while (hasChildren && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                part = xml.LocalName;
                isFormula |= part == "f";

                // A formula may rightly give an empty text.
                value ??= part == "v" && type == "str" ? "" : null;
            }
            else if (xml.HasValue && part != "f")
            {
                value = xml.Value;
            }
        }

        if (isFormula || value is not null)
        {
            Rows = Math.Max(Rows, row);
            Columns = Math.Max(Columns, column + 1);
        }

        if (type == "e" && value is not null)
        {
            Faults[(row, column)] = value;
        }
        else if (isFormula)
        {
            NoteFormula(value, (row, column));
        }
    }

    private void NoteFormula(string? value, (int Row, int Column) place)
    {
        switch (value)
        {
            case null:
                Faults[place] = CellText.UnsavedFormula;
                break;
            case "0":
                zeroFormulas.Add(place);
                break;
            default:
                hasComputedFormula = true;
                break;
        }
    }
}
