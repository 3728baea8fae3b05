using System.Security.Cryptography;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Fmi;

/// <summary>A scenario's FMU, read and held to its mapping. None of its code runs before <see cref="Load"/>.</summary>
internal sealed class FmuFile
{
    private readonly InputFile _file;
    private readonly string _libraryPath;

    /// <exception cref="InputException">It is missing, damaged or for another platform, or does not fit the mapping.</exception>
    public FmuFile(FmuSpec spec)
    {
        _file = spec.Open();
        try
        {
            using var archive = new FmuArchive(_file);
            Description = new ModelDescription(archive);
            _libraryPath = UnpackedFmu.LibraryAmong(archive.Paths, Description.ModelIdentifier);
        }
        catch (PlantException fault)
        {
            throw spec.File.Error($"{_file.Path} cannot be used: {fault.Message}");
        }

        Wiring = new FmuWiring(spec, Description);
    }

    public ModelDescription Description { get; }

    public FmuWiring Wiring { get; }

    public string Sha256 => Convert.ToHexStringLower(SHA256.HashData(_file.Bytes));

    /// <summary>Unpacks and loads a copy of its own.</summary>
    public FmuInstance Load()
    {
        var copy = new UnpackedFmu(_file, _libraryPath);
        return Description.Version == 2 ? new Fmi2Instance(copy, Description) : new Fmi3Instance(copy, Description);
    }
}
