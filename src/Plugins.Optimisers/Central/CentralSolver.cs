using System.Composition;
using EdpPlatform.Plugins.InteriorPoint;
using EdpPlatform.Plugins.UnitCommitment;

namespace EdpPlatform.Plugins.Central;

/// <summary>The interior-point method with every unit in one process, behind a search where there is a commitment to choose.</summary>
[Export(typeof(ISolver))]
internal sealed class CentralSolver : ICentralSolver
{
    public SolverInfo Info { get; } = new("central", "Interior-point method on the whole problem; the reference for the others.")
    {
        IsReference = true,
        Capabilities = Capabilities.CostsWithoutCurvature | Capabilities.LineLimits | Capabilities.Commitment | Capabilities.Reserve
            | Capabilities.Limits,
    };

    public Solution Solve(DispatchProblem problem, SolveContext context) => Cores.Using(
        context.Threads,
        () => problem.HasCommitment ? new CommitmentSearch(problem, context).Solve() : SolveConvex(problem, context));

    private static Solution SolveConvex(DispatchProblem problem, SolveContext context)
    {
        ConvexDispatch? dispatch = null;
        try
        {
            dispatch = new ConvexDispatch(problem, context.Tolerance, new Heartbeat(context));
            foreach (var iteration in dispatch.Iterations(context.WarmStart?.Prices.AsMemory() ?? default))
            {
                context.ReportRound(iteration, context.WantsIterates ? dispatch.Current() : null);
                if (iteration >= context.MaxRounds)
                {
                    break;
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The best point so far stands.
        }

        return dispatch?.Current() ?? new Solution(new double[problem.Units.Count * problem.Steps], new double[problem.DemandMw.Length]);
    }
}
