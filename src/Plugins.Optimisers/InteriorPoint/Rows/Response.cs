namespace EdpPlatform.Plugins.InteriorPoint;

/// <summary>
/// How one unit's output answers its prices, in a few numbers for each step. The output at step t answers the price at an earlier
/// step s, and the other way round, by Earlier[s] · Follows[s] ⋯ Follows[t − 1] · Later[t].
/// </summary>
/// <param name="steps">The number of steps.</param>
/// <param name="isLinked">Whether ramps or stored energy tie its steps together.</param>
internal sealed class Response(int steps, bool isLinked)
{
    private const int HeaderLength = 2;
    private const int LinkedSeries = 4;

    public bool IsLinked => isLinked;

    public int Balance { get; set; }

    /// <summary>Its weight in each of <see cref="RowLayout.Constraints"/>. On a line, that is its PTDF.</summary>
    public double[] Weights { get; set; } = [];

    /// <summary>How each step's output answers that step's price.</summary>
    public double[] Own { get; } = new double[steps];

    public double[] Earlier { get; } = new double[isLinked ? steps : 0];

    public double[] Follows { get; } = new double[isLinked ? steps : 0];

    public double[] Later { get; } = new double[isLinked ? steps : 0];

    /// <summary>
    /// Whether its output also counts against the reserve. Only <c>central</c> takes reserve, so no message has this or the next.
    /// </summary>
    public bool GivesReserve { get; set; }

    /// <summary>Null unless its reach depends on its output.</summary>
    public ReachResponse? Reach { get; set; }

    /// <summary>Its length in a message.</summary>
    public int Length => HeaderLength + Weights.Length + steps * (isLinked ? LinkedSeries : 1);

    private double[][] Parts => [Weights, Own, Earlier, Follows, Later];

    /// <summary>Reads the one at the start of some values. Null when noise on a link has left none there.</summary>
    public static Response? Read(ReadOnlySpan<double> values, RowLayout layout)
    {
        if (values is not [var balance, var links, ..] || (uint)WireInteger.Read(balance) >= layout.Balances)
        {
            return null;
        }

        var response = new Response(layout.Steps, isLinked: WireInteger.Read(links) != 0)
        {
            Balance = WireInteger.Read(balance),
            Weights = new double[layout.Constraints.Length],
        };
        if (response.Length > values.Length)
        {
            return null;
        }

        values = values[HeaderLength..];
        foreach (var part in response.Parts)
        {
            values[..part.Length].CopyTo(part);
            values = values[part.Length..];
        }

        return response;
    }

    /// <summary>Sets how its output and its reach answer a price that is the same at every step.</summary>
    public void AnswerFlatPrice(double price, Span<double> outputs, Span<double> reaches)
    {
        Lanes.SetScaled(outputs, price, Own);
        reaches.Clear();
        if (!isLinked)
        {
            return;
        }

        double fromEarlier = 0;
        for (var t = 0; t < steps; t++)
        {
            outputs[t] += Later[t] * fromEarlier;
            reaches[t] += (Reach?.Later[t] ?? 0) * fromEarlier;
            fromEarlier = (fromEarlier + Earlier[t] * price) * Follows[t];
        }

        double fromLater = 0;
        for (var t = steps - 1; t >= 0; t--)
        {
            fromLater *= Follows[t];
            outputs[t] += Earlier[t] * fromLater;
            fromLater += Later[t] * price;
            reaches[t] += (Reach?.Earlier[t] ?? 0) * fromLater;
        }
    }

    public void Write(Span<double> values)
    {
        values[0] = Balance;
        values[1] = isLinked ? 1 : 0;
        values = values[HeaderLength..];
        foreach (var part in Parts)
        {
            part.CopyTo(values);
            values = values[part.Length..];
        }
    }
}

/// <summary>
/// The same for a generator's reach, which counts toward the reserve and follows the output of the step before. It has that unit's
/// <see cref="Response.Follows"/>, and meets the output of its own step by Earlier[t] times the output's Later[t].
/// </summary>
internal sealed class ReachResponse(int steps)
{
    public double[] Own { get; } = new double[steps];

    public double[] Earlier { get; } = new double[steps];

    public double[] Later { get; } = new double[steps];
}
