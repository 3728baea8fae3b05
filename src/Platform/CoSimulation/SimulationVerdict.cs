using EdpPlatform.Platform.Scenarios;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>Says whether a simulation held the frequency and, if not, why.</summary>
internal sealed class SimulationVerdict(Scenario scenario, SimulationSpec spec, ClockLoop loop, SystemState state, bool hasSolver)
{
    public (RunStatus Status, string Message) Judge(FrequencyResult frequency)
    {
        var range = $"between {frequency.MinHz:0.000} and {frequency.MaxHz:0.000} Hz";
        var stoppedEarly = !loop.IsComplete && !loop.Watches.Any(watch => watch.HasCollapsed);
        var interruption = stoppedEarly ? $"Interrupted after {Seconds(loop.Seconds)} of {Seconds(spec.Seconds)}. " : "";
        if (Breach() is { } breach)
        {
            return (RunStatus.Lost, $"{interruption}{breach} {Cause(loop.Shortfall.Worst, isAtEnd: false)}");
        }

        if (stoppedEarly)
        {
            return (RunStatus.NotConverged, $"{interruption}Until then the frequency stayed {range}.");
        }

        if (frequency.SettledAfterSeconds is not { } settledSeconds)
        {
            var island = WorstIsland();
            return (
                RunStatus.Lost,
                $"{Subject(island)} ends at {frequency.FinalHz:0.000} Hz, which is not within {spec.BandHz} Hz of {spec.NominalHz}. "
                + Cause(loop.Shortfall.Latest, isAtEnd: true));
        }

        var start = loop.LastDisturbanceSeconds > 0 ? "the last disturbance" : "the start";
        return (RunStatus.Held, settledSeconds > 0
            ? $"The frequency stayed {range}, and was back within {spec.BandHz} Hz {Seconds(settledSeconds)} after {start}."
            : $"The frequency stayed {range}, and within {spec.BandHz} Hz from {start} on.");
    }

    private static string Seconds(double? seconds) => $"{Figures.Seconds(seconds)} s";

    private int WorstIsland() => loop.Watches.Index().MaxBy(watch => watch.Item.DeviationHz).Index;

    private string Subject(int island) => state.IslandCount > 1 ? $"The frequency of the {scenario.Balances[island].Id}" : "The frequency";

    private string? Breach()
    {
        if (loop.Watches[WorstIsland()] is { HasCollapsed: true } collapsed)
        {
            return collapsed.Hz == 0
                ? $"{Subject(WorstIsland())} was gone at {Seconds(loop.Seconds)}, when no machine with inertia was online, and the run ended."
                : $"{Subject(WorstIsland())} ran away to {collapsed.Hz:0.#} Hz by {Seconds(loop.Seconds)}, and the run ended.";
        }

        var breaches = loop.Watches.Index().Where(watch => watch.Item.LeftLimitSeconds is not null).ToList();
        if (breaches.Count == 0)
        {
            return null;
        }

        var (island, first) = breaches.MinBy(watch => watch.Item.LeftLimitSeconds);
        var (lowest, highest) = first.Extremes;
        var farthest = spec.NominalHz - lowest.Hz > highest.Hz - spec.NominalHz ? lowest : highest;
        return $"{Subject(island)} left its limit of {spec.LimitHz} Hz at {Seconds(first.LeftLimitSeconds)}, "
            + $"and reached {farthest.Hz:0.000} Hz at {Seconds(farthest.Seconds)}.";
    }

    private string Cause(Shortfall? shortfall, bool isAtEnd)
    {
        if (shortfall is var (seconds, island, neededMw, nearestMw))
        {
            var when = isAtEnd ? "at the end" : $"at {Seconds(seconds)}";
            var where = state.IslandCount > 1 ? $" on the {scenario.Balances[island].Id}" : "";
            var difference = $"{Figures.Amount(Math.Abs(neededMw - nearestMw))} MW";
            var online = $"online is {Figures.Mw(nearestMw)} MW, for a load of {Figures.Mw(neededMw)} MW";
            return neededMw > nearestMw
                ? $"The fleet is {difference} short: {when}{where}, the capacity {online}. Add capacity, or lower the load."
                : $"The fleet is {difference} over: {when}{where}, the minimum output {online}. Lower some minMw, or let units be off.";
        }

        if (loop.Watches[WorstIsland()].Hz == 0)
        {
            return "Give some other unit 'dynamics'.";
        }

        if (!hasSolver)
        {
            return "Governors alone only limit an error, and it takes a solver to remove it.";
        }

        var setpointsMw = Figures.Mw(state.Commands.Sum(command => command.SetpointMw));
        var loadMw = Figures.Mw(state.Inputs.Loads.Sum(load => load.LoadMw + load.LossesMw));
        var ofRates = state.HasRateLimits ? " Some 'setpointMwPerSecond' may be too low." : "";
        return isAtEnd
            ? $"The fleet has room, and its setpoints add up to {setpointsMw} MW for a load of {loadMw} MW. "
                + $"Try more --seconds, or a faster network.{ofRates}"
            : "The fleet had room, but did not answer in time. "
                + $"Check the inertia, the governors' headroom, and the network's latency.{ofRates}";
    }
}
