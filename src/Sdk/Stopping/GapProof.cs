using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace EdpPlatform.Sdk;

/// <summary>
/// The audit's two tests, as sums over the agents. The question is the root's prices. An answer holds each row's unmet demand, the
/// cost, and the regret: how much more the unit could have earned at those prices. Then cost − bound = regret − prices · unmet demand.
/// </summary>
internal sealed class GapProof : IStopCriterion
{
    /// <summary>The first poll only adds up the demand, of which the tolerated imbalance is a share.</summary>
    private const int SurveyPoll = 1;

    /// <summary>The host adds the same numbers in another order, so the agents leave room for rounding.</summary>
    private const double ShareOfTolerance = 0.9;

    private readonly AgentContext _context;
    private readonly double[] _bestMw;
    private ImmutableArray<double> _demandShareMw;
    private Unit _unit;
    private BestResponse _response;
    private double _peakDemandMw;

    public GapProof(AgentContext context)
    {
        if (context.Bus is not null)
        {
            throw new SolverRefusedException("its stop test does not cover agents at buses. Leave out --stop agents.");
        }

        if (context.Lines is not null)
        {
            throw new SolverRefusedException("its stop test does not cover line limits. Leave out --stop agents, or --line-limits.");
        }

        if (context.Unit.MayBeOff || !context.ReserveShareMw.IsEmpty)
        {
            throw new SolverRefusedException("its stop test does not cover commitment or reserve. Leave out --stop agents.");
        }

        _context = context;
        _bestMw = new double[context.Steps];
        Change(context.Unit, context.DemandShareMw);
    }

    public int Length => RegretAt + 1;

    private int CostAt => _context.Rows;

    private int RegretAt => CostAt + 1;

    public void Ask(ReadOnlySpan<double> prices, Span<double> question) => prices.CopyTo(question);

    public void Answer(int poll, ReadOnlySpan<double> question, ReadOnlySpan<double> scheduleMw, Span<double> prices, Span<double> sums)
    {
        for (var row = 0; row < _context.Rows; row++)
        {
            sums[row] += _demandShareMw[row];
        }

        if (poll == SurveyPoll)
        {
            return;
        }

        question[.._context.Rows].CopyTo(prices);
        var ownPrices = question.Slice(_context.FirstOwnRow, _context.Steps);
        _response.Solve(ownPrices, _bestMw);
        var costPerHour = _unit.CostOf(scheduleMw, _context.StepHours) / _context.StepHours;
        sums[CostAt] += costPerHour;
        sums[RegretAt] += costPerHour - _unit.CostOf(_bestMw, _context.StepHours) / _context.StepHours;
        for (var step = 0; step < scheduleMw.Length; step++)
        {
            sums[_context.FirstOwnRow + step] -= scheduleMw[step];
            sums[RegretAt] -= ownPrices[step] * (scheduleMw[step] - _bestMw[step]);
        }
    }

    public bool Passes(int poll, ReadOnlySpan<double> question, ReadOnlySpan<double> sums)
    {
        var largestMw = LargestStepTotal(sums[.._context.Rows]);
        if (poll == SurveyPoll)
        {
            _peakDemandMw = largestMw > 0 ? largestMw : 1;
            return false;
        }

        var gapPerHour = sums[RegretAt];
        for (var row = 0; row < _context.Rows; row++)
        {
            gapPerHour -= question[row] * sums[row];
        }

        var tolerance = ShareOfTolerance * _context.Tolerance;
        var costScale = Math.Max(1, _context.StepHours * Math.Abs(sums[CostAt]));
        return largestMw <= tolerance * _peakDemandMw && _context.StepHours * Math.Abs(gapPerHour) <= tolerance * costScale;
    }

    [MemberNotNull(nameof(_unit), nameof(_response))]
    public void Change(Unit unit, ImmutableArray<double> demandShareMw)
    {
        _demandShareMw = demandShareMw;
        _unit = unit;
        _response = new BestResponse(unit, _context.Steps, _context.StepHours);
    }

    private double LargestStepTotal(ReadOnlySpan<double> rowsMw)
    {
        double largestMw = 0;
        for (var step = 0; step < _context.Steps; step++)
        {
            double totalMw = 0;
            for (var row = step; row < rowsMw.Length; row += _context.Steps)
            {
                totalMw += Math.Abs(rowsMw[row]);
            }

            largestMw = Math.Max(largestMw, totalMw);
        }

        return largestMw;
    }
}
