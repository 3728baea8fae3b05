using static EdpPlatform.GridData.Tests.SmallWorkbook;

namespace EdpPlatform.GridData.Tests;

/// <summary>Files laid out for people to read. Each is tried as CSV and as a workbook; a bar ends a line.</summary>
public class ReportLayoutTests : ProfileTestBase
{
    [Theory]
    [InlineData("date,hour,mw|2026-02-12,23,9|,24,9|2026-02-13,1,1|,2,2")]
    [InlineData("no,date,time,mw|1,13.02.2026,00:00,1|2,,01:00,2|3,,02:00,9")]
    [InlineData("date,time,mw|2026-02-13,02:00,9|,01:00,2|,00:00,1")]
    [InlineData("date,time,mw|2026-02-12,22:00,9|,23:00,9|,00:00,1|,01:00,2")]
    [InlineData("Year,Month,Day,Hour,mw|2026,2,12,23,9|,,,24,9|,,13,1,1|,,,2,2")]
    [InlineData("x,hour,mw|20260213,1,1|,2,2")]
    [InlineData("年,月,日,時,mw|2026,2,13,0,1|,,,1,2")]
    [InlineData("time,mw|2026-02-12 22:00,9|23:00,9|2026-02-13 00:00,1|01:00,2")]
    [InlineData("날짜,시간,mw|2026년 2월 13일,1시,1|,2시,2")]
    [InlineData("日期,时间,mw|2026年2月13日,0点,1|〃,1点,2")]
    [InlineData("a,b,mw|2026/2/13,0:00～1:00,1|,1:00～2:00,2")]
    [InlineData("date,hour,minute,mw|2026-02-13,0,0,0|,,30,2|,1,0,1|,,30,3")]
    public void A_date_is_given_once_a_day(string lines) => AssertRead(lines, warning: null);

    [Theory]
    [InlineData("date,hour,mw|2026-02-13|2026-02-13,1,1|date,hour,mw|13 Feb 2026|2026-02-13,2,2")]
    [InlineData("date,hour,mw|2026-02-12|,24,9|2026-02-13|,1,1|,2,2")]
    [InlineData("date,hour,mw|Date: 2026-02-12|,24,9|Date: 2026-02-13|,1,1|,2,2")]
    [InlineData("time,mw|12 Feb 2026|2026-02-12 23:00,9|13 Feb 2026|2026-02-13 00:00,1|2026-02-13 01:00,2")]
    [InlineData("hour,mw|2026-02-12|23,9|24,9|2026-02-13|1,1|2,2")]
    [InlineData("hour,mw|2026-02-12 00:00|23,9|24,9|2026-02-13 00:00|1,1|2,2")]
    [InlineData("Date: 13.02.2026|time,mw|00:00,1|01:00,2||Date: 14.02.2026|time,mw|00:00,9|01:00,9")]
    [InlineData("Date,2026-02-13|hour,mw|1,1|2,2||Date,2026-02-14|hour,mw|1,9|2,9")]
    [InlineData("2026-02-12|hour,mw|24,9|2026-02-13|hour,mw|1,1|2,2")]
    [InlineData("hour,mw,a,b|Thursday, February 12, 2026|24,9,0,0|Friday, February 13, 2026|1,1,0,0|2,2,0,0")]
    [InlineData("hour,mw|2026年2月12日(木)|24,9|2026年2月13日(金)|1,1|2,2")]
    public void A_date_heads_each_day(string lines) => AssertRead(lines, warning: null);

    [Theory]
    [InlineData("hour,mw|2026-02-14|1,1|2,2", "gap", "2026-02-14")]
    [InlineData("date,time,mw|,0:00,1|2026-02-13,1:00,2|,2:00,3|,3:00,4", "is not a date")]
    [InlineData("date,mw|2026-02-12,1|2026-02-13,|2026-02-14,3", "empty")]
    [InlineData("time,mw|2026-02-12 23:00,1|2026-02-13 00:00,|2026-02-13 01:00,3", "empty")]
    public void A_date_is_not_given_to_rows_of_another_day(string lines, params string[] phrases) => AssertRefused(lines, phrases);

    [Theory]
    [InlineData("Date: 2026-02-14", "'2026-02-14' is not the horizon's date")]
    [InlineData("Date: 13/02/2026", null)]
    [InlineData("Created: 2026-02-14", null)]
    public void A_title_of_another_day_gives_a_warning(string title, string? warning) => AssertRead($"{title}|hour,mw|1,1|2,2", warning);

    [Fact]
    public void An_area_is_given_once()
    {
        const string Lines = "area,date,hour,mw|north,2026-02-13,1,9|,,2,9|south,2026-02-13,1,1|,,2,2";
        AssertRead(Lines, warning: null, Mw with { Where = [new("area", ["south"])] });
        AssertRefused(Lines, ["\"where\": {\"area\""]);
    }

    [Theory]
    [InlineData("|date,time,fine,solar|2026-02-13,0:00,9,9|2026-02-13,0:30,9,9")]
    [InlineData("date,time,fine|2026-02-13,0:00,9|2026-02-13,0:30,9")]
    [InlineData("date,time,mw,solar|2026-02-13,0:00,9,9|2026-02-13,0:30,9,9")]
    [InlineData("Prices|day,start,price|2026-02-13,0:00,9")]
    [InlineData("day,start,5-min load|2026-02-13,0:00,9")]
    [InlineData("unit,size|coal,9")]
    [InlineData("date,1,2,3,4|2026-02-13,9,9,9,9")]
    [InlineData("|code,meaning|A,actual|F,forecast")]
    public void A_table_ends_where_another_header_begins(string below)
    {
        var lines = $"date,time,mw|2026-02-13,0:00,1|2026-02-13,1:00,2|{below}";
        AssertRead(lines, "another table");
        Assert.Equal([1, 2], Read(lines.Replace('|', '\n'), Undated(2)));
        AssertRefused(lines.Replace('|', '\n'), Dated(3), ["The table ends at line"]);
    }

    [Fact]
    public void Each_table_is_found_by_its_columns_whatever_was_read_before()
    {
        var file = FileOf("hour,mw,a\n1,1,0\n2,2,0\nhour,b,mw\n1,3,9\n2,4,9\n");
        var reader = new ProfileReader();
        Assert.Equal([3, 4], reader.Read(file, new(["b"]), Undated(2), Warnings).Values);
        Assert.Equal([1, 2], reader.Read(file, Mw, Undated(2), Warnings).Values);
    }

    [Theory]
    [InlineData("time,mw|2026-02-13 00:00,1|TIME,MW|2026-02-13 01:00,2", null)]
    [InlineData("area,time,mw|a,2026-02-12 23:00,9|a,2026-02-13 00:00,1|area,time,mw|a,2026-02-13 01:00,2", null)]
    [InlineData("time,mw|h,MW|2026-02-13 00:00,1|time,mw|h,MW|2026-02-13 01:00,2", "units")]
    [InlineData("time,mw|2026-02-13 00:00,1|time,price|2026-02-13 00:00,9|time,mw|2026-02-13 01:00,2", "another table")]
    [InlineData("time,mw|2026-02-12 22:00,9|n/a,missing|2026-02-13 00:00,1|2026-02-13 01:00,2", "is not a date")]
    [InlineData("area,mw|a,1|a,2||area,mw,share|a,9,9|b,9,9", "another table")]
    public void A_table_goes_on_under_its_own_header(string lines, string? warning) => AssertRead(lines, warning);

    [Theory]
    [InlineData("C,Load|H,date,Hour Ending,mw|D,2026-02-13,1,1|D,2026-02-13,2,2|T,2 lines", null)]
    [InlineData("H,date,period,mw|D,2026-02-13,0:00,1|C,revised|D,2026-02-13,1:00,2|T,2", null)]
    [InlineData("H,date,hour,mw|H,date,HE,number|D,2026-02-13,1,1|D,2026-02-13,2,2", "units")]
    [InlineData("HDR,hour,mw|DAT,1,1|DAT,2,2|FTR,2", null)]
    [InlineData("H,date,hour,mw|5,2026-02-13,1,1|5,2026-02-13,2,2", null)]
    [InlineData("I,LOAD,4,time,mw|D,LOAD,4,2026-02-13 00:00,1|D,LOAD,4,2026-02-13 01:00,2|I,PRICE,1,at,eur|D,PRICE,1,2026-02-13 00:00,9", "another")]
    public void Rows_may_start_with_a_tag(string lines, string? warning) => AssertRead(lines, warning);

    [Theory]
    [InlineData("time,North,,South,|,Actual,Forecast,Actual,Forecast", "South Forecast")]
    [InlineData("time,North,North,South,South|,Actual,Forecast,Actual,Forecast", "south_forecast")]
    [InlineData(",North,,South,|time,Actual,Forecast,Actual,Forecast", "South Forecast")]
    [InlineData("time,North,,South,|,MVar,MW,MVar,MW", "South MW")]
    [InlineData("time,Load,,,Wind|,a,b,c,d", "Wind")]
    [InlineData("time,Load,,,|,a,b,c,d", "d")]
    public void A_header_may_have_two_rows(string header, string column) =>
        AssertRead($"{header}|2026-02-13 00:00,9,9,9,1|2026-02-13 01:00,9,9,9,2", warning: null, new([column]));

    private static InputFile[] Forms(string lines) => [FileOf(lines.Replace('|', '\n')), Workbook(("Load", Grid(lines.Replace('|', '\n'))))];

    private void AssertRead(string lines, string? warning, ProfileRequest? request = null)
    {
        foreach (var file in Forms(lines))
        {
            Warnings.Clear();
            Assert.Equal([1, 2], Read(file, Dated(2), request));
            Assert.Equal(warning is null ? 0 : 1, Warnings.Count);
            Assert.All(Warnings, remark => Assert.Contains(warning ?? "", remark));
        }
    }

    private void AssertRefused(string lines, string[] phrases)
    {
        foreach (var file in Forms(lines))
        {
            var message = Assert.Throws<InputException>(() => Read(file, Dated(2))).Message;
            Assert.All(phrases, phrase => Assert.Contains(phrase, message));
        }
    }
}
