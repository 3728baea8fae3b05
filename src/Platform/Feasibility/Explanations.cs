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

    public Infeasibility OfBalance(Miss miss, Cause cause, int? line)
    {
        var problem = phase.Problem;
        var balance = scenario.Balances[miss.Balance];
        var (minMw, maxMw) = FleetReach.LimitsMw(problem, miss.Balance, miss.Step);
        var lineName = line is { } index && problem.Lines is GridLines lines ? lines.Describe(index) : null;
        var (limit, why) = cause switch
        {
            Cause.Capacity => ("capacity", $"the units' capacity is {maxMw:0.###} MW. Add capacity or lower demand"),
            Cause.MinimumOutput => ("minimum output", $"the units' minimum output, less all that can be stored, is {minMw:0.###} MW. Lower some minMw or add storage"),
            Cause.Ramps => ("ramps", $"the units' ramp limits do not let output {(miss.ShortMw > 0 ? "rise" : "fall")} that fast. Raise some ramps, check initialMw or smooth demand"),
            Cause.StoredEnergy => ("stored energy", miss.ShortMw > 0
                ? "the stored energy runs out, or is needed to reach finalMwh. Add storage or capacity, or lower finalMwh"
                : "there is no room for more stored energy. Add storage, or lower some minMw"),
            _ => ("line", $"{lineName ?? "a line's limit"} is in the way. Raise its RATE_A, or run without line limits"),
        };
        var isIsland = !balance.IsPool && scenario.Balances.Count(other => !other.IsPool) > 1;
        var where = balance.IsPool ? $" in pool {balance.Id}" : isIsland ? $" on the {balance.Id}, which balances alone," : "";
        var text = $"supply{where} is {Math.Abs(miss.ShortMw):0.###} MW {(miss.ShortMw > 0 ? "short of" : "over")} the demand of {problem.DemandMw[miss.Balance * problem.Steps + miss.Step]:0.###} MW: "
            + $"{why}{(miss.ShortMw > 0 ? "; or set 'unservedPrice' to schedule what can be served" : "")}.";
        return At(miss.Step, isIsland && cause <= Cause.MinimumOutput ? "island" : limit, miss.ShortMw, text) with { BalanceId = balance.Id, Line = lineName };
    }

    private Infeasibility At(int step, string limit, double shortMw, string why)
    {
        // The solver's last digits are noise.
        shortMw = double.Parse(shortMw.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        step += phase.FirstStep;
        return new(step + 1, scenario.Horizon.LocalTime(step), limit, Math.Max(0, shortMw), Math.Max(0, -shortMw), $"No schedule exists. At {scenario.Horizon.Describe(step)}, {why}");
    }
}
