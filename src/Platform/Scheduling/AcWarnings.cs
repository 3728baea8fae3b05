namespace EdpPlatform.Platform.Scheduling;

/// <summary>Words what AC power flows found out of range, and what they assumed.</summary>
/// <param name="network">The grid.</param>
/// <param name="recorder">Its flows.</param>
/// <param name="when">Names a step, as in " at step 3"; it gives nothing for a case's own flow.</param>
internal sealed class AcWarnings(AcNetwork network, AcRecorder recorder, Func<int, string> when)
{
    private const int MostNamed = 3;

    private readonly AcCheckResult _result = recorder.Result;

    public IEnumerable<string> OutOfRange => new[] { Voltages(), Overloads() }.OfType<string>();

    public IEnumerable<string> All => OutOfRange.Concat(new[] { DeadBuses(), ShortedBranches(), Unlisted() }.OfType<string>());

    private string? Voltages()
    {
        List<string> worstFirst =
        [
            .. from bus in _result.Buses
               where bus.Violation is not null
               let worst = bus.Violation!
               let limit = worst.Value < bus.MinPu ? $"VMIN {bus.MinPu:0.####}" : $"VMAX {bus.MaxPu:0.####}"
               orderby worst.Excess descending
               select $"bus {bus.Bus} ({limit}) has {worst.Value:0.####} pu{when(worst.Step)}",
        ];
        var count = worstFirst.Count == 1 ? "1 voltage is" : $"{worstFirst.Count:N0} voltages are";
        return worstFirst.Count == 0 ? null : $"In the AC power flow, {count} out of range: {Spelling.List(worstFirst, MostNamed)}.";
    }

    private string? Overloads()
    {
        List<string> worstFirst =
        [
            .. from line in _result.Lines
               where line.Violation is not null
               let worst = line.Violation!
               let branch = line.Branch
               orderby worst.Excess descending
               select $"line {branch.FromBus}-{branch.ToBus} (branch {branch.Row}, limit {branch.LimitMw:0.###} MVA) "
                   + $"carries {worst.Value:0.##} MVA{when(worst.Step)}",
        ];
        var count = worstFirst.Count == 1 ? "1 line is" : $"{worstFirst.Count:N0} lines are";
        return worstFirst.Count == 0 ? null : $"In the AC power flow, {count} overloaded: {Spelling.List(worstFirst, MostNamed)}.";
    }

    private string? DeadBuses()
    {
        if (recorder.FirstWithDeadBuses is not var (step, solution))
        {
            return null;
        }

        List<string> dead = [.. _result.Buses.Where((_, index) => solution.Types[index] == BusType.Dead).Select(bus => $"{bus.Bus}")];
        var buses = dead.Count == 1 ? "bus" : "buses";
        return $"No unit in service feeds {buses} {Spelling.List(dead)}{when(step)}, "
            + "so the AC power flow has no voltage there, and leaves out any load.";
    }

    private string? ShortedBranches() => network.Case.Branches.Where((_, index) => network.IsShorted(index)).FirstOrDefault() is { } first
        ? $"In the AC power flow, branches with next to no impedance, first branch {first.Row}, "
            + $"are taken to have a reactance of {DcPowerFlow.LeastReactancePerUnit:0e0} per unit."
        : null;

    private string? Unlisted() => recorder.ListsEach
        ? null
        : $"The AC power flow checked every bus and branch, but lists their figures only up to {AcRecorder.MostListed:N0} "
            + "(buses + branches) × steps. To have them, shorten the horizon.";
}
