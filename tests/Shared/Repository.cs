namespace EdpPlatform.Testing;

/// <summary>Finds the checkout's own files, and the reference material that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relativePath) => Path.Combine(Root, relativePath);

    /// <summary>A file under ../shared. Skips the calling [SkippableFact] when that folder is absent.</summary>
    public static string Shared(string relativePath)
    {
        var folder = Path.GetFullPath(Path.Combine(Root, "..", "shared"));
        Skip.IfNot(Directory.Exists(folder), "Needs third-party reference files in ../shared, which are not part of this repository.");
        return Path.Combine(folder, relativePath);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EdpPlatform.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run from inside a checkout.");
        }

        return folder.FullName;
    }
}
