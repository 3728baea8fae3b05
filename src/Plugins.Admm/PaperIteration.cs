using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace EdpPlatform.Plugins.Admm;

/// <summary>
/// ADMM as the papers have it. An agent keeps two copies of its schedule: x, which with the others' meets demand, and y, which
/// keeps its own limits. The multiplier z pulls them together. Equation numbers are those of Yang, Chen and Wang.
/// </summary>
internal sealed class PaperIteration
{
    private readonly AgentContext _context;
    private readonly BlockSelection? _selection;
    private readonly RatioConsensus _consensus;
    private readonly ConsensusSchedule _schedule;
    private readonly double[] _prices;

    // x, y and z.
    private readonly double[] _balancedMw;
    private readonly double[] _ownMw;
    private readonly double[] _multiplier;
    private readonly double[] _earlierOwnMw;

    // Newton's step (17) as a line: the next x at a price of zero, and how far a unit of price moves it.
    private readonly double[] _atZeroMw;
    private readonly double[] _mwPerPrice;

    private ImmutableArray<double> _demandShareMw;
    private Unit _unit;
    private PenaltyTuner? _tuner;
    private (double Min, double Max) _rangeMw;
    private BestResponse _projection;
    private double _penalty;

    /// <summary>Works in the agent's own arrays. With no <paramref name="selection"/>, each iteration updates every block.</summary>
    public PaperIteration(AgentContext context, double[] prices, double[] scheduleMw, BlockSelection? selection)
    {
        _context = context;
        _selection = selection;
        _consensus = new RatioConsensus(context);
        _schedule = ConsensusSchedule.ForPaperIteration(context);
        _prices = prices;
        _ownMw = scheduleMw;
        _balancedMw = new double[context.Steps];
        _multiplier = new double[context.Steps];
        _earlierOwnMw = new double[context.Steps];
        _atZeroMw = new double[context.Steps];
        _mwPerPrice = new double[context.Steps];

        var givenPenalty = context.Parameters.NumberOrAuto("rho");
        _penalty = givenPenalty ?? PenaltyTuner.FirstShare / context.Hints.TypicalResponse;
        _tuner = givenPenalty is null ? new PenaltyTuner(_penalty) : null;
        Adopt(context.Unit, context.DemandShareMw);
        StartAtRest();
        PoseBalanceStep();
    }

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

    /// <summary>The new share counts from the next iteration on.</summary>
    public void Measure(Measurement measurement)
    {
        _demandShareMw = measurement.DemandShareMw;
        if (!ReferenceEquals(measurement.Unit, _unit))
        {
            Adopt(measurement.Unit, measurement.DemandShareMw);
        }

        // A penalty that was tuned to one operating point may be far too slow for the next.
        _penalty = _tuner?.Penalty(meanVote: 0) ?? _penalty;
        _tuner = null;
        _schedule.Restart();
    }

    [MemberNotNull(nameof(_unit), nameof(_projection))]
    private void Adopt(Unit unit, ImmutableArray<double> demandShareMw)
    {
        _unit = unit;
        _rangeMw = unit.RangeMw;
        _demandShareMw = demandShareMw;

        // Newton's step needs a smooth cost, so the piecewise part goes with the limits.
        _projection = new BestResponse(unit with { Cost = unit.Cost.PiecewisePart }, _context.Steps, _context.StepHours);
    }

    /// <summary>Sets x, y and z as if the first prices were the right ones.</summary>
    private void StartAtRest()
    {
        var ownPrices = _prices.AsSpan(_context.FirstOwnRow, _context.Steps);
        var centreMw = _context.WarmStart?.ScheduleMw ?? _context.DemandShareMw.Slice(_context.FirstOwnRow, _context.Steps);
        new BestResponse(_context.Unit, _context.Steps, _context.StepHours).Solve(ownPrices, _penalty, centreMw.AsSpan(), _ownMw);
        _ownMw.CopyTo(_balancedMw, 0);
        for (var step = 0; step < _ownMw.Length; step++)
        {
            _multiplier[step] = ownPrices[step] - _unit.Cost.SmoothAt(_ownMw[step]).Slope;
        }
    }

    private void Iterate(bool updatesLimits)
    {
        for (var step = 0; step < _ownMw.Length; step++)
        {
            _balancedMw[step] = _atZeroMw[step] + _mwPerPrice[step] * _prices[_context.FirstOwnRow + step]; // (18)
        }

        if (_selection is null)
        {
            // Yang, Chen and Wang update x, y, z.
            Project();
            AdaptPenalty(MoveMultiplier());
            return;
        }

        // Chen, Luo and Peng update y, x, z, so this y is that of their next iteration.
        var squaredMismatchMw = MoveMultiplier();
        if (updatesLimits)
        {
            Project();
            AdaptPenalty(squaredMismatchMw);
        }
    }

    // (19)
    private void Project()
    {
        _ownMw.CopyTo(_earlierOwnMw, 0);
        _projection.Solve(_multiplier, _penalty, _balancedMw, _ownMw);
    }

    /// <summary>(20). Returns the squared distance between x and y.</summary>
    private double MoveMultiplier()
    {
        double squaredMw = 0;
        for (var step = 0; step < _ownMw.Length; step++)
        {
            var mismatchMw = _balancedMw[step] - _ownMw[step];
            _multiplier[step] += _penalty * mismatchMw;
            squaredMw += mismatchMw * mismatchMw;
        }

        return squaredMw;
    }

    private void AdaptPenalty(double squaredMismatchMw)
    {
        if (_tuner is null)
        {
            return;
        }

        double squaredMoveMw = 0;
        for (var step = 0; step < _ownMw.Length; step++)
        {
            var moveMw = _ownMw[step] - _earlierOwnMw[step];
            squaredMoveMw += moveMw * moveMw;
        }

        _penalty = _tuner.Penalty(_consensus.MeanVote);
        var gathered = _consensus.SwapResiduals(squaredMismatchMw, squaredMoveMw);
        _tuner.Weigh(gathered.Mismatch, gathered.Move);
    }

    // (13). x may stray outside the limits, where a cost need not be convex, so there the cost is continued as a parabola.
    private void PoseBalanceStep()
    {
        for (var step = 0; step < _balancedMw.Length; step++)
        {
            var nearMw = double.ClampNative(_balancedMw[step], _rangeMw.Min, _rangeMw.Max);
            var (_, slope, curvature) = _unit.Cost.SmoothAt(nearMw);
            curvature = double.MaxNative(curvature, 0);
            _mwPerPrice[step] = 1 / (curvature + _penalty);
            _atZeroMw[step] = (curvature * nearMw - slope + _penalty * _ownMw[step] - _multiplier[step]) * _mwPerPrice[step];
        }

        _consensus.SetTerms(_demandShareMw.AsSpan(), _atZeroMw, _mwPerPrice, _tuner?.Vote ?? 0);
    }
}
