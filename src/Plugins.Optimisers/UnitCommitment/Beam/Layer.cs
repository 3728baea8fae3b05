namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>The best partial plans up to one step: one for each state of the fleet, and no more than the beam is wide.</summary>
internal sealed class Layer(int step, StepRegret stepRegret, int width, double mostRegret)
{
    private readonly Dictionary<long, PartialPlan> _plans = [];

    public int Step => step;

    public StepRegret StepRegret => stepRegret;

    /// <summary>One with this much regret is of no use.</summary>
    public double MostRegret { get; private set; } = mostRegret;

    /// <summary>Whether it has had to drop some for want of room.</summary>
    public bool WasCut { get; private set; }

    public bool Wants(long key, double regret) =>
        regret < MostRegret && !(_plans.TryGetValue(key, out var known) && known.Regret <= regret);

    public void Add(long key, PartialPlan plan)
    {
        _plans[key] = plan;

        // Half go at once, so that sorting is rare.
        if (_plans.Count >= 2 * width)
        {
            Cut();
        }
    }

    /// <summary>By rising regret.</summary>
    public PartialPlan[] Best()
    {
        Cut();
        return [.. _plans.Values.OrderBy(plan => plan.Regret)];
    }

    private void Cut()
    {
        if (_plans.Count <= width)
        {
            return;
        }

        var dropped = _plans.OrderBy(entry => entry.Value.Regret).Skip(width).ToList();
        dropped.ForEach(entry => _plans.Remove(entry.Key));
        MostRegret = dropped[0].Value.Regret;
        WasCut = true;
    }
}
