namespace EdpPlatform.Platform;

/// <summary>A day's schedule, for a simulation's stores and commitment to follow.</summary>
/// <param name="Units">Each unit's outputs and, if it may be off, its states.</param>
public sealed record GivenPlan(IReadOnlyList<PlannedUnit> Units)
{
    /// <summary>The file that it was read from, as the user named it.</summary>
    internal string? File { get; init; }

    /// <summary>Whether it comes from a run under <see cref="RunOptions.Commit"/>, which it then brings with it.</summary>
    internal bool CommitsGrid { get; init; }

    /// <summary>Who is on when.</summary>
    internal GivenCommitment Commitment =>
        new(Units.Where(unit => unit.On is not null).DistinctBy(unit => unit.Id).ToDictionary(unit => unit.Id, unit => unit.On ?? []))
        {
            File = File,
            Flag = "--plan",
        };

    /// <summary>Reads the schedule of an earlier run from its <c>result.json</c>.</summary>
    /// <exception cref="InputException">The file is no result with a schedule.</exception>
    public static GivenPlan Read(string path)
    {
        var root = JsonInputParser.Parse(TextFile.Read(path, "result"), path);
        root.CheckFormatVersion(GivenCommitment.ResultFormatVersion);
        return Read(root) with { File = path, CommitsGrid = root["settings"]?["commit"]?.Flag() == true };
    }

    internal static GivenPlan Read(JsonInput owner)
    {
        var units = owner["units"]?.Items() ?? [];
        return units is [var first, ..] && first["mw"] is not null
            ? new GivenPlan(units.ConvertAll(ReadUnit))
            : throw owner.Error("it has no 'units' with 'mw'. Give the result.json of an 'edp run' that found a schedule.");
    }

    private static PlannedUnit ReadUnit(JsonInput unit) => new(
        unit.Required("id").Name(),
        unit.Required("mw").Items().ConvertAll(mw => mw.Number()),
        unit["on"]?.Items().ConvertAll(state => state.Flag()));
}

/// <summary>One unit's part of a plan.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Mw">Its output at each step.</param>
/// <param name="On">Its state at each step; null when it is always on.</param>
public sealed record PlannedUnit(string Id, IReadOnlyList<double> Mw, IReadOnlyList<bool>? On);
