using static EdpPlatform.GridData.Tests.SmallWorkbook;

namespace EdpPlatform.GridData.Tests;

/// <summary>Hidden sheets and rows, merged cells, formulas and stray styles.</summary>
public class WorkbookLayoutTests : ProfileTestBase
{
    private const string Load = "time,mw\n2026-02-13 00:00,1\n2026-02-13 01:00,2";
    private const string RecomputeOnOpening = """<calcPr fullCalcOnLoad="1"/>""";

    [Theory]
    [InlineData("hidden")]
    [InlineData("veryHidden")]
    public void A_hidden_sheet_is_read_only_by_its_name(string state)
    {
        var file = Workbook("", new Tab("Old", Grid("mw\n7\n8"), state), new Tab("Load", Grid(Load)));
        Assert.Equal([1, 2], Read(file, Dated(2)));
        Assert.Equal([7, 8], Read(file, Dated(2), Mw with { Sheet = "Old" }));
        Assert.Empty(Warnings);
        Assert.Contains("Old (hidden), Load", Refusal(file, new(["other"])));
    }

    [Fact]
    public void A_hidden_row_counts_and_is_named()
    {
        static InputFile Hiding(string lines) => Workbook(("Load", Grid(lines).Replace("<row r=\"3\"", "<row hidden=\"1\" r=\"3\"")));
        Assert.Equal([1, 2], Read(Hiding(Load), Dated(2)));
        Assert.Contains("hidden row 3", Assert.Single(Warnings));
        Assert.Contains("line 3, which is hidden", Refusal(Hiding(Load + "\n2026-02-13 01:00,3")));
        Assert.Contains("hidden row 3", Refusal(Hiding("mw\n1\n2\n3")));
    }

    [Theory]
    [InlineData("date,hour,mw\n2026-02-12,24,9\n2026-02-13,1,1\n,2,2\n2026-02-14,1,9", "A3:A4")]
    [InlineData("date,hour,minute,mw\n2026-02-13,0,0,0\n,,30,2\n,1,0,1\n,,30,3", "A2:A5 B2:B3 B4:B5")]
    [InlineData("Load,,\n,,\ndate,hour,mw\n2026-02-13,1,1\n,2,2", "A1:C2 A4:A1048576")]
    [InlineData("time,mw\n,\n2026-02-13 00:00,1\n2026-02-13 01:00,2", "A1:A2 B1:B2")]
    [InlineData("date,hour,mw\n,,MW\n2026-02-13,1,1\n,2,2", "A1:A2 B1:B2 A3:A4")]
    public void A_merged_cell_holds_for_each_of_its_rows(string lines, string ranges) =>
        Assert.Equal([1, 2], Read(Workbook("", new Tab("Load", Grid(lines)) { Merged = ranges.Split(' ') }), Dated(2)));

    [Fact]
    public void A_name_merged_over_several_columns_is_told_apart_by_the_name_below_it()
    {
        var rows = Grid("Hour Ending,North,,South\n,Actual,Forecast,Actual,Forecast\n2026-02-13 01:00,1,2,3,4\n2026-02-13 02:00,5,6,7,8");
        var file = Workbook("", new Tab("Load", rows) { Merged = ["A1:A2", "B1:C1", "D1:E1"] });
        Assert.Equal([4, 8], Read(file, Dated(2), new(["South Forecast"])));
        Assert.Empty(Warnings);
        Assert.Equal([3, 7], Read(file, Dated(2), new(["South"])));
        Assert.Contains("merged over 'South Actual', 'South Forecast'", Assert.Single(Warnings));
        Assert.Contains("'North Actual', 'South Actual'", Refusal(file, new(["Actual"])));
    }

    [Theory]
    [InlineData(",2", ",<c><f>1+1</f><v/></c>", "formula")]
    [InlineData(",2", ",<c><f>1+1</f></c>", "formula")]
    [InlineData(",2", """,<c><f t="shared" si="0"/></c>""", "formula")]
    [InlineData(",2", ",<c><f>1+1</f><v>0</v></c>", "formula")]
    [InlineData("2026-02-13 01:00", "<c><f>A2+1/24</f></c>", "formula")]
    [InlineData(",2", """,<c t="e"><f>1/0</f><v>#DIV/0!</v></c>""", "'#DIV/0!' in column 'mw' is a spreadsheet's error")]
    [InlineData("2026-02-13 01:00", """<c t="e"><v>#REF!</v></c>""", "'#REF!' is a spreadsheet's error")]
    [InlineData(",2", """,<c t="str"><f>""</f><v/></c>""", "is empty")]
    public void A_cell_that_was_not_computed_is_named(string cell, string faulty, string phrase)
    {
        var message = Refusal(Workbook(RecomputeOnOpening, new Tab("Load", Grid(Load.Replace(cell, faulty)))));
        Assert.Contains("row 3", message);
        Assert.Contains(phrase, message);
    }

    [Fact]
    public void Dates_that_were_not_computed_keep_rows_from_being_taken_in_order() =>
        Assert.Contains("formula", Refusal(Workbook(("Load", Grid("time,mw\n<c><f>Z1</f></c>,1\n<c><f>Z2</f></c>,2")))));

    [Theory]
    [InlineData("", 0)]
    [InlineData(RecomputeOnOpening, 5)]
    public void A_formula_that_was_computed_may_give_zero(string settings, int second) => Assert.Equal(
        [0, second],
        Read(Workbook(settings, new Tab("Load", Grid($"mw\n<c><f>Z1</f><v>0</v></c>\n<c><f>Z2</f><v>{second}</v></c>"))), Dated(2)));

    [Theory]
    [InlineData("""<row r="20000"><c r="XFD20000" s="1"/></row>""")]
    [InlineData("""<row r="1048576"><c r="XFD1048576" s="1"></c></row>""")]
    [InlineData("""<row r="4"><c t="e"><v>#N/A</v></c><c t="e"><v>#N/A</v></c></row>""")]
    public void Styles_and_errors_past_the_data_do_not_count(string row) =>
        Assert.Equal([1, 2], Read(Workbook(("Load", Grid(Load) + row)), Undated(2)));

    [Fact]
    public void A_figure_beside_the_table_is_not_blamed_on_a_comma() =>
        Assert.Equal([1, 2], Read(Workbook(("Load", Grid(Load + ",3"))), Dated(2)));

    private string Refusal(InputFile file, ProfileRequest? request = null) =>
        Assert.Throws<InputException>(() => Read(file, Dated(2), request)).Message;
}
