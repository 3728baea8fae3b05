namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>A commitment of a fleet up to a step.</summary>
/// <param name="before">The same up to the step before; null before the first.</param>
/// <param name="histories">By unit that may be off.</param>
/// <param name="states">By unit.</param>
/// <param name="regret">About how far above the bound a plan lies at least that begins so.</param>
internal sealed class PartialPlan(PartialPlan? before, History[] histories, UnitState[] states, double regret)
{
    public PartialPlan? Before => before;

    public History[] Histories => histories;

    public UnitState[] States => states;

    public double Regret => regret;
}
