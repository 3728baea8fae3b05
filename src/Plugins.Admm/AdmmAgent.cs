using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace EdpPlatform.Plugins.Admm;

/// <summary>
/// One agent of ADMM. It keeps two copies of its schedule: x, which with the others' meets demand, and y, which keeps its own
/// limits. The multiplier z pulls them together. Equation numbers are those of Yang, Chen and Wang.
/// </summary>
internal sealed class AdmmAgent : IAgent
{
    private readonly AgentContext _context;
    private readonly BlockSelection? _selection;
    private readonly RatioConsensus _consensus;
    private readonly PenaltyTuner? _tuner;
    private readonly ConsensusSchedule _schedule;
    private readonly double[] _balancedMw;
    private readonly double[] _ownMw;
    private readonly double[] _earlierMw;
    private readonly double[] _multiplier;
    private readonly double[] _prices;

    /// <summary>The next x at a price of zero, and how far a unit of price moves it: Newton's step (17) as a line.</summary>
    private readonly double[] _atZeroMw;
    private readonly double[] _response;
    private ImmutableArray<double> _demandShareMw;
    private CostCurve _cost;
    private (double Min, double Max) _rangeMw;
    private BestResponse _projection;
    private double _penalty;

    /// <summary>Makes an agent that updates every block at each iteration, or only those of a <paramref name="selection"/>.</summary>
    public AdmmAgent(AgentContext context, BlockSelection? selection = null)
    {
        (_context, _selection, _consensus, _schedule) = (context, selection, new(context), new(context));
        var (steps, hints) = (context.Steps, context.Hints);
        (_balancedMw, _ownMw, _multiplier, _atZeroMw, _response) = (new double[steps], new double[steps], new double[steps], new double[steps], new double[steps]);
        _penalty = context.Parameters.NumberOrAuto("rho") ?? PenaltyTuner.FirstShare / hints.TypicalResponse;
        (_tuner, _earlierMw) = (context.Parameters.NumberOrAuto("rho") is null ? new(_penalty) : null, new double[steps]);
        _prices = context.FirstPrices();
        Adopt(context.Unit, context.DemandShareMw);

        // Start as if already at rest at the first prices.
        var ownPrices = _prices.AsSpan(context.FirstOwnRow, steps);
        var centreMw = context.WarmStart?.ScheduleMw ?? context.DemandShareMw.Slice(context.FirstOwnRow, steps);
        new BestResponse(context.Unit, steps, context.StepHours).Solve(ownPrices, _penalty, centreMw.AsSpan(), _ownMw);
        _ownMw.CopyTo(_balancedMw, 0);
        for (var t = 0; t < steps; t++)
        {
            _multiplier[t] = ownPrices[t] - _cost.SmoothAt(_ownMw[t]).Slope;
        }

        PoseBalanceStep();
    }

    public ReadOnlySpan<double> ScheduleMw => _ownMw;

    public ReadOnlySpan<double> Prices => _prices;

    public void Step(IMailbox mail)
    {
        _consensus.Collect(mail);
        if (_schedule.Tick())
        {
            // An agent that sits an iteration out still draws, to stay in step with the others.
            var updatesLimits = _selection?.UpdatesLimitsBeforeNextBalance() ?? true;
            if (_consensus.TryRead(_prices)) // (16)
            {
                Iterate(updatesLimits);
                PoseBalanceStep();
            }
        }

        _consensus.Share(mail);
    }

    public void Change(Unit unit, ImmutableArray<double> demandShareMw)
    {
        Adopt(unit, demandShareMw);
        _tuner?.Restart();
        _schedule.Restart();
        _projection.Solve(_multiplier, _penalty, _balancedMw, _ownMw);
        PoseBalanceStep();
    }

    [MemberNotNull(nameof(_cost), nameof(_projection))]
    private void Adopt(Unit unit, ImmutableArray<double> demandShareMw)
    {
        // Newton's step needs a smooth cost, so the piecewise part goes with the limits.
        (_cost, _rangeMw, _demandShareMw) = (unit.Cost, unit.RangeMw, demandShareMw);
        _projection = new(unit with { Cost = unit.Cost.PiecewisePart }, _context.Steps, _context.StepHours);
    }

    private void Iterate(bool updatesLimits)
    {
        for (var t = 0; t < _ownMw.Length; t++)
        {
            _balancedMw[t] = _atZeroMw[t] + _response[t] * _prices[_context.FirstOwnRow + t]; // (18)
        }

        // Yang, Chen and Wang update x, y, z; Chen, Luo and Peng update y, x, z.
        var squaredMismatchMw = _selection is null ? 0 : MoveMultiplier();
        if (!updatesLimits)
        {
            return;
        }

        _ownMw.CopyTo(_earlierMw, 0);
        _projection.Solve(_multiplier, _penalty, _balancedMw, _ownMw); // (19)
        squaredMismatchMw = _selection is null ? MoveMultiplier() : squaredMismatchMw;
        if (_tuner is not null)
        {
            double squaredMoveMw = 0;
            for (var t = 0; t < _ownMw.Length; t++)
            {
                squaredMoveMw += (_ownMw[t] - _earlierMw[t]) * (_ownMw[t] - _earlierMw[t]);
            }

            _penalty = _tuner.Penalty(_consensus.MeanVote);
            var (mismatch, move) = _consensus.SwapResiduals(squaredMismatchMw, squaredMoveMw);
            _tuner.Weigh(mismatch, move);
        }
    }

    /// <summary>(20). Returns the squared distance between x and y.</summary>
    private double MoveMultiplier()
    {
        double squaredMw = 0;
        for (var t = 0; t < _ownMw.Length; t++)
        {
            var mismatchMw = _balancedMw[t] - _ownMw[t];
            _multiplier[t] += _penalty * mismatchMw;
            squaredMw += mismatchMw * mismatchMw;
        }

        return squaredMw;
    }

    // (13). x may stray outside the limits, where a cost need not be convex, so there the cost is continued as a parabola.
    private void PoseBalanceStep()
    {
        for (var t = 0; t < _balancedMw.Length; t++)
        {
            var nearMw = double.ClampNative(_balancedMw[t], _rangeMw.Min, _rangeMw.Max);
            var (_, slope, curvature) = _cost.SmoothAt(nearMw);
            curvature = double.MaxNative(curvature, 0);
            _response[t] = 1 / (curvature + _penalty);
            _atZeroMw[t] = (curvature * nearMw - slope + _penalty * _ownMw[t] - _multiplier[t]) * _response[t];
        }

        _consensus.SetTerms(_demandShareMw.AsSpan(), _atZeroMw, _response, _tuner?.Vote ?? 0);
    }
}
