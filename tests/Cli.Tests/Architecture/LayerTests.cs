using System.Text.RegularExpressions;

namespace EdpPlatform.Cli.Tests;

/// <summary>
/// The folders of src/Platform are layers, and each uses only those below it. The test reads the source, since public types share
/// one namespace whatever their folder, and constants leave no trace in the assembly.
/// </summary>
public partial class LayerTests
{
    /// <summary>From the top. Folders in one layer do not use each other.</summary>
    private static readonly string[][] Layers =
    [
        ["Facade"],
        ["EdpHost"],
        ["Output"],
        ["CoSimulation"],
        ["Scheduling"],
        ["Simulation", "Feasibility", "Pricing", "Fmi"],
        ["Plugins", "Audit"],
        ["Results"],
        ["Settings"],
        ["Network"],
        ["Scenarios"],
        ["Basics"],
    ];

    private static readonly List<SourceFile> Files = ReadPlatform();

    [Fact]
    public void Every_folder_has_its_layer() =>
        Assert.Equal(Layers.SelectMany(folders => folders).Order(), Files.Select(file => file.Folder).Distinct().Order());

    [Fact]
    public void A_folder_uses_only_the_layers_below_it() => Assert.Empty(UpwardUses(Files));

    [Theory]
    [InlineData("Audit", "using EdpPlatform.Platform.Scheduling;", "Outcome outcome;")]
    [InlineData("Audit", "", "Scheduling.Outcome outcome;")]
    [InlineData("Scenarios", "", "RunResult result;")]
    [InlineData("Feasibility", "using EdpPlatform.Platform.Simulation;", "Roster roster;")]
    public void A_use_of_a_higher_layer_or_of_the_next_folder_is_found(string folder, string import, string member)
    {
        var intruder = new SourceFile(
            "Intruder.cs",
            folder,
            $"{import}\nnamespace EdpPlatform.Platform.{folder};\ninternal class Intruder {{ {member} }}");
        Assert.StartsWith("Intruder.cs", Assert.Single(UpwardUses([.. Files, intruder])), StringComparison.Ordinal);
    }

    [Fact]
    public void The_manual_lists_the_same_layers()
    {
        var page = File.ReadAllText(Repository.PathOf("docs/architecture.md"));
        var places = Layers.SelectMany(folders => folders).Select(folder => page.IndexOf($"| `{folder}` |", StringComparison.Ordinal)).ToList();
        Assert.DoesNotContain(-1, places);
        Assert.Equal(places.Order(), places);
    }

    private static IEnumerable<string> UpwardUses(List<SourceFile> files) =>
        from user in files
        from owner in files
        where owner.Folder != user.Folder && LayerOf(owner.Folder) <= LayerOf(user.Folder)
        from type in owner.Types
        where user.Uses(type, owner.Namespace)
        select $"{user.Name} in {user.Folder} uses {type} of {owner.Folder}";

    private static int LayerOf(string folder) => Array.FindIndex(Layers, folders => folders.Contains(folder));

    private static List<SourceFile> ReadPlatform()
    {
        var root = Repository.PathOf("src/Platform");
        return
        [
            .. from path in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
               let name = Path.GetRelativePath(root, path)
               let folder = Path.GetFileNameWithoutExtension(name.Split(Path.DirectorySeparatorChar)[0])
               where folder is not ("bin" or "obj")
               select new SourceFile(name, folder, Comment().Replace(File.ReadAllText(path), "")),
        ];
    }

    [GeneratedRegex(@"^\s*//.*", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(
        @"^(?:public|internal) (?:\w+ )*?(?:class|record struct|record|struct|enum|interface|delegate \S+) (\w+)",
        RegexOptions.Multiline)]
    private static partial Regex TypeLine();

    [GeneratedRegex(@"(?<![\w.])[A-Z]\w*")]
    private static partial Regex UnqualifiedName();

    private sealed record SourceFile(string Name, string Folder, string Code)
    {
        private readonly HashSet<string> _names = [.. UnqualifiedName().Matches(Code).Select(match => match.Value)];

        public string Namespace { get; } = NamespaceLine().Match(Code).Groups[1].Value;

        public List<string> Types { get; } = [.. TypeLine().Matches(Code).Select(match => match.Groups[1].Value)];

        public bool Uses(string type, string typeNamespace)
        {
            var isInScope = $"{Namespace}.".StartsWith($"{typeNamespace}.", StringComparison.Ordinal)
                || Code.Contains($"using {typeNamespace};", StringComparison.Ordinal);
            var qualified = $"{typeNamespace.Split('.')[^1]}.{type}";
            var isQualified = Code.Contains(qualified, StringComparison.Ordinal) && Regex.IsMatch(Code, $@"\b{qualified}\b");
            return isQualified || (isInScope && _names.Contains(type));
        }
    }
}
