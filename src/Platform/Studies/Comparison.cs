namespace EdpPlatform.Platform.Studies;

/// <summary>Several solvers' runs of one scenario under the same conditions.</summary>
internal sealed record Comparison(Scenario Scenario, IReadOnlyList<ComparisonEntry> Entries);

/// <summary>One solver's result or, when it cannot take the scenario, the reason.</summary>
internal sealed record ComparisonEntry(string Solver, RunResult? Result, string? Refusal);
