using CsCheck;
using EdpPlatform.Plugins.UnitCommitment;

namespace EdpPlatform.Plugins.Tests;

/// <summary>The master's basis, against the dense matrix that has a convexity row for each bidder.</summary>
public class SimplexBasisTests
{
    private const int Bidders = 3;
    private const int OffersEach = 3;
    private const double SlackCost = 7;
    private const double Rounding = 1e-7;

    private static readonly Heartbeat Silent = new(new SolveContext(parameters: null, (_, _) => { }));

    [Fact]
    public void After_any_pivots_its_weights_and_prices_solve_the_dense_system()
    {
        var keysReplaced = 0;
        Gen.Select(Programmes(mostRows: 9), Gen.Int[0, 999].Array[40]).Holds(100, sample =>
        {
            var (programme, picks) = sample;
            var basis = programme.FirstBasis();
            foreach (var pick in picks)
            {
                var entering = programme.Columns[pick % programme.Columns.Length];
                var keys = basis.Keys.ToArray();
                if (entering.Place == Column.NotBasic && basis.TryEnter(entering, basis.ReducedCost(entering)))
                {
                    keysReplaced += keys.SequenceEqual(basis.Keys) ? 0 : 1;
                    AssertSolvesDenseSystem(programme, basis);
                }
            }

            Assert.True(basis.TryInvert());
            basis.FindPrices();
            AssertSolvesDenseSystem(programme, basis);
        });
        Assert.True(keysReplaced > 100, $"Only {keysReplaced} pivots replaced a key.");
    }

    [Fact]
    public void Pivoting_until_no_column_gains_reaches_the_cheapest_of_all_vertices() => Programmes(mostRows: 2).Holds(60, programme =>
    {
        var basis = programme.FirstBasis();
        while (programme.Columns.MinBy(basis.ReducedCost) is var best && basis.ReducedCost(best) < -Rounding)
        {
            Assert.True(basis.TryEnter(best, basis.ReducedCost(best)));
        }

        var cheapest = Subsets(programme.Columns, programme.Rows + Bidders)
            .Select(columns => (Columns: columns, Weights: programme.WeightsOf(columns)))
            .Where(vertex => vertex.Weights?.All(weight => weight > -Rounding) == true)
            .Min(vertex => vertex.Columns.Zip(vertex.Weights, (column, weight) => column.Cost * weight).Sum());
        Assert.Equal(cheapest, programme.Columns.Sum(column => column.Cost * column.Weight), 1e-5);
    });

    /// <summary>Small whole numbers make many vertices degenerate.</summary>
    private static Gen<Programme> Programmes(int mostRows) => Gen.Int[1, mostRows].SelectMany(rows =>
        Gen.Select(Gen.Int[0, 12].Array[rows], Gen.Select(Gen.Int[0, 30], Gen.Int[-1, 5].Array[rows]).Array[Bidders * OffersEach])
            .Select(drawn => new Programme(drawn.Item1, drawn.Item2)));

    private static void AssertSolvesDenseSystem(Programme programme, Basis basis)
    {
        Column[] basic = [.. basis.Keys, .. basis.Others];
        var weights = programme.WeightsOf(basic);
        Assert.NotNull(weights);
        AssertNear(weights, basic.Select(column => column.Weight), Rounding);
        Assert.All(weights, weight => Assert.True(weight > -Rounding));
        var duals = Solved([.. basic.Select(column => (double[])[.. programme.Dense(column), column.Cost])]);
        AssertNear(duals[..programme.Rows], basis.Prices[..programme.Rows], 1e-6 * (1 + duals.Max(Math.Abs)));
    }

    /// <summary>Gauss-Jordan elimination on equations that end in their right-hand side; null when they are singular.</summary>
    private static double[] Solved(double[][] equations)
    {
        for (var place = 0; place < equations.Length; place++)
        {
            var pivot = Enumerable.Range(place, equations.Length - place).MaxBy(row => Math.Abs(equations[row][place]));
            (equations[place], equations[pivot]) = (equations[pivot], equations[place]);
            if (Math.Abs(equations[place][place]) < 1e-10)
            {
                return null;
            }

            foreach (var other in equations.Where(other => other != equations[place]))
            {
                var factor = other[place] / equations[place][place];
                for (var column = 0; column < other.Length; column++)
                {
                    other[column] -= factor * equations[place][column];
                }
            }
        }

        return [.. equations.Select((equation, place) => equation[^1] / equation[place])];
    }

    private static IEnumerable<Column[]> Subsets(Column[] columns, int size) =>
        Enumerable.Range(0, 1 << columns.Length)
            .Where(bits => int.PopCount(bits) == size)
            .Select(bits => columns.Where((_, place) => (bits >> place & 1) == 1).ToArray());

    private sealed class Programme
    {
        private readonly double[] _targetsMw;
        private readonly Column[] _offers;
        private readonly Column[] _slacks;

        public Programme(int[] targetsMw, (int Cost, int[] Entries)[] offers)
        {
            _targetsMw = [.. targetsMw.Select(mw => (double)mw)];
            _offers = [.. offers.Select((offer, place) => ColumnOf(place % Bidders, offer.Cost, offer.Entries))];
            _slacks = [.. Enumerable.Range(0, Rows).SelectMany(row => new[] { Column.Slack(row, 1), Column.Slack(row, -1) })];
            Array.ForEach(_slacks, slack => slack.Cost = SlackCost);
            Columns = [.. _offers, .. _slacks];
        }

        public int Rows => _targetsMw.Length;

        public Column[] Columns { get; }

        public Basis FirstBasis()
        {
            var basis = new Basis(_targetsMw, _offers[..Bidders], _slacks, Silent);
            basis.FindPrices();
            return basis;
        }

        public double[] Dense(Column column) =>
        [
            .. Enumerable.Range(0, Rows).Select(row => column.Entries.ElementAtOrDefault(row - column.FirstRow)),
            .. Enumerable.Range(0, Bidders).Select(bidder => bidder == column.Bidder ? 1.0 : 0),
        ];

        public double[] WeightsOf(Column[] basic)
        {
            var dense = Array.ConvertAll(basic, Dense);
            var targets = _targetsMw.Concat(Enumerable.Repeat(1.0, Bidders));
            return Solved([.. targets.Select((target, row) => (double[])[.. dense.Select(column => column[row]), target])]);
        }

        private static Column ColumnOf(int bidder, int cost, int[] entries)
        {
            var padded = Lanes.Series(entries.Length);
            entries.CopyTo(padded, 0);
            var owner = new Bidder(bidder, BidderKind.Convex, Units: [], FirstStep: 0, Steps: 0);
            return new Column(new Offer(owner, cost, Mw: [], ReserveMw: [], On: []), firstRow: 0, padded);
        }
    }
}
