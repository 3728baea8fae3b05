using EdpPlatform.Platform.Network;

namespace EdpPlatform.Platform;

/// <summary>What came of a run. Every figure about the schedule is the host's audit's, not the solver's.</summary>
public sealed record RunResult
{
    private readonly IResultWriter _writer;

    internal RunResult(Scenario scenario, RunOptions options, IResultWriter writer)
    {
        Scenario = scenario;
        Options = options;
        _writer = writer;
    }

    /// <summary>The scenario that was run.</summary>
    public Scenario Scenario { get; }

    /// <summary>The settings of the run.</summary>
    public RunOptions Options { get; }

    /// <summary>The solver's name.</summary>
    public string Solver { get; internal init; } = "";

    /// <summary>The value of each of its parameters.</summary>
    public IReadOnlyDictionary<string, string> Parameters { get; internal init; } = new Dictionary<string, string>();

    /// <summary>How it ended.</summary>
    public RunStatus Status { get; internal init; }

    /// <summary>Why it ended so, in a sentence or two.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>What was left out, assumed or overloaded.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The schedule's cost over the horizon; null when there is no schedule.</summary>
    public double? TotalCost { get; internal init; }

    /// <summary>
    /// When a run with a lookahead ended early, the steps that it had committed; otherwise null. The schedule and prices hold only those.
    /// </summary>
    public int? CommittedSteps { get; internal init; }

    /// <summary>What those steps cost.</summary>
    public double? CommittedCost { get; internal init; }

    /// <summary>A cost below which no feasible schedule lies.</summary>
    public double? LowerBound { get; internal init; }

    /// <summary>|cost − bound| / max(1, |cost|).</summary>
    public double? Gap { get; internal init; }

    /// <summary>The worst step's mismatch between supply and demand.</summary>
    public double? MaxImbalanceMw { get; internal init; }

    /// <summary>Exchanges between neighbours, or a central solver's iterations.</summary>
    public int Rounds { get; internal init; }

    /// <summary>The time that those exchanges take, on a network that has a clock; otherwise null.</summary>
    public double? NetworkSeconds { get; internal init; }

    /// <summary>What a simulation gave; null for any other run. <see cref="Gap"/> is then its final gap, and there is no schedule.</summary>
    public SimulationResult? Simulation { get; internal init; }

    /// <summary>The traffic on the simulated network.</summary>
    public MessageCounts Messages { get; internal init; } = MessageCounts.None;

    /// <summary>Set-up, solve and audit. It is the one value that differs between equal runs.</summary>
    public double SolveSeconds { get; internal init; }

    /// <summary>Each step's demand, over all balances.</summary>
    public IReadOnlyList<double> DemandMw { get; internal init; } = [];

    /// <summary>Each step's price; the mean by demand where islands or buses differ. Empty when there is no schedule.</summary>
    public IReadOnlyList<double> Prices { get; internal init; } = [];

    /// <summary>Each step's price by the multipliers that prove the bound, when marginal costs differ from those; otherwise null.</summary>
    public IReadOnlyList<double>? BoundPrices { get; internal init; }

    /// <summary>With a commitment to choose, each step's price at which <see cref="LowerBound"/> is proven; otherwise null.</summary>
    /// <remarks>These are convex hull prices. <see cref="Prices"/> are those of the dispatch with the commitment fixed.</remarks>
    public IReadOnlyList<double>? HullPrices { get; internal init; }

    /// <summary>The prices of reserve that go with <see cref="HullPrices"/>.</summary>
    public IReadOnlyList<double>? HullReservePrices { get; internal init; }

    /// <summary>Each step's price of reserve, per MW and hour; null on a day with neither reserve nor commitment.</summary>
    public IReadOnlyList<double>? ReservePrices { get; internal init; }

    /// <summary>The part of <see cref="TotalCost"/> that is starts and stops; null when no unit may be off.</summary>
    public double? StartCost { get; internal init; }

    /// <summary>Which units are on when, for <see cref="RunOptions.CommitmentFrom"/>; null when no unit may be off.</summary>
    public GivenCommitment? Commitment => StartCost is null
        ? null
        : new GivenCommitment(Units.Where(unit => unit.On is not null).ToDictionary(unit => unit.Id, unit => unit.On ?? []))
        {
            CommitsGrid = Options.CommitsGrid,
        };

    /// <summary>Each unit's schedule; empty when there is none.</summary>
    public IReadOnlyList<UnitSchedule> Units { get; internal init; } = [];

    /// <summary>
    /// Each step's demand that goes unserved at the scenario's price for it; empty when it has none. The units that stand for it are
    /// among <see cref="Units"/>.
    /// </summary>
    public IReadOnlyList<double> UnservedMw { get; internal init; } = [];

    /// <summary>Each island's and pool's demand and prices, when there are several.</summary>
    public IReadOnlyList<BalanceResult> Balances { get; internal init; } = [];

    /// <summary>Each branch's flows, on a grid.</summary>
    public IReadOnlyList<LineResult> Lines { get; internal init; } = [];

    /// <summary>Each of the scenario's <c>limits</c>.</summary>
    public IReadOnlyList<LimitResult> Limits { get; internal init; } = [];

    /// <summary>Each bus's prices (LMPs), under limits on flows.</summary>
    public IReadOnlyList<BusPrices> Buses { get; internal init; } = [];

    /// <summary>The schedule's AC power flows, under <see cref="RunOptions.AcCheck"/>; null without it, or with no schedule.</summary>
    public AcCheckResult? Ac { get; internal init; }

    /// <summary>Why no schedule exists, when none does.</summary>
    public Infeasibility? Infeasibility { get; internal init; }

    /// <summary>How each time slice did, with a lookahead.</summary>
    public IReadOnlyList<StageResult> Slices { get; internal init; } = [];

    /// <summary>How each phase did, with events. The result's own figures are the last one's.</summary>
    public IReadOnlyList<StageResult> Phases { get; internal init; } = [];

    /// <summary>Figures that the agents gave of their own accord. They are not audited.</summary>
    public IReadOnlyList<AgentReading> Readings { get; internal init; } = [];

    /// <summary>What the forecast's error cost, in a run with a lookahead that met the actual; otherwise null.</summary>
    public ForecastResult? Forecast { get; internal init; }

    /// <summary>
    /// The rounds after which the audit first passed. It is below <see cref="Rounds"/> when the audit did not end the run.
    /// </summary>
    public int? SettledAfterRounds { get; internal init; }

    /// <summary>
    /// Up to a thousand rounds, when <see cref="RunOptions.KeepTrace"/> was set. Of a longer run it keeps those with the extremes.
    /// </summary>
    public IReadOnlyList<TracePoint> Trace => Traced?.Points ?? [];

    /// <summary>The agents whose prices the trace holds.</summary>
    public IReadOnlyList<string> TracedAgents => [.. Traced?.Prices.Select(curve => curve.Name) ?? []];

    internal RunTrace? Traced { get; init; }

    internal IAgentTrace? AgentTrace { get; init; }

    /// <summary>The agents' links; null for a central solver.</summary>
    internal CommunicationGraph? Graph { get; init; }

    internal SolverOrigin Origin { get; init; } = SolverOrigin.Unknown;

    /// <summary>Whether the solver failed by never answering.</summary>
    internal bool HasHung { get; init; }

    /// <summary>Who made the schedule, in words.</summary>
    internal string Author => Origin.Outside?.Describe(Solver) ?? Solver;

    /// <summary>The document that <c>edp run --json</c> prints.</summary>
    public string ToJson() => _writer.ToJson(this);

    /// <summary>Writes the files of <c>edp run --out</c> into a folder, each whole or not at all.</summary>
    public void WriteTo(string folder) => _writer.WriteTo(this, folder);

    /// <summary>What all units give as reserve at a step.</summary>
    internal double GivenReserveMw(int step) => Units.Sum(unit => unit.ReserveMw?[step] ?? 0);
}

/// <summary>Puts results into their outer forms. A result is handed one, and so need know nothing of them.</summary>
internal interface IResultWriter
{
    string ToJson(RunResult result);

    void WriteTo(RunResult result, string folder);
}
