namespace EdpPlatform.Platform.Basics;

/// <summary>A temporary file with no name, so that nothing is left however the process ends.</summary>
internal static class SpoolFile
{
    private const int BufferBytes = 64 * 1024;

    /// <param name="folder">Whose disk it is on; null for the temporary folder's.</param>
    public static BinaryWriter Open(string? folder)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder ?? Path.GetTempPath()).FullName, $".{Guid.NewGuid():N}.tmp");
        var file = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(path);
        return new BinaryWriter(new BufferedStream(file, BufferBytes));
    }

    /// <summary>Whether the system refused a write. A file over the size allowed to a process shows as an argument out of range.</summary>
    public static bool IsRefusal(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>Reads what has been flushed, from the start.</summary>
    public static BinaryReader Reread(BinaryWriter spool)
    {
        var file = ((BufferedStream)spool.BaseStream).UnderlyingStream;
        file.Position = 0;
        return new BinaryReader(new BufferedStream(file, BufferBytes));
    }
}
