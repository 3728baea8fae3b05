using System.Runtime.InteropServices;

namespace EdpPlatform.Platform.Fmi;

/// <summary>A copy of an FMU in a temporary folder, with its library loaded. Each copy has its own global variables.</summary>
internal sealed class UnpackedFmu : IDisposable
{
    private string? _folder;
    private nint _library;

    public UnpackedFmu(InputFile file, string libraryPath)
    {
        // An FMU that hangs is abandoned with its thread, and is never disposed of.
        AppDomain.CurrentDomain.ProcessExit += RemoveFolder;
        try
        {
            var folder = Unpack(file);
            ResourcesFolder = Path.Combine(folder, "resources");
            _library = Load(folder, libraryPath);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>It need not exist.</summary>
    public string ResourcesFolder { get; }

    /// <summary>Finds the library for this machine among an archive's paths.</summary>
    public static string LibraryAmong(IReadOnlyCollection<string> paths, string modelIdentifier)
    {
        var (system, shortSystem, extension) =
            OperatingSystem.IsWindows() ? ("windows", "win", "dll")
            : OperatingSystem.IsMacOS() ? ("darwin", "darwin", "dylib")
            : ("linux", "linux", "so");
        var processor = RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => "x86_64",
            Architecture.Arm64 => "aarch64",
            var other => throw new PlantException($"FMUs need a 64-bit x86 or Arm process, and this one is {other}."),
        };

        // The first is FMI 3's name for the platform, and the second FMI 2's.
        string[] platforms = [$"{processor}-{system}", $"{shortSystem}64"];
        var wanted = Array.ConvertAll(platforms, platform => $"binaries/{platform}/{modelIdentifier}.{extension}");
        if (Array.Find(wanted, paths.Contains) is { } found)
        {
            return found;
        }

        var present = paths.Where(path => path.StartsWith("binaries/", StringComparison.Ordinal)).ToList();
        var instead = present.Count > 0 ? $"only {Spelling.List(present)}" : "no binaries at all, and edp does not compile sources";
        throw new PlantException($"it has no library for this platform, which would be {string.Join(" or ", wanted)}. "
            + $"It has {instead}. Export it with a binary for {platforms[0]}.");
    }

    public nint Function(string name) => NativeLibrary.TryGetExport(_library, name, out var address)
        ? address
        : throw new PlantException($"its library lacks the function {name}. Export it again, for co-simulation.");

    /// <summary>Leaves the library in memory for good, as an instance that cannot be freed needs.</summary>
    public void KeepLoaded() => _library = 0;

    public void Dispose()
    {
        NativeLibrary.Free(_library);
        _library = 0;
        AppDomain.CurrentDomain.ProcessExit -= RemoveFolder;
        RemoveFolder(this, EventArgs.Empty);
    }

    private static nint Load(string folder, string libraryPath)
    {
        try
        {
            return NativeLibrary.Load(Path.GetFullPath(libraryPath, folder));
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            // The system's own reason comes last, after .NET's general advice.
            var reason = error.Message.Trim().Split('\n')[^1].Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
            throw new PlantException($"its library will not load ({reason}). Install what it needs, or export it on this kind of machine.");
        }
    }

    private string Unpack(InputFile file)
    {
        try
        {
            using var archive = new FmuArchive(file);
            _folder = Directory.CreateTempSubdirectory("edp-fmu-").FullName;
            archive.UnpackTo(_folder);
            return _folder;
        }
        catch (Exception error) when (SpoolFile.IsRefusal(error))
        {
            throw new PlantException($"it cannot be unpacked: {error.Message} Check its entries, and the room in {Path.GetTempPath()}.");
        }
    }

    private void RemoveFolder(object? sender, EventArgs arguments)
    {
        try
        {
            if (_folder is not null)
            {
                Directory.Delete(_folder, recursive: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Windows keeps a library that is still loaded. That must not cost the result.
        }
    }
}
