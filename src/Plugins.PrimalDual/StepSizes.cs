namespace EdpPlatform.Plugins.PrimalDual;

/// <summary>
/// An agent's step sizes: κ for each link and τ for itself. Those that the user left open adapt. When neighbours' prices differ by
/// more than they move, links should pull harder; when they drift together, the links are only holding them back.
/// </summary>
internal sealed class StepSizes
{
    /// <summary>How near its bound an automatic τ is.</summary>
    private const double ShareOfBound = 0.99;

    private const double BalancedRatio = 1.5;
    private const double Gain = 0.1;
    private const double FadeAdaptations = 100;

    /// <summary>An adapted κ stays within e to this power of where it began.</summary>
    private const double WidestScale = 7;

    private readonly double?[] _givenKappas;
    private readonly double? _givenTau;
    private readonly double _firstKappa;
    private double _responseBound;
    private double _meanAgeRounds;
    private int _adaptations;

    public StepSizes(AgentContext context)
    {
        _givenKappas = [.. context.Neighbours.Select(neighbour => context.Parameters.NumberOrAuto("kappa", neighbour))];
        _givenTau = context.Parameters.NumberOrAuto("tau");
        IsImplicit = _givenTau is null && context.Parameters.Choice("step") == "implicit";
        var settlingRounds = Math.Sqrt(1 + context.Hints.MixingRounds);
        _firstKappa = context.Hints.TypicalResponse * settlingRounds / Math.Max(1, context.Hints.LargestDegree);
        Kappas = new double[_givenKappas.Length];
        RoundsPerAdaptation = 2 * (int)Math.Ceiling(context.Hints.LinksAreReliable ? settlingRounds : 1 + context.Hints.MixingRounds / 2);
    }

    public int RoundsPerAdaptation { get; }

    public bool IsImplicit { get; }

    public double[] Kappas { get; }

    public double Tau { get; private set; }

    /// <summary>The logarithm of the factor by which this agent has scaled its open κ. Neighbours average theirs, so both ends agree.</summary>
    public double Scale { get; private set; }

    /// <summary>Takes on a unit, and holds a given τ to Theorem 1's bound for it.</summary>
    public void Suit(Unit unit)
    {
        (_responseBound, _adaptations) = (1 / (Math.Sqrt(2) * unit.LeastCurvature()), 0);
        var bound = Update();
        if (_givenTau >= bound)
        {
            throw new SolverRefusedException($"tau {_givenTau:G6} of agent {unit.Id} is not below Theorem 1's bound of {bound:G6}. Lower tau.{unit.Id}, or its links' kappa.");
        }
    }

    // The gain's sum is finite, so the steps settle, and the proof for fixed ones takes over.
    public void Adapt(double disagreement, double movePerRound, double ageRounds, double meanScale)
    {
        var fade = 1 / (1 + _adaptations++ / FadeAdaptations);

        // Even neighbours in perfect step seem to differ by what they have moved since they were last heard.
        _meanAgeRounds += (ageRounds - _meanAgeRounds) / Math.Min(_adaptations, 16);
        var imbalance = Math.Log(Math.Max(disagreement, 1e-300) / Math.Max(movePerRound * (BalancedRatio + 2 * Math.Max(0, _meanAgeRounds - 1)), 1e-300));

        // A given τ was checked against the first κ, and a larger one would break its bound.
        Scale = Math.Clamp(meanScale + Gain * fade * Math.Sqrt(fade) * Math.Clamp(imbalance, -1, 1), -WidestScale, _givenTau is null ? WidestScale : 0);
        Update();
    }

    private double Update()
    {
        double openKappa = _firstKappa * Math.Exp(Scale), pull = 0;
        for (var link = 0; link < Kappas.Length; link++)
        {
            pull += Kappas[link] = _givenKappas[link] ?? openKappa;
        }

        // An agent with no links is held back by its own first κ, so that its step stays finite.
        var bound = 1 / ((IsImplicit ? 0 : _responseBound) + pull); // Theorem 1
        Tau = _givenTau ?? ShareOfBound * (double.IsFinite(bound) ? bound : 1 / openKappa);
        return bound;
    }
}
