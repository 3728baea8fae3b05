using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Feasibility;
using EdpPlatform.Platform.Simulation;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Scheduling;

/// <summary>One watched call of a central solver, and the audit of its answer.</summary>
internal sealed class CentralCall(ChosenSolver solver, Phase phase, double tolerance, RunMonitor monitor)
{
    /// <summary>Far more than any central method needs. It only ends one that would never stop.</summary>
    private const int DefaultMaxRounds = 100_000;

    private static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(120);

    private readonly DispatchProblem _problem = phase.Problem;
    private readonly Watchdog.Lane _lane =
        monitor.Watchdog.OpenLanes(1, solver.Options.Timeout ?? DefaultPatience, mustFinish: !monitor.Cancellation.CanBeCanceled)[0];

    public int Rounds { get; private set; }

    public int MaxRounds => solver.Options.RoundLimit ?? DefaultMaxRounds;

    /// <summary>Puts the host's own questions to a solver. One that fails at them, or cannot take them, gives no answer.</summary>
    public static ReferenceSolver AsReference(Func<InstalledSolver?> find, int? threads, RunMonitor monitor) => (phase, tolerance) =>
    {
        if (find() is not { } reference)
        {
            return null;
        }

        var solver = ChosenSolver.WithDefaults(reference, new RunOptions { Threads = threads });
        try
        {
            return new CentralCall(solver, phase, tolerance, monitor.Aside()).Solve(warmStart: null);
        }
        catch (Exception error) when (error is SolverFailure or InputException)
        {
            return null;
        }
    };

    public AuditedSolution Solve(WarmStart? warmStart)
    {
        monitor.Trace?.Begin(phase, tolerance, monitor.RoundsBefore);
        var solution = Call(new SolveContext(solver.Parameters.Shared, OnRound)
        {
            Tolerance = tolerance,
            Gap = Auditor.AllowedGap(_problem, tolerance),
            OnGap = gap => monitor.Gap = gap,
            MaxRounds = MaxRounds,
            Threads = solver.Options.Threads ?? Environment.ProcessorCount,
            Seed = solver.Options.Seed,
            Cancellation = monitor.Cancellation,
            WantsIterates = monitor.Trace is not null,
            WarmStart = warmStart,
        });
        monitor.Trace?.Add(Rounds, solution);
        monitor.Trace?.EndSolve(MessageCounts.None);
        return new AuditedSolution(solution, new Auditor(_problem, tolerance).Judge(solution));
    }

    private Solution Call(SolveContext context)
    {
        _lane.Enter(agentId: null, round: 0);
        try
        {
            var answer = ((ICentralSolver)solver.Installed.Solver).Solve(_problem, context);
            return SolutionCheck.Checked(answer, _problem, Rounds);
        }
        catch (Exception error)
        {
            throw SolverFailure.From(error, solver.Info.Name, agentId: null, Rounds);
        }
        finally
        {
            _lane.Leave();
        }
    }

    // The solver calls this, so the time that the trace takes is not held against it.
    private void OnRound(int round, Solution? iterate)
    {
        _lane.Leave();
        Rounds = Math.Max(Rounds, round);
        monitor.Rounds = Rounds;
        if (iterate is not null && monitor.Trace is { } trace)
        {
            trace.Add(Rounds, SolutionCheck.Checked(iterate, _problem, Rounds));
        }

        _lane.Enter(agentId: null, Rounds);
    }
}
