using System.Collections.Concurrent;
using System.Collections.Immutable;

namespace EdpPlatform.Plugins.Tests;

/// <summary>What the host and central expect of each other.</summary>
public class CentralTests
{
    private static ICentralSolver Central => (ICentralSolver)Host.Catalog.Find("central").Solver;

    [Fact]
    public void The_solver_and_the_hosts_own_call_are_both_given_the_runs_threads()
    {
        var spy = new InCentralsPlace(solution => solution with { FixedDispatch = null });
        RunWith(spy, $"{{{BaseAndPeak}}}", new() { Threads = 3 });
        Assert.Equal([3, 3], spy.ThreadsOfCalls);
    }

    [Fact]
    public void On_one_thread_the_whole_search_stays_on_its_callers()
    {
        // This gap is narrow enough to need the improvers, which run side by side when they may.
        var problem = Read("ieee39-commitment").Phases[0].Problem;
        var watcher = new ThreadWatcher(problem.Units.Count, problem.Steps);
        var context = new SolveContext(parameters: null, (_, _) => { }) { Tolerance = 1e-6, Gap = 0.0035, MaxRounds = 9_999, Threads = 1 };
        Central.Solve(problem with { Lines = watcher }, context);
        Assert.Equal([Environment.CurrentManagedThreadId], watcher.Threads.Distinct());
    }

    [Fact]
    public void A_commitment_is_dispatched_once()
    {
        var spy = new InCentralsPlace(solution => solution);
        AssertNear([10, 30, 10], RunWith(spy, $"{{{BaseAndPeak}}}").Prices);
        Assert.Single(spy.ThreadsOfCalls);
    }

    [Fact]
    public void A_dispatch_that_fails_the_audit_is_solved_again()
    {
        var spy = new InCentralsPlace(solution => solution with { FixedDispatch = solution.FixedDispatch with { Prices = [1, 2, 3] } });
        AssertNear([10, 30, 10], RunWith(spy, $"{{{BaseAndPeak}}}").Prices);
        Assert.Equal(2, spy.ThreadsOfCalls.Count);
    }

    [Fact]
    public void A_malformed_dispatch_fails_the_solver()
    {
        var spy = new InCentralsPlace(solution => solution with { FixedDispatch = solution.FixedDispatch with { Prices = [1] } });
        AssertMentions(RunWith(spy, $"{{{BaseAndPeak}}}").Message, "1 prices instead of");
    }

    [Fact]
    public void Another_solvers_offer_does_not_displace_the_built_in_reference()
    {
        using var host = new EdpHost(new() { Solvers = [new FixedAnswer([], []) { Info = new("mine", "") { IsReference = true } }] });
        Assert.Equal("central", host.Catalog.Reference.Info.Name);
    }

    /// <summary>Takes central's name, and so the host's questions too. It changes central's answer to a commitment.</summary>
    private sealed class InCentralsPlace(Func<Solution, Solution> change) : ICentralSolver
    {
        public SolverInfo Info { get; } = Central.Info with { IsReference = false };

        public List<int> ThreadsOfCalls { get; } = [];

        public Solution Solve(DispatchProblem problem, SolveContext context)
        {
            ThreadsOfCalls.Add(context.Threads);
            var solution = Central.Solve(problem, context);
            return problem.HasCommitment ? change(solution) : solution;
        }
    }

    /// <summary>A line that carries nothing. Every part of the search asks for its flows.</summary>
    private sealed class ThreadWatcher(int units, int steps) : ILineLimits
    {
        public ConcurrentBag<int> Threads { get; } = [];

        public ImmutableArray<double> LimitsMw => [1];

        public double[] TransferFactors(int line) => new double[units];

        public double[] FlowsMw(ReadOnlySpan<double> scheduleMw)
        {
            Threads.Add(Environment.CurrentManagedThreadId);
            return new double[steps];
        }
    }
}
