using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>Puts each step of a finished schedule through the AC power flow. It changes neither the schedule nor the verdict.</summary>
/// <remarks>It is made before the run, so that a scenario which it cannot take is refused at once.</remarks>
internal sealed class AcScheduleCheck(Scenario scenario)
{
    private const int MostStepsNamed = 3;

    private readonly AcGrid _grid = new(scenario);

    public RunResult AddTo(RunResult result, Course course, CancellationToken cancellation)
    {
        var phase = (course.Committed ?? course.Final).Phase;
        if (result.Prices.Count == 0 || phase.BusDemand is not { } demand)
        {
            return result;
        }

        var steps = phase.Problem.Steps;
        var recorder = new AcRecorder(_grid.Network, steps);
        bool[] isPresent = [.. result.Units.Select(unit => !phase.Membership.Absent.Contains(unit.Id))];
        for (var step = 0; step < steps; step++)
        {
            if (cancellation.IsCancellationRequested)
            {
                return result with { Warnings = [.. result.Warnings, "The AC power flow is left out, as the run was interrupted."] };
            }

            double[] busLoadMw = [.. Enumerable.Range(0, _grid.Network.BusCount).Select(bus => demand.At(bus, step))];
            double[] unitMw = [.. result.Units.Select(unit => unit.Mw[step])];
            bool[] isOnline = [.. result.Units.Select((unit, index) => isPresent[index] && (unit.On?[step] != false || IsCondenser(index)))];
            ShedUnserved(phase.Problem, busLoadMw, unitMw);
            recorder.Add(step, _grid.Solve(busLoadMw, unitMw, isOnline)?.Solution);
        }

        var ac = recorder.Result;
        var findings = new AcWarnings(_grid.Network, recorder, step => $" at {scenario.Horizon.Describe(step)}");
        return result with { Ac = ac, Warnings = [.. result.Warnings, .. NotConverged(ac), .. findings.All] };
    }

    /// <summary>A synchronous condenser gives no MW, so a commitment has no reason to keep it on. It is there to hold the voltage.</summary>
    private bool IsCondenser(int unit) =>
        _grid.Network.Case.Generators.ElementAtOrDefault(unit) is { MinMw: 0, MaxMw: 0 } && scenario.Problem.Units[unit].RangeMw.Max == 0;

    /// <summary>Unserved demand is scheduled as a supply, but it is load that is not there, and whose Mvar are gone with it.</summary>
    private void ShedUnserved(DispatchProblem problem, double[] busLoadMw, double[] unitMw)
    {
        for (var unit = scenario.OwnUnitCount; unit < unitMw.Length; unit++)
        {
            var buses = BusesShedBy(unit, problem);
            var loadMw = buses.Sum(SheddableMw);
            var shedMw = Math.Min(unitMw[unit], loadMw);
            if (shedMw > 0)
            {
                buses.ForEach(bus => busLoadMw[bus] -= SheddableMw(bus) * shedMw / loadMw);
                unitMw[unit] -= shedMw;
            }
        }

        double SheddableMw(int bus) => Math.Max(0, busLoadMw[bus] - _grid.Network.Case.Buses[bus].ShuntMw);
    }

    /// <summary>Under line limits such a unit stands for its own bus, and otherwise for its whole island.</summary>
    private List<int> BusesShedBy(int unit, DispatchProblem problem)
    {
        var balance = problem.Units[unit].Balance;
        var candidates = problem.Lines is null ? Enumerable.Range(0, _grid.Network.BusCount) : [scenario.UnitBuses[unit]];
        return [.. candidates.Where(bus => scenario.Grid?.BalanceOfBus(bus) == balance)];
    }

    private IEnumerable<string> NotConverged(AcCheckResult ac)
    {
        if (ac.NotConvergedSteps.Count > 0)
        {
            var steps = Spelling.List([.. ac.NotConvergedSteps.Select(step => scenario.Horizon.Describe(step - 1))], MostStepsNamed);
            yield return $"The AC power flow does not converge at {steps}, and has no figures there. "
                + "Look for overloaded lines, units that are off and so hold no voltage, and a slack bus too weak to supply all the losses.";
        }
    }
}
