using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.Feasibility;

/// <summary>Solves a problem of the host's own making to a tolerance, and audits the answer. Null when no solver can.</summary>
internal delegate AuditedSolution? ReferenceSolver(Phase phase, double tolerance);

/// <summary>Says whether a scenario's problems have a schedule and, if not, names every island and pool that has none.</summary>
internal sealed class Diagnosis(Scenario scenario, ReferenceSolver reference)
{
    /// <summary>The solver that it puts its questions to.</summary>
    public ReferenceSolver Reference => reference;

    /// <summary>Null when it is feasible or, unless <paramref name="thorough"/>, when no sum of limits shows otherwise.</summary>
    public Infeasibility? Of(Phase phase, double tolerance, bool thorough)
    {
        var allowance = new Allowance(tolerance, Auditor.PeakDemandMw(phase.Problem));

        // What fails without the further rows has a plainer cause.
        var plain = OfUnits(phase.WithRows(phase.Lines, furtherRows: []), allowance, thorough);
        return plain ?? (thorough ? new ElasticCheck(scenario, phase, allowance, reference).Run() : null);
    }

    private Infeasibility? OfUnits(Phase phase, Allowance allowance, bool thorough)
    {
        if (phase.Problem is { HasCommitment: false, ReserveMw.IsEmpty: true })
        {
            return OfDispatch(phase, allowance, thorough);
        }

        // So has what fails even when units may run at any level and hold no reserve.
        var check = new CommitmentCheck(scenario, phase, allowance, reference);
        return check.Run(OfDispatch(check.Relaxed(), allowance, thorough), thorough);
    }

    private Infeasibility? OfDispatch(Phase phase, Allowance allowance, bool thorough)
    {
        if (new FeasibilityCheck(scenario, phase, allowance, reference).Run(thorough) is not { } first)
        {
            return null;
        }

        var others = Enumerable.Range(0, scenario.Balances.Count)
            .Where(balance => balance != first.Balance)
            .Select(Alone)
            .OfType<Infeasibility>()
            .OrderBy(other => other.Step)
            .ToList();
        if (others.Count == 0)
        {
            return first;
        }

        // A cause is found by what cures the whole problem, and nothing did while the others failed too.
        first = (Alone(first.Balance) ?? first) with { HasStuckUnit = first.HasStuckUnit };
        return new Explanations(scenario, phase).Together(first, others);

        // No unit and no line serves two balances, so each fails or not on its own.
        Infeasibility? Alone(int balance) =>
            new FeasibilityCheck(scenario, Windows.OneBalance(phase, balance), allowance, reference).Run(thorough: true);
    }
}

/// <summary>The imbalance that the audit lets through.</summary>
internal readonly record struct Allowance(double Tolerance, double PeakDemandMw)
{
    public double Mw => Tolerance * PeakDemandMw;
}
