using System.IO.Compression;
using static EdpPlatform.GridData.Tests.SmallWorkbook;

namespace EdpPlatform.GridData.Tests;

public class WorkbookTests : ProfileTestBase
{
    // 46066 is 13 February 2026. The styles show a number as a date and time, or as a time alone.
    private static readonly string Load = Row(1, Text("Hourly load")) + Row(3, Text("time"), Text("mw"))
        + Row(4, Number("46066", style: 1), Number("1.234")) + Row(5, Number("46066.04166666", style: 1), Text("2.5"));

    [Fact]
    public void Typed_cells_are_read_from_the_first_sheet() =>
        Assert.Equal([1.234, 2.5], Read(Workbook(("Load", Load), ("Notes", Row(1, Text("none")))), Dated(2)));

    [Fact]
    public void A_time_alone_goes_with_a_date_up_to_24_00()
    {
        var rows = Row(1, Text("date"), Text("time"), Text("mw"))
            + Row(2, Number("46066", style: 1), Number("0.5", style: 2), Number("1"))
            + Row(3, Number("46066", style: 1), Number("1", style: 2), Number("2"));
        Assert.Equal([1, 2], Read(Workbook(("Load", rows)), Dated(2, stepMinutes: 720)));
    }

    [Fact]
    public void The_key_chooses_a_sheet_and_errors_name_it()
    {
        var file = Workbook(("Notes", Row(1, Text("about"), Text("this"))), ("Load", Load));
        Assert.Equal([1.234, 2.5], Read(file, Dated(2), Mw with { Sheet = "load" }));
        Assert.Contains("\"sheet\" chooses from: Notes, Load", Refusal(file, Mw));
        Assert.Contains("Did you mean 'Load'?", Refusal(file, Mw with { Sheet = "Laod" }));
        Assert.Contains("\"sheet\" is for a workbook", Refusal(FileOf("mw\n1\n"), Mw with { Sheet = "Load" }));
    }

    [Fact]
    public void A_cell_with_an_error_is_named_by_its_sheet_and_row()
    {
        var rows = Load.Replace(Text("2.5"), """<c t="e"><v>#N/A</v></c>""", StringComparison.Ordinal);
        Assert.StartsWith("load.xlsx, sheet 'Load', row 5:", Refusal(Workbook(("Load", rows)), Mw));
    }

    [Theory]
    [InlineData("""<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>""")]
    [InlineData("""<row r="2000000000"><c r="A2000000000"><v>1</v></c></row>""")]
    public void A_far_cell_counts_as_the_rows_and_columns_before_it(string row) =>
        Assert.Contains("limit", Refusal(Workbook(("Load", Load + row)), Mw));

    [Fact]
    public void The_size_is_measured_unpacked()
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        using (var entry = archive.CreateEntry("xl/workbook.xml", CompressionLevel.Fastest).Open())
        {
            var megabyte = new byte[1 << 20];
            for (var written = 0; written <= InputFile.MaxBytes; written += megabyte.Length)
            {
                entry.Write(megabyte);
            }
        }

        Assert.Contains("unpacked", Refusal(new InputFile("load.xlsx", bytes.ToArray()), Mw));
    }

    [Fact]
    public void A_damaged_workbook_gives_values_or_a_message_that_names_it()
    {
        var whole = Workbook(("Load", Load)).Bytes;
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var bytes = whole[..(trial % 4 == 0 ? random.Next(4, whole.Count) : whole.Count)].ToArray();
            bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
            var error = Record.Exception(() => Read(new InputFile("load.xlsx", bytes), Dated(2)));
            Assert.True(error is null || (error is InputException && error.Message.Contains("load.xlsx")), $"{error}");
        }
    }

    private string Refusal(InputFile file, ProfileRequest request) =>
        Assert.Throws<InputException>(() => Read(file, Dated(2), request)).Message;
}
