namespace EdpPlatform.Platform;

/// <summary>Which units are on at which steps, to be taken as given. What is left is a convex problem, which any solver takes.</summary>
/// <param name="On">By id, each unit's state at each step. It must have just the units that may be off.</param>
public sealed record GivenCommitment(IReadOnlyDictionary<string, IReadOnlyList<bool>> On)
{
    /// <summary>The newest format of a result.</summary>
    internal const int ResultFormatVersion = 1;

    /// <summary>The file that it was read from, as the user named it.</summary>
    internal string? File { get; init; }

    /// <summary>The option that gave it.</summary>
    internal string Flag { get; init; } = "--commitment-from";

    /// <summary>Whether it comes from a run under <see cref="RunOptions.Commit"/>, which it then brings with it.</summary>
    internal bool CommitsGrid { get; init; }

    /// <summary>Reads the commitment of an earlier run from its <c>result.json</c>.</summary>
    /// <exception cref="InputException">The file is no result with a commitment.</exception>
    public static GivenCommitment Read(string path)
    {
        var root = JsonInputParser.Parse(TextFile.Read(path, "result"), path);
        root.CheckFormatVersion(ResultFormatVersion);
        Dictionary<string, IReadOnlyList<bool>> on = [];
        foreach (var unit in root["units"]?.Items() ?? [])
        {
            var id = unit.Required("id");
            if (unit["on"] is { } states && !on.TryAdd(id.Name(), states.Items().ConvertAll(state => state.Flag())))
            {
                throw id.Error($"the id '{id.RawText}' is used twice. Keep one.");
            }
        }

        return on.Count > 0
            ? new GivenCommitment(on) { File = path, CommitsGrid = root["settings"]?["commit"]?.Flag() == true }
            : throw root.Error("it has no 'units' with 'on'. Give the result.json of a run that found a commitment.");
    }
}
