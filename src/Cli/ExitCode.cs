namespace EdpPlatform.Cli;

/// <summary>The exit codes, on which scripts rely.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int NotPassed = 1;
    public const int BadInput = 2;
    public const int Infeasible = 3;
    public const int SolverFailed = 4;

    public static int Of(RunStatus status) => status switch
    {
        RunStatus.Converged or RunStatus.Approximate or RunStatus.Held => Success,
        RunStatus.NotConverged or RunStatus.Lost => NotPassed,
        RunStatus.Infeasible => Infeasible,
        _ => SolverFailed,
    };
}
