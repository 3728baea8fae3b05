using System.Text;

namespace EdpPlatform.GridData.Tests;

public class CodePageTests : ProfileTestBase
{
    [Theory]
    [InlineData(932, "shift_jis", "エリア需要")]
    [InlineData(51932, "euc-jp", "エリア需要")]
    [InlineData(936, "gbk", "负荷")]
    [InlineData(949, "euc-kr", "현재수요(MW)")]
    [InlineData(949, "cp949", "똠수요")]
    [InlineData(950, "big5", "負載功率")]
    [InlineData(1251, "windows-1251", "Нагрузка")]
    [InlineData(1250, "1250", "Obciążenie")]
    public void The_names_asked_for_or_the_key_show_the_code_page(int page, string key, string name)
    {
        var file = Encoded(page, $"{name},x\n1,0\n2,0\n");
        Assert.Equal([1, 2], Read(file, Undated(2), new([name])));
        Assert.Equal([1, 2], Read(file, Undated(2), new([name]) { Encoding = key }));
        Assert.Equal([1, 2], Read(Encoded(page, $"x,mw\n{name},1\nb,9\n{name},2\n"), Undated(2), Mw with { Where = [new("x", [name])] }));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(932, "2026年2月13日", "時")]
    [InlineData(936, "2026年2月13日", "时")]
    [InlineData(950, "2026年2月13日", "時")]
    [InlineData(949, "2026-02-13", "시")]
    public void So_do_the_words_for_times(int page, string date, string hour)
    {
        Assert.Equal([1, 2], Read(Encoded(page, $"date,hour,mw\n{date},0{hour},1\n,1{hour},2\n"), Dated(2)));
        var days = Encoded(page, $"date,1{hour},2{hour},3{hour},4{hour}\n{date},1,2,3,4\n");
        Assert.Equal([1, 2], Read(days, Dated(2), new([]) { HasDayPerRow = true }));
    }

    [Fact]
    public void A_garbled_name_comes_with_the_key_that_mends_it()
    {
        string Refusal(string? encoding) => Assert.Throws<InputException>(
            () => Read(Encoded(932, "エリア需要,x\n1,0\n"), Undated(1), new(["エリヤ需要"]) { Encoding = encoding })).Message;
        Assert.Contains("save it as UTF-8, or set \"encoding\"", Refusal(null));
        Assert.Contains("Did you mean 'エリア需要'?", Refusal("sjis"));
        Assert.Contains("\"encoding\" is 'japanese', which is not known", Refusal("japanese"));
    }

    private static InputFile Encoded(int page, string text) => new("load.csv", CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text));
}
