using System.Collections.Immutable;

namespace EdpPlatform.Plugins.Admm;

/// <summary>
/// ADMM with the whole cost in the y-step, and anchored. Every agent then weighs the same in every row, however flat its cost or
/// small its pool. The x-step comes down to price = mean(z) + ρ·mean(demand share − y), and the z-step to z ← price, so the
/// agent's prices serve as z.
/// </summary>
internal sealed class AnchoredIteration
{
    /// <summary>Anchoring gains most from twice the plain step, but unfinished averages need a margin.</summary>
    private const double Reflection = 1.8;

    /// <summary>The margin is wider where averages circle as they fade.</summary>
    private const double CautiousReflection = 1.5;

    /// <summary>
    /// Until y is updated, every z-step goes on the same unmet demand. Each is this share of the last, so they add up to little.
    /// </summary>
    private const double ShrinkWithoutLimits = 0.25;

    private readonly AgentContext _context;
    private readonly BlockSelection? _selection;
    private readonly ConsensusSchedule _schedule;
    private readonly Anchoring _anchoring;
    private readonly double _firstPenalty;
    private readonly double _reflection;
    private readonly double[] _prices;
    private readonly double[] _scheduleMw;

    /// <summary>y as the next iteration starts from it. Unlike the schedule, it may be relaxed past the unit's limits.</summary>
    private readonly double[] _centreMw;
    private readonly double[] _balancedMw;
    private readonly double[] _balancePrices;

    private ImmutableArray<double> _demandShareMw;
    private Unit _unit;
    private bool _isIterationDue;
    private bool _updatesLimits;
    private int _iterationsWithoutLimits;

    // Made at the handover, which most runs on curved costs never reach.
    private RunningSums? _sums;
    private BestResponse? _response;

    /// <summary>Works in the agent's own arrays. With no <paramref name="selection"/>, each iteration updates every block.</summary>
    public AnchoredIteration(AgentContext context, double[] prices, double[] scheduleMw, BlockSelection? selection)
    {
        var hints = context.Hints;
        var givenPenalty = context.Parameters.NumberOrAuto("rho");
        _context = context;
        _selection = selection;
        _schedule = ConsensusSchedule.ForAnchoredIteration(context);
        _firstPenalty = givenPenalty ?? PenaltyTuner.FirstShare / hints.TypicalResponse;
        _reflection = hints.LinksAreTwoWay && hints.LinksAreReliable ? Reflection : CautiousReflection;
        _prices = prices;
        _scheduleMw = scheduleMw;
        _centreMw = new double[context.Steps];
        _balancedMw = new double[context.Steps];
        _balancePrices = new double[context.Rows];
        _unit = context.Unit;
        _demandShareMw = context.DemandShareMw;
        _anchoring = new Anchoring(context, new AnchoredMethod
        {
            Prices = prices,
            PowersMw = [_centreMw],
            MwPerPrice = 1 / _firstPenalty,
            MessageLength = RunningSums.MessageLength(Terms),
            RoundsPerStep = _schedule.FirstRounds,
            HasFixedSteps = givenPenalty is not null,
            HearsOnlyAnchored = true,
        });
    }

    public bool IsOn => _anchoring.IsOn;

    /// <summary>Each row's unmet demand, and then each row's z.</summary>
    private int Terms => 2 * _context.Rows;

    private double Penalty => _firstPenalty / _anchoring.StepScale;

    /// <summary>Call it first in every round. Agents hand over in different rounds, so all keep the beat from the start.</summary>
    public IMailbox Listen(IMailbox mail)
    {
        _isIterationDue = _schedule.Tick();
        if (_isIterationDue)
        {
            _updatesLimits = _selection?.UpdatesLimitsBeforeNextBalance() ?? true;
        }

        return _anchoring.Listen(mail);
    }

    /// <summary>Takes over at once, unless the user has ruled that out.</summary>
    public void Start()
    {
        _anchoring.Start();
        if (IsOn)
        {
            _sums ??= TakeOver();
        }
    }

    public void Step(IMailbox mail)
    {
        _sums ??= TakeOver();
        _sums.Collect(mail);
        if (_isIterationDue && _sums.HoldsEnough)
        {
            Iterate(_sums);
            SetTerms(_sums);
        }

        _sums.Share(mail);
    }

    public void Change(Unit unit, ImmutableArray<double> demandShareMw)
    {
        _unit = unit;
        _demandShareMw = demandShareMw;
        _response = null;
        _schedule.Restart();
        _anchoring.Change(unit);
        if (_sums is not null)
        {
            Respond(_prices, _centreMw);
            SetTerms(_sums);
        }
    }

    /// <summary>ADMM's own penalty steadies a flat cost, so the response needs no further pull.</summary>
    public void Measure(Measurement measurement)
    {
        _demandShareMw = measurement.DemandShareMw;
        if (!ReferenceEquals(measurement.Unit, _unit))
        {
            _unit = measurement.Unit;
            _response = null;
        }

        _schedule.Restart();
        _anchoring.Release();
    }

    // The paper's prices may have run off by now, but its y is always within the limits.
    private RunningSums TakeOver()
    {
        _context.FirstPrices().CopyTo(_prices, 0);
        _scheduleMw.CopyTo(_centreMw, 0);
        var sums = new RunningSums(_context, Terms);
        SetTerms(sums);
        return sums;
    }

    private void Iterate(RunningSums sums)
    {
        var rows = _context.Rows;
        for (var row = 0; row < rows; row++)
        {
            _balancePrices[row] = sums.Mean(rows + row) + Penalty * sums.Mean(row); // (16)
        }

        // An agent that holds little mass overrates its own last change by as much.
        var relaxation = NextRelaxation() * Math.Min(1, sums.ShareOfUsualWeight);
        if (_updatesLimits)
        {
            UpdateLimits(relaxation);
        }

        for (var row = 0; row < rows; row++)
        {
            _prices[row] += relaxation * (_balancePrices[row] - _prices[row]); // (20)
        }

        _anchoring.Pull();
    }

    private double NextRelaxation()
    {
        if (!_updatesLimits)
        {
            _iterationsWithoutLimits++;
            return Math.Pow(ShrinkWithoutLimits, _iterationsWithoutLimits);
        }

        // Those z-steps have used up the margin that a reflection needs.
        var isPlain = _anchoring.IsRestartDue || _iterationsWithoutLimits > 0;
        _iterationsWithoutLimits = 0;
        return isPlain ? 1 : _reflection;
    }

    private void UpdateLimits(double relaxation)
    {
        for (var step = 0; step < _centreMw.Length; step++)
        {
            var row = _context.FirstOwnRow + step;
            _balancedMw[step] = _centreMw[step] + (_balancePrices[row] - _prices[row]) / Penalty; // (18)
        }

        Respond(_balancePrices, _balancedMw); // (19)
        for (var step = 0; step < _centreMw.Length; step++)
        {
            _centreMw[step] += relaxation * (_scheduleMw[step] - _centreMw[step]);
        }
    }

    private void Respond(double[] prices, double[] centreMw)
    {
        _response ??= new BestResponse(_unit, _context.Steps, _context.StepHours);
        _response.Solve(prices.AsSpan(_context.FirstOwnRow, _context.Steps), Penalty, centreMw, _scheduleMw);
    }

    private void SetTerms(RunningSums sums)
    {
        for (var row = 0; row < _context.Rows; row++)
        {
            var step = row - _context.FirstOwnRow;
            var isOwn = step >= 0 && step < _centreMw.Length;
            sums.Set(row, _demandShareMw[row] - (isOwn ? _centreMw[step] : 0));
            sums.Set(_context.Rows + row, _prices[row]);
        }
    }
}
