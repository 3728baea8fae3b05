using System.Collections.Immutable;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>Cuts a run of steps, or one balance, out of a problem.</summary>
internal static class Windows
{
    /// <summary>The steps from <paramref name="first"/> on, with units that the caller has cut to match.</summary>
    public static Phase Cut(Phase whole, int first, int steps, IReadOnlyList<Unit> units)
    {
        var problem = whole.Problem;
        var demandMw = ImmutableArray.CreateBuilder<double>(problem.DemandMw.Length / problem.Steps * steps);
        for (var row = first; row < problem.DemandMw.Length; row += problem.Steps)
        {
            demandMw.AddRange(problem.DemandMw.AsSpan(row, steps));
        }

        var window = whole with
        {
            FirstStep = whole.FirstStep + first,
            Problem = problem with
            {
                Steps = steps,
                Units = units,
                DemandMw = demandMw.MoveToImmutable(),
                ReserveMw = problem.ReserveMw.IsEmpty ? [] : problem.ReserveMw.Slice(first, steps),
            },
        };
        return window.WithRowsPosedAnew();
    }

    /// <summary>The first steps of a problem.</summary>
    public static Phase Opening(Phase whole, int steps) =>
        Cut(whole, 0, steps, [.. whole.Problem.Units.Select(unit => unit.Cut(0, steps, whole.Problem))]);

    /// <summary>One island or pool as a problem of its own, without the rows that may tie it to others.</summary>
    public static Phase OneBalance(Phase whole, int balance)
    {
        var problem = whole.Problem;
        var members = Enumerable.Range(0, problem.Units.Count).Where(unit => problem.Units[unit].Balance == balance).ToList();
        var alone = whole with
        {
            OnlyBalance = balance,
            Problem = problem with
            {
                Units = members.ConvertAll(unit => problem.Units[unit] with { Balance = 0 }),
                DemandMw = problem.DemandMw.Slice(balance * problem.Steps, problem.Steps),
            },
        };
        return alone.WithRows(whole.Lines?.OfBalance(balance, members), furtherRows: []);
    }
}
