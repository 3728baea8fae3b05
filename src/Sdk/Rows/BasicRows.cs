using System.Collections.Immutable;

namespace EdpPlatform.Sdk;

/// <summary>Each balance's units meet its demand.</summary>
internal sealed class BalanceRows(DispatchProblem problem) : IRowFamily
{
    public string Name => "balance";

    public int Steps => problem.Steps;

    public int Count => problem.DemandMw.Length / problem.Steps;

    public (double Min, double Max) BoundsMw(int constraint, int step)
    {
        var demandMw = problem.DemandMw[constraint * problem.Steps + step];
        return (demandMw, demandMw);
    }

    public double[] Weights(int constraint)
    {
        var weights = new double[problem.Units.Count];
        for (var unit = 0; unit < weights.Length; unit++)
        {
            weights[unit] = problem.Units[unit].Balance == constraint ? 1 : 0;
        }

        return weights;
    }

    public double[] ActivityMw(ReadOnlySpan<double> scheduleMw)
    {
        var steps = problem.Steps;
        var supplyMw = new double[problem.DemandMw.Length];
        for (var unit = 0; unit < problem.Units.Count; unit++)
        {
            var firstRow = problem.Units[unit].Balance * steps;
            for (var step = 0; step < steps; step++)
            {
                supplyMw[firstRow + step] += scheduleMw[unit * steps + step];
            }
        }

        return supplyMw;
    }

    public string Describe(int constraint) => "the demand";
}

/// <summary>The generators together hold the spinning reserve.</summary>
internal sealed class ReserveRows(DispatchProblem problem) : IRowFamily
{
    public string Name => "reserve";

    public int Steps => problem.Steps;

    public int Count => 1;

    public Summand Summand => Summand.Reserve;

    public (double Min, double Max) BoundsMw(int constraint, int step) => (problem.ReserveMw[step], double.PositiveInfinity);

    public double[] Weights(int constraint) => [.. problem.Units.Select(unit => unit.HoldsReserve ? 1.0 : 0)];

    public double[] ActivityMw(ReadOnlySpan<double> scheduleMw)
    {
        var steps = problem.Steps;
        var givenMw = new double[steps];
        for (var unit = 0; unit < problem.Units.Count; unit++)
        {
            var ownMw = scheduleMw.Slice(unit * steps, steps);
            for (var step = 0; step < steps; step++)
            {
                givenMw[step] += problem.Units[unit].HeldReserveMw(ownMw, step, problem.StepHours);
            }
        }

        return givenMw;
    }

    public string Describe(int constraint) => "the need for reserve";
}

/// <summary>Each line's flow keeps its limit.</summary>
internal sealed class LineRows(ILineLimits lines) : IRowFamily
{
    private readonly ImmutableArray<double> _limitsMw = lines.LimitsMw;

    public string Name => "line";

    public int Count => _limitsMw.Length;

    public bool IsLazy => true;

    public (double Min, double Max) BoundsMw(int constraint, int step) => (-_limitsMw[constraint], _limitsMw[constraint]);

    public double[] Weights(int constraint) => lines.TransferFactors(constraint);

    public double[] ActivityMw(ReadOnlySpan<double> scheduleMw) => lines.FlowsMw(scheduleMw);

    public string Describe(int constraint) => "a line's limit";
}
