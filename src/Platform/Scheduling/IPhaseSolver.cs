using EdpPlatform.Platform.Plugins;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>The user's solver, central or distributed, ready to be given problems.</summary>
internal interface IPhaseSolver
{
    /// <summary>Solves one problem, or a series of phases, and gives an outcome for each that it reached.</summary>
    /// <param name="phases">The problem as it starts, and as each event leaves it.</param>
    /// <param name="tolerance">The audit's.</param>
    /// <param name="previousSlice">The time slice to start from, if there is one.</param>
    List<Outcome> Solve(IReadOnlyList<Phase> phases, double tolerance, Outcome? previousSlice);
}

/// <summary>A solver, with the user's values of its parameters and the run's settings.</summary>
internal sealed record ChosenSolver(InstalledSolver Installed, BoundParameters Parameters, RunOptions Options)
{
    public SolverInfo Info => Installed.Info;

    /// <summary>A solver that the host calls on itself, and so with none of the user's parameters.</summary>
    public static ChosenSolver WithDefaults(InstalledSolver solver, RunOptions options) =>
        new(solver, new BoundParameters(solver, new Dictionary<string, string>()), options);

    /// <summary>Checks a run's settings, and finds its solver.</summary>
    public static ChosenSolver For(RunOptions options, SolverCatalog catalog)
    {
        options.Check();
        var solver = catalog.Find(options.Solver ?? (options.Simulation is null ? null : catalog.DefaultFor(options)));
        return new ChosenSolver(solver, new BoundParameters(solver, options.Parameters), options);
    }
}
