namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>
/// A basis of the master, by Dantzig and Van Slyke's generalised upper bounds. Each bidder's weights add up to one, so one of its basic
/// columns, the key, is whatever its others leave. The rest are measured from their keys, and only they are in the inverse.
/// </summary>
internal sealed class Basis
{
    /// <summary>A weight that moves by less than this share of the largest move is rounding, and no pivot.</summary>
    private const double LeastPivotShare = 1e-9;

    /// <summary>Harris's ratio test lets a weight go this far below zero, to find a larger pivot.</summary>
    private const double Overshoot = 1e-10;

    private readonly int _size;
    private readonly double[] _targetsMw;
    private readonly Heartbeat _heartbeat;
    private readonly Inverse _inverse;
    private readonly Column[] _columns;
    private readonly double[] _direction;

    /// <summary>How fast each column of the working basis, and each key, falls as the entering one rises.</summary>
    private readonly double[] _falls;
    private readonly double[] _keyFalls;
    private readonly List<int> _movingKeys = [];

    // Working space.
    private readonly (Column Column, double Fall)[] _falling;
    private readonly List<int> _siblings = [];

    /// <summary>Starts from the keys, with each row's slack making up what they miss.</summary>
    public Basis(double[] targetsMw, Column[] keys, Column[] slacks, Heartbeat heartbeat)
    {
        _size = targetsMw.Length;
        _targetsMw = targetsMw;
        _heartbeat = heartbeat;
        Keys = keys;
        Prices = Lanes.Series(_size);
        _inverse = new Inverse(_size);
        _falling = new (Column, double)[2 * _size + 1];
        _direction = Lanes.Series(_size);
        _falls = Lanes.Series(_size);
        _keyFalls = new double[keys.Length];
        _columns = new Column[_size];
        FindRestOfTargets();
        for (var row = 0; row < _size; row++)
        {
            _columns[row] = slacks[2 * row + (_direction[row] >= 0 ? 0 : 1)];
        }

        Array.ForEach(keys, key => key.Place = Column.Key);
        TryInvert();
    }

    /// <summary>One for each bidder.</summary>
    public Column[] Keys { get; }

    /// <summary>The other basic columns.</summary>
    public ReadOnlySpan<Column> Others => _columns;

    /// <summary>At which every basic column loses as much as its key.</summary>
    public double[] Prices { get; }

    public int PivotsSinceInverting { get; private set; }

    public void FindPrices()
    {
        var costs = Array.ConvertAll(_columns, column => column.Cost - (column.Bidder >= 0 ? Keys[column.Bidder].Cost : 0));
        _inverse.Btran(costs, Prices);
    }

    /// <summary>What a unit of a column's weight adds to the objective.</summary>
    public double ReducedCost(Column column) => column.LossAt(Prices) - (column.Bidder >= 0 ? Keys[column.Bidder].LossAt(Prices) : 0);

    /// <summary>Raises a column until some other is at zero, and swaps the two. False when nothing stops it.</summary>
    public bool TryEnter(Column entering, double reducedCost)
    {
        FindFalls(entering);
        if (Leaving() is not var (leaving, rise))
        {
            return false;
        }

        for (var place = 0; place < _size; place++)
        {
            _columns[place].Weight -= rise * _falls[place];
        }

        foreach (var bidder in _movingKeys)
        {
            Keys[bidder].Weight -= rise * _keyFalls[bidder];
        }

        entering.Weight = rise;
        if (leaving.Place == Column.Key && !TryHandOverKey(leaving.Bidder))
        {
            Keys[leaving.Bidder] = entering;
            entering.Place = Column.Key;
        }
        else
        {
            Pivot(leaving.Place, entering, reducedCost);
        }

        leaving.Place = Column.NotBasic;
        leaving.Weight = 0;
        return true;
    }

    /// <summary>Works the inverse and the weights out afresh. False when rounding has made the basis singular or infeasible.</summary>
    public bool TryInvert()
    {
        // Gauss and Jordan's elimination is a pivot for each column, from the identity. Slacks come first, as they cost nothing.
        var columns = _columns.OrderBy(column => column.Bidder >= 0).ToArray();
        var isTaken = new bool[_size];
        _inverse.SetToIdentity();
        foreach (var column in columns)
        {
            Ftran(column);
            var (best, largest) = (-1, 0.0);
            for (var place = 0; place < _size; place++)
            {
                largest = double.MaxNative(largest, Math.Abs(_falls[place]));
                best = !isTaken[place] && (best < 0 || Math.Abs(_falls[place]) > Math.Abs(_falls[best])) ? place : best;
            }

            if (!(Math.Abs(_falls[best]) > LeastPivotShare * LeastPivotShare * largest))
            {
                return false;
            }

            isTaken[best] = true;
            Pivot(best, column, reducedCost: 0);
        }

        PivotsSinceInverting = 0;
        return TryFindWeights();
    }

    private bool TryFindWeights()
    {
        const double MostDeficit = 1e-5;
        FindRestOfTargets();
        _inverse.Ftran(_direction, _falls);
        Array.ForEach(Keys, key => key.Weight = 1);
        for (var place = 0; place < _size; place++)
        {
            var column = _columns[place];
            column.Weight = _falls[place];
            if (column.Bidder >= 0)
            {
                Keys[column.Bidder].Weight -= column.Weight;
            }
        }

        return _columns.Concat(Keys).All(column => column.Weight > -MostDeficit);
    }

    private void FindRestOfTargets()
    {
        _targetsMw.CopyTo(_direction, 0);
        foreach (var key in Keys)
        {
            key.AddTo(_direction, -1);
        }
    }

    /// <summary>Writes a column, less its key, in terms of the working basis.</summary>
    private void Ftran(Column column)
    {
        var key = column.Bidder >= 0 ? Keys[column.Bidder] : null;
        Array.Clear(_direction);
        column.AddTo(_direction, 1);
        key?.AddTo(_direction, -1);
        _inverse.Ftran(_direction, _falls);
    }

    private void FindFalls(Column entering)
    {
        Ftran(entering);
        foreach (var bidder in _movingKeys)
        {
            _keyFalls[bidder] = 0;
        }

        _movingKeys.Clear();
        AddKeyFall(entering.Bidder, 1);
        for (var place = 0; place < _size; place++)
        {
            AddKeyFall(_columns[place].Bidder, -_falls[place]);
        }
    }

    private void AddKeyFall(int bidder, double fall)
    {
        if (bidder < 0 || fall == 0)
        {
            return;
        }

        if (_keyFalls[bidder] == 0 && !_movingKeys.Contains(bidder))
        {
            _movingKeys.Add(bidder);
        }

        _keyFalls[bidder] += fall;
    }

    /// <summary>Of the columns that reach zero about first, the one that falls fastest.</summary>
    private (Column Column, double Rise)? Leaving()
    {
        var count = 0;
        double largest = 0;
        for (var place = 0; place < _size; place++)
        {
            largest = double.MaxNative(largest, Math.Abs(_falls[place]));
        }

        var leastFall = LeastPivotShare * largest;
        var mostRise = double.PositiveInfinity;
        for (var place = 0; place < _size; place++)
        {
            if (_falls[place] > leastFall)
            {
                Consider(_columns[place], _falls[place]);
            }
        }

        foreach (var bidder in _movingKeys)
        {
            if (_keyFalls[bidder] > leastFall)
            {
                Consider(Keys[bidder], _keyFalls[bidder]);
            }
        }

        (Column? Column, double Fall) leaving = default;
        foreach (var (column, fall) in _falling.AsSpan(0, count))
        {
            leaving = fall > leaving.Fall && column.Weight <= mostRise * fall ? (column, fall) : leaving;
        }

        return leaving.Column is null ? null : (leaving.Column, double.MaxNative(leaving.Column.Weight, 0) / leaving.Fall);

        void Consider(Column column, double fall)
        {
            if (column.Weight <= mostRise * fall)
            {
                mostRise = double.MinNative(mostRise, (double.MaxNative(column.Weight, 0) + Overshoot) / fall);
                _falling[count++] = (column, fall);
            }
        }
    }

    /// <summary>Swaps a key with its bidder's heaviest other basic column. False when there is none.</summary>
    private bool TryHandOverKey(int bidder)
    {
        Column? heir = null;
        _siblings.Clear();
        foreach (var column in _columns)
        {
            if (column.Bidder == bidder)
            {
                _siblings.Add(column.Place);
                heir = heir is null || column.Weight > heir.Weight ? column : heir;
            }
        }

        if (heir is null)
        {
            return false;
        }

        var place = heir.Place;
        _inverse.MeasureFrom(place, _siblings);
        _falls[place] = _keyFalls[bidder];
        _columns[place] = Keys[bidder];
        _columns[place].Place = place;
        Keys[bidder] = heir;
        heir.Place = Column.Key;
        return true;
    }

    private void Pivot(int place, Column entering, double reducedCost)
    {
        _heartbeat.Beat();
        _inverse.Replace(place, _falls, reducedCost, Prices);
        _columns[place] = entering;
        entering.Place = place;
        PivotsSinceInverting++;
    }
}
