using System.Text.Json;
using EdpPlatform.Platform.Audit;
using EdpPlatform.Platform.Scenarios;
using Column = EdpPlatform.Platform.Output.Mps.LinearProgram.Column;

namespace EdpPlatform.Platform.Output.Mps;

/// <summary>Writes a scenario's problem for any other optimiser. Its optimum is the run's total cost.</summary>
internal sealed class MpsExport
{
    /// <summary>A branch this many times stiffer than the median is a mere link between buses, and does not set the angles' unit.</summary>
    private const double MostStiffness = 30;

    private const int MostNameLetters = 32;

    private readonly DispatchProblem _problem;
    private readonly LinearProgram _program = new();
    private readonly Column[][] _outputs;
    private readonly double _referenceSusceptance;

    /// <summary>By unit, its columns for reserve; empty for one that gives none.</summary>
    private readonly List<Column[]> _reserves = [];
    private double _fixedCost;

    private MpsExport(Phase phase)
    {
        var problem = phase.Problem;
        _problem = problem;
        _outputs = [.. problem.Units.Select((unit, u) => AddUnit(unit, $"{u + 1}"))];

        // Readers disagree on the sign of a constant in the objective row, but not on a fixed column.
        _program.AddColumn("one", 1, 1, _fixedCost);
        var lines = phase.Lines;
        _referenceSusceptance = lines is null ? 1 : ReferenceSusceptance(lines.Grid);

        // The network's own rows stand for the lines, and for the balances of its islands.
        foreach (var family in problem.RowFamilies().Where(family => family is not LineRows))
        {
            var islands = family is BalanceRows ? lines?.Grid.BalanceOfIsland ?? [] : [];
            var rows = new FamilyRows(_program, problem, family, family.Summand == Summand.Reserve ? _reserves : _outputs);
            rows.Add(Enumerable.Range(0, family.Count).Except(islands));
        }

        for (var t = 0; lines is not null && t < problem.Steps; t++)
        {
            AddNetwork(lines, t);
        }
    }

    /// <summary>Writes the problem as it stands before any event.</summary>
    public static void Write(Scenario scenario, RunOptions options, string path)
    {
        var phase = Preparation.Of(scenario, options).Phases[0];
        var problem = phase.Problem;
        if (problem.Units.FirstOrDefault(unit => unit is Generator { Commitment: { } terms } && !CommittedColumns.Suits(terms)) is { } odd)
        {
            throw new InputException(
                $"A start of {odd.Id} costs less after a longer time off, which the export cannot hold. Let its costs rise.");
        }

        if (problem.Units.FirstOrDefault(unit => !unit.IsFixed && !unit.Cost.HasConstantCurvature) is { } curved)
        {
            throw new InputException(
                $"MPS holds linear, piecewise and convex quadratic costs, and the cost of {curved.Id} has another term (cubic, "
                + "quartic or exponential, perhaps in its emission). Replace it with a piecewise cost.");
        }

        var export = new MpsExport(phase);
        OutputFolder.WriteFile(path, mps =>
        {
            mps.WriteLine("* Column pU_T is the output of unit U at step T, in MW. The objective is the total cost.");
            if (problem.HasCommitment)
            {
                mps.WriteLine("* The integer variables uU_T, vU_T and wU_T say whether it is on, starts and stops.");
            }

            if (phase.Lines is { } lines)
            {
                var perRadian = Figures.Exact(export._referenceSusceptance * lines.Grid.Case.BaseMva);
                mps.WriteLine($"* Column aB_T is the angle of bus B at step T, in radians times {perRadian}.");
            }

            foreach (var (u, unit) in problem.Units.Index())
            {
                // Escaped and cut short, since a line break or a long line in a comment would end it.
                mps.WriteLine($"* unit {u + 1}: {JsonEncodedText.Encode(string.Concat(unit.Id.EnumerateRunes().Take(MostNameLetters)))}");
            }

            export._program.Write(mps);
        });
    }

    /// <summary>
    /// Angles are written as the MW that they drive through a stiff branch, so that their factors are at most about 1, like the outputs'.
    /// With factors of hundreds, Clp's barrier method can go astray on quadratic costs.
    /// </summary>
    private static double ReferenceSusceptance(PowerGrid grid)
    {
        var sizes = grid.Case.Branches.Select((_, branch) => Math.Abs(grid.Flow.Of(branch).Susceptance)).Order().ToList();
        return sizes.Count == 0 ? 1 : Math.Min(sizes[^1], MostStiffness * sizes[sizes.Count / 2]);
    }

    private Column[] AddUnit(Unit unit, string name)
    {
        var givesReserve = unit.HoldsReserve && !_problem.ReserveMw.IsEmpty;
        if (unit is Generator { Commitment: not null } committed)
        {
            var columns = new CommittedColumns(_program, committed, name, _problem.StepHours, givesReserve);
            _reserves.Add(columns.Reserves);
            return columns.Outputs;
        }

        var outputs = Enumerable.Range(0, _problem.Steps).Select(t => AddOutput(unit, $"{name}_{t + 1}", t)).ToArray();
        Column[] reserves = [];
        if (unit is Storage store)
        {
            AddEnergy(store, name, outputs);
        }
        else if (unit is Generator generator)
        {
            _fixedCost += generator.SwitchingCosts.Sum();
            AddRamps(generator, name, outputs);
            reserves = givesReserve ? [.. outputs.Select((_, t) => AddReserve(generator, $"{name}_{t + 1}", outputs, t))] : [];
        }

        _reserves.Add(reserves);
        return outputs;
    }

    private void AddRamps(Generator unit, string name, Column[] outputs)
    {
        var upMw = unit.RampUpMwPerHour * _problem.StepHours;
        var downMw = unit.RampDownMwPerHour * _problem.StepHours;
        if (!double.IsFinite(Math.Min(upMw, downMw)))
        {
            return;
        }

        for (var t = 0; t < outputs.Length; t++)
        {
            if (unit.RampsInto(t))
            {
                var (terms, beforeMw) = RiseInto(unit, outputs, t);
                _program.AddRow($"ramp{name}_{t + 1}", beforeMw - downMw, beforeMw + upMw, terms);
            }
        }
    }

    private Column AddReserve(Generator unit, string name, Column[] outputs, int step)
    {
        var reserve = _program.AddColumn($"r{name}", 0, unit.ReachMw(step) - unit.MinMw[step]);
        _program.AddRow($"limit{name}", double.NegativeInfinity, unit.ReachMw(step), (outputs[step], 1), (reserve, 1));
        if (unit.RampsInto(step) && double.IsFinite(unit.RampUpMwPerHour))
        {
            var (terms, beforeMw) = RiseInto(unit, outputs, step);
            var mostMw = beforeMw + unit.RampUpMwPerHour * _problem.StepHours;
            _program.AddRow($"rise{name}", double.NegativeInfinity, mostMw, [.. terms, (reserve, 1)]);
        }

        return reserve;
    }

    /// <summary>A step's output less the one before, which for the first step is a constant.</summary>
    private static ((Column, double)[] Terms, double BeforeMw) RiseInto(Generator unit, Column[] outputs, int step) =>
        step == 0 ? ([(outputs[0], 1)], unit.InitialMw ?? 0) : ([(outputs[step], 1), (outputs[step - 1], -1)], 0);

    // A piecewise cost is its value at the lower limit, plus one bounded column for each segment above it.
    private Column AddOutput(Unit unit, string name, int step)
    {
        var (minMw, maxMw) = unit.LimitsMw(step);
        var hours = _problem.StepHours;
        if (minMw == maxMw)
        {
            _fixedCost += unit is Generator generator && !generator.IsOnAt(step) ? 0 : hours * unit.Cost.At(minMw);
            return _program.AddColumn($"p{name}", minMw, maxMw);
        }

        var (constant, slope, curvature) = unit.Cost.SmoothAt(0);
        var segments = unit.Cost.Segments.Where(segment => segment.ToMw > minMw && segment.FromMw < maxMw).ToList();
        var isOneSegment = segments.Count == 1;
        var linearCost = hours * (slope + (isOneSegment ? segments[0].Slope : 0));
        var output = _program.AddColumn($"p{name}", minMw, maxMw, linearCost, hours * curvature);
        _fixedCost += hours * (constant + segments[0].Intercept + (isOneSegment ? 0 : segments[0].Slope * minMw));
        if (isOneSegment)
        {
            return output;
        }

        List<(Column, double)> terms = [(output, 1)];
        foreach (var (k, segment) in segments.Index())
        {
            var widthMw = Math.Min(segment.ToMw, maxMw) - Math.Max(segment.FromMw, minMw);
            terms.Add((_program.AddColumn($"s{name}_{k + 1}", 0, widthMw, hours * segment.Slope), -1));
        }

        _program.AddRow($"pieces{name}", minMw, minMw, terms);
        return output;
    }

    private void AddEnergy(Storage store, string unitName, Column[] outputs)
    {
        Column? before = null;
        for (var t = 0; t < outputs.Length; t++)
        {
            var name = $"{unitName}_{t + 1}";
            var charge = _program.AddColumn($"c{name}", 0, store.ChargeMw);
            var discharge = _program.AddColumn($"d{name}", 0, store.DischargeMw);
            var leastMwh = t == outputs.Length - 1 ? Math.Max(store.MinMwh, store.FinalMwh) : store.MinMwh;
            var energy = _program.AddColumn($"e{name}", leastMwh, store.CapacityMwh);
            _program.AddRow($"net{name}", 0, 0, (outputs[t], 1), (charge, 1), (discharge, -1));
            List<(Column, double)> terms =
            [
                (energy, 1),
                (charge, -_problem.StepHours * store.ChargeEfficiency),
                (discharge, _problem.StepHours / store.DischargeEfficiency),
            ];
            var startMwh = before is null ? store.InitialMwh : 0;
            _program.AddRow($"energy{name}", startMwh, startMwh, before is null ? terms : [.. terms, (before, -1)]);
            before = energy;
        }
    }

    // Angles keep the matrix sparse, where transfer factors would fill it.
    private void AddNetwork(GridLines lines, int step)
    {
        var grid = lines.Grid.Case;
        var network = lines.Grid.Network;
        var angles = grid.Buses.Select((bus, k) => network.ReferenceOf(network.IslandOf(k)) == k
            ? _program.AddColumn($"a{bus.Number}_{step + 1}", 0, 0)
            : _program.AddColumn($"a{bus.Number}_{step + 1}", double.NegativeInfinity, double.PositiveInfinity)).ToList();
        var terms = angles.ConvertAll(_ => new List<(Column, double)>());
        var loadsMw = grid.Buses.Select((_, bus) => lines.Demand.At(bus, step)).ToArray();
        foreach (var (u, bus) in lines.UnitBuses.Index().Where(place => place.Item >= 0))
        {
            terms[bus].Add((_outputs[u][step], 1));
        }

        foreach (var (k, branch) in grid.Branches.Index())
        {
            var (from, to) = network.EndsOf(k);
            var (ownSusceptance, shiftMw) = lines.Grid.Flow.Of(k);
            var susceptance = ownSusceptance / _referenceSusceptance;
            terms[from].AddRange((angles[from], -susceptance), (angles[to], susceptance));
            terms[to].AddRange((angles[from], susceptance), (angles[to], -susceptance));
            loadsMw[from] += shiftMw;
            loadsMw[to] -= shiftMw;
            if (double.IsFinite(branch.LimitMw))
            {
                _program.AddRow(
                    $"line{branch.Row}_{step + 1}",
                    -branch.LimitMw - shiftMw,
                    branch.LimitMw - shiftMw,
                    (angles[from], susceptance),
                    (angles[to], -susceptance));
            }
        }

        foreach (var (k, bus) in grid.Buses.Index())
        {
            _program.AddRow($"bus{bus.Number}_{step + 1}", loadsMw[k], loadsMw[k], terms[k]);
        }
    }
}
