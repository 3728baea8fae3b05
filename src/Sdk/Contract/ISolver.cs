namespace EdpPlatform.Sdk;

/// <summary>
/// What a plugin exports, with <c>[Export(typeof(ISolver))]</c> on a class that is an
/// <see cref="IDistributedSolver"/> or an <see cref="ICentralSolver"/>. One instance serves many runs at once, so it keeps no state.
/// </summary>
public interface ISolver
{
    /// <summary>Its name, what it can take and its parameters.</summary>
    SolverInfo Info { get; }
}

/// <summary>An algorithm written as one agent, of which the host runs a copy for each unit.</summary>
public interface IDistributedSolver : ISolver
{
    /// <summary>Makes one agent. Agents must share nothing, since they may run on other threads and machines.</summary>
    /// <exception cref="SolverRefusedException">A parameter does not suit this agent.</exception>
    IAgent CreateAgent(AgentContext context);
}

/// <summary>An algorithm that sees the whole problem. It faces the same audit as the others.</summary>
public interface ICentralSolver : ISolver
{
    /// <summary>Returns its best schedule and prices, also when it ran out of rounds or was cancelled.</summary>
    /// <exception cref="SolverRefusedException">It cannot take this problem.</exception>
    Solution Solve(DispatchProblem problem, SolveContext context);
}

/// <summary>Thrown before solving by a solver that cannot take its input. The message gives the cause and the way out.</summary>
public sealed class SolverRefusedException(string message) : Exception(message);
