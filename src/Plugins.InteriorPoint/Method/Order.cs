namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>What the coordinator asks of every unit. Each answers by adding to one <see cref="Totals"/>.</summary>
internal sealed record Order(OrderKind Kind)
{
    private const int HeaderLength = 8;

    public double PrimalStep { get; init; }

    public double DualStep { get; init; }

    /// <summary>In an advance, the most that any value may close of its distance to a bound.</summary>
    public double MostShareOfRoom { get; init; } = 1;

    public double Barrier { get; init; }

    public double CorrectionShare { get; init; }

    /// <summary>The present point is the best so far: the one to answer with, should rounding spoil the later ones.</summary>
    public bool KeepsPoint { get; init; }

    /// <summary>The shared rows' prices for a start, and their steps for a predictor or corrector.</summary>
    public double[] Rows { get; init; } = [];

    /// <summary>The lines' rows of a start, and the lines' prices of a finish, by rising step.</summary>
    public LinePrice[] Lines { get; init; } = [];

    public int Length => HeaderLength + Rows.Length + 3 * Lines.Length;

    public static Order Read(ReadOnlySpan<double> values)
    {
        var rest = values[(HeaderLength + (int)values[5])..];
        var lines = new LinePrice[rest.Length / 3];
        for (var k = 0; k < lines.Length; k++)
        {
            lines[k] = new((int)rest[3 * k], (int)rest[3 * k + 1], rest[3 * k + 2]);
        }

        return new((OrderKind)values[0])
        {
            PrimalStep = values[1],
            DualStep = values[2],
            Barrier = values[3],
            CorrectionShare = values[4],
            KeepsPoint = values[6] != 0,
            MostShareOfRoom = values[7],
            Rows = [.. values.Slice(HeaderLength, (int)values[5])],
            Lines = lines,
        };
    }

    public void Write(Span<double> values)
    {
        (values[0], values[1], values[2], values[3], values[4], values[5]) = ((int)Kind, PrimalStep, DualStep, Barrier, CorrectionShare, Rows.Length);
        (values[6], values[7]) = (KeepsPoint ? 1 : 0, MostShareOfRoom);
        Rows.CopyTo(values[HeaderLength..]);
        var rest = values[(HeaderLength + Rows.Length)..];
        for (var k = 0; k < Lines.Length; k++)
        {
            (rest[3 * k], rest[3 * k + 1], rest[3 * k + 2]) = (Lines[k].Line, Lines[k].Step, Lines[k].Price);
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

    /// <summary>Add the flow that the output causes on every limited line.</summary>
    Flows,

    /// <summary>The last order, which needs no answer. It carries the final prices.</summary>
    Finish,
}
