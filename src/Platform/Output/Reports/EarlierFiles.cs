using EdpPlatform.Platform.Output.Charts;

namespace EdpPlatform.Platform.Output.Reports;

/// <summary>
/// The files that an earlier run, comparison or sweep left in a folder, which would pass for the present one's. A name is not enough
/// to tell, since users have a schedule.csv of their own: a file must also begin as ours do. A sweep's journal and the log always stay.
/// </summary>
internal static class EarlierFiles
{
    private const int CharactersRead = 1024;

    /// <summary>Each name, and what the start of such a file holds.</summary>
    private static readonly (string Name, string[] Marks)[] Known =
    [
        ("result.json", ["{\n  \"formatVersion\": ", "\n  \"scenario\": ", "\n  \"solver\": "]),
        ("schedule.csv", ["step,time,demandMw,price"]),
        ("commitment.csv", ["step,time,reserveNeededMw,reserveGivenMw,"]),
        ("trace.csv", ["round,imbalanceMw,cost,lowerBound,gap,"]),
        ("compare.json", ["{\n  \"formatVersion\": ", "\n  \"scenario\": ", "\n  \"solvers\": "]),
        ("compare.csv", ["solver,status,totalCost,gap,rounds,"]),
        ("sweep.csv", ["run,solver,seed,date,topology,"]),
        ("simulation.csv", ["seconds,frequencyHz,loadMw,optimalPrice,"]),
        ("agents.csv", ["round,agent,step,price,mw"]),
        .. ChartFiles.Names.Select(name => (ChartFiles.SvgOf(name), new[] { "<?xml ", " role=\"img\">", $" id=\"{name}-" })),
    ];

    /// <summary>Has the commit of <paramref name="files"/> remove those that it does not replace.</summary>
    public static void RemoveWith(OutputFolder files)
    {
        foreach (var (name, marks) in Known)
        {
            if (Holds(name, marks))
            {
                files.Remove(name);
            }
        }

        foreach (var name in ChartFiles.Names.Where(name => Holds(ChartFiles.CsvOf(name), [$"{Chart.FirstColumn},"])))
        {
            files.Remove(ChartFiles.CsvOf(name));
        }

        bool Holds(string name, string[] marks)
        {
            var start = StartOf(Path.Combine(files.Folder, name));
            return start.StartsWith(marks[0], StringComparison.Ordinal)
                && marks.All(mark => start.Contains(mark, StringComparison.Ordinal));
        }
    }

    private static string StartOf(string path)
    {
        try
        {
            // A link is the user's, and a pipe or a device has no length.
            if (new FileInfo(path) is not { Exists: true, LinkTarget: null, Length: > 0 })
            {
                return "";
            }

            using var reader = new StreamReader(path);
            var buffer = new char[CharactersRead];
            return new string(buffer, 0, reader.ReadBlock(buffer));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
