using System.Composition;

namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>The interior-point method with each unit in an agent of its own.</summary>
[Export(typeof(ISolver))]
internal sealed class InteriorPointSolver : IDistributedSolver
{
    public SolverInfo Info { get; } = new(
        "interior-point",
        "The interior-point method over an elected spanning tree; takes every cost and line limits, untuned.")
    {
        Capabilities = Capabilities.CostsWithoutCurvature | Capabilities.LineLimits
            | Capabilities.ChangingLinks | Capabilities.Loss | Capabilities.Delay | Capabilities.Asynchrony | Capabilities.StopsItself,
    };

    public IAgent CreateAgent(AgentContext context)
    {
        var agent = new TreeAgent(context);
        return StopTest.WhenAllSettled(context, agent, () => agent.HasFinished);
    }
}
