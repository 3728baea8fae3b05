using EdpPlatform.Platform.Output;
using EdpPlatform.Platform.Output.Mps;

namespace EdpPlatform.Platform.Facade;

/// <summary>The command line's facade over the files that are no run's result.</summary>
internal static class UserFiles
{
    /// <summary>Finds out before a long run, not after it, that a folder cannot be written.</summary>
    public static void CheckWritable(string folder) => OutputFolder.CheckWritable(folder);

    /// <summary>Tries a write, and gives the system's reason if it refuses.</summary>
    public static string? WhyRefused(Action write)
    {
        try
        {
            write();
            return null;
        }
        catch (Exception error) when (OutputFolder.IsRefusal(error))
        {
            return OutputFolder.CauseOf(error);
        }
    }

    /// <summary>Writes a commented scenario for a case, and its JSON Schema.</summary>
    public static void WriteStarter(string caseName, string path, string homeFolder) => StarterScenario.Write(caseName, path, homeFolder);

    /// <summary>Writes a scenario's problem for another optimiser.</summary>
    public static void WriteMps(Scenario scenario, RunOptions options, string path) => MpsExport.Write(scenario, options, path);
}
