namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>The units of one balance, and what they must meet. Balances are searched apart, or their states would multiply.</summary>
internal sealed class Fleet
{
    private readonly double _allowedMw;

    private Fleet(SearchProblem problem, int balance)
    {
        var dispatch = problem.Dispatch;
        var choosers = problem.Choosers.Where(bidder => dispatch.Units[bidder.Units[0]].Balance == balance);
        var members = Enumerable.Range(0, dispatch.Units.Count).Where(unit => dispatch.Units[unit].Balance == balance);
        var otherGivers = dispatch.Units.OfType<Generator>().Where(unit => unit.GivesReserve && unit.Balance != balance).ToList();
        _allowedMw = problem.AllowedMw;
        Choosers = [.. choosers.OrderByDescending(bidder => problem.SizesMw[bidder.Index])];
        Places = [.. Choosers.Select(bidder => bidder.Units[0]).Union(members)];
        Units = Array.ConvertAll(Places, place => dispatch.Units[place]);
        Limits = Array.ConvertAll(Units, unit => UnitLimits.For(unit, dispatch));
        DemandMw = [.. dispatch.DemandMw.Slice(balance * dispatch.Steps, dispatch.Steps)];
        ReserveMw = new double[dispatch.Steps];
        for (var step = 0; step < dispatch.ReserveMw.Length; step++)
        {
            var mostOfOthersMw = otherGivers.Sum(unit => Math.Max(0, unit.ReachMw(step) - unit.MinMw[step]));
            ReserveMw[step] = Math.Max(0, dispatch.ReserveMw[step] - mostOfOthersMw);
        }
    }

    /// <summary>Those that may be off. They are its first units, and the largest lead because their choices rule out most.</summary>
    public Bidder[] Choosers { get; }

    public Unit[] Units { get; }

    /// <summary>Each unit's place in the problem.</summary>
    public int[] Places { get; }

    public UnitLimits[] Limits { get; }

    public double[] DemandMw { get; }

    /// <summary>The part of the reserve that no other balance can give.</summary>
    public double[] ReserveMw { get; }

    public int Steps => DemandMw.Length;

    /// <summary>Those of a problem that have a choice to make.</summary>
    public static IEnumerable<Fleet> AllOf(SearchProblem problem) => problem.Choosers
        .Select(bidder => problem.Dispatch.Units[bidder.Units[0]].Balance)
        .Distinct()
        .Select(balance => new Fleet(problem, balance));

    public bool IsEmpty(Interval mw) => mw.Width < -_allowedMw;

    public bool MeetsDemand(int step, Interval totalMw) =>
        totalMw.Low <= DemandMw[step] + _allowedMw && totalMw.High >= DemandMw[step] - _allowedMw;

    public bool MeetsReserve(int step, double reserveMw) => reserveMw >= ReserveMw[step] - _allowedMw;
}
