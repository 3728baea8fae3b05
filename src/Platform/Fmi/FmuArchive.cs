using System.IO.Compression;

namespace EdpPlatform.Platform.Fmi;

/// <summary>An FMU's ZIP file, with its entries' names and sizes checked. Any fault in it is a <see cref="PlantException"/>.</summary>
internal sealed class FmuArchive : IDisposable
{
    /// <summary>The most that the version of ZIP which FMI prescribes can hold.</summary>
    private const int MostEntries = ushort.MaxValue;

    /// <summary>Four times the largest file that is read, which is about how well binaries compress.</summary>
    private const long MostUnpackedBytes = 4L * InputFile.MaxBytes;

    private const int BufferBytes = 64 * 1024;

    /// <summary>An entry's attributes hold its Unix mode in their upper half.</summary>
    private const int UnixModeShift = 16;
    private const int UnixKindMask = 0xF000;
    private const int UnixLink = 0xA000;

    private readonly ZipArchive _zip;
    private readonly Dictionary<string, ZipArchiveEntry> _files = [];

    public FmuArchive(InputFile file)
    {
        // The records are counted unread, since millions of them would fill the memory.
        if (file.Bytes.AsSpan().Count("PK\x01\x02"u8) > MostEntries)
        {
            throw new PlantException($"it has more than the limit of {MostEntries:N0} entries. Export it without its sources.");
        }

        try
        {
            _zip = new ZipArchive(file.Open());
            _zip.Entries.ToList().ForEach(Admit);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged("it cannot be read as a ZIP archive");
        }

        if (_files.Values.Sum(entry => (double)(ulong)entry.Length) > MostUnpackedBytes)
        {
            throw new PlantException(
                $"it unpacks to more than the limit of {MostUnpackedBytes >> 20:N0} MB. Export it with fewer resources.");
        }
    }

    /// <summary>Its files, with forward slashes.</summary>
    public IReadOnlyCollection<string> Paths => _files.Keys;

    public MemoryStream Read(string path, int mostBytes)
    {
        var entry = _files.GetValueOrDefault(path)
            ?? throw new PlantException($"it has no {path} at its top, so it is no FMU. Export it again.");
        if (entry.Length > mostBytes)
        {
            throw new PlantException($"its {path} is larger than the limit of {mostBytes >> 20} MB. Export it with fewer variables.");
        }

        var content = new MemoryStream();
        Copy(entry, content);
        content.Position = 0;
        return content;
    }

    /// <param name="folder">A full path, to a folder that is empty.</param>
    public void UnpackTo(string folder)
    {
        foreach (var (path, entry) in _files)
        {
            // Windows takes names such as NUL for devices, in any folder.
            var target = Path.GetFullPath(path, folder);
            if (!target.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            {
                throw Unsafe(entry, "leads out of its folder");
            }

            Directory.CreateDirectory(Path.GetDirectoryName(target) ?? folder);
            using var file = new FileStream(target, FileMode.CreateNew);
            Copy(entry, file);

            // An FMU that wraps a tool starts programs from among its files.
            if (!OperatingSystem.IsWindows() && ((UnixFileMode)UnixModeOf(entry)).HasFlag(UnixFileMode.UserExecute))
            {
                File.SetUnixFileMode(target, File.GetUnixFileMode(target) | UnixFileMode.UserExecute);
            }
        }
    }

    public void Dispose() => _zip.Dispose();

    private static int UnixModeOf(ZipArchiveEntry entry) => entry.ExternalAttributes >>> UnixModeShift;

    private static bool IsDamage(Exception error) => error is InvalidDataException or NotSupportedException or ArgumentException;

    private static PlantException Damaged(string sign) => new($"it is damaged, or is no FMU: {sign}. Copy or export it again.");

    private static PlantException Unsafe(ZipArchiveEntry entry, string fault) =>
        new($"its entry '{entry.FullName}' {fault}. Pack it again, with plain files under relative paths.");

    /// <summary>Never writes more than the entry declares, so the limit on the declared sizes holds for the real ones.</summary>
    private static void Copy(ZipArchiveEntry entry, Stream target)
    {
        var buffer = new byte[BufferBytes];
        var bytesLeft = entry.Length;
        uint checksum = 0;
        try
        {
            using var source = entry.Open();
            while (source.Read(buffer) is > 0 and var count && count <= bytesLeft)
            {
                bytesLeft -= count;
                checksum = Crc32.Append(checksum, buffer.AsSpan(0, count));
                target.Write(buffer, 0, count);
            }
        }
        catch (InvalidDataException)
        {
            throw Damaged($"'{entry.FullName}' cannot be unpacked");
        }

        if (bytesLeft != 0 || checksum != entry.Crc32)
        {
            throw Damaged($"'{entry.FullName}' does not have the size and checksum that it declares");
        }
    }

    private void Admit(ZipArchiveEntry entry)
    {
        var name = entry.FullName;
        var parts = name.Split('/').Where(part => part is not ("" or ".")).ToList();
        if (name.StartsWith('/') || parts.Contains(".."))
        {
            throw Unsafe(entry, "leads out of its folder");
        }

        if (name.Any(letter => letter is '\\' or ':' || char.IsControl(letter)))
        {
            throw Unsafe(entry, "has a backslash, a colon or a control character");
        }

        if ((UnixModeOf(entry) & UnixKindMask) == UnixLink)
        {
            throw Unsafe(entry, "is a link");
        }

        var isFolder = name.EndsWith('/') || parts.Count == 0;
        if (!isFolder && !_files.TryAdd(string.Join('/', parts), entry))
        {
            throw Unsafe(entry, "is there twice");
        }
    }
}
