using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Feasibility;

/// <summary>Puts the reason for an infeasible problem into words, with a way out.</summary>
internal sealed class Explanations(Scenario scenario, Phase phase)
{
    private const string Opening = "No schedule exists. ";

    /// <summary>Further islands and pools that fail are only named, so that the message stays readable.</summary>
    private const int MostOthersInFull = 4;

    /// <summary>The solver's digits beyond these are noise.</summary>
    private const int SoundDigits = 7;

    /// <summary>A miss that the units' limits explain to this share, and this many MW, has no other cause worth naming.</summary>
    private const double Unexplained = 0.001;

    private readonly DispatchProblem _problem = phase.Problem;

    private string CommitAdvice => scenario.Grid is null || scenario.Problem.HasCommitment ? "" : ", or let units be off with --commit";

    private bool HasIslands => scenario.Balances.Count(balance => !balance.IsPool) > 1;

    /// <param name="unit">A unit whose own limits clash.</param>
    /// <param name="step">The step at which they do.</param>
    /// <param name="amount">The MW, or for a store the MWh, by which it falls short; negative when it stays over.</param>
    public Infeasibility OfUnit(Unit unit, int step, double amount)
    {
        var balance = InScenario(unit.Balance);
        if (unit is Storage store)
        {
            var lack = $"{store.Id}{Where(balance)} ends {amount:0.###} MWh short of its final stored energy of "
                + $"{store.FinalMwh:0.###} MWh, even charging flat out. Lower finalMwh, or raise chargeMw.";
            var shortMw = amount / _problem.StepHours / store.ChargeEfficiency;
            return At(step, balance, "stored energy", shortMw, lack) with { UnitId = unit.Id };
        }

        var (minMw, maxMw) = unit.LimitsMw(step);
        var miss = amount > 0
            ? $"{amount:0.###} MW short of its minimum of {minMw:0.###} MW"
            : $"{-amount:0.###} MW over its maximum of {maxMw:0.###} MW";
        var why = $"the ramp limit of {unit.Id}{Where(balance)} leaves it {miss}. Change its initialMw, its limits or its ramps.";
        return At(step, balance, "ramps", amount, why) with { UnitId = unit.Id };
    }

    public Infeasibility OfLoop(GridLines lines, List<int> loop, double overMw)
    {
        var names = loop.Order().Select(lines.Describe).ToList();
        var why = $"whatever the units do, phase shifts drive at least {Figures.Amount(overMw)} MW too much through one line of a loop: "
            + $"{Spelling.List(names)}. Lower the shift, or raise a RATE_A.";
        return At(0, lines.BalanceOfBranch(lines.Branches[loop[0]]), "line", -overMw, why) with { Line = names[0] };
    }

    public Infeasibility OfBalance(Miss miss, Cause cause, int? line)
    {
        var balance = InScenario(miss.Balance);
        var lineName = line is { } index && phase.Lines is { } lines ? lines.Describe(index) : null;
        var isShort = miss.ShortMw > 0;
        var hasUnservedPrice = scenario.OwnUnitCount < scenario.Problem.Units.Count;
        var lastResort = isShort && !hasUnservedPrice ? "; or set 'unservedPrice' to schedule what can be served" : "";
        var why = $"supply{Where(balance)} is {Figures.Amount(Math.Abs(miss.ShortMw))} MW {(isShort ? "short of" : "over")} "
            + $"the demand of {DemandMw(miss):0.###} MW: {Reason(miss, cause, lineName)}{lastResort}.";
        var isIsland = HasIslands && !scenario.Balances[balance].IsPool;
        return At(miss.Step, balance, LimitName(cause, isIsland), miss.ShortMw, why) with
        {
            BalanceId = scenario.Balances[balance].Id,
            Line = lineName,
        };
    }

    /// <summary>The first failure, with those of other islands and pools.</summary>
    public Infeasibility Together(Infeasibility first, List<Infeasibility> others)
    {
        var named = others.ConvertAll(other => other with { BalanceId = scenario.Balances[other.Balance].Id });
        var sentences = named.Take(MostOthersInFull).Select(other => $"Also: {other.Explanation[Opening.Length..]}").ToList();
        if (named.Count > MostOthersInFull)
        {
            var rest = named.Skip(MostOthersInFull).Select(other => $"{Name(other.Balance)} at step {other.Step}");
            sentences.Add($"These fail too: {string.Join(", ", rest)}.");
        }

        return first with { Others = named, Explanation = $"{first.Explanation} {string.Join(' ', sentences)}" };
    }

    public Infeasibility At(int ownStep, int balance, string limit, double shortMw, string why)
    {
        var step = phase.FirstStep + ownStep;
        var roundedMw = Figures.Rounded(shortMw, SoundDigits);
        var explanation = $"{Opening}At {scenario.Horizon.Describe(step)}, {why}";
        return new Infeasibility(
            step + 1,
            scenario.Horizon.LocalTime(step),
            limit,
            Math.Max(0, roundedMw),
            Math.Max(0, -roundedMw),
            explanation)
        {
            Balance = balance,
        };
    }

    private static string LimitName(Cause cause, bool isIsland) => cause switch
    {
        Cause.Capacity or Cause.MinimumOutput when isIsland => "island",
        Cause.Capacity => "capacity",
        Cause.MinimumOutput => "minimum output",
        Cause.Ramps => "ramps",
        Cause.StoredEnergy => "stored energy",
        _ => "line",
    };

    private string Reason(Miss miss, Cause cause, string? lineName)
    {
        var (minMw, maxMw) = FleetReach.LimitsMw(_problem, miss.Balance, miss.Step);
        var isShort = miss.ShortMw > 0;
        return cause switch
        {
            Cause.Capacity => $"the units' capacity is {maxMw:0.###} MW{Rest(DemandMw(miss) - maxMw)}. Add capacity or lower demand",
            Cause.MinimumOutput => "the units' minimum output, less all that can be stored, "
                + $"is {minMw:0.###} MW{Rest(minMw - DemandMw(miss))}. Lower some minMw or add storage{CommitAdvice}",
            Cause.Ramps => $"the units' ramp limits hold output {(isShort ? "down" : "up")}, "
                + "coming from earlier steps or heading for later limits. Raise some ramps, check initialMw or smooth demand",
            Cause.StoredEnergy when isShort =>
                "the stored energy runs out, or is needed to reach finalMwh. Add storage or capacity, or lower finalMwh",
            Cause.StoredEnergy => "there is no room for more stored energy. Add storage, or lower some minMw",
            _ => $"{lineName ?? "a line's limit"} is in the way. Raise its RATE_A, or run without line limits",
        };

        string Rest(double explainedMw) =>
            Math.Abs(miss.ShortMw) - explainedMw > Unexplained * (1 + explainedMw)
                ? ", and ramps, lines or stored energy add to the miss"
                : "";
    }

    private double DemandMw(Miss miss) => _problem.DemandMw[miss.Balance * _problem.Steps + miss.Step];

    private int InScenario(int balance) => phase.OnlyBalance ?? balance;

    private string Name(int balance) =>
        scenario.Balances[balance] is { IsPool: true } pool ? $"pool {pool.Id}" : $"the {scenario.Balances[balance].Id}";

    private string Where(int balance)
    {
        if (scenario.Balances[balance].IsPool)
        {
            return $" in {Name(balance)}";
        }

        if (HasIslands)
        {
            return $" on {Name(balance)}, which balances alone,";
        }

        return scenario.Balances.Count > 1 ? $" in {Name(balance)}" : "";
    }
}
