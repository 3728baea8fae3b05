using Column = EdpPlatform.Platform.Output.Mps.LinearProgram.Column;

namespace EdpPlatform.Platform.Output.Mps;

/// <summary>Writes a family of shared constraints as rows of a program.</summary>
/// <param name="program">The program.</param>
/// <param name="problem">The problem.</param>
/// <param name="family">One of its families.</param>
/// <param name="summed">By unit and step, the columns that the family sums.</param>
internal sealed class FamilyRows(LinearProgram program, DispatchProblem problem, IRowFamily family, IReadOnlyList<Column[]> summed)
{
    private readonly double[] _idleMw = family.IdleMw(problem);

    public void Add(IEnumerable<int> constraints)
    {
        foreach (var constraint in constraints)
        {
            var terms = family.Weights(constraint).Index().Where(term => term.Item != 0).ToList();
            var stepsPerRow = family.SpansHorizon(constraint) ? problem.Steps : 1;
            foreach (var steps in Enumerable.Range(0, problem.Steps).Chunk(stepsPerRow))
            {
                AddRow(constraint, steps, [.. steps.SelectMany(_ => terms, (step, term) => (summed[term.Index][step], term.Item))]);
            }
        }
    }

    /// <summary>One row for the sum of some steps.</summary>
    private void AddRow(int constraint, int[] steps, List<(Column, double)> terms)
    {
        var name = $"{NameOf(constraint)}_{steps[0] + 1}";
        var idleMw = steps.Sum(step => _idleMw[constraint * problem.Steps + step]);
        var leastMw = steps.Sum(step => family.BoundsMw(constraint, step).Min) - idleMw;
        var mostMw = steps.Sum(step => family.BoundsMw(constraint, step).Max) - idleMw;
        if (family.PenaltyPrice(constraint) * problem.StepHours is var penalty && double.IsFinite(penalty))
        {
            terms.Add((program.AddColumn($"over_{name}", 0, double.PositiveInfinity, penalty), -1));
            terms.Add((program.AddColumn($"under_{name}", 0, double.PositiveInfinity, penalty), 1));
        }

        program.AddRow(name, leastMw, mostMw, terms);
    }

    // Scripts find duals by these names. The prefix keeps a family apart from the units' own rows.
    private string NameOf(int constraint) => family switch
    {
        BalanceRows => $"demand{constraint + 1}",
        ReserveRows => "reserve",
        _ => $"shared_{family.Name}{constraint + 1}",
    };
}
