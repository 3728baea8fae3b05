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

    /// <summary>Its transfer factor on each of <see cref="RowLayout.DistinctLines"/>.</summary>
    public double[] Factors { get; set; } = [];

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
    public int Length => HeaderLength + Factors.Length + steps * (isLinked ? LinkedSeries : 1);

    private double[][] Parts => [Factors, Own, Earlier, Follows, Later];

    /// <summary>Reads the one at the start of some values. Null when noise on a link has left none there.</summary>
    public static Response? Read(ReadOnlySpan<double> values, RowLayout layout)
    {
        if (values is not [var balance, var links, ..] || (uint)Whole.Of(balance) >= layout.Balances)
        {
            return null;
        }

        var response = new Response(layout.Steps, isLinked: Whole.Of(links) != 0)
        {
            Balance = Whole.Of(balance),
            Factors = new double[layout.DistinctLines.Length],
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
