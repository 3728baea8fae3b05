using System.Text.Json;
using EdpPlatform.Platform.Output;
using EdpPlatform.Platform.Plugins;

namespace EdpPlatform.Studies.Conformance;

/// <summary>Holds a solver to what it claims: the audit judges each seeded problem, and then the same run must repeat exactly.</summary>
internal sealed class ConformanceSuite(EdpHost host, RunOptions options, string failureFolder)
{
    public const string DefaultFailureFolder = "edp-check";

    /// <summary>The cases are small, so even a slow method is given all that it could need.</summary>
    private const int DefaultMaxRounds = 200_000;

    /// <summary>Enough for shared state to show, without waiting for a slow solver three more times.</summary>
    private const int RepeatedRounds = 300;

    /// <summary>A simulation ends by the clock and not by the audit, so it need not reach the audit's tolerance.</summary>
    private const double MostFinalGap = 1e-4;

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    /// <summary>What its findings come to, with the conditions that they were made under.</summary>
    public ConformanceReport Report(IReadOnlyList<Finding> findings, bool wasInterrupted)
    {
        var solver = host.Catalog.Find(options.Solver);
        var origin = solver.OriginIn(host.Options);
        var command = new CommandText("plugins check", solver.Info.Name).AddParameters(origin.WithDefaults(options.Parameters));
        return new ConformanceReport(solver.Info.Name, findings, wasInterrupted)
        {
            Seed = options.Seed,
            Origin = origin,
            Parameters = new BoundParameters(solver, options.Parameters).All,
            Command = command.AddSettings(options).Add("--plugins", origin.PluginsFile).ToString(),
        };
    }

    /// <summary>Runs the cases one by one, and leaves a scenario file for each that fails.</summary>
    public IEnumerable<Finding> Run(CancellationToken cancellation)
    {
        var solver = host.Catalog.Find(options.Solver);
        var cases = ConformanceCases.For(solver, options.Seed).ToList();
        foreach (var entry in cases.TakeWhile(_ => !cancellation.IsCancellationRequested))
        {
            var (result, refusal) = Attempt(entry, options, cancellation);
            var fault = result is null || result.Status.IsSuccess() ? refusal : $"{result.Status.Name()}: {result.Message}";
            yield return Conclude(solver, entry, result, fault ?? FindMissedOptimum(solver, result));

            // A hung thread cannot be stopped, and would take a core from every later case.
            if (result is { HasHung: true })
            {
                yield break;
            }
        }

        if (!cancellation.IsCancellationRequested)
        {
            // A whole day, with as many faults as the solver takes, leaves most room for a difference.
            var repeated = (cases.Find(entry => entry.Name == "loss-and-delay") ?? cases[1]) with { Name = "repeatability" };
            yield return Conclude(solver, repeated, result: null, FindUnrepeatable(repeated, cases[0], cancellation));
        }
    }

    /// <summary>A frequency can be held at any cost.</summary>
    private static string? FindMissedOptimum(InstalledSolver solver, RunResult? result) =>
        solver.Info.IsExact && result?.Simulation is { FinalGap: > MostFinalGap and var gap }
            ? $"held, but not at the optimum: it ends at a gap of {Figures.Small(gap)}."
            : null;

    private string? FindUnrepeatable(ConformanceCase entry, ConformanceCase other, CancellationToken cancellation)
    {
        var brief = options with { MaxRounds = RepeatedRounds, Threads = 1, KeepTrace = true };
        var first = Transcript(entry, brief, cancellation);

        // Another run in between shows state that one run leaves for the next.
        Transcript(other, brief, cancellation);
        if (first != Transcript(entry, brief, cancellation))
        {
            return "The same run gave a different result the second time. "
                + "Look for static state, the clock, or random numbers that do not come from the seed.";
        }

        if (first != Transcript(entry, brief with { StepsAgentsInReverse = true }, cancellation))
        {
            return "The result changes with the order in which agents take their turn, so they share state. "
                + "Look for static fields, or fields of the solver.";
        }

        return null;
    }

    /// <summary>All that a run gave, but for the time that it took.</summary>
    private string? Transcript(ConformanceCase entry, RunOptions settings, CancellationToken cancellation)
    {
        var (result, refusal) = Attempt(entry, settings, cancellation);
        if (result is null)
        {
            return refusal;
        }

        var agentPrices = string.Join(' ', result.Trace.SelectMany(point => point.AgentPrices));
        return (result with { SolveSeconds = 0 }).ToJson() + agentPrices;
    }

    private (RunResult? Result, string? Refusal) Attempt(ConformanceCase entry, RunOptions settings, CancellationToken cancellation)
    {
        var scenario = host.ParseScenario(entry.Scenario.ToJsonString());
        var limited = settings.MaxRounds is null ? settings with { MaxRounds = DefaultMaxRounds, StallsBeforeMaxRounds = true } : settings;
        try
        {
            return (host.Run(scenario, entry.Under(limited), cancellation), null);
        }
        catch (InputException error) when (error.InnerException is SolverRefusedException)
        {
            return (null, $"refused: {error.Message}");
        }
    }

    private Finding Conclude(InstalledSolver solver, ConformanceCase entry, RunResult? result, string? fault)
    {
        if (fault is null)
        {
            return new Finding(entry.Name, result, Fault: null, Reproduce: null);
        }

        var path = Path.Combine(failureFolder, $"{solver.Info.Name}.{entry.Name}.json");
        var command = CommandFor(solver, entry, path);
        OutputFolder.WriteFile(
            path,
            file => file.WriteLine($"// {command.ReplaceLineEndings(" ")}\n{entry.Scenario.ToJsonString(Indented)}"));
        return new Finding(entry.Name, result, fault, command);
    }

    private string CommandFor(InstalledSolver solver, ConformanceCase entry, string path) => new CommandText(entry.Verb, path)
        .Add("--solver", solver.Info.Name)
        .AddParameters(options.Parameters)
        .AddSettings(entry.Under(options) with { MaxRounds = options.MaxRounds ?? DefaultMaxRounds })
        .Add("--plugins", host.Options.PluginsFile)
        .ToString();
}
