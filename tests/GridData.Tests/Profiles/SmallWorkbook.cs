using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace EdpPlatform.GridData.Tests;

/// <summary>Writes .xlsx files for tests.</summary>
internal static class SmallWorkbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static string Text(string text) => $"""<c t="inlineStr"><is><t>{text}</t></is></c>""";

    public static string Number(string number, int style = 0) => $"""<c s="{style}"><v>{number}</v></c>""";

    public static string Row(int number, params string[] cells) => $"""<row r="{number}">{string.Concat(cells)}</row>""";

    /// <summary>Rows from lines of cells with commas between. A cell in angle brackets is taken as it is.</summary>
    public static string Grid(string lines)
    {
        static string Cell(string cell) => cell switch
        {
            "" => "<c/>",
            ['<', ..] => cell,
            _ => double.TryParse(cell, CultureInfo.InvariantCulture, out _) ? Number(cell) : Text(cell),
        };
        return string.Concat(lines.Split('\n').Select((line, index) => Row(index + 1, [.. line.Split(',').Select(Cell)])));
    }

    public static InputFile Workbook(params (string Name, string Rows)[] sheets) =>
        Workbook(settings: "", [.. sheets.Select(sheet => new Tab(sheet.Name, sheet.Rows))]);

    public static InputFile Workbook(string settings, params Tab[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            void Add(string name, string xml)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(xml));
            }

            var tabs = sheets.Select((sheet, k) => $"""<sheet name="{sheet.Name}" state="{sheet.State}" sheetId="{k + 1}" r:id="s{k}"/>""");
            var targets =
                sheets.Select((_, k) => $"""<Relationship Id="s{k}" Type="{Relations}/worksheet" Target="worksheets/s{k}.xml"/>""");
            Add("xl/workbook.xml", $"""
                <workbook xmlns="{Main}" xmlns:r="{Relations}"><sheets>{string.Concat(tabs)}</sheets>{settings}</workbook>
                """);
            Add("xl/_rels/workbook.xml.rels", $"""
                <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{string.Concat(targets)}</Relationships>
                """);
            Add("xl/styles.xml", $"""
                <styleSheet xmlns="{Main}"><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="20"/></cellXfs></styleSheet>
                """);
            foreach (var (k, sheet) in sheets.Index())
            {
                var merges = string.Concat(sheet.Merged.Select(range => $"""<mergeCell ref="{range}"/>"""));
                Add($"xl/worksheets/s{k}.xml", $"""
                    <worksheet xmlns="{Main}"><sheetData>{sheet.Rows}</sheetData><mergeCells>{merges}</mergeCells></worksheet>
                    """);
            }
        }

        return new InputFile("load.xlsx", bytes.ToArray());
    }

    public sealed record Tab(string Name, string Rows, string State = "visible")
    {
        public string[] Merged { get; init; } = [];
    }
}
