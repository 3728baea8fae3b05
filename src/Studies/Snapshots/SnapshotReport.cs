namespace EdpPlatform.Studies.Snapshots;

/// <summary>How one scenario fared with one solver.</summary>
internal sealed record SnapshotOutcome(string Scenario, string Solver, string Status, IReadOnlyList<string> Faults, double Seconds)
{
    /// <summary>How a commitment differs from its reference in ways that do not fail it.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public bool Passed => Faults.Count == 0;
}

/// <summary>What an accept or a check found, as the command prints it and a failed assertion tells it.</summary>
internal sealed record SnapshotReport(IReadOnlyList<SnapshotOutcome> Outcomes, bool IsOfAccept)
{
    private const int MostDifferencesShown = 12;
    private const string Indent = "      ";

    public bool Passed => Outcomes.All(outcome => outcome.Passed);

    private string Summary => (IsOfAccept, Passed) switch
    {
        (true, true) => $"Stored {Figures.Count(Outcomes.Count, "reference")}.",
        (true, false) => "No reference was changed.",
        _ => $"{Outcomes.Count(outcome => outcome.Passed)} of {Outcomes.Count} match their references.",
    };

    public List<string> Lines()
    {
        List<string> lines = [.. Outcomes.SelectMany(LinesOf), "", Summary];
        if (!IsOfAccept && !Passed)
        {
            lines.Add("If the change is meant, 'edp snapshot accept' on the same folder stores it.");
        }

        return lines;
    }

    public void WriteJUnit(string path) => JUnit.Write(path, Outcomes);

    private IEnumerable<string> LinesOf(SnapshotOutcome outcome)
    {
        var success = IsOfAccept ? "ran " : "pass";
        yield return $"{(outcome.Passed ? success : "FAIL")}  {outcome.Scenario} by {outcome.Solver} ({outcome.Status})";
        if (outcome is { Passed: true, Notes.Count: > 0 })
        {
            yield return $"{Indent}The commitment is no worse, but differs. With --strict, that fails.";
        }

        List<string> differences = [.. outcome.Faults, .. outcome.Notes];
        foreach (var difference in differences.Take(MostDifferencesShown))
        {
            yield return Indent + difference;
        }

        if (differences.Count > MostDifferencesShown)
        {
            yield return $"{Indent}and {differences.Count - MostDifferencesShown} more";
        }
    }
}
