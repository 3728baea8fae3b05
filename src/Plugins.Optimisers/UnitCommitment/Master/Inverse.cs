using System.Numerics;
using System.Runtime.CompilerServices;

namespace EdpPlatform.Plugins.UnitCommitment;

/// <summary>The explicit inverse of a basis matrix B, kept up to date as its columns are replaced one by one.</summary>
internal sealed class Inverse(int size)
{
    /// <summary>For each of the matrix's rows, what a unit of it takes of each column.</summary>
    private readonly double[][] _ofRows = [.. Enumerable.Range(0, size).Select(_ => Lanes.Series(size))];

    public void SetToIdentity()
    {
        for (var row = 0; row < size; row++)
        {
            Array.Clear(_ofRows[row]);
            _ofRows[row][row] = 1;
        }
    }

    /// <summary>FTRAN: solves <c>B x = vector</c>. The solution must be a <see cref="Lanes.Series"/>.</summary>
    public void Ftran(double[] vector, double[] solution)
    {
        Array.Clear(solution);
        var target = Lanes.Of(solution);
        for (var row = 0; row < size; row++)
        {
            if (vector[row] != 0)
            {
                AddScaled(target, vector[row], Lanes.Of(_ofRows[row]));
            }
        }
    }

    /// <summary>BTRAN: finds the rows' prices at which each column is worth its cost.</summary>
    public void Btran(double[] costs, double[] prices)
    {
        for (var row = 0; row < size; row++)
        {
            prices[row] = Lanes.Dot(costs, _ofRows[row]);
        }
    }

    /// <summary>
    /// Replaces a column with one whose FTRAN is given, and moves the prices so that it gains a given worth and the others keep theirs.
    /// </summary>
    public void Replace(int place, double[] ftran, double gain, double[] prices)
    {
        var inversePivot = 1 / ftran[place];
        var source = Lanes.Of(ftran);
        for (var row = 0; row < size; row++)
        {
            var own = _ofRows[row];
            if (own[place] != 0)
            {
                var share = own[place] * inversePivot;
                AddScaled(Lanes.Of(own), -share, source);
                own[place] = share;
                prices[row] += gain * share;
            }
        }
    }

    /// <summary>Takes one of some columns from each of the others, and then turns it round.</summary>
    public void MeasureFrom(int place, List<int> group)
    {
        foreach (var own in _ofRows)
        {
            double sum = 0;
            foreach (var member in group)
            {
                sum += own[member];
            }

            own[place] = -sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(Span<Vector<double>> target, double factor, Span<Vector<double>> source)
    {
        var factors = new Vector<double>(factor);
        source = source[..target.Length];
        for (var lane = 0; lane < target.Length; lane++)
        {
            target[lane] = Lanes.MultiplyAdd(factors, source[lane], target[lane]);
        }
    }
}
