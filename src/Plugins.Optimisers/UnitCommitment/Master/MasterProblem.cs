using System.Runtime.InteropServices;

namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// The cheapest convex combination of each bidder's offers that meets the rows, by the primal simplex method. A row may be missed or
/// exceeded at a price of its own, which both keeps the problem feasible and holds that row's multiplier within a box.
/// </summary>
internal sealed class MasterProblem
{
    /// <summary>The inverse is worked out afresh after this many pivots for each row.</summary>
    private const int PivotsPerRowAndInverse = 5;

    /// <summary>A solve that has not ended after this many pivots for each row and bidder is circling.</summary>
    private const int MostPivotsPerVariable = 30;

    /// <summary>A gain under this share of the prices' size is rounding.</summary>
    private const double RoundingShare = 1e-10;

    /// <summary>A difference of this share of a cost is well clear of that.</summary>
    private const double ClearShare = 100 * RoundingShare;

    /// <summary>A scan's columns are tried this many at a time, until their gains are down to the next share of the first's.</summary>
    private const int BatchLength = 12;
    private const double LeastShareOfFirstGain = 0.1;

    /// <summary>Offers beyond this many for each row and bidder are dropped, from the longest unused.</summary>
    private const int MostOffersPerVariable = 3;

    private readonly double[] _targetsMw;

    /// <summary>For each row, the one that makes up a miss and the one that takes an excess.</summary>
    private readonly Column[] _slacks;

    /// <summary>By bidder.</summary>
    private readonly List<Column>[] _offers;
    private readonly List<(Column Column, double Length, double Gain)> _shortlist = [];
    private readonly double[] _difference;
    private readonly Heartbeat _heartbeat;
    private Basis _basis;
    private int _solves;

    /// <param name="rows">Its rows.</param>
    /// <param name="firstOffers">One of each bidder, in their order.</param>
    /// <param name="nudgeMw">Each target is moved by up to this, so that no two weights reach zero together.</param>
    /// <param name="heartbeat">The search's.</param>
    public MasterProblem(MasterRows rows, IEnumerable<Offer> firstOffers, double nudgeMw, Heartbeat heartbeat)
    {
        Rows = rows;
        _heartbeat = heartbeat;
        _targetsMw = [.. rows.TargetsMw.Select((mw, row) => mw - nudgeMw * (1 + SeededRandom.Uniform(0, 0, row)) / 2)];
        _slacks = [.. Enumerable.Range(0, 2 * rows.Count).Select(place => Column.Slack(place / 2, place % 2 == 0 ? 1 : -1))];
        _offers = [.. firstOffers.Select(offer => new List<Column> { ColumnOf(offer) })];
        _difference = Lanes.Series(rows.Count);
        _basis = new Basis(_targetsMw, Array.ConvertAll(_offers, own => own[0]), _slacks, heartbeat);
    }

    public MasterRows Rows { get; }

    /// <summary>The rows' multipliers after the last solve.</summary>
    public double[] Prices => _basis.Prices;

    /// <summary>About how many nanoseconds it has taken so far.</summary>
    public long Work { get; private set; }

    /// <summary>The columns that can have a weight.</summary>
    public Column[] Basic => [.. _basis.Keys, .. _basis.Others];

    public IEnumerable<Offer> Offers => _offers.SelectMany(own => own).Select(column => column.Offer).OfType<Offer>();

    /// <summary>The least loss of a bidder's offers that are not barred.</summary>
    public double LeastLoss(int bidder, double[] prices)
    {
        var least = double.PositiveInfinity;
        foreach (var column in _offers[bidder])
        {
            least = column.IsBarred ? least : double.MinNative(least, column.LossAt(prices));
        }

        return least;
    }

    public void Add(Offer offer) => _offers[offer.Bidder.Index].Add(ColumnOf(offer));

    /// <summary>Adds an offer if its loss at some prices is under a given one. Threads may try different bidders' at once.</summary>
    public bool TryAdd(Offer offer, double[] prices, double lossToBeat)
    {
        var column = ColumnOf(offer);
        var isBetter = column.LossAt(prices) < lossToBeat;
        if (isBetter)
        {
            _offers[offer.Bidder.Index].Add(column);
        }

        return isBetter;
    }

    public bool Has(Offer offer) => _offers[offer.Bidder.Index].Exists(column => ReferenceEquals(column.Offer, offer));

    /// <summary>Bars those of a bidder's offers that do not keep some states, and frees its others.</summary>
    public void Require(int bidder, bool?[] states)
    {
        foreach (var column in _offers[bidder])
        {
            column.IsBarred = column.Offer?.Keeps(states) == false;
            column.Cost = column.Offer?.Cost ?? 0;
        }
    }

    /// <summary>
    /// Finds the best combination whose multipliers lie between two bounds. Every bidder must have an offer that is not barred.
    /// </summary>
    public void Solve(double[] lowestPrices, double[] highestPrices)
    {
        double largestPrice = 0;
        for (var row = 0; row < Rows.Count; row++)
        {
            _slacks[2 * row].Cost = highestPrices[row];
            _slacks[2 * row + 1].Cost = -lowestPrices[row];
            largestPrice = Math.Max(largestPrice, Math.Max(highestPrices[row], -lowestPrices[row]));
        }

        PriceOutBarred(largestPrice);
        _basis.FindPrices();
        var pivotsLeft = MostPivotsPerVariable * (Rows.Count + _offers.Length);
        while (pivotsLeft > 0 && TryShortlist(RoundingShare * largestPrice))
        {
            pivotsLeft -= PivotOnShortlist(RoundingShare * largestPrice);
        }

        _solves++;
        Array.ForEach(Basic, column => column.LastUsed = _solves);
        DropUnused();
    }

    private Column ColumnOf(Offer offer)
    {
        var (firstRow, entries) = Rows.EntriesOf(offer);
        return new Column(offer, firstRow, entries) { LastUsed = _solves };
    }

    /// <summary>Makes each barred column in the basis dearer than any other of its bidder's, at any prices within the box.</summary>
    private void PriceOutBarred(double largestPrice)
    {
        foreach (var column in Basic.Where(column => column.IsBarred))
        {
            var other = _offers[column.Bidder].First(own => !own.IsBarred);
            var apartMw = column.Entries.Sum(Math.Abs) + other.Entries.Sum(Math.Abs);
            column.Cost = other.Cost + Math.Max(2 * largestPrice * (apartMw + 1), ClearShare * Math.Abs(other.Cost));
        }
    }

    /// <summary>Keeps the columns that gain most for the length of their step. False when none gains.</summary>
    private bool TryShortlist(double leastGain)
    {
        _heartbeat.Beat();
        _shortlist.Clear();
        var prices = _basis.Prices;
        for (var bidder = 0; bidder < _offers.Length; bidder++)
        {
            var key = _basis.Keys[bidder];
            var (best, keyLoss, bestLoss) = (key, double.NaN, 0.0);
            foreach (var column in CollectionsMarshal.AsSpan(_offers[bidder]))
            {
                if (column is { Place: Column.NotBasic, IsBarred: false })
                {
                    keyLoss = double.IsNaN(keyLoss) ? bestLoss = key.LossAt(prices) : keyLoss;
                    var loss = column.LossAt(prices);
                    (best, bestLoss) = loss < bestLoss ? (column, loss) : (best, bestLoss);
                    Work += 8 + column.Entries.Length / 4;
                }
            }

            if (best != key && keyLoss - bestLoss > RoundingShare * Math.Abs(key.Cost))
            {
                Consider(best, Distance(best, key), keyLoss - bestLoss);
            }
        }

        foreach (var slack in _slacks)
        {
            if (slack.Place == Column.NotBasic)
            {
                Consider(slack, 1, slack.SlackSign * prices[slack.SlackRow] - slack.Cost);
            }
        }

        _shortlist.Sort((one, other) => other.Gain.CompareTo(one.Gain));
        return _shortlist.Count > 0;

        void Consider(Column column, double length, double gain)
        {
            if (gain > leastGain * length)
            {
                _shortlist.Add((column, length, gain / length));
            }
        }
    }

    private double Distance(Column one, Column other)
    {
        Array.Clear(_difference);
        one.AddTo(_difference, 1);
        other.AddTo(_difference, -1);
        return 1 + Math.Sqrt(Lanes.Dot(_difference, _difference));
    }

    /// <summary>Goes down the list in batches, and returns the number of pivots.</summary>
    private int PivotOnShortlist(double leastGain)
    {
        var pivots = 0;
        leastGain = Math.Max(leastGain, LeastShareOfFirstGain * _shortlist[0].Gain);
        for (var first = 0; first < _shortlist.Count && (first == 0 || _shortlist[first].Gain > leastGain); first += BatchLength)
        {
            while (BestOfBatch(first, leastGain) is var (column, reducedCost) && pivots < 2 * _shortlist.Count)
            {
                pivots++;
                Work += 1_000 + Rows.Count * Rows.Count / 2 + BatchLength * Rows.Count / 2;
                var hasEntered = _basis.TryEnter(column, reducedCost);
                if (!hasEntered || _basis.PivotsSinceInverting > PivotsPerRowAndInverse * Rows.Count)
                {
                    Refresh();
                    return pivots;
                }
            }
        }

        return Math.Max(1, pivots);
    }

    private (Column Column, double ReducedCost)? BestOfBatch(int first, double leastGain)
    {
        (Column Column, double ReducedCost)? best = null;
        for (var place = first; place < Math.Min(first + BatchLength, _shortlist.Count); place++)
        {
            var (column, length, _) = _shortlist[place];
            var reducedCost = column.Place == Column.NotBasic ? _basis.ReducedCost(column) : 0;
            if (-reducedCost > leastGain * length)
            {
                best = (column, reducedCost);
                leastGain = -reducedCost / length;
            }
        }

        return best;
    }

    private void Refresh()
    {
        var basic = Basic;
        var heaviest = (Column[])_basis.Keys.Clone();
        foreach (var column in basic.Where(column => column.Bidder >= 0 && column.Weight > heaviest[column.Bidder].Weight))
        {
            heaviest[column.Bidder] = column;
        }

        if (!_basis.TryInvert())
        {
            Array.ForEach(basic, column => (column.Place, column.Weight) = (Column.NotBasic, 0));
            _basis = new Basis(_targetsMw, heaviest, _slacks, _heartbeat);
        }

        _basis.FindPrices();
    }

    private void DropUnused()
    {
        var most = MostOffersPerVariable * (Rows.Count + _offers.Length);
        if (_offers.Sum(own => own.Count) <= most)
        {
            return;
        }

        // A third go at once, so that this is rare.
        var oldestKept = _offers.SelectMany(own => own).Select(column => column.LastUsed).OrderDescending().ElementAt(2 * most / 3);
        foreach (var own in _offers)
        {
            own.RemoveAll(column => column.LastUsed < oldestKept);
        }
    }
}
