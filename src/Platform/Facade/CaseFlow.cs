using EdpPlatform.Platform.Output;
using EdpPlatform.Platform.Scenarios;
using EdpPlatform.Platform.Scheduling;

namespace EdpPlatform.Platform.Facade;

/// <summary>The command line's facade over the AC power flow of a case, at its own outputs and voltage setpoints.</summary>
internal sealed class CaseFlow
{
    private const int FormatVersion = 1;

    /// <summary>Losses are a few per cent of the load, so outputs further from it than this share are no dispatch.</summary>
    private const double LargestImbalanceShare = 0.1;

    /// <param name="argument">A MATPOWER file, or a bundled grid's name.</param>
    /// <param name="homeFolder">The folder with the bundled grids.</param>
    public CaseFlow(string argument, string homeFolder)
    {
        var file = ScenarioSource.FindCase(argument, homeFolder) ?? throw new InputException(
            $"{argument} is a scenario, and 'edp flow' takes a MATPOWER case. For its schedule's flows, use 'edp run' with --ac-check.");
        var grid = MatpowerReader.Read(file);
        if (grid.Generators.Count == 0)
        {
            throw new InputException($"{file}: no generator is in service, so no bus has a voltage. Give one a status of 1.");
        }

        var network = new AcNetwork(grid, new DcNetwork(grid));
        var solution = new AcPowerFlow(network).Solve(AcInjections.OfCase(network));
        var recorder = new AcRecorder(network, steps: 1);
        recorder.Add(0, solution);
        Name = Path.GetFileNameWithoutExtension(file);
        Result = recorder.Result;
        Message = solution is null ? WhyNotConverged(grid) : $"Newton's method took {Figures.Count(solution.Iterations, "iteration")}.";
        SlackBuses = [.. grid.Buses.Where((_, bus) => solution?.Types[bus] == BusType.Slack).Select(bus => bus.Number)];
        Warnings =
        [
            .. grid.Warnings.Where(warning => warning != grid.SwitchingCostWarning),
            .. grid.Storage.Count > 0 ? ["The stores of mpc.storage are taken to be idle."] : Array.Empty<string>(),
            .. new AcWarnings(network, recorder, _ => "").All,
        ];
    }

    public string Name { get; }

    public AcCheckResult Result { get; }

    public bool HasConverged => Result.NotConvergedSteps.Count == 0;

    public string Message { get; }

    public IReadOnlyList<string> Warnings { get; }

    public IReadOnlyList<int> SlackBuses { get; }

    public double SlackMw => Result.SlackMw[0];

    public IReadOnlyList<AcBusResult> Buses => Result.Buses;

    public IReadOnlyList<AcLineResult> Lines => Result.Lines;

    /// <summary>The document that <c>edp flow --json</c> prints.</summary>
    public string ToJson() => JsonOutput.Text(json =>
    {
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("case", Name);
        json.WriteString("status", (HasConverged ? RunStatus.Converged : RunStatus.NotConverged).Name());
        json.WriteString("message", Message);
        json.Texts("warnings", Warnings);
        json.Series("slackBuses", [.. SlackBuses.Select(bus => (double)bus)]);
        AcJson.WriteMembers(json, Result);
    });

    private static string WhyNotConverged(GridCase grid)
    {
        var loadMw = grid.Buses.Sum(bus => bus.LoadMw + bus.ShuntMw);
        var outputMw = grid.Ac.Generators.Sum(unit => unit.Mw);
        var advice = Math.Abs(outputMw - loadMw) > LargestImbalanceShare * Math.Abs(loadMw)
            ? $"The units' PG add up to {Figures.Mw(outputMw)} MW for {Figures.Mw(loadMw)} MW of load, "
                + "and the slack bus must even that out. Correct PG, or check a dispatch of the case: 'edp run' with --ac-check."
            : "The grid may be unable to carry these flows. Check PG, VG and the loads, and that impedances are in per unit.";
        return $"The AC power flow does not converge. {advice}";
    }
}
