using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace EdpPlatform.Sdk.Tests;

/// <summary>Writes one page with every public type of the Sdk, by its source folder, and a table of each one's members.</summary>
internal sealed class ReferencePage(Assembly sdk, string sourceFolder)
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private const string Opening = """
        # Sdk reference

        All that a plugin sees, in the namespace `EdpPlatform.Sdk`. [Writing a plugin](plugins.md) says how the parts fit together, and
        [Terms](terms.md) has an example of each word. A test generates this page from the XML comments in `src/Sdk`, so change those.

        """;

    private static readonly (string Folder, string Title)[] Chapters =
    [
        ("Contract", "The contract"),
        ("Messaging", "Messages"),
        ("Response", "A unit's best response"),
        ("Commitment", "The best response of a unit that may be off"),
        ("Stopping", "Stopping"),
        ("Acceleration", "Costs without curvature"),
        ("Model", "Units, costs and problems"),
        ("Rows", "Shared constraints"),
        ("Plants", "Plants"),
    ];

    private readonly XmlComments _comments = new(Path.ChangeExtension(sdk.Location, ".xml"));
    private readonly StringBuilder _page = new(Opening);

    public string Markdown()
    {
        var chapters = Chapters.Select(chapter => (chapter.Title, Types: TypesIn(chapter.Folder))).ToList();
        _page.Append("\n| Part | Types |\n|---|---|\n");
        foreach (var (title, types) in chapters)
        {
            AppendRow(title, string.Join(", ", types.Select(type => $"[{type.Name}](#{type.Name.ToLowerInvariant()})")));
        }

        foreach (var (title, types) in chapters)
        {
            _page.Append("\n## ").Append(title).Append('\n');
            types.ForEach(AppendType);
        }

        return _page.ToString();
    }

    // What a record makes for itself, and an override that says nothing new, would only lengthen the page.
    private static bool IsWorthARow(MemberInfo member) => member switch
    {
        MethodInfo method => !method.IsSpecialName && IsOwn(method) && !method.IsDefined(typeof(CompilerGeneratedAttribute)),
        PropertyInfo property => IsOwn(property.GetMethod),
        FieldInfo field => !field.IsSpecialName,
        ConstructorInfo constructor => constructor.GetParameters().Length > 0,
        _ => false,
    };

    private static bool IsOwn(MethodInfo method) => method.GetBaseDefinition().DeclaringType == method.DeclaringType;

    private List<Type> TypesIn(string folder)
    {
        var source = string.Concat(Directory.GetFiles(Path.Combine(sourceFolder, folder), "*.cs").Select(File.ReadAllText));
        var declared = sdk.GetExportedTypes().Where(type => Regex.IsMatch(source, $@"\npublic [a-z ]+ {type.Name}\b"));
        return [.. declared.OrderBy(type => type.Name, StringComparer.Ordinal)];
    }

    private void AppendType(Type type)
    {
        _page
            .Append("\n### ")
            .Append(type.Name)
            .Append("\n\n`")
            .Append(Signatures.Of(type))
            .Append("`\n\n")
            .Append(_comments.Of(type))
            .Append('\n');
        var members = type.GetMembers(Declared).Where(IsWorthARow).OrderBy(member => member.MemberType is MemberTypes.Method)
            .ThenBy(member => member is not ConstructorInfo)
            .ThenBy(member => member.MetadataToken)
            .ToList();
        if (members.Count > 0)
        {
            _page.Append("\n| Member | Meaning |\n|---|---|\n");
            members.ForEach(member => AppendRow($"`{Signatures.Of(member)}`", _comments.Of(member)));
        }
    }

    private void AppendRow(string first, string second) =>
        _page.Append("| ").Append(first).Append(" | ").Append(second.Replace("|", "\\|", StringComparison.Ordinal)).Append(" |\n");
}
