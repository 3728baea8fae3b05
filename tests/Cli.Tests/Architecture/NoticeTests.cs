using System.IO.Enumeration;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace EdpPlatform.Cli.Tests;

public class NoticeTests
{
    [Fact]
    public void Every_library_that_edp_ships_has_its_notice_and_its_licence_beside_it()
    {
        var folder = Path.Combine(AppContext.BaseDirectory, "third-party");
        var rows = File.ReadLines(Path.Combine(folder, "NOTICES.md")).Where(line => line.StartsWith("| `", StringComparison.Ordinal)).ToList();
        var patterns = rows.SelectMany(row => Regex.Matches(row.Split('|')[1], "`(.+?)`")).Select(name => name.Groups[1].Value).ToList();
        var packages = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "edp.deps.json")))["libraries"].AsObject()
            .Where(library => (string)library.Value["type"] == "package")
            .Select(library => library.Key.Split('/')[0])
            .ToList();

        Assert.Contains("CSparse", packages);
        Assert.All(packages, name => Assert.Contains(patterns, pattern => FileSystemName.MatchesSimpleExpression(pattern, name)));
        Assert.All(rows, row => Assert.True(File.Exists(Path.Combine(folder, Regex.Match(row, @"\]\((.+?)\)").Groups[1].Value)), row));
    }
}
