namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// The units' answers to one order, added up. It is one flat list, so that it can be added in memory or sent up a tree:
/// two maxima, a few sums, two values for each shared row, the border's columns, and the upper triangle of the inner rows' response to
/// their prices. Where that would be large, each unit's own response follows the list in its place.
/// </summary>
internal sealed class Totals
{
    private const int Maxima = 2;
    private const int Scalars = 9;

    private double[] _values = [];
    private double[] _withResponse = [];
    private double[] _withoutResponse = [];
    private int _length;
    private int _rows;
    private int _innerRows;

    /// <summary>Each unit's, unless they are summed.</summary>
    public List<Response> Responses { get; } = [];

    /// <summary>Its length in a message.</summary>
    public int Length => _length + Responses.Sum(response => response.Length);

    /// <summary>The largest share of its distance to a bound that any value's step covers.</summary>
    public ref double PrimalRatio => ref _values[0];

    /// <summary>The same for the bounds' prices.</summary>
    public ref double DualRatio => ref _values[1];

    /// <summary>The widths of all pieces.</summary>
    public ref double Weight => ref _values[2];

    public ref double Cost => ref _values[3];

    public ref double Complementarity => ref _values[4];

    /// <summary>What the misses in the optimality conditions could add to the gap.</summary>
    public ref double DualError => ref _values[5];

    /// <summary>The misses in the units' own equations.</summary>
    public ref double MissedMw => ref _values[6];

    /// <summary>The predictor's effect on complementarity, by the length of the primal step.</summary>
    public ref double FirstOrderChange => ref _values[7];

    /// <summary>The same, by the product of the primal and dual steps.</summary>
    public ref double SecondOrderChange => ref _values[8];

    /// <summary>In a survey, marginal costs times widths.</summary>
    public ref double Worth => ref _values[3];

    /// <summary>The same without signs.</summary>
    public ref double WorthInSize => ref _values[4];

    /// <summary>In a survey, the units whose costs have curvature.</summary>
    public ref double CurvedUnits => ref _values[5];

    /// <summary>The first value of each row. <see cref="OrderKind"/> says what the two are for each order.</summary>
    public Span<double> First => _values.AsSpan(Scalars, _rows);

    public Span<double> Second => _values.AsSpan(Scalars + _rows, _rows);

    public UpperTriangle Matrix => new(_values.AsSpan(MatrixAt), _innerRows);

    private int MatrixAt => Scalars + (2 + _rows - _innerRows) * _rows;

    private Span<double> Values => _values.AsSpan(0, _length);

    /// <summary>How every row answers the price of one that spans the horizon.</summary>
    public Span<double> BorderColumn(int row) => _values.AsSpan(Scalars + (2 + row - _innerRows) * _rows, _rows);

    /// <summary>The numbers of <see cref="Matrix"/>. Only the answers to the next linearisation overwrite them.</summary>
    public Memory<double> KeepMatrix() => _withResponse.AsMemory(MatrixAt);

    /// <summary>Clears it for the answers to an order. Those to a move have a value for each of <paramref name="movedRows"/>.</summary>
    public void Reset(Order order, RowLayout layout, int movedRows)
    {
        var hasMatrix = order.Linearises && layout.IsSummed;
        var lists = order.Kind switch
        {
            OrderKind.Correct or OrderKind.Finish => 0,
            OrderKind.Survey or OrderKind.Move => 1,
            OrderKind.Predict => 2,
            _ => 2 + layout.BorderRows,
        };
        _rows = order.Kind == OrderKind.Move ? movedRows : layout.Count;
        _innerRows = layout.InnerRows;
        _length = Scalars + lists * _rows + (hasMatrix ? UpperTriangle.Length(_innerRows) : 0);
        ref var buffer = ref hasMatrix ? ref _withResponse : ref _withoutResponse;
        if (buffer.Length < _length)
        {
            buffer = new double[_length];
        }

        _values = buffer;
        Values.Clear();
        Responses.Clear();
    }

    public void NoteRatios(double primal, double dual)
    {
        PrimalRatio = Math.Max(PrimalRatio, primal);
        DualRatio = Math.Max(DualRatio, dual);
    }

    public void Add(Totals other)
    {
        AddValues(other.Values);
        Responses.AddRange(other.Responses);
    }

    /// <summary>Adds the totals in a message. False, and nothing is added, when it is not one that answers the same order.</summary>
    public bool TryAdd(ReadOnlySpan<double> message, RowLayout layout)
    {
        List<Response> responses = [];
        var at = _length;
        while (at < message.Length && Response.Read(message[at..], layout) is { } response)
        {
            responses.Add(response);
            at += response.Length;
        }

        if (at != message.Length)
        {
            return false;
        }

        AddValues(message);
        Responses.AddRange(responses);
        return true;
    }

    public double[] ToMessage()
    {
        var message = new double[Length];
        Values.CopyTo(message);
        var at = _length;
        foreach (var response in Responses)
        {
            response.Write(message.AsSpan(at));
            at += response.Length;
        }

        return message;
    }

    private void AddValues(ReadOnlySpan<double> other)
    {
        NoteRatios(other[0], other[1]);
        Lanes.AddScaled(Values[Maxima..], 1, other[Maxima..]);
    }
}
