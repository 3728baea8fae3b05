namespace EdpPlatform.Plugins.Admm;

/// <summary>
/// Finds each row's price as the ratio of two sums over all agents, (21) to (23): the demand left at a price of zero, and the
/// response to price. Restarting at each iteration would strand the mass in flight, so an agent adds only the change in its terms.
/// </summary>
internal sealed class RatioConsensus(AgentContext context)
{
    /// <summary>Under this share of its usual weight, an agent holds so little that its own last change swamps it.</summary>
    private const double LeastWeightShare = 0.05;

    // After the rows come the mean of the votes on the penalty, the two residuals, and a weight of one per agent.
    private const int Extras = 4;
    private static readonly Index VoteAt = ^4;
    private static readonly Index MismatchAt = ^3;
    private static readonly Index MoveAt = ^2;
    private static readonly Index WeightAt = ^1;

    private readonly int _rows = context.Rows;
    private readonly MassExchange _exchange = new(context, 2 * context.Rows + Extras);
    private readonly double[] _terms = new double[2 * context.Rows + Extras];
    private double _usualWeight;

    public double MeanVote => _exchange.Mass[VoteAt] / _exchange.Mass[WeightAt];

    public void Collect(IMailbox mail)
    {
        _exchange.Collect(mail);
        _usualWeight += (_exchange.Mass[WeightAt] - _usualWeight) / 16;
    }

    public void Share(IMailbox mail) => _exchange.Share(mail);

    public void SetTerms(ReadOnlySpan<double> demandShareMw, ReadOnlySpan<double> atZeroMw, ReadOnlySpan<double> response, double vote)
    {
        for (var row = 0; row < _rows; row++)
        {
            var t = row - context.FirstOwnRow;
            var isOwn = (uint)t < (uint)response.Length;
            Set(row, demandShareMw[row] - (isOwn ? atZeroMw[t] : 0));
            Set(_rows + row, isOwn ? response[t] : 0);
        }

        Set(VoteAt, vote);
        Set(WeightAt, 1);
    }

    /// <summary>Takes out the squared residuals that have gathered here, and puts in this agent's new ones.</summary>
    public (double Mismatch, double Move) SwapResiduals(double squaredMismatchMw, double squaredMoveMw)
    {
        var mass = _exchange.Mass;
        var gathered = (mass[MismatchAt], mass[MoveAt]);
        (mass[MismatchAt], mass[MoveAt]) = (squaredMismatchMw, squaredMoveMw);
        return gathered;
    }

    /// <summary>Updates the prices, unless this agent holds too little mass just now to trust.</summary>
    public bool TryRead(Span<double> prices)
    {
        var mass = _exchange.Mass;
        if (!(mass[WeightAt] > LeastWeightShare * _usualWeight))
        {
            return false;
        }

        for (var row = 0; row < _rows; row++)
        {
            prices[row] = mass[_rows + row] > 0 ? mass[row] / mass[_rows + row] : prices[row];
        }

        return true;
    }

    private void Set(Index index, double term)
    {
        _exchange.Mass[index] += term - _terms[index];
        _terms[index] = term;
    }
}
