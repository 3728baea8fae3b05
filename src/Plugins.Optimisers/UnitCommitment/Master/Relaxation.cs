namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// The problem in which each unit may take a convex combination of its schedules, solved by column generation. Its optimum is the
/// Lagrangian bound. The master proposes prices within a box around the best so far, and the bidders answer them with new offers.
/// </summary>
internal sealed class Relaxation
{
    /// <summary>The box widens when the bound gains this share of what the master promised, and narrows when the bound falls.</summary>
    private const double GoodShareOfPromise = 0.6;
    private const double Widening = 2;
    private const double Narrowing = 0.5;

    /// <summary>When nothing is left to gain within the box, it widens faster.</summary>
    private const double WideningWhenSettled = 4;

    /// <summary>A row that joins can move prices far, so the box then starts again at this share of the typical price.</summary>
    private const double RadiusForNewRows = 0.1;

    /// <summary>Lazy rows are checked in one round out of this many, and at the end.</summary>
    private const int RoundsPerLazyCheck = 4;

    /// <summary>Far more rounds than any solve takes.</summary>
    private const int MostRounds = 2_000;

    /// <summary>An answer that gains less than this share of its loss is no new offer.</summary>
    private const double RoundingShare = 1e-11;

    /// <summary>Less work than this is not worth sharing with another core.</summary>
    private const long LeastSharedWork = 500_000;
    private const int SharedParts = 16;

    private readonly SearchProblem _problem;
    private readonly Responder[] _responders;
    private readonly double[] _losses;
    private readonly bool[] _hasAdded;
    private MasterProblem _master;
    private long _otherWork;

    /// <summary>Starts with the bidders' answers to some prices.</summary>
    public Relaxation(SearchProblem problem, RowPrices prices)
    {
        _problem = problem;
        _responders = Array.ConvertAll(problem.Bidders, bidder => Responder.For(bidder, problem.Dispatch));
        _losses = new double[_responders.Length];
        _hasAdded = new bool[_responders.Length];
        SharesCores = true;
        ForEachBidder(bidder => _responders[bidder].Respond(prices));
        _master = new MasterProblem(prices.Rows, _responders.Select(responder => responder.Offer()), problem.NudgeMw, problem.Heartbeat);
    }

    /// <summary>False while other searches have the other cores.</summary>
    public bool SharesCores { get; set; }

    /// <summary>About how many nanoseconds it has taken so far.</summary>
    public long Work => _otherWork + _master.Work;

    public IEnumerable<Offer> Offers => _master.Offers;

    public bool?[] RequiredOf(int bidder) => ((CommittedResponder)_responders[bidder]).Required;

    /// <summary>Holds a unit to some states from now on, in place of those before. Empty frees it.</summary>
    public void Require(int bidder, bool?[] states)
    {
        var responder = (CommittedResponder)_responders[bidder];
        if (!ReferenceEquals(responder.Required, states))
        {
            responder.Required = states;
            _master.Require(bidder, states);
        }
    }

    /// <summary>Adds offers that were found elsewhere.</summary>
    public void Learn(IEnumerable<Offer> offers)
    {
        foreach (var offer in offers.Where(offer => !_master.Has(offer)).ToList())
        {
            _problem.Heartbeat.Beat();
            _master.Add(offer);
            if (_responders[offer.Bidder.Index] is CommittedResponder responder)
            {
                _master.Require(offer.Bidder.Index, responder.Required);
            }
        }
    }

    /// <summary>Solves it under the states that are now required.</summary>
    /// <param name="start">Prices to start from.</param>
    /// <param name="firstRadius">Of the box, as a share of the typical price.</param>
    /// <param name="tolerance">It ends when its combination costs at most this share more than its bound.</param>
    /// <param name="cutoff">Or when its bound reaches this.</param>
    /// <param name="budget">Or when this is spent.</param>
    public Estimate Solve(RowPrices start, double firstRadius, double tolerance, double cutoff, Budget budget)
    {
        var centre = _master.Rows.Carried(start);
        var best = new Estimate(Evaluate(centre), centre, Combination: null);
        var box = NewBox(firstRadius);
        var hasNoNewOffer = false;
        for (var round = 1; round <= MostRounds && best.Bound < cutoff && budget.TryStartRound(Work); round++)
        {
            box.CentreOn(best.Prices.Values);
            _master.Solve(box.Lowest, box.Highest);
            var combination = new ConvexCombination(_master.Basic, box, _problem.AllowedMw);
            var promise = combination.BoxedCost - best.Bound;
            var isSettled = hasNoNewOffer || promise <= tolerance * _problem.ScaleOf(best.Bound);
            hasNoNewOffer = false;
            if (combination.HeldRows.Count == 0 && (isSettled || round % RoundsPerLazyCheck == 0) && TryAddLazyRows(combination))
            {
                best = best with { Prices = _master.Rows.Carried(best.Prices) };
                box = NewBox(RadiusForNewRows);
            }
            else if (isSettled && combination.HeldRows.Count == 0)
            {
                return best with { Combination = combination };
            }
            else if (isSettled)
            {
                box.Widen(combination.HeldRows, WideningWhenSettled);
            }
            else
            {
                var prices = new RowPrices(_master.Rows, box.Clamped(_master.Prices));
                var bound = Evaluate(prices);
                hasNoNewOffer = Array.IndexOf(_hasAdded, true) < 0;
                Resize(box, combination, shareOfPromise: (bound - best.Bound) / promise);
                best = bound > best.Bound ? new Estimate(bound, prices, Combination: null) : best;
            }
        }

        return best;
    }

    private static void Resize(PriceBox box, ConvexCombination combination, double shareOfPromise)
    {
        if (shareOfPromise > GoodShareOfPromise)
        {
            box.Widen(combination.HeldRows, Widening);
        }
        else if (shareOfPromise < 0)
        {
            box.Narrow(Narrowing);
        }
    }

    private PriceBox NewBox(double radius) => new(_master.Rows, radius * _problem.Scales.TypicalPrice, _problem.Scales.PenaltyPrice);

    /// <summary>The bound at some prices. Each answer that beats its bidder's offers becomes one.</summary>
    private double Evaluate(RowPrices prices)
    {
        ForEachBidder(bidder =>
        {
            var loss = _losses[bidder] = _responders[bidder].Respond(prices);
            var lossToBeat = _master.LeastLoss(bidder, prices.Values) - RoundingShare * (Math.Abs(loss) + _problem.Scales.TypicalCost);

            // The loss of a curved cost is only a bound from tangents, so the offer's own loss has the last word.
            _hasAdded[bidder] = loss < lossToBeat && _master.TryAdd(_responders[bidder].Offer(), prices.Values, lossToBeat);
        });
        return Lanes.Dot(prices.Rows.TargetsMw, prices.Values) + _losses.Sum();
    }

    private void ForEachBidder(Action<int> answer)
    {
        var work = _responders.Sum(responder => responder.Work);
        var parts = SharesCores && work > LeastSharedWork ? SharedParts : 1;
        _otherWork += work;
        Cores.Share(parts, part =>
        {
            for (var bidder = part; bidder < _responders.Length; bidder += parts)
            {
                _problem.Heartbeat.Beat();
                answer(bidder);
            }
        });
    }

    /// <summary>Starts a new master with the lazy rows that a combination violates. False when there are none.</summary>
    private bool TryAddLazyRows(ConvexCombination combination)
    {
        if (!_master.Rows.CanGrow
            || _master.Rows.WithViolationsOf(combination.ScheduleMw(_problem.Dispatch), _problem.AllowedMw) is not { } rows)
        {
            return false;
        }

        _problem.RequireRoom(rows);
        var offers = _master.Offers.ToList();
        _otherWork += _master.Work;
        _master = new MasterProblem(rows, combination.Heaviest(), _problem.NudgeMw, _problem.Heartbeat);
        Learn(offers);
        return true;
    }
}

/// <summary>What a solve came to.</summary>
/// <param name="Bound">No schedule with the required states costs less.</param>
/// <param name="Prices">Those that prove it.</param>
/// <param name="Combination">One at about that cost; null when it was cut off or given up, or some unit cannot keep its states.</param>
internal sealed record Estimate(double Bound, RowPrices Prices, ConvexCombination? Combination);
