using EdpPlatform.Studies.Snapshots;

namespace EdpPlatform.Studies;

/// <summary>Makes and compares the stored results that <see cref="EdpAssert.SnapshotsMatch"/> checks.</summary>
public static class SnapshotReferences
{
    /// <summary>Runs <c>edp snapshot accept</c> for one solver, which may be a class of your own program's.</summary>
    /// <param name="host">A host that has the solver.</param>
    /// <param name="folder">The folder of scenarios. The references go into its <c>snapshots</c> subfolder.</param>
    /// <param name="solver">The solver's name.</param>
    /// <param name="examples">Bundled examples to store too, by name.</param>
    /// <exception cref="CheckFailedException">The solver failed, and no reference was changed.</exception>
    public static void Accept(EdpHost host, string folder, string solver, params IReadOnlyList<string> examples)
    {
        var request = new SnapshotRequest(folder) { Solvers = [solver], Examples = examples };
        var report = new SnapshotFolder(host, request).Accept(CancellationToken.None);
        if (!report.Passed)
        {
            throw new CheckFailedException(report.Lines());
        }
    }

    /// <summary>A result as the text of a reference, for a tool such as Verify to store.</summary>
    public static string Of(RunResult result) => Snapshot.Of(result).ToJson(result.Scenario.Name, result.Solver);

    /// <summary>How two such texts differ by more than rounding and the last round can explain; empty when they match.</summary>
    /// <remarks>A commitment that is no worse than the stored one matches it.</remarks>
    /// <exception cref="InputException">One of them is not a reference.</exception>
    public static IReadOnlyList<string> Differences(string stored, string received) =>
        new SnapshotComparer(SnapshotComparer.DefaultWithin).Compare(
            Snapshot.Parse(stored, "the stored reference"),
            Snapshot.Parse(received, "the received reference")).Faults;
}
