using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>Puts each step of a finished schedule through the AC power flow. It changes neither the schedule nor the verdict.</summary>
/// <remarks>It is made before the run, so that a scenario which it cannot take is refused at once.</remarks>
internal sealed class AcScheduleCheck(Scenario scenario)
{
    private const int MostStepsNamed = 3;

    private readonly AcGrid _grid = new(scenario);

    public RunResult AddTo(RunResult result, RunHistory history, CancellationToken cancellation)
    {
        var phase = (history.Committed ?? history.Final).Phase;
        if (result.Prices.Count == 0 || phase.BusDemand is not { } demand)
        {
            return result;
        }

        var steps = phase.Problem.Steps;
        var recorder = new AcRecorder(_grid.Network, steps);
        var sharing = new AcLossSharing(scenario, _grid);
        List<int> sharedLossSteps = [];
        bool[] isPresent = [.. result.Units.Select(unit => !phase.Membership.Absent.Contains(unit.Id))];
        for (var step = 0; step < steps; step++)
        {
            if (cancellation.IsCancellationRequested)
            {
                return result with { Warnings = [.. result.Warnings, "The AC power flow is left out, as the run was interrupted."] };
            }

            double[] busLoadMw = [.. Enumerable.Range(0, _grid.Network.BusCount).Select(bus => demand.At(bus, step))];
            double[] unitMw = [.. result.Units.Select(unit => unit.Mw[step])];
            bool[] isOnline = [.. result.Units.Select((unit, index) => isPresent[index] && IsOn(unit, index, step))];
            ShedUnserved(phase.Problem, busLoadMw, unitMw);
            var state = _grid.Solve(busLoadMw, unitMw, isOnline);
            if (state is null && sharing.Solve(busLoadMw, unitMw, isOnline) is { } shared)
            {
                state = shared;
                sharedLossSteps.Add(step + 1);
            }

            recorder.Add(step, state?.Solution);
        }

        var ac = recorder.Result with { SharedLossSteps = sharedLossSteps };
        var findings = new AcWarnings(_grid.Network, recorder, step => $" at {scenario.Horizon.Describe(step)}");
        return result with { Ac = ac, Warnings = [.. result.Warnings, .. ConvergenceWarnings(ac), .. findings.All] };
    }

    /// <summary>A commitment has no reason to keep a synchronous condenser on, as it gives no MW. It is there for the voltage.</summary>
    private bool IsOn(UnitSchedule schedule, int unit, int step) => schedule.On?[step] != false || IsCondenser(unit);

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

    /// <summary>Under limits on flows such a unit stands for its own bus, and otherwise for its whole island.</summary>
    private List<int> BusesShedBy(int unit, DispatchProblem problem)
    {
        var balance = problem.Units[unit].Balance;
        var isOfOneBus = problem.Lines is not null || scenario.HasInterfaces;
        var candidates = isOfOneBus ? [scenario.UnitBuses[unit]] : Enumerable.Range(0, _grid.Network.BusCount);
        return [.. candidates.Where(bus => scenario.Grid?.BalanceOfBus(bus) == balance)];
    }

    private IEnumerable<string> ConvergenceWarnings(AcCheckResult ac)
    {
        if (ac.NotConvergedSteps.Count > 0)
        {
            yield return $"The AC power flow does not converge at {Named(ac.NotConvergedSteps)}, and has no figures there. "
                + "The grid may be unable to carry that schedule: look for overloaded lines, and units that are off and hold no voltage.";
        }

        if (ac.SharedLossSteps is [_, ..] shared)
        {
            yield return $"At {Named(shared)}, the AC power flow does not converge with the slack bus supplying all the losses. "
                + "Its figures there have the units share them in proportion to their output, whatever their limits.";
        }

        string Named(IEnumerable<int> steps) =>
            Spelling.List([.. steps.Select(step => scenario.Horizon.Describe(step - 1))], MostStepsNamed);
    }
}
