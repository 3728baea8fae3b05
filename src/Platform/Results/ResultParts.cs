namespace EdpPlatform.Platform;

/// <summary>One unit's schedule.</summary>
/// <param name="Id">The unit.</param>
/// <param name="Mw">Its output at each step; negative when it charges or consumes.</param>
public sealed record UnitSchedule(string Id, IReadOnlyList<double> Mw)
{
    /// <summary>Whether it is on at each step; null for a unit that cannot be off.</summary>
    public IReadOnlyList<bool>? On { get; init; }

    /// <summary>The reserve that it gives at each step; null for a store, and on a day with neither reserve nor commitment.</summary>
    public IReadOnlyList<double>? ReserveMw { get; init; }

    /// <summary>A store's charge at each step; null for other units.</summary>
    public IReadOnlyList<double>? ChargeMw { get; init; }

    /// <summary>A store's discharge at each step.</summary>
    public IReadOnlyList<double>? DischargeMw { get; init; }

    /// <summary>A store's energy at each step's end.</summary>
    public IReadOnlyList<double>? EnergyMwh { get; init; }
}

/// <summary>Traffic on the simulated network.</summary>
/// <param name="Sent">Messages put on a link that was up.</param>
/// <param name="Dropped">Those of them that were lost.</param>
/// <param name="Bytes">Their content, at eight bytes a number unless they travel in fewer bits.</param>
public sealed record MessageCounts(long Sent, long Dropped, long Bytes)
{
    internal static MessageCounts None { get; } = new(0, 0, 0);

    internal MessageCounts Plus(MessageCounts other) => new(Sent + other.Sent, Dropped + other.Dropped, Bytes + other.Bytes);

    internal MessageCounts Minus(MessageCounts other) => new(Sent - other.Sent, Dropped - other.Dropped, Bytes - other.Bytes);
}

/// <summary>One island or pool.</summary>
/// <param name="Id">Its name.</param>
/// <param name="DemandMw">Its demand at each step.</param>
/// <param name="Prices">Its price at each step; under line limits, that of its reference bus.</param>
public sealed record BalanceResult(string Id, IReadOnlyList<double> DemandMw, IReadOnlyList<double> Prices);

/// <summary>One branch's flows.</summary>
/// <param name="Branch">The branch.</param>
/// <param name="FlowMw">Its flow at each step, positive from its first bus.</param>
/// <param name="Prices">What one more MW of its limit would save at each step; null unless the limit is enforced and binds.</param>
public sealed record LineResult(Branch Branch, IReadOnlyList<double> FlowMw, IReadOnlyList<double>? Prices);

/// <summary>One bus's prices.</summary>
/// <param name="Bus">Its number.</param>
/// <param name="Prices">What one more MWh of demand there would cost at each step.</param>
public sealed record BusPrices(int Bus, IReadOnlyList<double> Prices);

/// <summary>How one of a scenario's <c>limits</c> fared. One that spans the horizon has one value and one price.</summary>
/// <param name="Id">Its name.</param>
/// <param name="SpansHorizon">Whether it bounds a total.</param>
/// <param name="Values">Its weighted sum: of MW at each step, or of MWh in all.</param>
/// <param name="Prices">What raising its bounds by one would save, for each hour of a step. So it is negative where the least binds.</param>
/// <param name="PenaltyCost">The part of the total cost that is for breaking it.</param>
public sealed record LimitResult(string Id, bool SpansHorizon, IReadOnlyList<double> Values, IReadOnlyList<double> Prices, double PenaltyCost);

/// <summary>Why no schedule exists.</summary>
/// <param name="Step">The first step that fails, counting from 1.</param>
/// <param name="Time">Its local start, when the horizon has a date.</param>
/// <param name="Limit">What is in the way: capacity, minimum output, ramps, stored energy, line, island, reserve, commitment or limit.</param>
/// <param name="ShortMw">The least by which supply falls short there, once all earlier steps are met.</param>
/// <param name="OverMw">Or the least by which it exceeds demand.</param>
/// <param name="Explanation">All of this in words, with a way out.</param>
public sealed record Infeasibility(int Step, string? Time, string Limit, double ShortMw, double OverMw, string Explanation)
{
    /// <summary>The unit whose own limits contradict each other, if that is the cause.</summary>
    public string? UnitId { get; init; }

    /// <summary>The system, island or pool that fails.</summary>
    public string? BalanceId { get; init; }

    /// <summary>The line in the way.</summary>
    public string? Line { get; init; }

    /// <summary>The one of the scenario's <c>limits</c> that cannot be met. The shortfall or excess is then its own.</summary>
    public string? LimitId { get; init; }

    /// <summary>The first failure of each other island or pool that has no schedule.</summary>
    public IReadOnlyList<Infeasibility> Others { get; init; } = [];

    /// <summary>The index of the balance that fails, or of the one that the unit or line is in.</summary>
    internal int Balance { get; init; }

    /// <summary>Whether some unit has no schedule of its own, at this step or a later one.</summary>
    internal bool HasStuckUnit { get; init; }
}

/// <summary>The range over the agents of one figure that they report.</summary>
/// <param name="Name">The figure.</param>
/// <param name="Min">The lowest.</param>
/// <param name="Mean">The mean.</param>
/// <param name="Max">The highest.</param>
public sealed record AgentReading(string Name, double Min, double Mean, double Max);

/// <summary>The audit's view of one round.</summary>
/// <param name="Round">The rounds done.</param>
/// <param name="ImbalanceMw">The worst step's mismatch.</param>
/// <param name="Cost">The cost of the schedule as it stood.</param>
/// <param name="LowerBound">The bound at the prices as they stood.</param>
/// <param name="Gap">Their relative distance.</param>
/// <param name="LowestPrice">The lowest of the agents' prices for the step of peak demand.</param>
/// <param name="HighestPrice">The highest of them.</param>
public sealed record TracePoint(
    int Round,
    double ImbalanceMw,
    double Cost,
    double LowerBound,
    double Gap,
    double LowestPrice,
    double HighestPrice)
{
    /// <summary>That step's price for each of <see cref="RunResult.TracedAgents"/>; NaN for one that has left.</summary>
    public IReadOnlyList<double> AgentPrices { get; init; } = [];

    /// <summary>That step's supply less its demand.</summary>
    public double MismatchMw { get; init; }

    /// <summary>The traffic up to and including this round.</summary>
    public MessageCounts Messages { get; init; } = MessageCounts.None;
}

/// <summary>What it cost to plan on a forecast.</summary>
/// <param name="DemandMw">Each step's demand as it was forecast.</param>
/// <param name="PerfectForecastCost">
/// The cost of the same lookahead with a forecast that comes true, by the reference solver; null if that has no schedule.
/// </param>
/// <param name="ErrorCost">The run's cost less that one. A lucky error makes it negative.</param>
/// <param name="ShortSightCost">That one less the lower bound, which is the cost with hindsight.</param>
public sealed record ForecastResult(IReadOnlyList<double> DemandMw, double? PerfectForecastCost, double? ErrorCost, double? ShortSightCost);

/// <summary>One time slice or one phase between events, audited against its own problem.</summary>
public sealed record StageResult
{
    internal StageResult()
    {
    }

    /// <summary>The event's name, or the slice's first step.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its first step, counting from 1.</summary>
    public int FirstStep { get; internal init; }

    /// <summary>The rounds of the run that came before it.</summary>
    public int StartRound { get; internal init; }

    /// <summary>Its own rounds.</summary>
    public int Rounds { get; internal init; }

    /// <summary>Its rounds until it first passed; null if it never did.</summary>
    public int? SettledAfterRounds { get; internal init; }

    /// <summary>How it ended.</summary>
    public RunStatus Status { get; internal init; }

    /// <summary>Why.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>The cost of its whole problem.</summary>
    public double? TotalCost { get; internal init; }

    /// <summary>Its proven gap.</summary>
    public double? Gap { get; internal init; }

    /// <summary>Its worst step's mismatch.</summary>
    public double? MaxImbalanceMw { get; internal init; }

    /// <summary>Why it has no schedule, when it has none.</summary>
    public Infeasibility? Infeasibility { get; internal init; }

    /// <summary>What the agents reported at its end.</summary>
    public IReadOnlyList<AgentReading> Readings { get; internal init; } = [];
}
