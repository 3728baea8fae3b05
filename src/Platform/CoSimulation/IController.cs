using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>Whatever gives the units their setpoints: agents, or a control centre.</summary>
internal interface IController : IDisposable
{
    /// <summary>By unit. More may follow.</summary>
    ReadOnlySpan<double> SetpointMw { get; }

    /// <summary>The messages since the clock started.</summary>
    MessageCounts Traffic { get; }

    /// <summary>The rounds before it did.</summary>
    int SettlingRounds { get; }

    /// <summary>What the user should know of how it fared.</summary>
    IEnumerable<string> Warnings { get; }

    /// <summary>Solves a problem before the clock starts, going on from the last. False when it does not pass the audit.</summary>
    bool Settle(Phase instant);

    /// <summary>Takes a disturbance, which the state has taken already.</summary>
    void Strike(Disturbance disturbance);

    /// <summary>One round, on the plant as it stands.</summary>
    void Step(int round, double seconds, PlantDriver plant);

    /// <summary>The price that a unit is steered by; NaN when there is none.</summary>
    double PriceOf(int unit);
}
