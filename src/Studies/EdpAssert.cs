using EdpPlatform.Studies.Conformance;
using EdpPlatform.Studies.Snapshots;

namespace EdpPlatform.Studies;

/// <summary>The checks of <c>edp</c> as assertions, for any test framework. Each fails with the message that its command prints.</summary>
public static class EdpAssert
{
    /// <summary>Runs <c>edp snapshot check</c>: every scenario of a folder must give the result that is stored for it.</summary>
    /// <param name="host">A host that has the solvers.</param>
    /// <param name="folder">The folder of scenarios, whose references are in its <c>snapshots</c> subfolder.</param>
    /// <param name="solvers">The solvers to check; by default, all that have references.</param>
    /// <exception cref="CheckFailedException">A reference is missing or differs.</exception>
    /// <exception cref="InputException">The folder, a scenario or a reference cannot be read.</exception>
    public static void SnapshotsMatch(EdpHost host, string folder, params IReadOnlyList<string> solvers) =>
        Check(host, new SnapshotRequest(folder) { Solvers = solvers });

    /// <summary>The same under <c>--strict</c>: a commitment must be the stored one, and not merely no worse.</summary>
    public static void SnapshotsMatchStrictly(EdpHost host, string folder, params IReadOnlyList<string> solvers) =>
        Check(host, new SnapshotRequest(folder) { Solvers = solvers, IsStrict = true });

    /// <summary>
    /// Runs <c>edp plugins check</c>: a solver must pass the audit on every capability that it claims, and repeat itself exactly.
    /// </summary>
    /// <param name="host">A host that has the solver.</param>
    /// <param name="solver">Its name.</param>
    /// <param name="options">Its parameters, the seed and the most rounds, if not the defaults.</param>
    /// <exception cref="CheckFailedException">
    /// A case fails. Its scenario is left in the folder <c>edp-check</c>, which the message names.
    /// </exception>
    /// <exception cref="InputException">There is no such solver or parameter.</exception>
    public static void Conforms(EdpHost host, string solver, RunOptions? options = null)
    {
        var settings = (options ?? new RunOptions()) with { Solver = solver };
        var suite = new ConformanceSuite(host, settings, Path.GetFullPath(ConformanceSuite.DefaultFailureFolder));
        var report = suite.Report([.. suite.Run(CancellationToken.None)], wasInterrupted: false);
        if (!report.Passed)
        {
            throw new CheckFailedException([.. report.Findings.SelectMany(finding => finding.Lines()), "", report.Summary]);
        }
    }

    private static void Check(EdpHost host, SnapshotRequest request)
    {
        var report = new SnapshotFolder(host, request).Check(CancellationToken.None);
        if (!report.Passed)
        {
            throw new CheckFailedException(report.Lines());
        }
    }
}
