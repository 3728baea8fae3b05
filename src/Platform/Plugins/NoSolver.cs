namespace EdpPlatform.Platform.Plugins;

/// <summary>Stands where a solver would, in a simulation that leaves the governors alone. It is never asked to solve.</summary>
internal sealed class NoSolver : ICentralSolver
{
    public static InstalledSolver Installed { get; } = new(new NoSolver(), assemblyPath: null);

    public SolverInfo Info { get; } = new(SimulationOptions.NoSolver, "Leaves the governors alone.") { Capabilities = Needs.OfProblems };

    public Solution Solve(DispatchProblem problem, SolveContext context) =>
        throw new SolverRefusedException("it schedules nothing, and is for 'edp simulate'. Choose another solver.");
}
