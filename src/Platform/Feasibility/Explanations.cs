using System.Globalization;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Feasibility;

/// <summary>Puts the reason for an infeasible problem into words, with a way out.</summary>
internal sealed class Explanations(Scenario scenario, Phase phase)
{
    public Infeasibility OfUnit(Unit unit, int step, double amount)
    {
        if (unit is Storage store)
        {
            var why = $"{store.Id} ends {amount:0.###} MWh short of its final stored energy of {store.FinalMwh:0.###} MWh, even charging flat out. Lower finalMwh, or raise chargeMw.";
            return At(step, "stored energy", amount / phase.Problem.StepHours / store.ChargeEfficiency, why) with { UnitId = unit.Id };
        }

        var (minMw, maxMw) = unit.LimitsMw(step);
        var miss = amount > 0 ? $"{amount:0.###} MW short of its minimum of {minMw:0.###} MW" : $"{-amount:0.###} MW over its maximum of {maxMw:0.###} MW";
        return At(step, "ramps", amount, $"the ramp limit of {unit.Id} leaves it {miss}. Change its initialMw, its limits or its ramps.") with { UnitId = unit.Id };
    }

    public Infeasibility OfLoop(List<string> lines, double overMw)
    {
        var why = $"whatever the units do, phase shifts drive at least {Amount(overMw)} MW too much through one line of a loop: {Spelling.List(lines)}. Lower the shift, or raise a RATE_A.";
        return At(0, "line", -overMw, why) with { Line = lines[0] };
    }

    public Infeasibility OfBalance(Miss miss, Cause cause, int? line)
    {
        var problem = phase.Problem;
        var balance = scenario.Balances[miss.Balance];
        var (minMw, maxMw) = FleetReach.LimitsMw(problem, miss.Balance, miss.Step);
        var demandMw = problem.DemandMw[miss.Balance * problem.Steps + miss.Step];
        var lineName = line is { } index && problem.Lines is GridLines lines ? lines.Describe(index) : null;
        var (limit, why) = cause switch
        {
            Cause.Capacity => ("capacity", $"the units' capacity is {maxMw:0.###} MW{Rest(demandMw - maxMw)}. Add capacity or lower demand"),
            Cause.MinimumOutput => ("minimum output", $"the units' minimum output, less all that can be stored, is {minMw:0.###} MW{Rest(minMw - demandMw)}. Lower some minMw or add storage"),
            Cause.Ramps => ("ramps", $"the units' ramp limits hold output {(miss.ShortMw > 0 ? "down" : "up")}, coming from earlier steps or heading for later limits. Raise some ramps, check initialMw or smooth demand"),
            Cause.StoredEnergy => ("stored energy", miss.ShortMw > 0
                ? "the stored energy runs out, or is needed to reach finalMwh. Add storage or capacity, or lower finalMwh"
                : "there is no room for more stored energy. Add storage, or lower some minMw"),
            _ => ("line", $"{lineName ?? "a line's limit"} is in the way. Raise its RATE_A, or run without line limits"),
        };
        var isIsland = !balance.IsPool && scenario.Balances.Count(other => !other.IsPool) > 1;
        var where = balance.IsPool ? $" in pool {balance.Id}" : isIsland ? $" on the {balance.Id}, which balances alone," : "";
        var text = $"supply{where} is {Amount(Math.Abs(miss.ShortMw))} MW {(miss.ShortMw > 0 ? "short of" : "over")} the demand of {demandMw:0.###} MW: "
            + $"{why}{(miss.ShortMw > 0 && scenario.OwnUnitCount == scenario.Problem.Units.Count ? "; or set 'unservedPrice' to schedule what can be served" : "")}.";
        return At(miss.Step, isIsland && cause <= Cause.MinimumOutput ? "island" : limit, miss.ShortMw, text) with { BalanceId = balance.Id, Line = lineName };

        string Rest(double explainedMw) => Math.Abs(miss.ShortMw) > explainedMw * 1.001 + 0.001 ? ", and ramps, lines or stored energy add to the miss" : "";
    }

    private static string Amount(double mw) => mw.ToString(mw < 0.01 ? "G2" : "0.###", CultureInfo.InvariantCulture);

    private Infeasibility At(int step, string limit, double shortMw, string why)
    {
        // The solver's last digits are noise.
        shortMw = Figures.Rounded(shortMw, 7);
        step += phase.FirstStep;
        return new(step + 1, scenario.Horizon.LocalTime(step), limit, Math.Max(0, shortMw), Math.Max(0, -shortMw), $"No schedule exists. At {scenario.Horizon.Describe(step)}, {why}");
    }
}
