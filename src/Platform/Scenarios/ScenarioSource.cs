using System.Collections.Concurrent;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>Where a scenario comes from, and so where the files that it names lie.</summary>
/// <param name="File">Its name in messages.</param>
/// <param name="Folder">The folder that its paths are relative to.</param>
/// <param name="HomeFolder">The folder with the bundled grids and examples.</param>
internal sealed record ScenarioSource(string File, string Folder, string HomeFolder)
{
    private InputFile? _main;

    /// <summary>The scenario's own file. Like those that it names, it is read once, however often the scenario is built from it.</summary>
    public InputFile Main
    {
        get => _main ??= InputFile.Read(File, IsBareCase ? MatpowerReader.Kind : "scenario");
        init => _main = value;
    }

    /// <summary>The files that it has named so far, by their names as written.</summary>
    public ConcurrentDictionary<string, InputFile> Files { get; } = new();

    /// <summary>Whether <see cref="Files"/> are all that it may read, as for a scenario that came over the network.</summary>
    public bool IsSealed { get; init; }

    /// <summary>What the user called it: a path, or a bundled example's name.</summary>
    public string? Argument { get; init; }

    public bool IsBareCase => Path.GetExtension(File).Equals(".m", StringComparison.OrdinalIgnoreCase);

    /// <summary>Finds what a user's argument names: a file, a bundled example or a bundled grid.</summary>
    public static ScenarioSource Find(string argument, string homeFolder)
    {
        var isBareName = Path.GetFileName(argument) == argument && argument.Length > 0;
        var path = System.IO.File.Exists(argument) ? argument
            : (isBareName ? Bundled(homeFolder, "examples", argument, ".json") : null) ?? BundledGrid(homeFolder, argument);
        if (path is null && isBareName && !Path.HasExtension(argument) && !Directory.Exists(argument))
        {
            throw new InputException(
                $"'{argument}' is neither a file nor a bundled example. {Spelling.Suggest(argument, ExampleNames(homeFolder))}");
        }

        path ??= argument;
        return new(path, Path.GetDirectoryName(path) ?? "", homeFolder) { Argument = argument };
    }

    /// <summary>The path of the case that a user's argument names: a file or a bundled grid. Null when it names a scenario.</summary>
    public static string? FindCase(string argument, string homeFolder)
    {
        var path = System.IO.File.Exists(argument) ? argument : BundledGrid(homeFolder, argument);
        if (Path.GetExtension(argument).Equals(".json", StringComparison.OrdinalIgnoreCase)
            || (path is null && ExampleNames(homeFolder).Contains(argument)))
        {
            return null;
        }

        if (path is null && Path.GetFileNameWithoutExtension(argument) == argument && !Directory.Exists(argument))
        {
            var grids = BundledNames(homeFolder, "grids", ".m");
            throw new InputException($"'{argument}' is neither a file nor a bundled grid. {Spelling.Suggest(argument, grids)}");
        }

        return path ?? argument;
    }

    public static List<string> ExampleNames(string homeFolder) => BundledNames(homeFolder, "examples", ".json");

    public static InputException FmuRefusal(JsonInput name) =>
        name.Error("an FMU is code, and a worker runs none that comes over the network. Sweep without --nats.");

    public InputFile OpenProfile(JsonInput name) => Open(name, "profile", isGrid: false);

    /// <summary>A grid may also be a bundled one, by its bare name.</summary>
    public InputFile OpenGrid(JsonInput name) => Open(name, MatpowerReader.Kind, isGrid: true);

    /// <summary>An FMU is code, so one that came over the network is never opened, even if its bytes came too.</summary>
    public InputFile OpenFmu(JsonInput name) => IsSealed ? throw FmuRefusal(name) : Open(name, "FMU", isGrid: false);

    private InputFile Open(JsonInput name, string kind, bool isGrid)
    {
        if (Files.TryGetValue(name.Name(), out var file))
        {
            return file;
        }

        return IsSealed
            ? throw name.Error($"the file '{name.RawText}' did not come with the scenario.")
            : Files.GetOrAdd(name.RawText, InputFile.Read(Search(name, isGrid), kind));
    }

    private string Search(JsonInput name, bool isGrid)
    {
        // A scenario written on Windows must open elsewhere.
        var path = Path.Combine(Folder, name.Name().Replace('\\', '/'));
        if (System.IO.File.Exists(path))
        {
            return path;
        }

        if (isGrid && !Path.HasExtension(name.RawText) && BundledGrid(HomeFolder, name.RawText) is { } bundled)
        {
            return bundled;
        }

        // A file of the same name need not be the same grid, so the bundled one is only offered.
        var bareName = Path.GetFileNameWithoutExtension(path);
        var offer = isGrid && BundledGrid(HomeFolder, bareName) is not null ? $" For the bundled grid, write \"{bareName}\"." : "";
        throw name.Error($"there is no file '{path}'. Paths are relative to the scenario file.{offer}");
    }

    private static List<string> BundledNames(string homeFolder, string folderName, string extension)
    {
        var folder = Path.Combine(homeFolder, folderName);
        var files = Directory.Exists(folder) ? Directory.GetFiles(folder, $"*{extension}") : [];
        return [.. files.Select(file => Path.GetFileNameWithoutExtension(file)).Order(StringComparer.Ordinal)];
    }

    private static string? BundledGrid(string homeFolder, string name) =>
        Path.GetDirectoryName(name) is "" or "grids" ? Bundled(homeFolder, "grids", Path.GetFileName(name), ".m") : null;

    private static string? Bundled(string homeFolder, string folder, string name, string extension) =>
        Path.Combine(homeFolder, folder, Path.HasExtension(name) ? name : name + extension) is var path && System.IO.File.Exists(path)
            ? path
            : null;
}
