using System.Collections.Immutable;

namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>The lines and steps whose limits are rows of the problem. Few limits ever bind, so a row is added only once a flow breaks it.</summary>
internal sealed class WatchedLines(ImmutableArray<double> limitsMw, ImmutableArray<double> idleFlowsMw, int steps)
{
    /// <summary>A line that is overloaded somewhere is also watched wherever it is this full, which saves a pass.</summary>
    private const double NearlyFull = 0.9;

    /// <summary>Relieving the worst overloads relieves most others, so only these many new rows join a step in the first pass.</summary>
    private const int FirstRowsPerStep = 24;

    private int _passes;

    /// <summary>By rising step.</summary>
    public LinePrice[] Rows { get; private set; } = [];

    public double IdleFlowMw(LinePrice row) => idleFlowsMw[row.Line * steps + row.Step];

    /// <summary>A made-up generator with one step for each row, whose output is minus that row's flow.</summary>
    public Generator Slack() => new()
    {
        Id = "lines",
        MinMw = [.. Rows.Select(row => -limitsMw[row.Line])],
        MaxMw = [.. Rows.Select(row => limitsMw[row.Line])],
    };

    /// <summary>Adds rows for the flows that break their limits, given the part that the units cause. False when there are none.</summary>
    public bool WatchOverloads(ReadOnlySpan<double> unitFlowsMw, double allowedMw)
    {
        var watched = Rows.ToHashSet();
        List<(LinePrice Row, double Loading)> candidates = [];
        for (var line = 0; line < limitsMw.Length; line++)
        {
            var (before, isOverloaded) = (candidates.Count, false);
            for (var t = 0; t < steps; t++)
            {
                var flowMw = Math.Abs(unitFlowsMw[line * steps + t] + idleFlowsMw[line * steps + t]);
                if (flowMw > NearlyFull * limitsMw[line] && !watched.Contains(new(line, t, 0)))
                {
                    candidates.Add((new(line, t, 0), flowMw / limitsMw[line]));
                    isOverloaded |= flowMw > limitsMw[line] + allowedMw;
                }
            }

            candidates.RemoveRange(before, isOverloaded ? 0 : candidates.Count - before);
        }

        if (candidates.Count == 0)
        {
            return false;
        }

        var most = FirstRowsPerStep * ++_passes;
        var added = candidates.GroupBy(candidate => candidate.Row.Step).SelectMany(ofStep => ofStep.OrderByDescending(candidate => candidate.Loading).Take(most));
        Rows = [.. Rows.Concat(added.Select(candidate => candidate.Row)).OrderBy(row => row.Step).ThenBy(row => row.Line)];
        return true;
    }
}
