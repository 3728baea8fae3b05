using System.Collections.Immutable;

namespace EdpPlatform.Sdk;

/// <summary>
/// One unit's part of a distributed algorithm. The host calls <see cref="Step"/> once a round, watches the schedule and prices,
/// and stops the run when its own audit passes. An agent may say that it is done, but only the audit declares success.
/// </summary>
public interface IAgent
{
    /// <summary>Its unit's output at each step, as it stands; for storage, discharge less charge.</summary>
    ReadOnlySpan<double> ScheduleMw { get; }

    /// <summary>Its estimate of each row's price, in money per MWh. The audit takes the mean over the agents.</summary>
    ReadOnlySpan<double> Prices { get; }

    /// <summary>The line multipliers that it knows of. The audit takes those of the first agent that has any.</summary>
    /// <remarks>
    /// The agent of a bus names each line by its place in <see cref="GridBus.Branches"/>, with a positive price where the flow out of
    /// its bus is held back. The audit takes the mean of a line's two ends.
    /// </remarks>
    IReadOnlyList<LinePrice> LinePrices => [];

    /// <summary>If its unit may be off, whether it is on at each step, laid out as <see cref="ScheduleMw"/>.</summary>
    ReadOnlySpan<bool> On => [];

    /// <summary>
    /// When reserve is needed, its estimate of each step's price for it. The audit takes the mean of those that have one.
    /// </summary>
    ReadOnlySpan<double> ReservePrices => [];

    /// <summary>
    /// Figures of its own for the result and the trace, such as an estimate of a shortfall. They do not affect the verdict.
    /// </summary>
    IReadOnlyDictionary<string, double> Readings => System.Collections.ObjectModel.ReadOnlyDictionary<string, double>.Empty;

    /// <summary>
    /// Whether it has decided that the run may end. The host asks only when <see cref="AgentContext.StopsItself"/> is set, and goes
    /// on stepping it until all say so.
    /// </summary>
    bool IsDone => false;

    /// <summary>One round: read the inbox, update, and write the outbox.</summary>
    void Step(IMailbox mail);

    /// <summary>
    /// Its unit or its share of demand changed between two rounds, and it carries on from where it is.
    /// A solver that claims <see cref="Capabilities.LiveChanges"/> must implement this.
    /// </summary>
    void Change(Unit unit, ImmutableArray<double> demandShareMw) =>
        throw new NotSupportedException(
            $"The solver claims {nameof(Capabilities.LiveChanges)}, but its agent does not implement {nameof(Change)}.");

    /// <summary>
    /// In a simulation, the host calls this before each <see cref="Step"/> once the clock runs, and reuses the measurement. By default
    /// it is a <see cref="Change"/>. Implement it if that restarts anything, or is too slow for every round.
    /// </summary>
    void Measure(Measurement measurement) => Change(measurement.Unit, measurement.DemandShareMw);
}
