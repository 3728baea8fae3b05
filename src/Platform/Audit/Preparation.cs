using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Audit;

/// <summary>Puts a run's settings into its scenario. A commitment that is given is audited here, once.</summary>
internal static class Preparation
{
    public static Scenario Of(Scenario scenario, RunOptions options)
    {
        var meetsActual = options.Lookahead is not null || options.Simulation is not null;
        var ready = AsRead(scenario, options).ReadyToRun(options.LineLimits, meetsActual);
        if ((options.CommitmentFrom ?? options.Simulation?.Plan?.Commitment) is { } given)
        {
            RequireSameUnits(ready, given);
            return ready.WithProblems(problem => problem.WithCommitmentFixed(StatesIn(problem, given, ready.Horizon)));
        }

        var hasCommitment = ready.Phases.Any(phase => phase.Problem.HasCommitment);
        return hasCommitment ? ready.WithProblems(problem => problem with { CommitmentGap = options.Gap }) : ready;
    }

    public static Scenario AsRead(Scenario scenario, RunOptions options) => options.CommitsGrid ? scenario.WithGridCommitted() : scenario;

    private static void RequireSameUnits(Scenario scenario, GivenCommitment given)
    {
        var ids = scenario.Phases
            .SelectMany(phase => phase.Problem.Units)
            .Where(unit => unit.MayBeOff)
            .Select(unit => unit.Id)
            .ToList();
        if (given.On.Keys.Except(ids).ToList() is [_, ..] strangers)
        {
            throw Refusal(given, $"it commits {Spelling.List(strangers)}, which this scenario does not let be off");
        }

        if (ids.Except(given.On.Keys).ToList() is [_, ..] missing)
        {
            throw Refusal(given, $"it does not say when {Spelling.List(missing)} should be on");
        }
    }

    private static bool[] StatesIn(DispatchProblem problem, GivenCommitment given, Horizon horizon)
    {
        var states = new bool[problem.Units.Count * problem.Steps];
        foreach (var (index, unit) in problem.Units.Index())
        {
            if (unit is not Generator { Commitment: { } terms } generator)
            {
                continue;
            }

            bool[] on = [.. given.On[unit.Id]];
            if (on.Length != problem.Steps)
            {
                throw Refusal(given, $"it has {on.Length} steps for {unit.Id}, and the scenario has {problem.Steps}");
            }

            // An outage overrules what is given, as it does a duty to run.
            on = [.. on.Select((isOn, step) => isOn && generator.IsAvailableAt(step))];
            if (SwitchingCheck.FirstBreach(generator, terms, on, problem.StepHours) is { } breach)
            {
                throw Refusal(given, breach.Describe(horizon, firstStep: 0));
            }

            on.CopyTo(states, index * problem.Steps);
        }

        return states;
    }

    public static InputException Refusal(GivenCommitment given, string cause) =>
        new($"{given.Flag}{(given.File is null ? "" : $" {given.File}")}: {cause}. Give a result of the same units and steps.");
}
