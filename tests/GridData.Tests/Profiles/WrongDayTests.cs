namespace EdpPlatform.GridData.Tests;

/// <summary>Dates and periods under names or in forms that are not known must never give another day's values.</summary>
public class WrongDayTests : ProfileTestBase
{
    private static readonly ProfileRequest Days = new([]) { HasDayPerRow = true };

    [Theory]
    [InlineData("20260213000000", "20260213010000")]
    [InlineData("202602130000", "202602130100")]
    [InlineData("2026021300", "2026021301")]
    [InlineData("20260213,0:00", "20260213,1:00")]
    [InlineData("1770940800", "1770944400")]
    [InlineData("1770940800000", "1770944400000")]
    [InlineData("46066", "46066.041667")]
    [InlineData("2026. 2. 13. 0:00", "2026. 2. 13. 1:00")]
    [InlineData("2026年2月13日 0時00分", "2026年2月13日 1時00分")]
    [InlineData("2026년 2월 13일 0시", "2026년 2월 13일 1시")]
    public void Stamps_are_known_under_any_name(string first, string second)
    {
        var text = $"{(first.Contains(',') ? "x,y" : "x")},mw\n{first},1\n{second},2\n";
        Assert.Equal([1, 2], Read(text, Dated(2)));
        AssertRefused(text, Dated(2, day: 14), ["gap", "2026-02-13"]);
    }

    [Theory]
    [InlineData("x", "02/12")]
    [InlineData("x", "2/12 00:00")]
    [InlineData("x", "12.02.")]
    [InlineData("x", "12-Feb")]
    [InlineData("x", "Feb 12")]
    [InlineData("x", "12 févr. 2026")]
    [InlineData("x", "12 de febrero de 2026")]
    [InlineData("x", "12 февраля 2026")]
    [InlineData("x", "Do 12.02.2026")]
    [InlineData("x", "2月12日")]
    [InlineData("x", "115/02/12")]
    [InlineData("x", "R8.2.12")]
    [InlineData("x", "2026-W07-4")]
    [InlineData("x", "2026-043")]
    [InlineData("x", "120220260000")]
    [InlineData("x", "260212 00:00")]
    [InlineData("date", "260212")]
    [InlineData("date", "12022026")]
    [InlineData("기준일시", "2026043")]
    [InlineData("month,day", "2,12")]
    [InlineData("x", "20260212.0")]
    [InlineData("x", "26021200")]
    [InlineData("x", "12022026")]
    [InlineData("x", "2.02602E+13")]
    [InlineData("x", "46065")]
    [InlineData("YYYY,MM,DD", "2026,2,12")]
    [InlineData("year,doy", "2026,43")]
    public void Rows_are_not_taken_in_order_beside_what_looks_like_dates(string name, string date)
    {
        var text = $"{name},hour,mw\n{date},1,1\n{date},2,2\n";
        AssertRefused(text, Dated(2), ["line 2", "looks like a date", "remove the column"]);
        AssertRefused(text, Dated(1), ["looks like a date"]);
        Assert.Equal([1, 2], Read(text, Undated(2)));
    }

    [Theory]
    [InlineData("x", "45000", "45100")]
    [InlineData("meter", "1500000000", "1500000000")]
    [InlineData("year", "2026", "2026")]
    [InlineData("note", "", "moved from 12 Feb")]
    [InlineData("x", "1.234.567", "12.5")]
    [InlineData("x", "0 to 1", "1 to 2")]
    [InlineData("x", "0-1", "1-2")]
    [InlineData("x", "00:00 - 01:00", "01:00 - 02:00")]
    [InlineData("x", "1 AM", "2 AM")]
    [InlineData("x", "Market 1", "Decentral 2")]
    [InlineData("day", "1", "1")]
    [InlineData("time", "0000", "0100")]
    [InlineData("timestamp", "0", "3600")]
    [InlineData("updated", "2/12", "2/12")]
    public void Other_columns_do_not_keep_them_from_it(string name, string first, string second) =>
        Assert.Equal([1, 2], Read($"{name},mw\n{first},1\n{second},2\n", Dated(2)));

    [Theory]
    [InlineData("1770854401", "1770858003")]
    [InlineData("1770854400000000000", "1770858000000000000")]
    [InlineData("2/12 0:00", "1:00")]
    public void Nor_beside_counts_of_seconds_or_a_date_written_once(string first, string second) =>
        AssertRefused($"x,mw\n{first},1\n{second},2\n", Dated(2), ["looks like a date"]);

    [Fact]
    public void The_values_themselves_may_look_like_dates() => Assert.Equal([46065, 46065], Read("hour,mw\n1,46065\n2,46065\n", Dated(2)));

    [Theory]
    [InlineData("x", "00-12", "12-24")]
    [InlineData("period", "1", "2")]
    public void Where_does_not_hold_one_part_of_a_day_over_the_others(string name, string first, string second) => AssertRefused(
        $"date,{name},mw\n2026-02-13,{first},1\n2026-02-13,{second},2\n2026-02-14,{first},3\n2026-02-14,{second},4\n",
        Dated(24),
        ["Remove it from \"where\""],
        Mw with { Where = [new(name, [first])] });

    [Theory]
    [InlineData("x,mw\n2026-02-13,1\nlater,2\n2026-02-14,3\nlater,4", 24, 60)]
    [InlineData("x,mw\n2026-02-13,1\nlater,2\n2026-02-14,3\nlater,4", 1, 1440)]
    [InlineData("x,mw\nearlier,1\n2026-02-13,2", 24, 60)]
    [InlineData("x,mw\n2026-02-13 00:00,1\n2026-02-13 noonish,2\n2026-02-14 00:00,3\n2026-02-15 00:00,4", 24, 60)]
    public void One_row_is_not_held_over_the_horizon_beside_skipped_rows(string text, int steps, int stepMinutes) =>
        AssertRefused(text, Dated(steps, stepMinutes), ["whole horizon"]);

    [Theory]
    [InlineData("Time Block", "{0}", 96, 1)]
    [InlineData("Bloque", "{0}", 24, 1)]
    [InlineData("コマ", "{0}", 48, 1)]
    [InlineData("n", "{0}", 96, 0)]
    [InlineData("Market Time Unit", "{0}", 288, 1)]
    [InlineData("x", "Block {0}", 96, 1)]
    [InlineData("x", "{0}時", 24, 0)]
    [InlineData("x", "{0} ч", 24, 1)]
    [InlineData("x", "{0} Uhr", 24, 0)]
    [InlineData("x", "{0:00}00", 24, 0)]
    public void Periods_are_known_under_any_name(string name, string form, int perDay, int first)
    {
        string Label(int period) => string.Format(null, form, period + first);
        var rows = Enumerable.Range(0, 2 * perDay).Select(k => $"2026-02-{13 + (k / perDay)},{Label(k % perDay)},{k + 1}\n");
        var text = $"date,{name},mw\n{string.Concat(rows)}";
        var window = Dated(perDay, 1440 / perDay);
        Assert.Equal(Rising(perDay), Read(text, window));
        AssertRefused(text, window, ["Remove it from \"where\""], Mw with { Where = [new(name, [Label(0)])] });
        Warnings.Clear();
        Assert.Equal(Rising(perDay), Read(text, window, Mw with { TimeColumn = name }));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("bus", null)]
    [InlineData("x", "date")]
    public void There_may_be_24_places(string name, string? timeColumn)
    {
        var rows = Enumerable.Range(0, 48).Select(k => $"2026-02-{13 + (k / 24)},{(k % 24) + 1},{k + 101}\n");
        var text = $"date,{name},mw\n{string.Concat(rows)}";
        AssertRefused(text, Dated(2), ["\"where\""], Mw with { TimeColumn = timeColumn });
        Assert.Equal([103, 103], Read(text, Dated(2), Mw with { TimeColumn = timeColumn, Where = [new(name, ["3"])] }));
    }

    [Fact]
    public void Numbers_that_run_on_from_day_to_day_are_no_periods() => AssertRefused(
        $"date,n,mw\n{string.Concat(Enumerable.Range(0, 48).Select(k => $"2026-02-{13 + (k / 24)},{k + 1},{k + 100}\n"))}",
        Dated(2),
        ["duplicate"]);

    [Fact]
    public void The_advice_for_parts_of_an_hour_leads_to_them()
    {
        var rows = Enumerable.Range(0, 8).Select(k => $"2026-02-13,{(k / 4) + 1},{(k % 4) + 1},{k + 1}\n");
        var text = $"date,hour,cuarto,mw\n{string.Concat(rows)}";
        AssertRefused(text, Dated(8, 15), ["Column 'cuarto'", "name it in \"timeColumn\""]);
        Assert.Equal(Rising(8), Read(text, Dated(8, 15), Mw with { TimeColumn = "cuarto" }));
    }

    [Fact]
    public void Part_of_a_day_under_an_unknown_name_is_read_as_hours_with_a_warning()
    {
        Assert.Equal([1, 2], Read("date,x,mw\n2026-02-13,1,1\n2026-02-13,2,2\n", Dated(2), Mw with { TimeColumn = "x" }));
        Assert.Contains("24 periods a day", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("{0}시", 1)]
    [InlineData("{0}時", 0)]
    [InlineData("{0}时", 1)]
    [InlineData("{0}時台", 0)]
    [InlineData("{0}時00分", 0)]
    [InlineData("{0}時～{1}時", 0)]
    [InlineData("第{0}时段", 1)]
    [InlineData("{0} Uhr", 0)]
    [InlineData("Hora {0}", 1)]
    [InlineData("{0}. Stunde", 1)]
    [InlineData("{0} ч.", 1)]
    [InlineData("MW_{0:00}", 1)]
    [InlineData("{0:00}00", 0)]
    public void The_periods_of_a_row_may_have_any_word(string form, int first)
    {
        var headings = Enumerable.Range(first, 24).Select(hour => string.Format(null, form, hour, hour + 1));
        var text = $"x,{string.Join(',', headings)},Top 3\n2026-02-13,{string.Join(',', Rising(24))},9\n";
        Assert.Equal(Rising(24), Read(text, Dated(24), Days));
        Assert.Empty(Warnings);
    }
}
