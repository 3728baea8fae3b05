using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform;

/// <summary>How to run a scenario. A setting left null comes from the scenario, or from the default that its text gives.</summary>
public sealed record RunOptions
{
    /// <summary>What markets commonly ask of a commitment.</summary>
    internal const double DefaultGap = 1e-3;

    /// <summary>JSON readers keep whole numbers exactly up to here.</summary>
    private const long LargestSeed = 999_999_999_999_999;

    /// <summary>The solver's name; by default, the one that plugins.json names.</summary>
    public string? Solver { get; init; }

    /// <summary>Values of the solver's parameters, written as for <c>--set</c>.</summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    /// <summary>The audit's relative tolerance on imbalance and gap.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>The gap that the audit allows when there is a commitment to choose. All else is still held to the tolerance.</summary>
    public double Gap { get; init; } = DefaultGap;

    /// <summary>Lets every unit of the grid be off, at its STARTUP and SHUTDOWN costs, even when the scenario does not.</summary>
    public bool Commit { get; init; }

    /// <summary>Fixes which units are on at which steps.</summary>
    public GivenCommitment? CommitmentFrom { get; init; }

    /// <summary>The most rounds of a run, or of each time slice; by default from 20,000 to a million, more for a smaller problem.</summary>
    /// <remarks>A run with a limit of its own is never given up as stalled.</remarks>
    public int? MaxRounds { get; init; }

    /// <summary>Runs exactly this many rounds, and then audits; that many for each time slice.</summary>
    public int? Rounds { get; init; }

    /// <summary>Who ends a run that has no fixed number of <see cref="Rounds"/>.</summary>
    public StopRule Stop { get; init; }

    /// <summary>The seed of every random draw.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>A seed for the links alone, so that <see cref="Seed"/> varies only the faults.</summary>
    public long? GraphSeed { get; init; }

    /// <summary>A named topology, in place of the scenario's topology or links.</summary>
    public string? Topology { get; init; }

    /// <summary>The chance that a message is lost, on every link.</summary>
    public double? Loss { get; init; }

    /// <summary>The most extra rounds that a message waits.</summary>
    public int? MaxDelay { get; init; }

    /// <summary>Puts each link up in one seeded round out of this many.</summary>
    public int? Period { get; init; }

    /// <summary>How long a message is under way, on every link.</summary>
    public Latency? Latency { get; init; }

    /// <summary>The time between two rounds.</summary>
    public double? RoundSeconds { get; init; }

    /// <summary>Each link's capacity.</summary>
    public double? BitsPerSecond { get; init; }

    /// <summary>Runs the solver against a plant, on a clock, in place of scheduling the horizon.</summary>
    public SimulationOptions? Simulation { get; init; }

    /// <summary>The chance that an agent wakes in a round.</summary>
    public double? Activation { get; init; }

    /// <summary>Each number sent is multiplied by 1 + this × a standard normal draw.</summary>
    public double? Noise { get; init; }

    /// <summary>Numbers travel as floats of 64, 32 or 16 bits.</summary>
    public int? Bits { get; init; }

    /// <summary>The faulty agents, in place of the scenario's.</summary>
    public IReadOnlyList<FaultyAgent>? FaultyAgents { get; init; }

    /// <summary>Schedules in time slices of this many steps.</summary>
    public int? Lookahead { get; init; }

    /// <summary>Enforces line limits even when the scenario does not ask for them.</summary>
    public bool LineLimits { get; init; }

    /// <summary>Puts each step of the schedule through an AC power flow, for <see cref="RunResult.Ac"/>. It needs a grid.</summary>
    public bool AcCheck { get; init; }

    /// <summary>Lets agents run on a problem that the host found infeasible, to see what they make of it.</summary>
    public bool RunWhenInfeasible { get; init; }

    /// <summary>Records <see cref="RunResult.Trace"/>, which takes time and changes nothing else.</summary>
    public bool KeepTrace { get; init; }

    /// <summary>Records every agent by round, for <see cref="RunResult.WriteTo"/> to write as agents.csv or simulation.csv.</summary>
    public AgentTraceOptions? AgentTrace { get; init; }

    /// <summary>Passes what agents write to <see cref="AgentContext.Log"/> on to the host's log, at the debug level.</summary>
    public bool LogsAgents { get; init; }

    /// <summary>
    /// How long one call into a plugin may take before it counts as hung; by default 15 s for an agent, and 120 s between a central
    /// solver's rounds.
    /// </summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The threads that the solver may use; by default, every core for a large fleet. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Told of a long run's state about ten times a second.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>Changes nothing for agents that share nothing, which is how the conformance suite finds those that do.</summary>
    internal bool StepsAgentsInReverse { get; init; }

    /// <summary>For a <see cref="MaxRounds"/> that the host set, and not the user.</summary>
    internal bool StallsBeforeMaxRounds { get; init; }

    internal bool CommitsGrid => Commit || CommitmentFrom is { CommitsGrid: true } || Simulation?.Plan is { CommitsGrid: true };

    /// <summary>The rounds that the user asked for, exactly or at most.</summary>
    internal int? RoundLimit => Rounds ?? MaxRounds;

    /// <summary>These settings for a study, which simulates a scenario that has a <c>simulation</c>.</summary>
    internal RunOptions ForStudyOf(Scenario scenario) =>
        scenario.Simulation is null || Simulation is not null ? this : this with { Simulation = new SimulationOptions() };

    /// <summary>A scenario's network under these settings, each of which replaces the scenario's on every link.</summary>
    internal NetworkSpec Replace(NetworkSpec network)
    {
        var links = network.Links?.Select(link => link with
        {
            Loss = Loss ?? link.Loss,
            Phases = Period is null ? link.Phases : [],
            Latency = Latency ?? link.Latency,
        });
        return network with
        {
            Topology = Topology ?? network.Topology,
            IsChosen = network.IsChosen || Topology is not null,
            Loss = Loss ?? network.Loss,
            MaxDelay = MaxDelay ?? network.MaxDelay,
            Period = Period ?? network.Period,
            Links = Topology is null ? links?.ToList() : null,
            GraphSeed = GraphSeed ?? network.GraphSeed,
            Clock = network.Clock with
            {
                GivenRoundSeconds = RoundSeconds ?? network.Clock.GivenRoundSeconds,
                Latency = Latency ?? network.Clock.Latency,
                BitsPerSecond = BitsPerSecond ?? network.Clock.BitsPerSecond,
            },
            Impairments = new Impairments
            {
                Activation = Activation ?? network.Impairments.Activation,
                Noise = Noise ?? network.Impairments.Noise,
                Bits = Bits ?? network.Impairments.Bits,
                FaultyAgents = FaultyAgents ?? network.Impairments.FaultyAgents,
            },
        };
    }

    internal void Check()
    {
        Require(Tolerance is > 0 and < 1, "--tolerance", Tolerance, "a number above 0 and below 1, such as 1e-6");
        Require(Gap is > 0 and < 1, "--gap", Gap, "a share above 0 and below 1, such as 0.001 for 0.1%");
        Require(Seed is >= -LargestSeed and <= LargestSeed, "--seed", Seed, "a whole number of up to 15 digits");
        Require(MaxRounds is null or (>= 1 and <= Limits.Rounds), "--max-rounds", MaxRounds, $"from 1 to {Limits.Rounds}");
        Require(Loss is null or (>= 0 and < 1), "--loss", Loss, "a probability from 0 to below 1, such as 0.3");
        Require(MaxDelay is null or (>= 0 and <= Limits.DelayRounds), "--max-delay", MaxDelay, $"from 0 to {Limits.DelayRounds} rounds");
        Require(Period is null or (>= 1 and <= Limits.Period), "--period", Period, $"from 1 to {Limits.Period} rounds");
        Require(Lookahead is null or >= 1, "--lookahead", Lookahead, "1 step or more");
        Require(Threads is null or (>= 1 and <= 1024), "--threads", Threads, "from 1 to 1024");
        Require(Timeout is null || Timeout > TimeSpan.Zero, "--timeout", Timeout?.TotalSeconds, "a positive number of seconds");
        if (Topology is not null && Array.IndexOf(NetworkSpec.Topologies, Topology) < 0)
        {
            throw new InputException($"--topology: unknown topology '{Topology}'. {Spelling.Suggest(Topology, NetworkSpec.Topologies)}");
        }

        CheckImpairments();
        CheckClock();
        CheckEnding();
    }

    private void CheckClock()
    {
        const double Least = NetworkClock.LeastRoundSeconds;
        const double Most = NetworkClock.MostRoundSeconds;
        Require(RoundSeconds is null or (>= Least and <= Most), "--round-seconds", RoundSeconds, $"from {Least} to {Most:N0} seconds");
        Require(Latency?.IsValid != false, "--latency-ms", Latency?.LeastMs, "zero or more, and no more than its most");
        Require(BitsPerSecond is null or (> 0 and <= JsonInput.LargestNumber), "--bits-per-second", BitsPerSecond, "a positive number");
        Require(Simulation?.Seconds is null or (> 0 and <= JsonInput.LargestNumber), "--seconds", Simulation?.Seconds, "a positive number");
        if (Simulation is not null && (Rounds is not null || Stop == StopRule.Agents))
        {
            throw new InputException(
                $"A simulation runs until its clock ends, so it takes no {(Rounds is null ? "--stop agents" : "--rounds")}. Give --seconds.");
        }

        if (Simulation is not null && Lookahead is not null)
        {
            throw new InputException(
                "A simulation takes no --lookahead. Roll the day with 'edp run --out DIR', and give --plan DIR/result.json.");
        }

        if (Simulation?.Plan is not null && CommitmentFrom is not null)
        {
            throw new InputException("--plan says who is on, and so does --commitment-from. Give one of the two.");
        }
    }

    private void CheckImpairments()
    {
        Require(GraphSeed is null or (>= -LargestSeed and <= LargestSeed), "--graph-seed", GraphSeed, "a whole number of up to 15 digits");
        Require(Activation is null or (> 0 and <= 1), "--activation", Activation, "a probability above 0 and at most 1, such as 0.5");
        Require(Noise is null or (>= 0 and <= Impairments.MostNoise), "--noise", Noise, "a share from 0 to 1, such as 0.01 for 1%");
        Require(Bits is null || Impairments.IsWidth(Bits.Value), "--bits", Bits, "64, 32 or 16");
        var faulty = FaultyAgents ?? [];
        foreach (var (index, agent) in faulty.Index())
        {
            if (agent.Objection(faulty.Take(index)) is { } objection)
            {
                throw new InputException($"--faulty {agent}: {objection}");
            }
        }
    }

    private void CheckEnding()
    {
        Require(Rounds is null or (>= 1 and <= Limits.Rounds), "--rounds", Rounds, $"from 1 to {Limits.Rounds}");
        Require(AgentTrace?.EveryRounds is null or >= 1, "--trace-every", AgentTrace?.EveryRounds, "1 round or more");
        if (Rounds is not null && (MaxRounds is not null || Stop == StopRule.Agents))
        {
            var rival = MaxRounds is null ? "--stop agents" : "--max-rounds";
            throw new InputException($"--rounds runs exactly that many rounds, and {rival} lets a run end sooner. Give one of the two.");
        }
    }

    private static void Require(bool holds, string option, double? value, string allowed)
    {
        if (!holds)
        {
            throw new InputException($"{option} {value} is out of range. Give {allowed}.");
        }
    }
}

/// <summary>Who ends a distributed run.</summary>
public enum StopRule
{
    /// <summary>The host, as soon as its audit passes.</summary>
    Audit,

    /// <summary>The agents, when all say that they are done. The audit then judges their decision.</summary>
    Agents,
}

/// <summary>Which rounds and steps agents.csv holds.</summary>
public sealed record AgentTraceOptions
{
    /// <summary>Every this many rounds; by default every round at first, and ever fewer as the run goes on.</summary>
    public int? EveryRounds { get; init; }

    /// <summary>The steps, counting from 1: null for that of peak demand, and empty for all. The charts follow the first.</summary>
    public IReadOnlyList<int>? Steps { get; init; }

    /// <summary>Where the rows wait until they are written; by default, the temporary folder.</summary>
    public string? SpoolFolder { get; init; }
}

/// <summary>The state of a run that is under way.</summary>
/// <param name="Rounds">The rounds so far.</param>
/// <param name="ImbalanceMw">The worst step's imbalance, when known.</param>
/// <param name="Gap">The gap at the last full audit, or of a search's best schedule so far.</param>
/// <param name="Stage">The time slice or phase, when there are several.</param>
/// <param name="Elapsed">The time since the run began.</param>
public sealed record RunProgress(int Rounds, double? ImbalanceMw, double? Gap, string? Stage, TimeSpan Elapsed);
