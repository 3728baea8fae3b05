using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Feasibility;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>Fixes what a simulation's agents do not decide: the stores' outputs, and who is on.</summary>
internal sealed class DayPlan(Scenario scenario, RunOptions options, ReferenceSolver reference, List<string> warnings)
{
    private readonly DispatchProblem _problem = scenario.Problem;

    /// <summary>The whole horizon's units, each as a generator whose limits are what the plan leaves it.</summary>
    public Generator[] Follow()
    {
        var plan = options.Simulation?.Plan is { } given ? Checked(given) : Find();
        var decided = _problem.HasCommitment ? _problem.WithCommitmentFixed(plan.On) : _problem;
        return [.. decided.Units.Select((unit, index) => Following(unit, plan.ScheduleMw.AsSpan(index * _problem.Steps, _problem.Steps)))];
    }

    private Generator Following(Unit unit, ReadOnlySpan<double> plannedMw)
    {
        // A pool has no frequency, so its units take no part.
        if (scenario.Balances[unit.Balance].IsPool)
        {
            return Units.Idle(unit.Id, balance: 0, _problem.Steps);
        }

        return unit as Generator
            ?? new Generator { Id = unit.Id, Balance = unit.Balance, Cost = unit.Cost, MinMw = [.. plannedMw], MaxMw = [.. plannedMw] };
    }

    private Solution Find()
    {
        if (!_problem.HasCommitment && !_problem.Units.Any(unit => unit is Storage))
        {
            return Idle();
        }

        var day = scenario.Forecast ?? scenario.Phases[0];
        var diagnosis = new Diagnosis(scenario, reference);
        var plain = diagnosis.Of(day, options.Tolerance, thorough: false);
        if (plain is null && reference(day, options.Tolerance) is { Verdict.IsFeasible: true } found)
        {
            return found.Solution;
        }

        var why = (plain ?? diagnosis.Of(day, options.Tolerance, thorough: true))?.Explanation ?? "None was found.";
        warnings.Add($"The day has no plan, so stores stay idle and every unit is on where it can be. {why}");
        return Idle();
    }

    private Solution Idle()
    {
        var steps = Enumerable.Range(0, _problem.Steps);
        return new Solution(new double[_problem.Units.Count * _problem.Steps], Prices: [])
        {
            On = [.. _problem.Units.SelectMany(unit => steps.Select(step => unit is Generator generator && generator.IsAvailableAt(step)))],
        };
    }

    /// <summary>Its states are in the problem already.</summary>
    private Solution Checked(GivenPlan given)
    {
        var plan = Idle();
        var planned = given.Units.ToLookup(unit => unit.Id, unit => unit.Mw);
        foreach (var (index, unit) in _problem.Units.Take(scenario.OwnUnitCount).Index())
        {
            double[] mw = [.. planned[unit.Id].FirstOrDefault() ?? []];
            if (mw.Length != _problem.Steps)
            {
                throw Preparation.Refusal(given.Commitment, $"it has {mw.Length} steps for {unit.Id}, and the scenario has {_problem.Steps}");
            }

            if (unit is Storage && UnitCheck.FirstBreach(unit, mw, _problem.StepHours) is { } breach)
            {
                throw Preparation.Refusal(given.Commitment, breach.Describe(scenario.Horizon, firstStep: 0));
            }

            mw.CopyTo(plan.ScheduleMw, index * _problem.Steps);
        }

        return plan;
    }
}
