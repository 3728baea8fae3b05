using System.Text;
using System.Text.RegularExpressions;

namespace EdpPlatform.Cli.Templates;

/// <summary>Writes the files of templates/plugin, which are embedded in the program, under a new name.</summary>
internal static partial class PluginTemplate
{
    private const string ResourcePrefix = "plugin/";

    /// <summary>Makes the plugin's folder in the current one. It takes its name only once it is complete.</summary>
    public static void Write(PluginName name, string homeFolder)
    {
        var assembly = typeof(PluginTemplate).Assembly;
        var draftFolder = $".{Guid.NewGuid():N}.tmp";
        try
        {
            foreach (var resource in assembly.GetManifestResourceNames().Where(resource => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal)))
            {
                using var content = new MemoryStream();
                assembly.GetManifestResourceStream(resource)?.CopyTo(content);
                var path = Path.Combine(draftFolder, Fill(resource[ResourcePrefix.Length..].Replace('\\', '/')));
                Directory.CreateDirectory(Path.GetDirectoryName(path) ?? draftFolder);

                // Unlike a reader, this keeps the snapshot's byte order mark.
                File.WriteAllBytes(path, Encoding.UTF8.GetBytes(Fill(Encoding.UTF8.GetString(content.ToArray()))));
            }

            Directory.Move(draftFolder, name.Project);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write the folder '{name.Project}': {error.Message} Run this in a folder that you can write to.", error);
        }
        finally
        {
            if (Directory.Exists(draftFolder))
            {
                Directory.Delete(draftFolder, recursive: true);
            }
        }

        string Fill(string text) => Placeholder().Replace(text, match => match.Value switch
        {
            "MySolverPlugin" => name.Namespace,
            "MySolver" => name.Project,
            "my-solver" => name.Solver,
            _ => SpecialInProjectFile().Replace(Path.TrimEndingDirectorySeparator(homeFolder), special => $"%{(int)special.Value[0]:X2}"),
        });
    }

    [GeneratedRegex("MySolverPlugin|MySolver|my-solver|EDP_HOME_FOLDER")]
    private static partial Regex Placeholder();

    [GeneratedRegex("[%$@;'*?&<>()]")]
    private static partial Regex SpecialInProjectFile();
}
