namespace EdpPlatform.Studies.Snapshots;

/// <summary>Which snapshots to accept or check, and how.</summary>
/// <param name="Folder">
/// A folder of scenarios; or, where there is no such folder, a bundled example whose references go in the current one.
/// </param>
internal sealed record SnapshotRequest(string Folder)
{
    /// <summary>Bundled examples to take by name, besides those that have references already.</summary>
    public IReadOnlyList<string> Examples { get; init; } = [];

    /// <summary>With none, it takes those that have references, or else the default one.</summary>
    public IReadOnlyList<string> Solvers { get; init; } = [];

    /// <summary>The settings for a new reference. Their threads and timeout apply to every run.</summary>
    public RunOptions Settings { get; init; } = new();

    /// <summary>Whether those settings also replace the ones that each reference holds.</summary>
    public bool ReplacesStoredSettings { get; init; }

    /// <summary>The share of the cost, and of peak demand, by which cost and outputs may differ; null for the default.</summary>
    public double? Within { get; init; }

    /// <summary>Whether a commitment must match its reference in full, and not merely be no worse.</summary>
    public bool IsStrict { get; init; }
}
