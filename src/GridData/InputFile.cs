namespace EdpPlatform.GridData;

/// <summary>The bytes of a user's file as they were when it was read. Whatever is made of them later sees no edit.</summary>
/// <param name="Path">Its name in messages.</param>
/// <param name="Bytes">Its content.</param>
internal sealed record InputFile(string Path, ArraySegment<byte> Bytes)
{
    public const int MaxBytes = 256 * 1024 * 1024;

    private const int BufferBytes = 64 * 1024;

    public bool IsGzip => StartsWith([0x1F, 0x8B]);

    /// <summary><paramref name="kind"/> names it in errors, such as "scenario".</summary>
    public static InputFile Read(string path, string kind)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path}: this is a folder. Name the {kind} file itself.");
        }

        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var knownLength = file.CanSeek ? file.Length : 0;
            using var content = new MemoryStream(knownLength > MaxBytes ? 0 : (int)knownLength);
            var buffer = new byte[BufferBytes];

            // Pipes and devices have no length, so the limit is held while reading too.
            while (Math.Max(knownLength, content.Length) <= MaxBytes)
            {
                var count = file.Read(buffer);
                if (count == 0)
                {
                    return new InputFile(path, new ArraySegment<byte>(content.GetBuffer(), 0, (int)content.Length));
                }

                content.Write(buffer, 0, count);
            }

            throw new InputException(
                $"{path}: this {kind} is larger than the limit of {MaxBytes >> 20} MB. Cut it down to the part you need.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path}: no such {kind} file. Check the path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw new InputException($"{path}: cannot read this {kind}: {error.Message}", error);
        }
    }

    public bool StartsWith(ReadOnlySpan<byte> signature) => Bytes.AsSpan().StartsWith(signature);

    public MemoryStream Open() => new(Bytes.Array ?? [], Bytes.Offset, Bytes.Count, writable: false);
}
