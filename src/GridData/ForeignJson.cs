using System.IO.Compression;
using System.Text;
using System.Text.Json;

namespace EdpPlatform.GridData;

/// <summary>Recognises the JSON of other commitment tools, packed with gzip or not, so as to say what it is.</summary>
internal static class ForeignJson
{
    /// <summary>The telling keys may follow thousands of contingencies.</summary>
    private const int BytesSearched = 16 * 1024 * 1024;

    private const string WhatIsRead = "which is not read. What is read: a scenario, a PGLib-UC day in JSON, or a MATPOWER .m case. "
        + "Write its units and load as a scenario's \"generators\", each with a \"commitment\", and \"demand\".";

    /// <summary>A file with two of a format's top-level keys is in that format.</summary>
    private static readonly (string Name, string[] Keys)[] Formats =
    [
        ("a UnitCommitment.jl instance", ["Parameters", "Buses", "Generators", "Transmission lines", "Contingencies"]),
        ("an Egret model", ["elements", "system"]),
    ];

    public static void Refuse(InputFile file)
    {
        var keys = TopKeys(file.IsGzip ? Unpack(file) : file.Bytes[..Math.Min(file.Bytes.Count, BytesSearched)]);
        if (Array.Find(Formats, format => format.Keys.Count(keys.Contains) >= 2).Name is { } name)
        {
            throw new InputException($"{file.Path}: this is {name}{(file.IsGzip ? ", packed with gzip" : "")}, {WhatIsRead}");
        }
    }

    private static ReadOnlySpan<byte> Unpack(InputFile file)
    {
        var opening = new byte[BytesSearched];
        try
        {
            using var stream = new GZipStream(file.Open(), CompressionMode.Decompress);
            return opening.AsSpan(0, stream.ReadAtLeast(opening, opening.Length, throwOnEndOfStream: false));
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }

    private static HashSet<string> TopKeys(ReadOnlySpan<byte> bytes)
    {
        var text = bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
        if (text.TrimStart(" \t\r\n"u8) is not [(byte)'{', ..])
        {
            return [];
        }

        var json = new Utf8JsonReader(text);
        HashSet<string> keys = [];
        try
        {
            while (json.Read())
            {
                if (json is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 })
                {
                    keys.Add(Encoding.UTF8.GetString(json.ValueSpan));
                }
            }
        }
        catch (JsonException)
        {
            // The text is cut short, or is no JSON. Its own reader will name any fault.
        }

        return keys;
    }
}
