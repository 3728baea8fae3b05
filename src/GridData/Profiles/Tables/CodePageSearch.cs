using System.Text;
using System.Text.RegularExpressions;

namespace EdpPlatform.GridData;

/// <summary>Finds the code page of a text that is not Unicode: it is the one that shows the names asked for.</summary>
internal sealed partial class CodePageSearch(InputFile file)
{
    /// <summary>Enough for the header, and for a row of each area.</summary>
    private const int BytesSearched = 256 * 1024;

    /// <summary>The first that fits is taken.</summary>
    private static readonly string[] Candidates =
    [
        "windows-1252", "shift_jis", "gb18030", "ks_c_5601-1987", "big5", "euc-jp",
        "windows-1250", "windows-1251", "windows-1253", "windows-1254", "windows-1255", "windows-1256", "windows-1257", "windows-874",
    ];

    private readonly bool isNeeded = !WorkbookSheet.IsWorkbook(file) && !TextFile.IsUnicode(file);
    private List<(Encoding Encoding, string Text, bool ShowsTimes)>? readings;

    /// <summary>The encoding with a name or the number of a code page, as in "gbk" and "cp949"; null when there is none.</summary>
    public static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            // Windows' code page 949 holds all of EUC-KR, and files that use more of it still go by that name.
            var number = PageNumber().Match(name.Equals("euc-kr", StringComparison.OrdinalIgnoreCase) ? "949" : name).Groups["number"];
            return number.Success ? Encoding.GetEncoding(int.Parse(number.Value, null)) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Null when the file is Unicode, or nothing shows its code page.</summary>
    public Encoding? Find(IEnumerable<string> names)
    {
        if (!isNeeded)
        {
            return null;
        }

        readings ??= [.. Candidates.Select(Named).OfType<Encoding>().Select(Read)];
        var keys = names.Select(CellText.Key).Where(key => !Ascii.IsValid(key)).ToList();
        int NamesShown(string text) => keys.Count(key => text.Contains(key, StringComparison.Ordinal));
        var best = readings.MaxBy(reading => (NamesShown(reading.Text), reading.ShowsTimes));
        return best.ShowsTimes || NamesShown(best.Text) > 0 ? best.Encoding : null;
    }

    private (Encoding, string, bool) Read(Encoding encoding)
    {
        var text = CellText.Key(encoding.GetString(file.Bytes[..Math.Min(file.Bytes.Count, BytesSearched)]));
        return (encoding, text, TimeWord().IsMatch(text));
    }

    [GeneratedRegex("^(cp|ms|windows-?)?(?<number>[1-9][0-9]{2,4})$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PageNumber();

    // These settle it where the names asked for are plain ASCII.
    [GeneratedRegex("[0-9][年時时点點년시]|日付|日期|月日|日時|時刻|時間|时间|时刻|날짜|일자|일시|시간")]
    private static partial Regex TimeWord();
}
