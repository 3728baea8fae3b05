namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>What the coordinator asks of every unit. Each answers by adding to one <see cref="Totals"/>.</summary>
internal sealed record Order(OrderKind Kind)
{
    public const int HeaderLength = 8;

    // In a message these come first, then the rows, and then three numbers for each limit.
    private const int KindAt = 0;
    private const int PrimalStepAt = 1;
    private const int DualStepAt = 2;
    private const int BarrierAt = 3;
    private const int CorrectionShareAt = 4;
    private const int RowCountAt = 5;
    private const int KeepsPointAt = 6;
    private const int MostShareOfRoomAt = 7;
    private const int LimitLength = 3;

    public double PrimalStep { get; init; }

    public double DualStep { get; init; }

    /// <summary>In an advance, the most that any value may close of its distance to a bound.</summary>
    public double MostShareOfRoom { get; init; } = 1;

    public double Barrier { get; init; }

    /// <summary>
    /// In a watch, the share of the way by which every value goes back to the middle of its range. It travels as the barrier.
    /// </summary>
    public double Loosening => Kind == OrderKind.Watch ? Barrier : 0;

    public double CorrectionShare { get; init; }

    /// <summary>The present point is the best so far: the one to answer with, should rounding spoil the later ones.</summary>
    public bool KeepsPoint { get; init; }

    /// <summary>The shared rows' prices for a start or a watch, and their steps for a predictor or corrector.</summary>
    public double[] Rows { get; init; } = [];

    /// <summary>The limits' rows of a watch, and their multipliers of a finish, by rising step.</summary>
    public RowPrice[] Limits { get; init; } = [];

    /// <summary>Whether its answer holds the units' response to prices.</summary>
    public bool Linearises => Kind is OrderKind.Start or OrderKind.Advance or OrderKind.Watch or OrderKind.Linearise;

    public int Length => HeaderLength + Rows.Length + LimitLength * Limits.Length;

    /// <summary>Null when noise on a link has left it no kind, or a count that does not fit its length.</summary>
    public static Order? Read(ReadOnlySpan<double> values)
    {
        var kind = (OrderKind)WireInteger.Read(values[KindAt]);
        var rowCount = WireInteger.Read(values[RowCountAt]);
        if (!Enum.IsDefined(kind) || rowCount < 0 || rowCount > values.Length - HeaderLength)
        {
            return null;
        }

        var rows = values.Slice(HeaderLength, rowCount);
        var rest = values[(HeaderLength + rows.Length)..];
        var limits = new RowPrice[rest.Length / LimitLength];
        for (var index = 0; index < limits.Length; index++)
        {
            var limit = rest.Slice(index * LimitLength, LimitLength);
            limits[index] = new RowPrice(Constraint: WireInteger.Read(limit[0]), Step: WireInteger.Read(limit[1]), Price: limit[2]);
        }

        return new Order(kind)
        {
            PrimalStep = values[PrimalStepAt],
            DualStep = values[DualStepAt],
            Barrier = values[BarrierAt],
            CorrectionShare = values[CorrectionShareAt],
            KeepsPoint = values[KeepsPointAt] != 0,
            MostShareOfRoom = values[MostShareOfRoomAt],
            Rows = [.. rows],
            Limits = limits,
        };
    }

    public void Write(Span<double> values)
    {
        values[KindAt] = (int)Kind;
        values[PrimalStepAt] = PrimalStep;
        values[DualStepAt] = DualStep;
        values[BarrierAt] = Barrier;
        values[CorrectionShareAt] = CorrectionShare;
        values[RowCountAt] = Rows.Length;
        values[KeepsPointAt] = KeepsPoint ? 1 : 0;
        values[MostShareOfRoomAt] = MostShareOfRoom;
        Rows.CopyTo(values[HeaderLength..]);
        var rest = values[(HeaderLength + Rows.Length)..];
        for (var index = 0; index < Limits.Length; index++)
        {
            var limit = rest.Slice(index * LimitLength, LimitLength);
            limit[0] = Limits[index].Constraint;
            limit[1] = Limits[index].Step;
            limit[2] = Limits[index].Price;
        }
    }
}

internal enum OrderKind
{
    /// <summary>Add up the sizes from which the start is chosen, and the demand.</summary>
    Survey,

    /// <summary>Start afresh at the given prices and barrier, then linearise.</summary>
    Start,

    /// <summary>Take the step, then linearise: add the output, its step at held prices, and its response to prices.</summary>
    Advance,

    /// <summary>Try the predictor's price step: add how far it can go, and the output's steps for correction and for centring.</summary>
    Predict,

    /// <summary>Prepare the real step, and add how far it can go.</summary>
    Correct,

    /// <summary>Take the step, and add what the output then adds to every limit. One of the next two follows.</summary>
    Move,

    /// <summary>Take on new rows of limits and the given prices, then linearise.</summary>
    Watch,

    /// <summary>Linearise with the rows as they are.</summary>
    Linearise,

    /// <summary>The last order, which needs no answer. It carries the final prices.</summary>
    Finish,
}
