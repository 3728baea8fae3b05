using static EdpPlatform.Platform.Output.Mps.LinearProgram;

namespace EdpPlatform.Platform.Output.Mps;

/// <summary>
/// A generator that may be off, as a mixed-integer program. It has the usual three whole columns for each step, with the minimum times
/// of Rajan and Takriti, and the limits of starts and stops and the start costs of Morales-España, Latorre and Ramos.
/// </summary>
internal sealed class CommittedColumns
{
    private const double NoLimit = double.NegativeInfinity;

    private readonly LinearProgram _program;
    private readonly Generator _unit;
    private readonly SwitchingRules _rules;
    private readonly string _name;
    private readonly Column[] _on;
    private readonly Column[] _starts;
    private readonly Column[] _stops;

    public CommittedColumns(LinearProgram program, Generator unit, string name, double stepHours, bool givesReserve)
    {
        _program = program;
        _unit = unit;
        _name = name;
        _rules = new SwitchingRules(unit, stepHours);
        var steps = Enumerable.Range(0, unit.MinMw.Length).ToList();
        var coldCost = _rules.Terms.StartCostAfter(double.PositiveInfinity);
        _on = [.. steps.Select(step => AddState(step, stepHours))];
        _starts = [.. steps.Select(step => program.AddIntegerColumn(Named("v", step), 0, _rules.IsStart(step) ? 1 : 0, coldCost))];
        _stops = [.. steps.Select(step => program.AddIntegerColumn(Named("w", step), 0, MayStopAt(step) ? 1 : 0, _rules.Terms.StopCost))];
        Outputs = [.. steps.Select(step => AddOutput(step, stepHours))];
        Reserves = [.. steps.Where(_ => givesReserve).Select(step => program.AddColumn(Named("r", step), 0, RoomMw(step)))];
        foreach (var step in steps)
        {
            AddSwitching(step);
            AddWarmStarts(step, coldCost, stepHours);
            AddLimits(step);
            AddRamps(step);
        }
    }

    public Column[] Outputs { get; }

    /// <summary>Empty when it gives none.</summary>
    public Column[] Reserves { get; }

    /// <summary>Each warmer start is written as a saving, so none may cost more than a colder one.</summary>
    public static bool Suits(Commitment terms) =>
        terms.StartCosts.Zip(terms.StartCosts.Skip(1)).All(pair => pair.First.Cost <= pair.Second.Cost);

    private string Named(string kind, int step) => $"{kind}{_name}_{step + 1}";

    private double RoomMw(int step) => _unit.MaxMw[step] - _unit.MinMw[step];

    private bool MayStopAt(int step) => step > 0 || (_rules.Terms.InitiallyOn == true && _rules.CanStopAtOnce);

    private Column AddState(int step, double stepHours)
    {
        var held = step < _rules.HeldSteps ? _rules.Terms.InitiallyOn : null;
        var minMw = _unit.MinMw[step];
        var costPerHour = _unit.Cost.SmoothAt(0).Value + _unit.Cost.PiecewisePart.At(minMw);
        var least = held == true || _rules.MustRunAt(step) ? 1 : 0;
        var most = held == false || !_unit.IsAvailableAt(step) ? 0 : 1;
        return _program.AddIntegerColumn(Named("u", step), least, most, stepHours * costPerHour);
    }

    /// <summary>It is the minimum, and a column for each segment of the cost above that, all of which are closed while it is off.</summary>
    private Column AddOutput(int step, double stepHours)
    {
        var (minMw, maxMw) = _unit.LimitsMw(step);
        var (_, slope, curvature) = _unit.Cost.SmoothAt(0);
        var output = _program.AddColumn(Named("p", step), Math.Min(0, minMw), Math.Max(0, maxMw), stepHours * slope, stepHours * curvature);
        List<(Column, double)> terms = [(output, 1), (_on[step], -minMw)];
        foreach (var (place, segment) in _unit.Cost.Segments.Where(segment => segment.ToMw > minMw && segment.FromMw < maxMw).Index())
        {
            var widthMw = Math.Min(segment.ToMw, maxMw) - Math.Max(segment.FromMw, minMw);
            var piece = _program.AddColumn($"{Named("s", step)}_{place + 1}", 0, widthMw, stepHours * segment.Slope);
            _program.AddRow($"{Named("open", step)}_{place + 1}", NoLimit, 0, (piece, 1), (_on[step], -widthMw));
            terms.Add((piece, -1));
        }

        _program.AddRow(Named("pieces", step), 0, 0, terms);
        return output;
    }

    private void AddSwitching(int step)
    {
        List<(Column, double)> change = [(_on[step], 1), (_starts[step], -1), (_stops[step], 1)];
        if (step > 0)
        {
            _program.AddRow(Named("switch", step), 0, 0, [.. change, (_on[step - 1], -1)]);
        }
        else if (_rules.Terms.InitiallyOn is { } wasOn)
        {
            _program.AddRow(Named("switch", step), wasOn ? 1 : 0, wasOn ? 1 : 0, change);
        }

        _program.AddRow(Named("up", step), NoLimit, 0, [.. Latest(_starts, _rules.UpSteps), (_on[step], -1)]);
        _program.AddRow(Named("down", step), NoLimit, 1, [.. Latest(_stops, _rules.DownSteps), (_on[step], 1)]);

        IEnumerable<(Column, double)> Latest(Column[] columns, int steps) =>
            columns[Math.Max(0, step + 1 - steps)..(step + 1)].Select(column => (column, 1.0));
    }

    /// <summary>A start may claim one saving, for which the unit must have stopped recently enough.</summary>
    private void AddWarmStarts(int step, double coldCost, double stepHours)
    {
        var costs = _rules.Terms.StartCosts;
        List<(Column, double)> savings = [];
        for (var place = 0; place + 1 < costs.Length; place++)
        {
            var saving = _program.AddColumn($"{Named("h", step)}_{place + 1}", 0, 1, costs[place].Cost - coldCost);
            var colderHours = costs[place + 1].HoursOff;
            var recentStops = _stops[Math.Clamp(step + 1 - _rules.StepsIn(colderHours), 0, step)..step];
            var isWarmFromBefore = _rules.Terms.InitiallyOn == false
                && _rules.Terms.InitialHours + step * stepHours < colderHours - Commitment.RoundingHours;
            _program.AddRow(
                $"{Named("warm", step)}_{place + 1}",
                NoLimit,
                isWarmFromBefore ? 1 : 0,
                [(saving, 1), .. recentStops.Select(stop => (stop, -1.0))]);
            savings.Add((saving, 1));
        }

        if (savings.Count > 0)
        {
            _program.AddRow(Named("saving", step), NoLimit, 0, [.. savings, (_starts[step], -1)]);
        }
    }

    private void AddLimits(int step)
    {
        var maxMw = _unit.MaxMw[step];
        List<(Column, double)> reach = [.. ReachAt(step), (_on[step], -maxMw)];
        var byStart = (_starts[step], maxMw - _rules.ReachMw(step, starts: true, stops: false));
        if (step + 1 == _on.Length)
        {
            _program.AddRow(Named("limit", step), NoLimit, 0, [.. reach, byStart]);
            return;
        }

        // Unless a run can be one step long, a single tighter row holds both.
        var byStop = (_stops[step + 1], maxMw - _rules.ReachMw(step, starts: false, stops: true));
        _program.AddRow(Named("limit", step), NoLimit, 0, _rules.UpSteps > 1 ? [.. reach, byStart, byStop] : [.. reach, byStart]);
        if (_rules.UpSteps == 1)
        {
            _program.AddRow(Named("last", step), NoLimit, 0, [.. reach, byStop]);
        }
    }

    private void AddRamps(int step)
    {
        if (step == 0 && (_unit.InitialMw is null || _rules.IsStart(0)))
        {
            return;
        }

        // A stop from the output before the horizon is ruled on by that column's bound.
        var beforeMw = step == 0 ? _unit.InitialMw ?? 0 : 0;
        var leastStopMw = step == 0 ? beforeMw : _unit.MinMw[step - 1];
        var mostStopMw = step == 0 ? beforeMw : _rules.MostMw(step - 1, starts: false, stops: true);
        List<(Column Column, double Factor)> before = step == 0 ? [] : [(Outputs[step - 1], 1)];
        if (double.IsFinite(_rules.UpMw))
        {
            var byStart = (_starts[step], _rules.UpMw - _rules.ReachMw(step, starts: true, stops: false));
            List<(Column, double)> rise = [.. ReachAt(step), .. before.Select(term => (term.Column, -1.0))];
            var byStop = (_stops[step], leastStopMw);
            _program.AddRow(Named("rise", step), NoLimit, beforeMw, [.. rise, (_on[step], -_rules.UpMw), byStart, byStop]);
        }

        if (double.IsFinite(_rules.DownMw))
        {
            var byStart = (_starts[step], _rules.DownMw + _unit.MinMw[step]);
            List<(Column, double)> fall = [.. before, (Outputs[step], -1)];
            var byStop = (_stops[step], -mostStopMw);
            _program.AddRow(Named("fall", step), NoLimit, -beforeMw, [.. fall, (_on[step], -_rules.DownMw), byStart, byStop]);
        }
    }

    private List<(Column, double)> ReachAt(int step) =>
        Reserves.Length > 0 ? [(Outputs[step], 1), (Reserves[step], 1)] : [(Outputs[step], 1)];
}
