using EdpPlatform.Platform.Output;

namespace EdpPlatform.Studies.Snapshots;

/// <summary>Lists how a result differs from its reference by more than rounding and the last round can explain.</summary>
/// <param name="within">The share of the cost, and of peak demand, by which cost and outputs may differ.</param>
internal sealed class SnapshotComparer(double within)
{
    /// <summary>Ten times the audit's default tolerance, since two runs that pass may each be off by that.</summary>
    public const double DefaultWithin = 1e-5;

    /// <summary>The audit bounds the cost, and pins prices less tightly, so they get this much more room.</summary>
    private const double PriceLeniency = 10;

    /// <summary>Prices that are all near zero are compared as if the largest were this.</summary>
    private const double LeastPriceScale = 1e-3;

    /// <summary>Last digits differ between processors, and can move the round in which the audit first passes.</summary>
    private const double RoundsShare = 0.2;
    private const int RoundsSlack = 2;

    /// <summary>
    /// A simulation starts wherever the audit first passed, so its figures get this much more room: by default 1% of each, and of the
    /// frequency's swing.
    /// </summary>
    private const double SimulationLeniency = 1_000;

    /// <summary>A frequency that grazes the band's edge settles a swing earlier or later for the least reason.</summary>
    private const double SettlingShare = 0.2;
    private const double SettlingSlackSeconds = 1;

    /// <summary>From the worst to the best that a search for a commitment can end in.</summary>
    private static readonly string[] SearchEndings =
        [RunStatus.NotConverged.Name(), RunStatus.Approximate.Name(), RunStatus.Converged.Name()];

    /// <summary>Holds a commitment to its reference like any other result.</summary>
    public bool IsStrict { get; init; }

    public SnapshotDifferences Compare(Snapshot stored, Snapshot now)
    {
        // Rounding sends a search another way on another processor, and a later release may search better.
        var isOfSearch = !IsStrict && (stored.ChoseCommitment || now.ChoseCommitment);
        List<string> status = stored.Status == now.Status ? [] : [$"status: was {stored.Status}, is {now.Status}"];
        if (status.Count > 0 && !(isOfSearch && IsBetter(now.Status, stored.Status)))
        {
            return new SnapshotDifferences(Faults: status, Notes: []);
        }

        var peakMw = Math.Max(LargestSize(stored.DemandMw), now.PeakDemandMw);
        var allowedMw = within * (peakMw > 0 ? peakMw : 1);
        var demand = CompareSeries("demand", " MW", stored.DemandMw, now.DemandMw, allowedMw);
        if (isOfSearch && stored.TotalCost is null)
        {
            return new SnapshotDifferences(Faults: demand, Notes: status);
        }

        var cost = CompareCost(stored.TotalCost, now.TotalCost);
        var fleet = CompareFleets(stored.Units, now.Units);
        List<string> path =
        [
            .. CountsRestarts(stored, now) ? [] : CompareRounds(stored.Rounds, now.Rounds),
            .. CompareTraffic("messages", stored, now, traffic => traffic.Sent),
            .. CompareTraffic("bytes", stored, now, traffic => traffic.Bytes),
            .. CompareSimulations(stored, now),
            .. CompareUnits(stored.Units, now.Units, allowedMw),
        ];
        var prices = ComparePrices(stored.Prices, now);
        if (!isOfSearch)
        {
            return new SnapshotDifferences(Faults: [.. cost, .. path, .. fleet, .. demand, .. prices], Notes: []);
        }

        // Demand and the fleet are the scenario's, which no search changes.
        var isNoDearer = now.TotalCost <= stored.TotalCost + now.Settings.Gap * Math.Max(1, Math.Abs(stored.TotalCost ?? 0));
        return new SnapshotDifferences(
            Faults: [.. isNoDearer ? [] : cost, .. fleet, .. demand],
            Notes: [.. status, .. isNoDearer ? cost : [], .. path, .. prices]);
    }

    private static bool IsBetter(string now, string stored)
    {
        var provesWhatWasOpen = stored == RunStatus.NotConverged.Name() && now == RunStatus.Infeasible.Name();
        return provesWhatWasOpen || (SearchEndings.Contains(stored) && Array.IndexOf(SearchEndings, now) > Array.IndexOf(SearchEndings, stored));
    }

    private static double LargestSize(IEnumerable<double> values) => values.Select(Math.Abs).DefaultIfEmpty().Max();

    // A reference of format 1, which has no messages, counts the rounds of a method that began again whenever a line joined.
    private static bool CountsRestarts(Snapshot stored, Snapshot now) =>
        stored.Messages is null && (now.HadLineLimits || stored.Settings.LineLimits) && now.Rounds < stored.Rounds;

    private static List<string> CompareRounds(int stored, int now) =>
        Math.Abs(now - stored) > RoundsSlack + RoundsShare * stored ? [$"rounds: was {stored}, is {now}"] : [];

    // Traffic that has only followed the rounds is the rounds' affair.
    private static List<string> CompareTraffic(string what, Snapshot stored, Snapshot now, Func<MessageCounts, long> countOf)
    {
        if (stored.Messages is null || now.Messages is null)
        {
            return [];
        }

        var (before, after) = (countOf(stored.Messages), countOf(now.Messages));
        var withTheRounds = (double)before * now.Rounds / Math.Max(1, stored.Rounds);
        var isClose = Math.Abs(after - before) <= RoundsShare * before || Math.Abs(after - withTheRounds) <= RoundsShare * withTheRounds;
        return isClose ? [] : [$"{what}: was {before}, is {after}"];
    }

    private static List<string> CompareFleets(IReadOnlyList<UnitSchedule> stored, IReadOnlyList<UnitSchedule> now)
    {
        var storedIds = stored.Select(unit => unit.Id).ToList();
        var ids = now.Select(unit => unit.Id).ToList();
        return [.. storedIds.Except(ids).Select(id => $"unit {id}: is gone"), .. ids.Except(storedIds).Select(id => $"unit {id}: is new")];
    }

    // States come first, since they explain the outputs.
    private static List<string> CompareUnits(IReadOnlyList<UnitSchedule> stored, IReadOnlyList<UnitSchedule> now, double allowedMw)
    {
        var pairs = stored.Join(now, unit => unit.Id, unit => unit.Id, (before, after) => (Before: before, After: after)).ToList();
        return
        [
            .. pairs.SelectMany(unit => CompareStates(unit.Before, unit.After)),
            .. pairs.SelectMany(unit => CompareSeries($"unit {unit.Before.Id}", " MW", unit.Before.Mw, unit.After.Mw, allowedMw)),
        ];
    }

    private static List<string> CompareStates(UnitSchedule stored, UnitSchedule now) => Describe(stored.On) == Describe(now.On)
        ? []
        : [$"unit {stored.Id}, on: was {Describe(stored.On)}, is {Describe(now.On)}"];

    private static string Describe(IReadOnlyList<bool>? on) => on is null ? "always" : StateDigits.Of(on);

    private static string Describe(double? figure) => figure is null ? "never" : Figures.Number(figure, "0.######");

    private static List<string> CompareSeries(
        string what, string measure, IReadOnlyList<double> stored, IReadOnlyList<double> now, double allowed)
    {
        if (stored.Count != now.Count)
        {
            return [$"{what}: had {stored.Count} steps, has {now.Count}"];
        }

        var steps = Enumerable.Range(0, now.Count).Where(step => !(Math.Abs(stored[step] - now[step]) <= allowed));
        return
        [
            .. steps.Select(step => $"{what}, step {step + 1}: was {stored[step]:0.######}{measure}, is {now[step]:0.######}{measure}"),
        ];
    }

    private List<string> CompareCost(double? stored, double? now)
    {
        var isClose = stored is { } before && now is { } after && Math.Abs(before - after) <= within * Math.Max(1, Math.Abs(before));
        return isClose || stored == now ? [] : [$"total cost: was {stored:G10}, is {now:G10}"];
    }

    private IEnumerable<string> CompareSimulations(Snapshot stored, Snapshot now)
    {
        if (stored.Simulation is not { Frequency: var before } || now.Simulation is not { Frequency: var after })
        {
            return [];
        }

        // The floors are for a run in which nothing moves.
        var share = SimulationLeniency * within;
        var allowedHz = Math.Max(share * (before.MaxHz - before.MinHz), within);
        var allowedSlope = Math.Max(share * before.SteepestHzPerSecond, within);
        var allowedSeconds = SettlingSlackSeconds + SettlingShare * (before.SettledAfterSeconds ?? 0);
        var allowedRegret = Math.Max(share * stored.Simulation.Regret, within * Math.Abs(stored.TotalCost ?? 0));
        (string What, double? Before, double? After, double Allowed)[] figures =
        [
            ("lowest frequency (Hz)", before.MinHz, after.MinHz, allowedHz),
            ("highest frequency (Hz)", before.MaxHz, after.MaxHz, allowedHz),
            ("final frequency (Hz)", before.FinalHz, after.FinalHz, allowedHz),
            ("steepest slope (Hz/s)", before.SteepestHzPerSecond, after.SteepestHzPerSecond, allowedSlope),
            ("settled after (s)", before.SettledAfterSeconds, after.SettledAfterSeconds, allowedSeconds),
            ("regret", stored.Simulation.Regret, now.Simulation.Regret, allowedRegret),
        ];
        return figures
            .Where(figure => !Equals(figure.Before, figure.After) && !(Math.Abs((figure.After - figure.Before) ?? double.NaN) <= figure.Allowed))
            .Select(figure => $"{figure.What}: was {Describe(figure.Before)}, is {Describe(figure.After)}");
    }

    // Where prices are not unique, a reference may hold the solver's multipliers and not the marginal costs. Both are right.
    private List<string> ComparePrices(IReadOnlyList<double> stored, Snapshot now)
    {
        var allowed = PriceLeniency * within * Math.Max(LeastPriceScale, LargestSize(stored));
        var holdsMultipliers = now.BoundPrices is { } multipliers && CompareSeries("price", "", stored, multipliers, allowed).Count == 0;
        return holdsMultipliers ? [] : CompareSeries("price", "", stored, now.Prices, allowed);
    }
}

/// <summary>The differences that fail a check, and those that it only tells of.</summary>
internal sealed record SnapshotDifferences(List<string> Faults, List<string> Notes);
