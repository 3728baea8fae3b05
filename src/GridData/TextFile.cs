using System.Text;

namespace EdpPlatform.GridData;

/// <summary>The one place where a user's file becomes text, whatever its encoding and line ends.</summary>
internal static class TextFile
{
    /// <summary>Reads a file with "\n" line ends. <paramref name="kind"/> names it in errors, such as "scenario".</summary>
    public static string Read(string path, string kind) => TextOf(InputFile.Read(path, kind), kind, out _);

    /// <summary>The same for a file that has been read, saying whether it is in a legacy code page, which has to be guessed.</summary>
    public static string TextOf(InputFile file, string kind, out bool isGuessed, Encoding? encoding = null)
    {
        if (file.IsGzip)
        {
            throw new InputException($"{file.Path}: this {kind} is packed with gzip. Unpack it, and name the unpacked file.");
        }

        // Legacy text is hardly ever valid Unicode, so a file that was saved again as UTF-8 overrules a stated code page.
        var unicode = UnicodeOf(file.Bytes);
        isGuessed = unicode is null && encoding is null;

        // Legacy code pages agree on digits and punctuation, so a wrong guess can garble a name but not a number.
        encoding = unicode ?? encoding ?? CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;
        var text = encoding.GetString(file.Bytes[(file.StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0)..]);
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"{file.Path}: this {kind} is a binary file, not text. Save it as plain text.");
        }

        return text.Replace("\r\r\n", "\n", StringComparison.Ordinal).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    public static bool IsUnicode(InputFile file) => UnicodeOf(file.Bytes) is not null;

    private static Encoding? UnicodeOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8,
        _ => null,
    };
}
